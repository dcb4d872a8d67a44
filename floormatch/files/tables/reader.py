"""CSV, TSV and workbooks as rows of text."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from floormatch.errors import InputError
from floormatch.files import limits
from floormatch.files.source import Source
from floormatch.files.tables.grid import Row, Table, require_few_cells, require_few_rows

_DELIMITERS = ",;\t|"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")


def guarded(text: str) -> str:
    """A CSV cell that a spreadsheet won't run as a formula; `unguarded` gives the text back."""
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text


def unguarded(cell: str) -> str:
    """The text that `guarded` was given."""
    return cell[1:] if cell == guarded(cell[1:]) else cell


def read_table(
    source: Source, sheet: str | None = None, likely_sheets: tuple[str, ...] = ()
) -> Table:
    """The table in a CSV or TSV file, or in a sheet of a workbook.

    A named `sheet` must exist. Without one, the only sheet is taken, or else the one that has a
    title in `likely_sheets`.
    """
    if source.is_workbook or source.ending == ".xlsx":
        from floormatch.files.tables.workbook import read_sheet

        return read_sheet(source, sheet, likely_sheets)
    if sheet:
        raise InputError(
            f"{source.name}: this is no workbook, so it has no sheets. Drop the sheet flag."
        )
    text = source.text()
    if stated := re.match(r'"?sep=([^"\r\n])"?[,;]*\r?\n', text):
        delimiter, text = stated[1], text[stated.end() :]
    else:
        delimiter = _delimiter(text[:200_000])
    require_few_cells(source.name, text.count(delimiter))
    csv.field_size_limit(max(csv.field_size_limit(), limits.ROW_LENGTH))
    table = Table(source.name)
    spanning: list[Row] = []
    for number, (cells, spans_lines) in enumerate(_records(source.name, text, delimiter), 1):
        if len(cells) != 1 or not re.fullmatch(r"```\w*", cells[0]):  # as around pasted text
            table.add(number, cells)
        if spans_lines and len(spanning) < 1000:
            spanning.append(Row(number, cells))
    if row := _swallowing(spanning, table, delimiter):
        raise _open_quote(source.name, row.number)
    return table


def lines_in(name: str, text: str) -> Iterator[str]:
    """Each line with its ending, without a copy of the whole text."""
    require_few_rows(name, max(text.count("\n"), text.count("\r")) // 3)  # some may be empty
    return (line[0] for line in re.finditer(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text))


def _records(name: str, text: str, delimiter: str) -> Iterator[tuple[list[str], bool]]:
    """Each row's cells, and whether it took more than one line."""
    taken: list[str] = []
    source = lines_in(name, text)
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        length = 0
        for line in source:
            length = length + len(line) if taken else len(line)
            if length > limits.ROW_LENGTH:
                raise csv.Error if taken else OverflowError
            taken.append(line)
            yield line
        ended = True

    number = 1
    try:
        for cells in csv.reader(lines(), delimiter=delimiter):
            # Text after a closing quote stays in its cell, but only within one line.
            if len(taken) > 1 or ended:
                next(csv.reader(taken, delimiter=delimiter, strict=True))
            yield cells, len(taken) > 1
            taken.clear()
            number += 1
    except OverflowError:
        raise InputError(
            f"{name}, row {number}: longer than the limit of {limits.ROW_LENGTH:,} characters. "
            "Check that it is the right file."
        ) from None
    except (csv.Error, ValueError):
        raise _open_quote(name, number) from None


def _open_quote(name: str, row: int) -> InputError:
    return InputError(
        f"{name}, row {row}: a quotation mark is never closed, so the rows after it would be lost. "
        "Close it, or save the file again as CSV."
    )


def _swallowing(spanning: list[Row], table: Table, delimiter: str) -> Row | None:
    """A row in which two stray quotation marks pair up around what are plainly other rows."""
    seen = {cell for row in table.rows[:2000] for cell in row.cells if cell} if spanning else set()
    for row in spanning:
        for index, cell in enumerate(row.cells):
            inner = [line.split(delimiter) for line in cell.splitlines()[1:] if line]
            if (
                inner
                and len(inner[-1]) == index + 1 > 2
                and all(len(cells) == len(row.cells) for cells in inner[:-1])
                and all(seen.intersection(cells[1:]) for cells in inner)
                and not seen.issuperset(cells[0] for cells in inner)
            ):
                return row
    return None


def _delimiter(text: str) -> str:
    """The delimiter that cuts the text most regularly."""
    best = max(_DELIMITERS, key=lambda candidate: _regularity(text, candidate))
    # `Ada,City;Hills` is a name and a list, where no row has any other comma.
    named = (
        re.fullmatch(r"[^,;|\t]+,[^\s,][^,]*", line) for line in text.splitlines()[:200] if line
    )
    return "," if best in ";|" and all(named) else best


def _regularity(text: str, delimiter: str) -> tuple[float, bool]:
    """How well a delimiter cuts rows of equal width. Titles and ragged rows defeat csv.Sniffer."""
    try:
        rows = csv.reader(lines_in("", text), delimiter=delimiter)
        widths = [len(row) for row in islice(rows, 200) if any(row)]
    except csv.Error:
        return 0, False
    cut = Counter(width for width in widths if width > 1)
    if not cut:
        return 0, False
    # Commas inside cells (decimals, lists) can be regular too, but other delimiters seldom are.
    return cut.total() + max(cut.values()) / (len(widths) + 1), delimiter != ","
