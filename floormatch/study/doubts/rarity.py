"""Hospitals that were inferred on little evidence, and so may be remarks or other facts."""

import re
from collections.abc import Collection, Iterator

from floormatch.errors import listing, quote
from floormatch.study.doubts.doubt import Doubt, counted, noun
from floormatch.study.doubts.mentions import Mentions

_RARE = 2
_FAR_RARER = 6
"""How many times as often the usual hospital must be named, for a rare one to stand out."""
_MANY_LONE = 8
_MEND = "Check that each is one."


def never_named(hospitals: Mentions, guessed: Collection[str]) -> Iterator[Doubt]:
    """A doubt about the `guessed` hospitals that are on no list."""
    names = tuple(name for name in _unvouched(hospitals, guessed) if not hospitals.count(name))
    if names:
        hospital = noun(hospitals.market, "hospital")
        cause = f"No list holds the inferred {hospital} {' or '.join(map(quote, names[:5]))}"
        cause += f", or {len(names) - 5:,} more." if len(names) > 5 else "."
        yield Doubt("never named", "hospital", names, cause, _MEND)


def seldom_named(hospitals: Mentions, guessed: Collection[str]) -> Iterator[Doubt]:
    """A doubt about the `guessed` hospitals that only one or two lists name.

    In a small or a thin market every name is rare. So a name must be far rarer than is usual, or
    else most names must stand in one list alone.
    """
    market = hospitals.market
    rare = [name for name in _unvouched(hospitals, guessed) if 0 < hospitals.count(name) <= _RARE]
    lone = [name for name in rare if hospitals.count(name) == 1]
    if len(lone) >= _MANY_LONE and 2 * len(lone) > len(hospitals.of):
        cause = (
            f"The lists give {counted(market, len(hospitals.of), 'hospital')} for "
            f"{counted(market, len(market.doctors), 'doctor')}, and {len(lone):,} of them stand "
            f"in one list alone, such as {listing(list(map(quote, lone[:3])))}."
        )
        yield Doubt("seldom named", "hospital", tuple(lone), cause, _MEND)
        return
    usual = _usual_count(hospitals)
    if odd := [name for name in rare if _FAR_RARER * hospitals.count(name) <= usual]:
        hospital = noun(market, "hospital")
        named = listing([hospitals.described(name) for name in odd], 5)
        cause = f"Hardly anyone names {named}, where the usual {hospital} is in {usual:,}."
        yield Doubt("seldom named", "hospital", tuple(odd), cause, _MEND)


def _unvouched(hospitals: Mentions, guessed: Collection[str]) -> list[str]:
    """The guessed names, less any code such as `P17` of which others like it are often named."""
    usual_shapes = {_shape(name) for name in hospitals.of if hospitals.count(name) > _RARE}
    return [name for name in hospitals.of if name in guessed and _shape(name) not in usual_shapes]


def _shape(name: str) -> str:
    """The name with every digit as 0, which the codes of one series share."""
    return re.sub(r"\d", "0", name)


def _usual_count(hospitals: Mentions) -> int:
    """How often the hospital in a typical entry is named: the median, weighted by the counts."""
    counts = sorted(map(hospitals.count, hospitals.of))
    entries_left = sum(counts) / 2
    for count in counts:
        entries_left -= count
        if entries_left <= 0:
            return count
    return 0
