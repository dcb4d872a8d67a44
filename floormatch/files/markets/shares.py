"""A hospital's floor, ceiling or reserve, written as a share of its capacity."""

import re
from fractions import Fraction
from typing import NamedTuple

from floormatch.market.shares import seats_in_share

_SHARE = re.compile(r"\s*([0-9]{1,3}(?:\.[0-9]{1,6})?)\s*%\s*")


class Share(NamedTuple):
    """A percentage, as it was written but for spaces."""

    percent: str

    def __str__(self) -> str:
        return f"{self.percent}%"


def is_meant_as_share(value: object) -> bool:
    """Whether the value is text that ends in a per cent sign."""
    return isinstance(value, str) and value.rstrip().endswith("%")


def share_in(text: str) -> Share | None:
    """The share that the text states; None unless it is a percentage from 0 to 100."""
    match = _SHARE.fullmatch(text)
    return Share(match[1]) if match and Fraction(match[1]) <= 100 else None


def seats_of(figure: int | Share, capacity: int, key: str) -> int:
    """The figure as a number of doctors. A share is rounded down for a ceiling, and else up."""
    return figure if isinstance(figure, int) else seats_in_share(str(figure), capacity, key)
