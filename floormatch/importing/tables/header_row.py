"""Where a table's header would be: below any titles, and perhaps on two lines."""

from collections.abc import Sequence
from itertools import zip_longest

from floormatch.files.tables.grid import Row
from floormatch.files.tables.spelling import folded
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_ordinal, number
from floormatch.importing.wording.names import Known

ENOUGH_COLUMNS = 100
"""Columns to judge by."""


def first_row(rows: list[Row], known: Sequence[Known]) -> int:
    """The index of the first row that is no title. A row with a `known` name is never one."""
    widths = [sum(map(bool, row.cells)) for row in rows[:50]]
    labels = [sum(map(is_label, row.cells[:ENOUGH_COLUMNS])) for row in rows[:25]]
    for index, row in enumerate(rows[:20]):
        if widths[index] < 2:
            continue
        if any(cell in names for names in known for cell in row.cells if cell):
            return index
        width_with_corner = widths[index] if row.cells[0] else widths[index] + 1
        if width_with_corner >= max(widths):
            return index
        nearly_as_wide = 3 * widths[index] > max(2 * max(widths), 6)
        belongs = labels[index] or nearly_as_wide or _is_like_later_rows(rows, index)
        if belongs and not _is_outdone(rows, index, widths, labels):
            return index
    return 0


def titles_above_figures(rows: list[Row], known: Sequence[Known]) -> int:
    """The number of top rows that are titles, even where the table is said to have no header.

    Each holds one text, above a column of figures. Above names, it could be one with no list.
    """
    start = first_row(rows, known)
    are_texts = all(not any(r.cells[1:]) and number(r.cells[0]) is None for r in rows[:start])
    are_figures = all(number(row.cells[0]) is not None for row in rows[start : start + 50])
    return start if are_texts and are_figures else 0


def _is_outdone(rows: list[Row], index: int, widths: list[int], labels: list[int]) -> bool:
    """Whether a row soon after, of another shape, is both wider and richer in labels."""
    shape = _shape(rows[index])
    return any(
        labels[later] > labels[index] and widths[later] > widths[index]
        for later in range(index + 1, min(index + 5, len(labels)))
        if not shape or shape != _shape(rows[later])
    )


def _is_like_later_rows(rows: list[Row], index: int) -> bool:
    """Whether the row has numbers where the next has them, or shares a value with a later row."""
    row, later = rows[index], rows[index + 1 : 50]
    if later and _shape(row) and _shape(row) == _shape(later[0]):
        return True
    below = {cell for other in later for cell in other.cells[1:] if cell}
    return not below.isdisjoint(row.cells[1:])


def _shape(row: Row) -> list[int]:
    """The indices of the numbers among the row's first three cells."""
    return [index for index, cell in enumerate(row.cells[:3]) if number(cell) is not None]


def is_label(cell: str) -> bool:
    """Whether the cell reads as a header: it names a role, a choice or a person's particulars."""
    return any(map(str.isalpha, cell[:600])) and (
        headers.role(cell) not in (None, "timestamp")
        or headers.names_a_choice(cell)
        or headers.person(cell) is not None
    )


def is_two_lines(rows: list[Row], known: Sequence[Known]) -> bool:
    """Whether the header has a second line, as under a question that spans its options."""
    if len(rows) < 3:
        return False
    head, row, *below = rows[:50]
    start = [folded(cell).replace(" ", "") for cell in head.cells[:2]]
    if start == ["respondentid", "collectorid"]:
        return True  # as SurveyMonkey begins
    top = head.cells + [""] * len(row.cells)
    under_gaps = [cell for cell, above in zip(row.cells, top, strict=False) if cell and not above]
    if not under_gaps or row.cells[0] not in ("", top[0]) or not any(map(is_label, top)):
        return False
    if len(set(under_gaps)) < len(under_gaps):
        return False
    later = {cell for each in below for cell in each.cells}
    return all(
        cell not in later
        and (is_ordinal(cell) or number(cell) is None or any(cell in names for names in known))
        for cell in under_gaps
    )


def joined_header(top: Row, below: Row) -> Row:
    """Two lines of a header as one, in the way of a form: `Question [option]`."""
    cells, question = [], ""
    for upper, lower in zip_longest(top.cells, below.cells, fillvalue=""):
        question = upper or question
        cells.append(upper if lower in ("", upper) else f"{question} [{lower}]".lstrip())
    return Row(below.number, cells)
