"""How much liking words such as `Yes`, `Maybe` and `No` show."""

import re

from floormatch.files.tables.spelling import folded
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, is_ordinal, number, yes_or_no

REFUSED = 0


_MERITS = (
    (3, r"but not|if need|if nec|rather not|prefer not|not prefer|not ideal|reluctant|last\b"),
    (REFUSED, r"conflict|unavail|cannot|can t|cant|never|deny|exclu|impossible|veto|busy|unable"),
    (
        REFUSED,
        r"unaccept|not (avail|interest|poss|accept|at all|elig|this)|no (interest|way|thanks)",
    ),
    (1, r"strongly dis|hate|very (low|bad|poor)|least|worst"),
    (2, r"\bnot?\b|dislike|disagree|low|bad|poor|n t\b"),
    (
        4,
        r"maybe|neutral|medium|middle|indifferent|somewhat|slightly|moderate|fine|okay|possible|viell",
    ),
    (8, r"very|strongly|extreme|love|top|best|most|favou?rite|excellent|ideal|definitely"),
    (7, r"prefer|high|great|keen"),
    (6, r"like|interest|good|want|agree|avail|accept|willing|happy"),
)


def merit(value: str) -> int | None:
    """A guess at how much liking the words show, from `REFUSED` up; None if they show none."""
    if number(value) is not None or len(value) > 60:
        return None
    if (yes := yes_or_no(value)) is not None:
        return 6 if yes else REFUSED
    text = " ".join(headers.words(value))
    return next((merit for merit, pattern in _MERITS if re.search(rf"\b({pattern})", text)), None)


def are_values(cells: list[str]) -> bool:
    """Whether these say how much something is liked, rather than naming it."""
    distinct = [cell for cell in set(cells) if not is_blank(cell)]
    if all(re.fullmatch(r"(?i)option \d+", cell) for cell in distinct):
        return False
    liking = sum(is_ordinal(cell) or merit(folded(cell)) is not None for cell in distinct)
    return 3 * liking > 2 * len(distinct) and len(distinct) < 30
