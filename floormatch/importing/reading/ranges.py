"""Eligibility by ranges of a numeric type, such as the grades `7+` or `7-10`."""

import re
from math import inf

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, number, parts_of

_Ranges = dict[str, tuple[float, float]]
"""The ends of each range, by its text."""

_RANGE = re.compile(
    r"(?:(?:grades?|years?|ages?|levels?|class(?:es)?) )?"
    r"(?:(?P<low>\d{1,4})(?: ?(?:-|to) ?(?P<high>\d{1,4}))?"
    r"|(?P<least>\d{1,4}) ?(?:\+|(?:and|or) (?:up|above|over|older))"
    r"|(?:>=|≥|from) ?(?P<since>\d{1,4})"
    r"|(?:<=|≤|up to) ?(?P<most>\d{1,4}))"
)


def range_in(text: str) -> tuple[float, float] | None:
    """The ends, both included, of `7`, `7-10`, `7+` or `up to 6`; None for any other text."""
    match = _RANGE.fullmatch(folded(text))
    if not match:
        return None
    lowest = match["low"] or match["least"] or match["since"]
    highest = match["high"] or match["low"] or match["most"]
    ends = int(lowest) if lowest else -inf, int(highest) if highest else inf
    return ends if ends[0] <= ends[1] else None


def within(ends: tuple[float, float], cell: str) -> bool:
    """Whether the cell is a number in the range."""
    value = number(cell)
    return value is not None and ends[0] <= value <= ends[1]


def column_of_ranges(people: HeadedTable, places: HeadedTable) -> Column | None:
    """The doctors' column of which the hospitals' `eligible` gives ranges. Asks if several fit."""
    eligible = next(iter(places.with_role("eligible")), None)
    if eligible is None or people.layout in ("transposed", "columns"):
        return None
    parts = {part for cell in eligible.cells for part in parts_of(cell)}
    ranges = {part: ends for part in sorted(parts) if (ends := range_in(part))}
    if not _are_true_ranges(ranges, people):
        return None
    fitting = _fitting_columns(people, ranges, eligible.header)
    if len(fitting) > 1:
        people.job.ask(
            places.place(places.header_row, eligible),
            f"{quote(next(iter(ranges)))} could be a range of {listing(fitting)}. Which?",
            *(reply("", *people.giving("type", [column])) for column in fitting[:6]),
        )
    return next(iter(fitting), None)


def _are_true_ranges(ranges: _Ranges, people: HeadedTable) -> bool:
    """Whether any spans several numbers, and is no type's own name, as an age group may be."""
    labels = {folded(cell) for column in people.unused for cell in column.sample}
    return any(low < high and folded(text) not in labels for text, (low, high) in ranges.items())


def _fitting_columns(people: HeadedTable, ranges: _Ranges, header: str) -> list[Column]:
    """The columns that fit the ranges. If the wording names some of those, only they count."""
    candidates = people.with_role("type") or people.free()
    fitting = [column for column in candidates if _fits(column, list(ranges.values()))]
    wording = set(headers.telling(headers.words(" ".join([header, *ranges]))))
    named = [c for c in fitting if wording.intersection(headers.telling(headers.words(c.header)))]
    return named or fitting


def _fits(column: Column, ranges: list[tuple[float, float]]) -> bool:
    """Whether the column holds a few whole numbers, of the size that the ranges speak of."""
    values = {number(cell) for cell in column.cells if not is_blank(cell)}
    whole = [value for value in values if value is not None and not value % 1]
    if not whole or len(whole) < len(values) or len(whole) > 100:
        return False
    if column.role == "ranks" or headers.person(column.header) == "id":
        return False
    ends = [end for own in ranges for end in own if abs(end) != inf]
    return min(ends) <= max(whole) + 3 and max(ends) >= min(whole) - 3
