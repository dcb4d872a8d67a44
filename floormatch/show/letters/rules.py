"""Floors, ceilings and types in a letter's words: minimums, maximums and categories."""

from collections.abc import Sequence
from typing import Literal

from floormatch.answers.parts.rules import Ceiling, HeldFloor, NamedRule
from floormatch.errors import count, listing
from floormatch.show.sentences.words import Words

_MOST_FLOORS = 3


def in_category(*types: str | None) -> str:
    """The words that follow a noun to narrow it to any of these types; empty for no type.

    The name stands last, where a number or a phrase reads as well as an adjective does.
    """
    names = " or ".join(filter(None, types))
    return f" in the category {names}" if names else ""


def counted(words: Words, number: int, rule: NamedRule) -> str:
    """So many of the doctors whom the rule counts: `2 pupils in the category 7`."""
    return words.doctor.count(number) + in_category(rule.type)


def owner(words: Words, ceiling: Ceiling) -> str:
    """Whose ceiling it is, in a sentence about a hospital under it."""
    return "it" if ceiling.kind == "hospital" else f"the {words.region} {ceiling.name}"


def figure(words: Words, floor: HeldFloor) -> str:
    """The doctors whom the floor holds to, and for a soft one that falls short, what was asked."""
    if floor.level is None:
        return counted(words, floor.floor, floor)
    return f"{counted(words, floor.level, floor)}, lowered from the {floor.floor:,} asked for"


def minimums(words: Words, floors: Sequence[HeldFloor], more: int = 0) -> str:
    """`the minimum for Rural (2 doctors)`, or `the minimums for Hills, Rural and 5 others`."""
    if len(floors) == 1 and not more:
        (floor,) = floors
        return f"the minimum for {floor.name} ({figure(words, floor)})"
    names = [_name(floor) for floor in floors[:_MOST_FLOORS]]
    if others := more + len(floors[_MOST_FLOORS:]):
        names.append(count(others, "other"))
    return f"the minimums for {listing(names)}"


def _name(floor: HeldFloor) -> str:
    notes = [f"category {floor.type}"] if floor.type else []
    if floor.level is not None:
        notes.append(f"{floor.level:,}, lowered from {floor.floor:,}")
    return f"{floor.name} ({'; '.join(notes)})" if notes else floor.name


def unmet(
    words: Words, floors: Sequence[HeldFloor], more: int, verb: Literal["would", "could"]
) -> str:
    """The clause that these floors, and `more`, `would` or `could` not all have been met."""
    written = [floor for floor in floors if floor.kind != "most"]
    fewer_placed = f"fewer {words.doctor.plural} would have had a place"
    if not written and not more:
        return fewer_placed
    every = "all " if len(written) + more > 1 else ""
    clause = f"{minimums(words, written, more)} {verb} not {every}have been met"
    if any(floor.entry for floor in written):
        clause += " in any of the ways allowed"
    if len(written) == len(floors):
        return clause
    # With `place: most` among them: a move that was made breaks both, and at a turn one must give.
    if verb == "would":
        return f"{clause}, and {fewer_placed}"
    return f"{clause} with as many {words.doctor.plural} placed"
