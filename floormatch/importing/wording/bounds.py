"""What a header says of a bound on one type of doctor, as `Reserved for local` does."""

import re
from typing import NamedTuple

from floormatch.importing.wording import headers

SHARE_WORDS = headers.vocabulary("% percent percentage pct share fraction proportion prozent")

_RESERVE = re.compile(r"\b(reserv(e[ds]?|ations?|iert)|set aside|earmarked)\b")


class TypeBound(NamedTuple):
    """A bound, and the words that may name the type of doctor that it counts."""

    key: str
    """`floor`, `ceiling` or `reserve`."""
    words: list[str]
    is_soft: bool = False


def type_bound(header: str) -> TypeBound | None:
    """The bound that the header speaks of, if any."""
    if _RESERVE.search(" ".join(headers.words(header))):
        return reserve_in(header)
    if (found := headers.bound(header)) is None:
        return None
    words = [word for word in found[1] if word not in SHARE_WORDS]
    if found[0] == "floor":
        return TypeBound("floor", [word for word in words if word != "soft"], "soft" in words)
    return TypeBound("ceiling", words)


def reserve_in(header: str) -> TypeBound:
    """The reserve that a column holds, whether or not its header has a word for one."""
    rest = _RESERVE.sub("", " ".join(headers.words(header))).split()
    return TypeBound("reserve", [w for w in headers.telling(rest) if w not in SHARE_WORDS])


def speaks_of_shares(header: str) -> bool:
    """Whether the header says that its figures are percentages or fractions."""
    return "%" in header or not SHARE_WORDS.isdisjoint(headers.words(header))
