"""Rows that sum up a table or comment on it, and hold no data."""

import re
from collections.abc import Sequence
from math import isclose

from floormatch.errors import quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, number
from floormatch.importing.wording.names import Known

_TOTALS = re.compile(r"(grand |sub ?)?tota+le?s?( \D+)?|gesamt\w*|summe|sum|count|average|avg|mean")


_NOTE = re.compile(r"(?i)(notes?|key|legend|source|nb)\s*:|[*#] ?\w+ \w+|\d+ ?= ?\w|(\S+ ){9}")


def is_total(name: str) -> bool:
    """Whether a row's name is `Total`, `Average` or the like."""
    return bool(_TOTALS.fullmatch(folded(name).rstrip(":")))


def skip_summaries(table: HeadedTable, known: Sequence[Known]) -> None:
    """Leave out rows of totals, and notes under the table. A `known` name heads neither."""
    if table.last_row is None:
        table.skip(dict.fromkeys(_block_below(table), "it stands below the table, with no name"))
    reasons = {}
    for index, cells in enumerate(zip(*(column.cells for column in table.columns), strict=True)):
        first = next(filter(None, cells), "")
        if not first or not _may_be_summary(table, index, first):
            continue
        if any(names.has_as_written(first) for names in known):
            continue
        if reason := _why_summary(table, index, cells):
            reasons[index] = reason
    table.skip(reasons)


def _may_be_summary(table: HeadedTable, index: int, first_cell: str) -> bool:
    """Whether a row says `total`, or else stands near an end that the request leaves open."""
    if "total" in first_cell.casefold():
        return table.rows[index] != table.last_row
    return table.last_row is None and index >= len(table.rows) - 6


def _why_summary(table: HeadedTable, index: int, cells: Sequence[str]) -> str | None:
    """Why the row holds no data; None if it does. A note's text joins the table's title."""
    first, *rest = filter(None, cells)
    if is_total(first) and all(is_blank(cell) or number(cell) is not None for cell in rest):
        return "a total"
    if index > 0 and _is_note(cells):
        table.title += f"; {first}"
        return f"a note: {quote(first)}"
    if index == len(table.rows) - 1 > 2 and _last_row_adds_up(table):
        return f"{quote(first)} is the total of the rows above"
    return None


def _block_below(table: HeadedTable) -> range:
    """The indices of the last rows, if an empty row parts them from the table and they name nobody.

    A row with nothing but values that its columns hold above may be a response, so then none is.
    """
    rows = table.rows
    naming = list(filter(_is_of_names, table.columns)) or table.columns[:1]
    named = (index for index in reversed(range(len(rows))) if any(c.cells[index] for c in naming))
    start = next(named, len(rows)) + 1
    if start >= len(rows) or rows[start] == rows[start - 1] + 1:
        return range(0)
    above = {column: {"", *column.cells[:start]} for column in table.columns}
    block = range(start, len(rows))
    if any(all(c.cells[index] in above[c] for c in table.columns) for index in block):
        return range(0)
    return block


def _is_of_names(column: Column) -> bool:
    return column.role in ("doctor", "name", "email") or bool(headers.person(column.header))


def _is_note(cells: Sequence[str]) -> bool:
    """Whether only the first of several cells is filled, and reads as a note or a key."""
    return len(cells) > 1 and not any(cells[1:]) and bool(_NOTE.match(cells[0][:500]))


def _last_row_adds_up(table: HeadedTable) -> bool:
    """Whether the last figure of each column is the sum of several above it."""
    figures = [[number(cell) or 0 for cell in c.cells] for c in table.columns[1:] if c.numeric]
    outgrown = sum(own[-1] > max(own[:-1]) for own in figures)
    return outgrown > 2 and all(isclose(own[-1], sum(own[:-1])) for own in figures)
