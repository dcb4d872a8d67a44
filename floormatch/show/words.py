"""Phrases that the terminal, the letters and the report share."""

import re
from collections.abc import Sequence
from typing import Any

from floormatch.errors import count, listing

Answer = dict[str, Any]

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_PROPERTIES = {
    "floor_respecting_stable": "floor respecting stable",
    "pareto_efficient": "Pareto efficient",
    "fair": "free of justified envy",
    "non_wasteful": "non-wasteful",
    "strategy_proof": "strategy-proof for doctors",
}


def inert(text: str) -> str:
    """The text with its control characters spelt out, so that it can only be read."""
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def tone(answer: Answer) -> str:
    """Whether the answer is a yes, a no or undecided, which sets its colour and its exit code."""
    if answer.get("verdict") in ("depends", "unknown"):
        return "undecided"
    refuted = answer.get("verdict") in ("blocked", "dominated", "found", "infeasible")
    return "no" if refuted or answer.get("feasible") is False else "yes"


def nth(number: int) -> str:
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number:,}{ending}"


def choice(hospital: str | None, rank: int | None) -> str:
    return (
        "unassigned" if hospital is None else f"{nth(rank)} choice" if rank else "outside her list"
    )


def place(hospital: str | None, rank: int | None) -> str:
    return "no place" if hospital is None else f"{hospital} ({choice(hospital, rank)})"


def floor_name(floor: Answer) -> str:
    return f"{floor['name']} (any_of {floor['entry']})" if "entry" in floor else str(floor["name"])


def floor_state(floor: Answer) -> str:
    if not floor["met"]:
        return f"short by {floor['floor'] - floor['count']:,}"
    return "binds" if floor["binding"] else "met"


def size(answer: Answer) -> str:
    nouns = ("doctor", "hospital", "seat", "floor")
    return ", ".join(count(answer["size"][noun + "s"], noun) for noun in nouns)


def rank_rows(ranks: Answer, most: int) -> list[tuple[str, int]]:
    """How many got each choice, with those after the `most`-th taken together."""
    by_choice = {int(rank): doctors for rank, doctors in ranks["by_choice"].items()}
    last = max(by_choice, default=0)
    shown = last if last <= most + 1 else most
    rows = [(f"{nth(rank)} choice", by_choice.get(rank, 0)) for rank in range(1, shown + 1)]
    if last > shown:
        rows.append(
            (f"{nth(shown + 1)} to {nth(last)}", sum(n for r, n in by_choice.items() if r > shown))
        )
    extra = [("outside her list", ranks["outside_list"]), ("unassigned", ranks["unassigned"])]
    return rows + [row for row in extra if row[1]]


def missed_floors(floors: Sequence[Answer]) -> list[Answer]:
    """The unmet floors, without those of `any_of` if one of its entries is met."""
    unmet = [floor for floor in floors if not floor["met"]]
    entries = (
        {floor.get("entry", 0) for floor in floors}
        - {floor.get("entry", 0) for floor in unmet}
        - {0}
    )
    return [floor for floor in unmet if "entry" not in floor or not entries]


def headline(solution: Answer) -> str:
    if solution["feasible"]:
        return "All floors are met." if solution["floors"] else "Solved. This market has no floors."
    missed = [floor_name(floor) for floor in missed_floors(solution["floors"])]
    return (
        f"{solution['mechanism']} ignores the floors and misses {len(missed):,}: {listing(missed)}."
    )


def outcome_notes(solution: Answer) -> list[str]:
    """The outcome in sentences, after its headline and its ranks."""
    assignment, notes = solution["assignment"], []
    unassigned = [doctor for doctor, hospital in assignment.items() if hospital is None]
    outside = [
        d for d, rank in solution["rank"].items() if rank is None and assignment[d] is not None
    ]
    binding = [floor_name(floor) for floor in solution["floors"] if floor["binding"]]
    notes += [f"Unassigned: {listing(unassigned)}."] * bool(unassigned)
    notes += [f"Placed outside her own list: {listing(outside)}."] * bool(outside)
    notes += [f"Floors that bind, with no doctor to spare: {listing(binding)}."] * bool(binding)
    if (cutoff := solution["cutoff"]) is not None and solution["mechanism"] != "da":
        notes.append(
            f"Cutoff {cutoff:,}: "
            f"{count(cutoff, 'doctor')} placed by deferred acceptance (stage 1), "
            f"{len(assignment) - cutoff:,} choosing in turn within the floors (stage 2)."
        )
    return notes + ties_note(solution) + guarantee_notes(solution)


def ties_note(answer: Answer) -> list[str]:
    doctors, hospitals = answer["ties_broken"]["doctors"], answer["ties_broken"]["hospitals"]
    parts = [f"by lottery (seed {answer['seed']}) for {count(doctors, 'doctor')}"] * bool(doctors)
    parts += [f"by priority for {count(hospitals, 'hospital')}"] * bool(hospitals)
    return [f"Ties were broken {listing(parts)}."] if parts else []


def guarantee_notes(solution: Answer) -> list[str]:
    held = [_PROPERTIES[name] for name, holds in solution["guarantees"].items() if holds]
    others = [_PROPERTIES[name] for name, holds in solution["guarantees"].items() if not holds]
    notes = [f"Guaranteed: {', '.join(held)}."] * bool(held)
    notes += [f"Not guaranteed: {', '.join(others)}."] * bool(others)
    if solution["outside_options"] and not solution["guarantees"]["strategy_proof"]:
        notes.append(
            "Where doctors can refuse hospitals, "
            "no stable mechanism is strategy-proof (Akin 2021, Section 7.3)."
            if solution["unlisted"]["doctors"] == "unacceptable"
            else "Strategy-proofness is proved only where everyone is acceptable."
        )
    return notes


def conflict_notes(conflict: Answer | None) -> list[str]:
    if conflict is None:
        return ["The time ran out before the floors that clash were found. Raise --time-limit."]
    floors = listing([floor_name(floor) for floor in conflict["details"]])
    short = count(conflict["short_by"], "doctor")
    cause, mend = {
        "seats": ("too few seats", "Raise a capacity"),
        "doctors": (f"too few doctors (the market has {conflict['doctors']:,})", "Add doctors"),
        "willing doctors": (
            f"too few willing doctors ({conflict['willing_doctors']:,} of {conflict['doctors']:,} "
            "list one of these hospitals and are acceptable there)",
            "Ask for longer lists",
        ),
    }[conflict["lacking"]]
    subject = (
        f"The floor of {floors} is" if len(conflict["floors"]) == 1 else f"Together, {floors} are"
    )
    notes = [f"{subject} {short} short: there are {cause}.", f"{mend}, or lower a floor."]
    if (conflict["short_by_overall"] or 0) > conflict["short_by"]:
        notes.append(
            "All the market's floors together are "
            f"{count(conflict['short_by_overall'], 'doctor')} short."
        )
    return notes
