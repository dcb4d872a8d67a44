"""Preferences in words, such as `Yes`, `Maybe` and `No`."""

import re

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing import headers
from floormatch.importing.cells import figure, is_blank, is_ordinal, number, yes_or_no
from floormatch.importing.preferences.reading import value_of
from floormatch.importing.preferences.values import Values, passing_over
from floormatch.importing.questions import reply
from floormatch.importing.request import Flag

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


def in_order(values: Values) -> tuple[str, ...]:
    """The values in words, best first. Those that mean "not this one" join `values.unlisted`."""
    spelt = {value_of(cell): cell for cell in values.cells[::-1] if figure(cell) is None}
    scale = (values.sheet.job.request.scale or "").split(">")
    given = tuple(value for part in scale if (value := value_of(part.strip())) in spelt)
    rest = [value for value in reversed(spelt) if value not in (*values.unlisted, *given)]
    if not rest or len(rest) > 12:
        return given
    liked = [value for value in rest if merit(value) != REFUSED]
    liked.sort(key=lambda value: -(merit(value) or 5))
    refused = [value for value in rest if value not in liked]

    def ordering(order: list[str]) -> list[Flag]:
        flags = [("scale", " > ".join(spelt[value] for value in (*given, *order)))] * bool(order)
        return flags + [passing_over(values.side, spelt[v]) for v in rest if v not in order]

    shown, first = listing([quote(spelt[value]) for value in rest]), spelt[rest[0]]
    if given or any(figure(cell) is not None for cell in values.cells):
        values.ask(
            f"{shown} is not a number. Mend it, or say what it means.",
            reply("not this one", *ordering([])),
            reply("listed, after all the others", *ordering(liked + refused)),
            cell=first,
        )
        liked = []
    elif not all(yes_or_no(v) is not None or v in ("maybe", "if need be") for v in rest):
        orders = [liked, *[liked + refused] * bool(refused)]
        cause = f"the cells hold the words {shown}. Check their order, the best first."
        values.ask(cause, *(reply("", *ordering(order)) for order in orders), cell=first)
    elif headers.refuses(values.question):
        orders = [*[refused] * bool(refused), *[liked] * bool(liked)]
        cause = f"{quote(values.question)} seems to ask what is not wanted. Which are wanted?"
        values.ask(cause, *(reply("", *ordering(order)) for order in orders))
        liked = orders[0]
    elif "x" in rest:
        values.doubt(f"{quote(spelt['x'])} is read as wanted.")
    values.unlisted.update(set(rest) - set(liked))
    return (*given, *liked)
