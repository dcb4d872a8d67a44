"""CSV, TSV and workbooks as rows of text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from floormatch.errors import InputError
from floormatch.files.source import Source

_DELIMITERS = ",;\t|"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")


@dataclass(frozen=True)
class Row:
    number: int
    """As a spreadsheet shows it, from 1."""
    cells: list[str]


@dataclass(frozen=True)
class Table:
    name: str
    rows: list[Row]
    """Those that hold anything."""
    form: str
    """How the file was read, in words."""


def guarded(text: str) -> str:
    """A CSV cell that a spreadsheet won't run as a formula; `unguarded` gives the text back."""
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell == guarded(cell[1:]) else cell


def read_table(
    source: Source, sheet: str | None = None, likely_sheets: tuple[str, ...] = ()
) -> Table:
    """A workbook's `sheet` must exist; without one, take the only sheet or a likely one."""
    if source.is_workbook or source.ending == ".xlsx":
        from floormatch.files.workbook import read_sheet

        title, grid = read_sheet(source, sheet, likely_sheets)
        return Table(f"{source.name} [{title}]", _filled(grid), "a workbook")
    if sheet:
        raise InputError(
            f"{source.name}: this is no workbook, so it has no sheets. Drop the sheet flag."
        )
    text = source.text()
    if stated := re.match(r'"?sep=(.)"?[,;]*\r?\n', text):
        delimiter, text = stated[1], text[stated.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _regularity(text[:200_000], candidate))
    grid = []
    csv.field_size_limit(max(csv.field_size_limit(), min(len(text), 2**31 - 1)))
    try:
        for cells in _reader(text, delimiter, strict=True):
            grid.append(cells)
    except (csv.Error, ValueError) as error:
        if "expected after" not in str(error):
            raise InputError(
                f"{source.name}, row {len(grid) + 1}: a quotation mark is never closed, or the "
                "separator is unusable. Close it, or save the file again as CSV."
            ) from None
        grid = list(_reader(text, delimiter))  # text after a closing quote stays in its cell
    return Table(source.name, _filled(grid), f"text separated by {delimiter!r}")


def _reader(text: str, delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=strict)


def _regularity(text: str, delimiter: str) -> tuple[float, bool]:
    """How well a delimiter cuts rows of equal width. Titles and ragged rows defeat csv.Sniffer."""
    try:
        widths = [len(row) for row in islice(_reader(text, delimiter), 200) if any(row)]
    except csv.Error:
        return 0, False
    cut = Counter(width for width in widths if width > 1)
    if not cut:
        return 0, False
    # Commas inside cells (decimals, lists) can be regular too, but other delimiters seldom are.
    return cut.total() + max(cut.values()) / (len(widths) + 1), delimiter != ","


def _filled(grid: list[list[str]]) -> list[Row]:
    return [Row(number, cells) for number, cells in enumerate(grid, 1) if "".join(cells).strip()]
