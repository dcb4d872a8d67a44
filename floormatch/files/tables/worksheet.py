"""The cells of one worksheet, read in one pass over its XML.

No library shows all that matters here at a cost in proportion to the file. calamine gives errors
as blanks and says nothing of formulas or hidden rows. openpyxl shows merged cells and hidden rows
only after building every cell, and doesn't open Strict Open XML; it still interprets the formats.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time
from xml.parsers import expat
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601
from openpyxl.utils.escape import unescape

from floormatch.files.tables.grid import Cell, Table, index_of, require_few_cells, require_few_rows

Element = tuple[str, dict[str, str], str]
"""A tag without its prefix, its attributes, and its text."""

TRUE = ("1", "true")
"""The two ways in which XML says yes."""

_DEEPEST = 100
_END_OF_DATES = 2_958_466
"""The serial number of the day after the year 9999."""
_UNCOMPUTED = (
    "this formula was never computed. Open the workbook in a spreadsheet program and save it."
)


def elements(archive: ZipFile, part: str) -> Iterator[Element]:
    """Each element as it closes. No tree is built, and no entity can be declared."""
    closed: list[Element] = []
    around: list[dict[str, str]] = []
    text: list[str] = []

    def start(_: str, attributes: dict[str, str]) -> None:
        around.append(attributes)
        text.clear()

    def end(tag: str) -> None:
        closed.append((tag.rpartition(":")[2], around.pop(), "".join(text)))
        text.clear()

    def refuse(*_: object) -> None:
        raise expat.ExpatError

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text.append, refuse
    with archive.open(part) as file:
        while chunk := file.read(1 << 18):
            parser.Parse(chunk, False)
            if len(around) > _DEEPEST:
                refuse()
            yield from closed
            closed.clear()
    parser.Parse(b"", True)
    yield from closed


def _decoded(text: str) -> str:
    """The text with its escapes, such as `_x000D_`, turned back into characters."""
    if "_x" not in text:
        return text
    return unescape(text).encode("utf-16", "surrogatepass").decode("utf-16")


def shared_text(name: str, archive: ZipFile, part: str) -> Iterator[str]:
    """The workbook's shared strings, to which its cells refer by number."""
    runs: list[str] = []
    strings = 0
    for tag, _, text in elements(archive, part):
        if tag == "t":
            runs.append(text)
        elif tag == "rPh":  # a phonetic guide is no part of the text
            runs.pop()
        elif tag == "si":
            strings += 1
            require_few_cells(name, strings)
            yield _decoded("".join(runs))
            runs.clear()


@dataclass
class Book:
    """What the sheets of a workbook share."""

    archive: ZipFile
    strings: list[str] = field(default_factory=list)
    from_1904: bool = False
    awaits_computing: bool = False
    _dates: set[str] = field(default_factory=set)
    _digits: dict[str, int] = field(default_factory=dict)

    def read_formats(self, part: str) -> None:
        """Learn which styles show a number as a date, and which pad it with zeros."""
        codes = {str(key): code for key, code in BUILTIN_FORMATS.items()}
        styles = []
        for tag, attributes, _ in elements(self.archive, part):
            if tag == "numFmt":
                codes[attributes["numFmtId"]] = attributes["formatCode"][:255]
            elif tag == "xf":
                styles.append(codes.get(attributes.get("numFmtId", "0"), ""))
            elif tag == "cellStyleXfs":
                styles.clear()
            elif tag == "cellXfs":
                break
        self._dates = {str(style) for style, code in enumerate(styles) if is_date_format(code)}
        self._digits = {str(n): len(code) for n, code in enumerate(styles) if set(code) == {"0"}}

    def text(self, kind: str, style: str, stored: str) -> str:
        """A cell's text, from its type code, its style's number and the value that is stored."""
        if kind == "s":
            return self.strings[int(stored)]
        if kind == "b":
            return str(stored in TRUE)
        if kind == "d":
            return _moment(from_ISO8601(stored))
        if kind != "n":
            return _decoded(stored)
        value = int(stored) if stored.isdigit() else float(stored)
        if style in self._dates and 0 <= value < _END_OF_DATES:
            return _moment(from_excel(value, MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH))
        if value % 1 == 0:  # an id may be shown as 007
            return str(int(value)).zfill(self._digits.get(style, 0))
        return str(value)


def _moment(value: object) -> str:
    """A date or a time as text, without a time of midnight."""
    return str(value.date() if isinstance(value, datetime) and value.time() == time() else value)


def _cell(reference: str) -> Cell:
    """The cell that a reference such as `B7` names."""
    match = re.fullmatch(r"\$?([A-Z]{1,3})\$?([0-9]{1,7})", reference.upper())
    if not match:
        raise ValueError(reference)
    return int(match[2]), index_of(match[1])


