"""Phrases that the terminal, the letters and the report share."""

from collections.abc import Sequence

from floormatch.answers.base.answer import MarketAnswer
from floormatch.answers.parts.figures import Size
from floormatch.answers.parts.rules import CeilingCount, FloorCount, NamedRule
from floormatch.answers.parts.unwritten import Unwritten
from floormatch.errors import count, listing, quote
from floormatch.show.sentences.words import Words

OUT_OF_TIME = "Unknown: the time ran out, and nothing is guessed. Raise --time-limit."


def nth(number: int) -> str:
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number:,}{ending}"


def choice(hospital: str | None, rank: int | None) -> str:
    return "unassigned" if hospital is None else f"{nth(rank)} choice" if rank else "off the list"


def place(hospital: str | None, rank: int | None) -> str:
    return "no place" if hospital is None else f"{hospital} ({choice(hospital, rank)})"


def rule_name(rule: NamedRule) -> str:
    notes = [note for note in (rule.type, f"any_of {rule.entry}" * bool(rule.entry)) if note]
    return f"{rule.name} ({', '.join(notes)})" if notes else rule.name


def bound_of(rule: FloorCount | CeilingCount) -> int:
    return rule.floor if isinstance(rule, FloorCount) else rule.ceiling


def rule_state(rule: FloorCount | CeilingCount) -> str:
    if isinstance(rule, CeilingCount):
        over = f"over by {rule.count - rule.ceiling:,}"
        return "full" if rule.binding else "met" if rule.met else over
    if not rule.met:
        return f"short by {rule.floor - rule.count:,}"
    return "closed" if rule.closed else "binds" if rule.binding else "met"


def size(words: Words, figures: Size) -> str:
    parts = [words.doctor.count(figures.doctors), words.hospital.count(figures.hospitals)]
    parts += [count(figures.seats, "seat"), count(figures.floors, "floor")]
    return ", ".join(parts + [count(figures.ceilings, "ceiling")] * bool(figures.ceilings))


def priority_source(answer: MarketAnswer) -> str:
    """It reads after `the priority`."""
    priority = answer.priority
    if priority.source == "lottery":
        return f"was drawn by lottery (seed {answer.seed})"
    if priority.from_:
        return f"comes from {quote(priority.from_)}"
    return (
        "is a list written in the file"
        if priority.source == "list"
        else "is merely the order of the file"
    )


def input_notes(words: Words, answer: MarketAnswer) -> list[str]:
    """Who has withdrawn, where the priority came from, and how ties were broken."""
    tied = answer.priority.tied
    drawn = f"; a lottery (seed {answer.seed}) ordered {tied:,} who were tied" * bool(tied)
    notes = [f"Withdrawn: {listing(answer.withdrawn)}."] * bool(answer.withdrawn)
    return [*notes, f"The priority {priority_source(answer)}{drawn}.", *ties_note(words, answer)]


def rests_on(words: Words, orders: Sequence[Unwritten]) -> str:
    """The predicate of a sentence; empty if there are no such orders."""
    texts = {
        "ties": "on how ties were broken",
        "unlisted hospitals": f"on unlisted {words.hospital.plural} following in file order",
        "unranked doctors": f"on unranked {words.doctor.plural} following in priority order",
    }
    return f"rests {listing([texts[order] for order in orders])}" if orders else ""


def ties_note(words: Words, answer: MarketAnswer) -> list[str]:
    doctors, hospitals = answer.ties_broken.doctors, answer.ties_broken.hospitals
    parts = [f"by lottery (seed {answer.seed}) for {words.doctor.count(doctors)}"] * bool(doctors)
    parts += [f"by priority for {words.hospital.count(hospitals)}"] * bool(hospitals)
    return [f"Ties were broken {listing(parts)}."] if parts else []
