"""Sets of hospitals as the bits of an integer, so that one `&` or `|` treats them all."""

from collections.abc import Iterable

EVERY_HOSPITAL = -1
"""The integer with every bit set."""


def bitset(hospitals: Iterable[int]) -> int:
    """The integer in which bit h is set for each hospital h. No hospital may come twice."""
    return sum([1 << hospital for hospital in hospitals])


def numbered_below(end: int) -> int:
    """The set of the hospitals 0 to `end` - 1."""
    return (1 << end) - 1


def first_of(hospitals: int) -> int:
    """The lowest-numbered hospital of a set that isn't empty."""
    lowest_bit = hospitals & -hospitals  # negation flips every bit above the lowest one
    return lowest_bit.bit_length() - 1