class _Flaws:
    """Finds the cells of a sheet that have no value to read: errors, and uncomputed formulas.

    A program that can't compute stores 0 for every formula, and asks for it to be done later. So
    where that is asked, and no formula has another value, the zeros are flaws too.
    """

    def __init__(self, table: Table, awaits_computing: bool) -> None:
        self._table = table
        self._computed = not awaits_computing
        self._zeros: list[Cell] = []
        # A row's number is known only as the row closes, so until then these go by column.
        self._flaws_in_row: dict[int, str] = {}
        self._zeros_in_row: list[int] = []

    def check(self, column: int, kind: str, stored: str, filled: dict[int, str]) -> None:
        """Look at a cell with an error or a formula. One with no value is marked in `filled`."""
        if kind == "e":
            why = f"this cell holds the error {stored}. Mend it, or clear it."
            self._flaws_in_row[column] = why
        elif kind == "n" and not stored:
            filled[column] = "="
            self._flaws_in_row[column] = _UNCOMPUTED
        elif stored == "0":
            self._zeros_in_row.append(column)
        elif stored:
            self._computed = True

    def end_row(self, number: int) -> None:
        for column, why in self._flaws_in_row.items():
            self._table.flaws[number, column] = why
        if not self._computed:
            self._zeros += [(number, column) for column in self._zeros_in_row]
        self._flaws_in_row.clear()
        self._zeros_in_row.clear()

    def end_sheet(self) -> None:
        if not self._computed:
            self._table.flaws.update(dict.fromkeys(self._zeros, _UNCOMPUTED))


class Worksheet:
    """One sheet of a workbook, which is read only when asked for."""

    def __init__(self, book: Book, name: str, part: str) -> None:
        self._book, self.name, self._part = book, name, part

    def table(self) -> Table:
        """The whole sheet as a table."""
        self._require_small()
        table = Table(self.name)
        for number, filled in self.rows(table):
            cells = [""] * (max(filled) + 1)
            for index, text in filled.items():
                cells[index] = text
            table.add(number, cells)
        return table

    def _require_small(self) -> None:
        """Refuse a sheet that is too large. Counting tags is far quicker than parsing."""
        cells = rows = 0
        with self._book.archive.open(self._part) as file:
            while chunk := file.read(1 << 22):
                cells += chunk.count(b"</v>") + chunk.count(b"</is>")
                rows += chunk.count(b"</row>")
        require_few_cells(self.name, cells)
        require_few_rows(self.name, rows)

    def rows(self, table: Table) -> Iterator[tuple[int, dict[int, str]]]:
        """Each row's number, and the text of its filled cells by column.

        Flaws, hidden rows and columns, and merged cells are noted in `table`. The tags are
        SpreadsheetML's: a cell `c` holds a value `v` or runs of text `t`, and maybe a formula `f`.
        """
        flaws = _Flaws(table, self._book.awaits_computing)
        number, column = 0, -1
        filled: dict[int, str] = {}
        stored = before_run = ""
        has_formula = False
        for tag, attributes, text in elements(self._book.archive, self._part):
            if tag in ("v", "t"):
                before_run = stored
                stored += text
            elif tag == "c":
                column = _cell(attributes["r"])[1] if "r" in attributes else column + 1
                kind = attributes.get("t", "n")
                if stored:
                    require_few_cells(self.name, column)
                    filled[column] = self._book.text(kind, attributes.get("s", "0"), stored)
                if has_formula or kind == "e":
                    flaws.check(column, kind, stored, filled)
                stored = ""
                has_formula = False
            elif tag == "f":
                has_formula = True
            elif tag == "rPh":  # the last run was a phonetic guide, which is no part of the text
                stored = before_run
            elif tag == "row":
                number = int(float(attributes.get("r", number + 1)))
                flaws.end_row(number)
                if filled:
                    if attributes.get("hidden") in TRUE:
                        table.hidden_rows.add(number)
                    yield number, filled
                column = -1
                filled = {}
            elif tag == "col" and attributes.get("hidden") in TRUE:
                first, last = int(attributes["min"]), int(attributes["max"])
                table.hidden_columns.append(range(first - 1, last))
            elif tag == "mergeCell":
                corners = attributes["ref"].split(":")
                _merge(table, _cell(corners[0]), _cell(corners[-1]))
        flaws.end_sheet()


def _merge(table: Table, first: Cell, last: Cell) -> None:
    """Copy a merged cell's text into each of its rows.

    Only a number is copied into each of its columns too, since text that runs across is a title.
    """
    start = bisect_left(table.rows, first[0], key=lambda row: row.number)
    stop = bisect_right(table.rows, last[0], key=lambda row: row.number)
    top = table.rows[start] if start < stop else None
    if not top or top.number != first[0] or first[1] >= len(top.cells):
        return
    text = top.cells[first[1]]
    end = last[1] if first[1] and re.fullmatch(r"[0-9.]+", text) else first[1]
    for row in table.rows[start:stop]:
        table.count(max(end + 1 - min(first[1], len(row.cells)), 1))
        row.cells.extend([""] * (end + 1 - len(row.cells)))
        row.cells[first[1] : end + 1] = [text] * (end + 1 - first[1])
        if row is not top:
            table.merged.add((row.number, first[1]))
