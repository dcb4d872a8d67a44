"""`check-stability` and `check-pareto`: the verdict, and what goes with it."""

from collections.abc import Iterator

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
    PairBreach,
)
from floormatch.answers.parts.witness import Witness
from floormatch.errors import count, listing
from floormatch.messages import Message, Setting, Text
from floormatch.show.pages.page import Page
from floormatch.show.sentences.glossary import sharing
from floormatch.show.sentences.phrases import RAISE_TIME_LIMIT, rests_on, rule_name
from floormatch.show.sentences.witness import gainers, story
from floormatch.show.sentences.words import Words

_MOST_LINES = 40


def show_check(page: Page, answer: Audit) -> None:
    """Show the verdict, whose matching it is of, and the sentences that bear it out."""
    page.line(verdict_line(page.words, answer), tone(answer))
    if answer.mechanism:
        page.line(f"The matching is the outcome of {answer.mechanism}.")
    page.lines(details(page.words, answer), None if answer.witness else _MOST_LINES)


def verdict_line(words: Words, answer: Audit) -> Text:
    """The verdict in one sentence, which says what narrows it."""
    if answer.witness:
        return _refuted(words, answer.verdict, answer.witness)
    if answer.verdict == "stable":
        return f"Stable: {narrowed(words, answer, _stable(words, answer.notion))}."
    if answer.verdict == "efficient":
        claim = "no feasible matching is as good for everyone and better for someone"
        return f"Efficient: {narrowed(words, answer, claim)}."
    if answer.verdict == "infeasible":
        return f"Infeasible: this matching has {count(len(answer.breaches), 'breach', 'breaches')}."
    if answer.none_sure:
        return (
            "Unknown: no change is sure to suit everyone in it, but the time ran out in deciding "
            "whether one might, under some responsive preferences. "
        ) + RAISE_TIME_LIMIT
    return "Unknown: the time ran out before a proof or a counterexample. " + RAISE_TIME_LIMIT


def _refuted(words: Words, verdict: str, witness: Witness) -> str:
    who = gainers(witness)
    if verdict == "depends":
        return (
            f"Depends: {who} might all gain; "
            f"the rankings of single {words.doctor.plural} don't settle it."
        )
    if verdict == "dominated":
        return f"Dominated: {who} can do better, and nobody does worse."
    rules = "rules" if witness.ceilings else "floors"
    return f"Blocked: {who} can do better with the {rules} still met."


def narrowed(words: Words, answer: Audit, claim: str) -> str:
    """The claim of a passed audit, with the changes that the audit left out of account."""
    limits = []
    # A hospital that loses its whole staff is worse off, so no Pareto improvement closes one.
    if answer.closed is not NO_ITEMS and answer.notion != "pareto":
        limits.append("closes")
    if answer.shared_ceilings:
        limits.append("gains a seat under a full ceiling")
    if answer.closed:
        claim = f"among the open {words.hospital.plural}, {claim}"
    if limits:
        claim += f", so long as no {words.hospital} {' or '.join(limits)}"
    return claim


def _stable(words: Words, notion: str) -> str:
    """What `stable` claims under the notion."""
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
    if answer.held_back_by_floors:
        lines.append(_held_back(answer.held_back_by_floors))
    if answer.could_take_free_seat:
        lines += _free_seats(words, answer, answer.could_take_free_seat)
    lines += [breach_line(words, breach) for breach in answer.breaches]
    return [*lines, *_orders(words, answer), *closing_lines(words, answer)]


def _free_seats(words: Words, answer: Audit, doctors: int) -> Iterator[str]:
    """Sentences on the doctors whom only the sharing of a full ceiling keeps from a free seat."""
    ceilings = listing(list(map(rule_name, answer.shared_ceilings)))
    yield (
        f"{words.doctor.count(doctors)} could move up to a free seat with every rule still met. "
        f"That is not counted against the result, since each {words.hospital} keeps its share of a "
        f"ceiling that is full: {ceilings}."
    )
    if how := sharing(words).get(answer.mechanism or ""):
        yield how


def _orders(words: Words, answer: Audit) -> Iterator[Text]:
    """Sentences on how ties and unlisted entries were read."""
    if answer.ties:
        yield (
            f"The lists were judged as written: ties are ties, "
            f"and unlisted {words.hospital.plural} are equal."
        )
    if rests := rests_on(words, answer.rests_on):
        line: Text = f"This verdict {rests}."
        if answer.notion == "pareto":
            line += Message(" ", Setting("ties", "keep"), " judges the lists as written.")
        yield line


def closing_lines(words: Words, answer: Audit) -> Iterator[str]:
    """Sentences on the hospitals that are taken as closed, and those of them that are wanted."""
    if answer.closed:
        yield f"Taken as closed, being empty: {listing(answer.closed)}."
    for one in answer.closed_but_wanted:
        yield (
            f"{one.hospital} is closed, though {words.doctor.count(len(one.doctors))} would prefer "
            f"it, enough for its floor of {one.floor:,}: {listing(one.doctors)}."
        )


def _held_back(held: HeldBack) -> str:
    """The sentence on the pairs that would block if there were only capacities."""
    if not held.pairs:
        return f"No pair is held back by a {'floor' if held.ceilings is NO_ITEMS else 'rule'}."
    names = list(map(rule_name, held.rules)) or [*held.floors, *held.ceilings]
    parts = {"a floor": names[: len(held.floors)], "a ceiling": names[len(held.floors) :]}
    causes = "; or for ".join(f"{kind}: {listing(own)}" for kind, own in parts.items() if own)
    return f"{count(held.pairs, 'pair')} would block but for {causes}."


def breach_line(words: Words, breach: Breach) -> str:
    """The sentence for one broken rule."""
    match breach:
        case FloorBreach() | CeilingBreach():
            return _miscounted(words, breach)
        case CapacityBreach():
            present = words.doctor.count(breach.count)
            return f"{breach.hospital} has {present}, above its capacity of {breach.capacity:,}."
        case FixedBreach():
            placed = "has no place" if breach.placed is None else f"is at {breach.placed}"
            return f"{breach.doctor} is fixed at {breach.hospital}, but {placed}."
    return f"{breach.doctor} is at {breach.hospital}, {_why_not_a_pair(breach)}."


def _miscounted(words: Words, breach: FloorBreach | CeilingBreach) -> str:
    present = words.doctor.of_type(breach.type).count(breach.count)
    if isinstance(breach, CeilingBreach):
        return f"{breach.name} has {present}, above its ceiling of {breach.ceiling:,}."
    if breach.kind == "most":
        return f"It places {present}, and `place: most` asks for {breach.floor:,}."
    if breach.level is not None and breach.level < breach.floor:
        reach = f"{breach.level:,} of its soft floor of {breach.floor:,}"
        return f"{breach.name} has {present}, though {reach} can be met."
    entry = f" (any_of {breach.entry})" if breach.entry else ""
    return f"{breach.name}{entry} has {present}, below its floor of {breach.floor:,}."


def _why_not_a_pair(breach: PairBreach | BarBreach) -> str:
    if isinstance(breach, PairBreach):
        if breach.unlisted_by == "doctor":
            return "and doesn't list it"
        return f"which doesn't list {breach.doctor}"
    if breach.breach == "forbidden":
        return "and that pair is forbidden"
    return "and has no type that is eligible there"
