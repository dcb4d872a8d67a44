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

_DEEPEST = 100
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
    if "_x" not in text:
        return text
    return unescape(text).encode("utf-16", "surrogatepass").decode("utf-16")


def shared_text(name: str, archive: ZipFile, part: str) -> Iterator[str]:
    runs: list[str] = []
    strings = 0
    for tag, _, text in elements(archive, part):
        if tag == "t":
            runs.append(text)
        elif tag == "rPh":  # a phonetic guide is no part of the text
            runs.pop()
        elif tag == "si":
            require_few_cells(name, strings := strings + 1)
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
        codes, styles = {str(key): code for key, code in BUILTIN_FORMATS.items()}, []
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
        if kind == "s":
            return self.strings[int(stored)]
        if kind == "b":
            return str(stored in ("1", "true"))
        if kind == "d":
            return _moment(from_ISO8601(stored))
        if kind != "n":
            return _decoded(stored)
        value = int(stored) if stored.isdigit() else float(stored)
        if style in self._dates and 0 <= value < 2_958_466:
            return _moment(from_excel(value, MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH))
        if value % 1 == 0:  # an id may be shown as 007
            return str(int(value)).zfill(self._digits.get(style, 0))
        return str(value)


def _moment(value: object) -> str:
    return str(value.date() if isinstance(value, datetime) and value.time() == time() else value)


def _cell(reference: str) -> Cell:
    match = re.fullmatch(r"\$?([A-Z]{1,3})\$?([0-9]{1,7})", reference.upper())
    if not match:
        raise ValueError(reference)
    return int(match[2]), index_of(match[1])


class Worksheet:
    def __init__(self, book: Book, name: str, part: str) -> None:
        self._book, self.name, self._part = book, name, part

    def table(self) -> Table:
        self._require_small()
        table = Table(self.name)
        for number, filled in self.rows(table):
            cells = [""] * (max(filled) + 1)
            for index, text in filled.items():
                cells[index] = text
            table.add(number, cells)
        return table

    def _require_small(self) -> None:
        """Counting the usual tags is far quicker than reading up to a limit."""
        cells = rows = 0
        with self._book.archive.open(self._part) as file:
            while chunk := file.read(1 << 22):
                cells += chunk.count(b"</v>") + chunk.count(b"</is>")
                rows += chunk.count(b"</row>")
        require_few_cells(self.name, cells)
        require_few_rows(self.name, rows)

    def rows(self, table: Table) -> Iterator[tuple[int, dict[int, str]]]:
        """The cells that hold anything, row by row. All else is noted in `table`."""
        number, column, stored, formula = 0, -1, "", False
        filled: dict[int, str] = {}
        flaws: dict[int, str] = {}
        zeros: list[int] = []
        zero_formulas: list[Cell] = []
        computed, before_run = not self._book.awaits_computing, ""
        for tag, attributes, text in elements(self._book.archive, self._part):
            if tag in ("v", "t"):
                before_run, stored = stored, stored + text
            elif tag == "c":
                column = _cell(attributes["r"])[1] if "r" in attributes else column + 1
                kind = attributes.get("t", "n")
                if stored:
                    require_few_cells(self.name, column)
                    filled[column] = self._book.text(kind, attributes.get("s", "0"), stored)
                if kind == "e":
                    flaws[column] = f"this cell holds the error {stored}. Mend it, or clear it."
                elif formula and kind == "n" and not stored:
                    filled[column], flaws[column] = "=", _UNCOMPUTED
                elif formula and stored == "0":
                    zeros.append(column)
                elif formula and stored:
                    computed = True
                stored, formula = "", False
            elif tag == "f":
                formula = True
            elif tag == "rPh":
                stored = before_run
            elif tag == "row":
                number = int(float(attributes.get("r", number + 1)))
                table.flaws.update(((number, index), why) for index, why in flaws.items())
                zero_formulas += [(number, index) for index in zeros if not computed]
                if filled:
                    if attributes.get("hidden") in ("1", "true"):
                        table.hidden_rows.add(number)
                    yield number, filled
                column, filled, flaws, zeros = -1, {}, {}, []
            elif tag == "col" and attributes.get("hidden") in ("1", "true"):
                first, last = int(attributes["min"]), int(attributes["max"])
                table.hidden_columns.append(range(first - 1, last))
            elif tag == "mergeCell":
                corners = attributes["ref"].split(":")
                _merge(table, _cell(corners[0]), _cell(corners[-1]))
        if not computed:  # programs that can't compute store 0, and ask for it to be done later
            table.flaws.update(dict.fromkeys(zero_formulas, _UNCOMPUTED))


def _merge(table: Table, first: Cell, last: Cell) -> None:
    """A merged cell stands in each of its rows. Only a number stands in each of its columns too,
    since text that runs across is a title."""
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
