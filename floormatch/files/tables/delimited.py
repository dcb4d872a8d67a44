"""CSV and its kin (RFC 4180), read so that a stray quotation mark never loses rows unnoticed."""

import csv
import re
from collections.abc import Iterator

from floormatch.errors import InputError
from floormatch.files import limits
from floormatch.files.tables.grid import Row, Table, require_few_cells
from floormatch.files.tables.lines import lines_in
from floormatch.files.tables.separators import likeliest_separator

_SEPARATOR_LINE = re.compile(r'"?sep=([^"\r\n])"?[,;]*\r?\n')
"""A first line such as `sep=;`, which Excel obeys and doesn't count as a row."""
_CODE_FENCE = re.compile(r"```\w*")
"""A line that Markdown puts around pasted text."""
_MOST_SPANNING_ROWS = 1000
_ROWS_OF_KNOWN_CELLS = 2000


def read_delimited(name: str, text: str, separator: str | None) -> Table:
    """The table in a text. Without a `separator`, the text's own or the likeliest is used."""
    is_given = separator is not None
    if stated := _SEPARATOR_LINE.match(text):
        text = text[stated.end() :]
        separator = separator or stated[1]
    separator = separator or likeliest_separator(text)
    require_few_cells(name, text.count(separator))
    csv.field_size_limit(max(csv.field_size_limit(), limits.ROW_LENGTH))
    table = Table(name, separator=separator)
    spanning: list[Row] = []
    records = _records(name, text, separator, skip_spaces=is_given and separator == " ")
    for number, (cells, spans_lines) in enumerate(records, 1):
        if len(cells) != 1 or not _CODE_FENCE.fullmatch(cells[0]):
            table.add(number, cells)
        if spans_lines and len(spanning) < _MOST_SPANNING_ROWS:
            spanning.append(Row(number, cells))
    if spanning:
        _require_no_swallowed_rows(table, spanning, separator)
    return table


class _RowTooLongError(Exception):
    """One line is beyond the limit on a row's length."""


def _records(
    name: str, text: str, separator: str, skip_spaces: bool
) -> Iterator[tuple[list[str], bool]]:
    """Each row's cells, and whether the row took more than one line.

    A row is read leniently, so that text after a closing quotation mark stays in its cell. But a
    row that takes several lines, or runs into the end of the file, must also pass a strict reading.
    With `skip_spaces`, the spaces after a separator are dropped, so that a run of them is one.
    """
    lines_of_row: list[str] = []
    all_lines = lines_in(name, text)
    at_the_end = False

    def watched_lines() -> Iterator[str]:
        nonlocal at_the_end
        row_length = 0
        for line in all_lines:
            row_length = row_length + len(line) if lines_of_row else len(line)
            if row_length > limits.ROW_LENGTH:
                # Over several lines, the likelier cause is an open quotation mark.
                raise csv.Error if lines_of_row else _RowTooLongError
            lines_of_row.append(line)
            yield line
        at_the_end = True

    number = 1
    try:
        reader = csv.reader(watched_lines(), delimiter=separator, skipinitialspace=skip_spaces)
        for cells in reader:
            spans_lines = len(lines_of_row) > 1
            if spans_lines or at_the_end:
                next(csv.reader(lines_of_row, reader.dialect, strict=True))
            yield cells, spans_lines
            lines_of_row.clear()
            number += 1
    except _RowTooLongError:
        raise InputError(
            f"{name}, row {number}: longer than the limit of {limits.ROW_LENGTH:,} characters. "
            "Check that it is the right file."
        ) from None
    except (csv.Error, ValueError):
        raise _open_quote(name, number) from None


def _require_no_swallowed_rows(table: Table, spanning: list[Row], separator: str) -> None:
    """Raise an `InputError` if two stray quotation marks pair up around what are plainly rows."""
    known = {cell for row in table.rows[:_ROWS_OF_KNOWN_CELLS] for cell in row.cells if cell}
    for row in spanning:
        for column, cell in enumerate(row.cells):
            inner_rows = [line.split(separator) for line in cell.splitlines()[1:] if line]
            if inner_rows and _are_rows(inner_rows, column, len(row.cells), known):
                raise _open_quote(table.name, row.number)


def _are_rows(inner_rows: list[list[str]], column: int, width: int, known: set[str]) -> bool:
    """Whether the later lines of a cell, split at the separator, are rows of the table.

    They are if all but the last are as wide as the table, the last stops in the cell's own column,
    each repeats some `known` cell, and some begins with a new name. An address, with its one comma,
    could pass for a row that stops in the second column, so that is not enough.
    """
    *whole_rows, last_row = inner_rows
    return (
        column >= 2
        and len(last_row) == column + 1
        and all(len(cells) == width for cells in whole_rows)
        and all(known.intersection(cells[1:]) for cells in inner_rows)
        and not known.issuperset(cells[0] for cells in inner_rows)
    )


def _open_quote(name: str, row: int) -> InputError:
    return InputError(
        f"{name}, row {row}: a quotation mark is never closed, so the rows after it would be lost. "
        "Close it, or save the file again as CSV."
    )
