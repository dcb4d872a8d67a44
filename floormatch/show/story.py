"""An audit's verdict in sentences."""

from floormatch.errors import count, listing
from floormatch.show.words import Answer, floor_name, nth, place

_STABLE = {
    "floor-respecting": (
        "no coalition of any size blocks this matching, under any responsive preferences"
    ),
    "pairwise": "no doctor and hospital block this matching as a pair",
    "no-consent": "no coalition blocks this matching, even by reassigning outsiders",
    "no-firing": "no coalition blocks this matching by reassigning outsiders without firing them",
}


def verdict_line(answer: Answer) -> str:
    verdict = answer["verdict"]
    if answer["witness"]:
        coalition = answer["witness"]["coalition"]
        who = f"{listing(coalition['doctors'])}, with {listing(coalition['hospitals'])},"
        if verdict == "depends":
            return f"Depends: {who} might all gain; the rankings of single doctors don't settle it."
        if verdict == "dominated":
            return f"Dominated: {who} can do better, and nobody does worse."
        return f"Blocked: {who} can do better with the floors still met."
    if verdict == "stable":
        return f"Stable: {_STABLE[answer['notion']]}."
    if verdict == "efficient":
        return "Efficient: no feasible matching is as good for everyone and better for someone."
    if verdict == "infeasible":
        return (
            f"Infeasible: this matching has {count(len(answer['breaches']), 'breach', 'breaches')}."
        )
    return "Unknown: the time ran out before a proof or a counterexample. Raise --time-limit."


def details(answer: Answer) -> list[str]:
    if answer["witness"]:
        return _story(answer["witness"])
    if (held := answer.get("held_back_by_floors")) and held["pairs"]:
        return [
            f"{count(held['pairs'], 'pair')} would block but for a floor: "
            f"{listing(held['floors'])}."
        ]
    if held:
        return ["No pair is held back by a floor."]
    return list(map(_breach, answer.get("breaches", ())))


def _breach(breach: Answer) -> str:
    if breach["breach"] == "floor":
        return (
            f"{floor_name(breach)} has {count(breach['count'], 'doctor')}, "
            f"below its floor of {breach['floor']:,}."
        )
    if breach["breach"] == "capacity":
        return (
            f"{breach['hospital']} has {count(breach['count'], 'doctor')}, "
            f"above its capacity of {breach['capacity']:,}."
        )
    why = "she doesn't list" if breach["unlisted_by"] == "doctor" else "doesn't list her"
    return f"{breach['doctor']} is at {breach['hospital']}, which {why}."


def _step(step: Answer) -> str:
    old, new = place(step["from"], step["from_rank"]), place(step["to"], step["to_rank"])
    if step["kind"] == "fired":
        return f"{step['doctor']} is fired from {old}."
    how = "moves up" if step["kind"] == "moves up" else "is sent, without her consent,"
    return f"{step['doctor']} {how} from {old} to {new}."


def _consent(hospital: Answer) -> str:
    hires, loses = (
        [f"{d} (its {nth(rank)})" for d, rank in hospital[key].items()]
        for key in ("hires", "loses")
    )
    if not loses:
        return f"{hospital['hospital']} agrees: it has room for {listing(hires)}."
    verb = "agrees" if hospital["dominates"] else "might agree"
    return f"{hospital['hospital']} {verb}: it gains {listing(hires)} and loses {listing(loses)}."


def _story(witness: Answer) -> list[str]:
    lines = [*map(_step, witness["steps"]), *map(_consent, witness["hospitals"])]
    floors = [
        f"{floor_name(f)} has {f['after']:,} (floor {f['floor']:,})" for f in witness["floors"]
    ]
    lines.append(
        f"The floors still hold: {listing(floors)}." if floors else "The floors still hold."
    )
    for needed in witness["comparisons"]:
        new, old = (", ".join(needed[staff]) for staff in ("new_staff", "old_staff"))
        lines.append(f"It rests on whether {needed['hospital']} prefers {{{new}}} to {{{old}}}.")
    if tied := [*witness["rests_on_ties"]["doctors"], *witness["rests_on_ties"]["hospitals"]]:
        lines.append(
            f"It rests on a tie that was broken on loading, in the list of {listing(tied)}."
        )
    if not witness["minimal"]:
        lines.append("The time ran out while shrinking this witness; part of it may be enough.")
    return lines
