"""Phrases that the terminal, the letters and the report share."""

from collections.abc import Sequence

from floormatch.answers.base.answer import MarketAnswer
from floormatch.answers.parts.figures import Size
from floormatch.answers.parts.rules import CeilingCount, FloorCount, NamedRule, Shortfall
from floormatch.answers.parts.unwritten import Unwritten
from floormatch.errors import count, listing, quote
from floormatch.messages import Message, Setting
from floormatch.show.sentences.words import Words

RAISE_TIME_LIMIT = Message("Raise ", Setting("time_limit"), ".")
OUT_OF_TIME = "Unknown: the time ran out, and nothing is guessed. " + RAISE_TIME_LIMIT


def nth(number: int) -> str:
    """The ordinal: `1st`, `12th`, `1,002nd`."""
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number:,}{ending}"


def choice(hospital: str | None, rank: int | None) -> str:
    """How a doctor fared: `2nd choice`, `off the list` or `unassigned`."""
    if hospital is None:
        return "unassigned"
    return f"{nth(rank)} choice" if rank else "off the list"


def place(hospital: str | None, rank: int | None) -> str:
    """A doctor's place with her rank of it: `city (2nd choice)`, or `no place`."""
    return "no place" if hospital is None else f"{hospital} ({choice(hospital, rank)})"


def rule_name(rule: NamedRule) -> str:
    """The rule's name, with its type and its entry of `any_of`: `rural (maths, any_of 2)`."""
    notes = []
    if rule.type:
        notes.append(rule.type)
    if rule.entry:
        notes.append(f"any_of {rule.entry}")
    return f"{rule.name} ({', '.join(notes)})" if notes else rule.name


def bound_of(rule: FloorCount | CeilingCount) -> int:
    """The figure of a floor or of a ceiling."""
    return rule.floor if isinstance(rule, FloorCount) else rule.ceiling


def rule_state(rule: FloorCount | CeilingCount) -> str:
    """How a matching stands to the rule: `met`, `binds`, `full`, `short by 2` and the like."""
    if isinstance(rule, CeilingCount):
        if rule.binding:
            return "full"
        return "met" if rule.met else f"over by {rule.count - rule.ceiling:,}"
    if not rule.met:
        return f"short by {rule.floor - rule.count:,}"
    if rule.closed:
        return "cancelled"
    return "binds" if rule.binding else "met"


def levels(shortfalls: Sequence[Shortfall], most: int = 6) -> str:
    """How far each of these soft floors is met: `hills (2 of 3) and rural for maths (0 of 1)`."""
    return listing(
        [
            f"{one.name}{f' for {one.type}' if one.type else ''} ({one.level:,} of {one.floor:,})"
            for one in shortfalls
        ],
        most,
    )


def shortfall_notes(shortfalls: Sequence[Shortfall]) -> list[str]:
    """The sentence that names the soft floors that can't be met in full, if there are any."""
    if not shortfalls:
        return []
    verb = "falls" if len(shortfalls) == 1 else "fall"
    return [f"{count(len(shortfalls), 'soft floor')} {verb} short: {levels(shortfalls)}."]


def size(words: Words, figures: Size) -> str:
    """The market's size: `5 doctors, 3 hospitals, 6 seats, 1 floor`."""
    parts = [words.doctor.count(figures.doctors), words.hospital.count(figures.hospitals)]
    if figures.posts is not None:
        parts[0] += f" with up to {count(figures.posts, 'post')}"
    parts += [count(figures.seats, "seat"), count(figures.floors, "floor")]
    if figures.ceilings:
        parts.append(count(figures.ceilings, "ceiling"))
    if figures.reserves:
        parts.append(count(figures.reserves, "reserve"))
    if figures.teams:
        parts.append(count(figures.teams, "team"))
    if figures.apart:
        parts.append(f"{count(figures.apart, 'group')} kept apart")
    return ", ".join(parts)


def priority_source(answer: MarketAnswer) -> str:
    """The words that follow `the priority`, to say where it came from."""
    priority = answer.priority
    if priority.source == "lottery":
        return f"was drawn by lottery (seed {answer.seed})"
    if priority.from_:
        return f"comes from {quote(priority.from_)}"
    if priority.source == "list":
        return "is a list written in the file"
    return "is merely the order of the file"


def input_notes(words: Words, answer: MarketAnswer) -> list[str]:
    """Sentences on who has withdrawn, where the priority came from, and how ties were broken."""
    notes = []
    if answer.withdrawn:
        notes.append(f"Withdrawn: {listing(answer.withdrawn)}.")
    return notes + order_notes(words, answer)


def order_notes(words: Words, answer: MarketAnswer) -> list[str]:
    """Sentences on where the priority came from, and how ties were broken."""
    source = priority_source(answer)
    if tied := answer.priority.tied:
        source += f"; a lottery (seed {answer.seed}) ordered {tied:,} who were tied"
    notes = [f"The priority {source}."]
    ways = []
    if doctors := answer.ties_broken.doctors:
        ways.append(f"by lottery (seed {answer.seed}) for {words.doctor.count(doctors)}")
    if hospitals := answer.ties_broken.hospitals:
        ways.append(f"by priority for {words.hospital.count(hospitals)}")
    if ways:
        notes.append(f"Ties were broken {listing(ways)}.")
    return notes


def rests_on(words: Words, orders: Sequence[Unwritten]) -> str:
    """The predicate `rests on ...`, for orders that nobody wrote; empty if there are none."""
    texts = {
        "ties": "on how ties were broken",
        "unlisted hospitals": f"on unlisted {words.hospital.plural} following in file order",
        "unranked doctors": f"on unranked {words.doctor.plural} following in priority order",
    }
    return f"rests {listing([texts[order] for order in orders])}" if orders else ""
