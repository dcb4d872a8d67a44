"""`check-stability` and `check-pareto`: the verdict, and what goes with it."""

from floormatch.answers.base.answer import tone
from floormatch.answers.base.record import NO_ITEMS
from floormatch.answers.checks import Audit, HeldBack
from floormatch.answers.parts.breaches import (
    BarBreach,
    Breach,
    CapacityBreach,
    CeilingBreach,
    FixedBreach,
    FloorBreach,
)
from floormatch.errors import count, listing
from floormatch.messages import Message, Setting, Text
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import RAISE_TIME_LIMIT, rests_on, rule_name
from floormatch.show.sentences.witness import gainers, story
from floormatch.show.sentences.words import Words

_MOST = 40


def show_check(page: Page, answer: Audit) -> None:
    page.line(verdict_line(page.words, answer), tone(answer))
    if answer.mechanism:
        page.line(f"The matching is the outcome of {answer.mechanism}.")
    page.lines(details(page.words, answer), None if answer.witness else _MOST)


def verdict_line(words: Words, answer: Audit) -> Text:
    """The verdict in one sentence."""
    if answer.witness:
        who = gainers(answer.witness)
        if answer.verdict == "depends":
            return (
                f"Depends: {who} might all gain; "
                f"the rankings of single {words.doctor.plural} don't settle it."
            )
        if answer.verdict == "dominated":
            return f"Dominated: {who} can do better, and nobody does worse."
        rules = "rules" if answer.witness.ceilings else "floors"
        return f"Blocked: {who} can do better with the {rules} still met."
    if answer.verdict == "stable":
        return f"Stable: {_stable(words, answer.notion)}."
    if answer.verdict == "efficient":
        return "Efficient: no feasible matching is as good for everyone and better for someone."
    if answer.verdict == "infeasible":
        return f"Infeasible: this matching has {count(len(answer.breaches), 'breach', 'breaches')}."
    if answer.none_sure:
        return (
            "Unknown: no change is sure to suit everyone in it, but the time ran out in deciding "
            "whether one might, under some responsive preferences. "
        ) + RAISE_TIME_LIMIT
    return "Unknown: the time ran out before a proof or a counterexample. " + RAISE_TIME_LIMIT


def _stable(words: Words, notion: str) -> str:
    return {
        "floor-respecting": (
            "no coalition of any size blocks this matching, under any responsive preferences"
        ),
        "strong": "no coalition blocks this matching, even by shifting seats under a full ceiling",
        "pairwise": f"no {words.doctor} and {words.hospital} block this matching as a pair",
        "no-consent": "no coalition blocks this matching, even by reassigning outsiders",
        "no-firing": (
            "no coalition blocks this matching by reassigning outsiders without firing them"
        ),
    }[notion]


def details(words: Words, answer: Audit) -> list[Text]:
    """The sentences that bear the verdict out, and say what it rests on."""
    lines: list[Text] = []
    if answer.witness:
        lines += story(words, answer.witness)
    if held := answer.held_back_by_floors:
        lines.append(_held_back(held))
    lines += [breach_line(words, breach) for breach in answer.breaches]
    if answer.ties:
        lines.append(
            f"The lists were judged as written: ties are ties, "
            f"and unlisted {words.hospital.plural} are equal."
        )
    if rests := rests_on(words, answer.rests_on):
        line: Text = f"This verdict {rests}."
        if answer.notion == "pareto":
            line += Message(" ", Setting("ties", "keep"), " judges the lists as written.")
        lines.append(line)
    if answer.closed:
        lines.append(f"Taken as closed, being empty: {listing(answer.closed)}.")
    lines += [
        f"{one.hospital} is closed, though {words.doctor.count(len(one.doctors))} would prefer it, "
        f"enough for its floor of {one.floor:,}: {listing(one.doctors)}."
        for one in answer.closed_but_wanted
    ]
    return lines


def _held_back(held: HeldBack) -> str:
    if not held.pairs:
        return f"No pair is held back by a {'floor' if held.ceilings is NO_ITEMS else 'rule'}."
    names = list(map(rule_name, held.rules)) or [*held.floors, *held.ceilings]
    parts = {"a floor": names[: len(held.floors)], "a ceiling": names[len(held.floors) :]}
    causes = "; or for ".join(f"{kind}: {listing(own)}" for kind, own in parts.items() if own)
    return f"{count(held.pairs, 'pair')} would block but for {causes}."


def breach_line(words: Words, breach: Breach) -> str:
    """The sentence for one broken rule."""
    if isinstance(breach, FloorBreach | CeilingBreach):
        present = words.doctor.of_type(breach.type).count(breach.count)
        if isinstance(breach, CeilingBreach):
            return f"{breach.name} has {present}, above its ceiling of {breach.ceiling:,}."
        if breach.kind == "most":
            return f"It places {present}, and `place: most` asks for {breach.floor:,}."
        entry = f" (any_of {breach.entry})" if breach.entry else ""
        return f"{breach.name}{entry} has {present}, below its floor of {breach.floor:,}."
    if isinstance(breach, CapacityBreach):
        return (
            f"{breach.hospital} has {words.doctor.count(breach.count)}, "
            f"above its capacity of {breach.capacity:,}."
        )
    if isinstance(breach, FixedBreach):
        placed = "has no place" if breach.placed is None else f"is at {breach.placed}"
        return f"{breach.doctor} is fixed at {breach.hospital}, but {placed}."
    start = f"{breach.doctor} is at {breach.hospital},"
    if isinstance(breach, BarBreach):
        if breach.breach == "forbidden":
            return f"{start} and that pair is forbidden."
        return f"{start} and has no type that is eligible there."
    if breach.unlisted_by == "doctor":
        return f"{start} and doesn't list it."
    return f"{start} which doesn't list {breach.doctor}."
