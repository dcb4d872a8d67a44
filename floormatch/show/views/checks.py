"""`check-stability` and `check-pareto`: the verdict, and what goes with it."""

from collections.abc import Iterator

from floormatch.answers.base.answer import tone
from floormatch.answers.base.record import NO_ITEMS
from floormatch.answers.enumeration import Enumeration
from floormatch.answers.parts.audit import Audit, HeldBack
from floormatch.answers.parts.witness import Witness
from floormatch.answers.solution import Solution
from floormatch.errors import count, listing
from floormatch.messages import Message, Setting, Text
from floormatch.show.pages.page import Page
from floormatch.show.sentences.breaches import any_breach_line
from floormatch.show.sentences.glossary import sharing
from floormatch.show.sentences.phrases import (
    RAISE_TIME_LIMIT,
    levels,
    rests_on,
    rule_name,
)
from floormatch.show.sentences.witness import gainers, story
from floormatch.show.sentences.words import Words, capital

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
        limits.append("is cancelled")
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
    lines += [any_breach_line(words, breach) for breach in answer.breaches]
    lines += terms_of_judging(words, answer)
    return [*lines, *_orders(words, answer), *closing_lines(words, answer)]


def terms_of_judging(words: Words, answer: Audit | Enumeration) -> Iterator[str]:
    """Sentences on how soft floors, reserves and several posts were read."""
    doctor, hospital = words.doctor, words.hospital
    if answer.shortfalls:
        yield (
            "Where a soft floor can't be met in full, a matching is held to its level: "
            f"{levels(answer.shortfalls)}."
        )
    if "reserves" in answer.judged_alone:
        yield f"Each reserve is judged as {hospital.a} of its own, which ranks its type first."
    if "posts" in answer.judged_alone:
        yield (
            f"Each post is judged alone, so {doctor.a}'s trade of one better {hospital} for one "
            f"worse is not counted. {capital(hospital.a)} ranks those whom it doesn't list in "
            "draft order."
        )


def _free_seats(words: Words, answer: Audit, doctors: int) -> Iterator[str]:
    """Sentences on the doctors whom only the sharing of a full ceiling keeps from a free seat."""
    ceilings = listing(list(map(rule_name, answer.shared_ceilings)))
    yield (
        f"{words.doctor.count(doctors)} could move up to a free seat with every rule still met. "
        f"That is not counted against the result, since each {words.hospital} keeps its share of a "
        f"ceiling that is full: {ceilings}."
    )
    if how := sharing(words, "reserves" in answer.judged_alone).get(answer.mechanism or ""):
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
        yield f"Taken as cancelled, being empty: {listing(answer.closed)}."
    for one in answer.closed_but_wanted:
        yield (
            f"{one.hospital} is cancelled, though {words.doctor.count(len(one.doctors))} would "
            f"prefer it, enough for its floor of {one.floor:,}: {listing(one.doctors)}."
        )


def _held_back(held: HeldBack) -> str:
    """The sentence on the pairs that would block if there were only capacities."""
    if not held.pairs:
        return f"No pair is held back by a {'floor' if held.ceilings is NO_ITEMS else 'rule'}."
    names = list(map(rule_name, held.rules)) or [*held.floors, *held.ceilings]
    parts = {"a floor": names[: len(held.floors)], "a ceiling": names[len(held.floors) :]}
    causes = "; or for ".join(f"{kind}: {listing(own)}" for kind, own in parts.items() if own)
    return f"{count(held.pairs, 'pair')} would block but for {causes}."


def audit_note(words: Words, answer: Solution, audit: Audit) -> Text:
    """Why the result was audited, and the verdict."""
    if answer.kept is not None:
        lead = "Published places were kept, so the result was audited. "
    elif answer.shape == "crossing":
        lead = "These rules cross, so the result was audited. "
    else:
        lead = "The result was audited. "
    if audit.verdict == "unknown":  # the usual line has a remedy that is not the one here
        return f"{lead}Unknown: the time ran out."
    return lead + verdict_line(words, audit)
