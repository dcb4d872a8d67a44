"""The cells of one worksheet, read in one pass over its XML (ECMA-376 Part 1, 18.3)."""

import re
from collections.abc import Iterable, Iterator

from floormatch.files.tables.grid import Cell, Table, index_of
from floormatch.files.tables.values import Value
from floormatch.files.tables.workbooks.merging import spread_merged_cell
from floormatch.files.tables.workbooks.xlsx.cells import CellDecoder
from floormatch.files.tables.workbooks.xlsx.formulas import NO_RESULT, Formulas
from floormatch.files.tables.workbooks.xlsx.markup import TRUE, Element

_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]{1,7})")
_TEXT_CODES = ("str", "inlineStr")
"""The values of a cell's attribute `t` that mean text within the cell itself."""


class _Columns(dict[str, int]):
    """The index of each column by its letters, which is worked out when they are first seen."""

    def __missing__(self, letters: str) -> int:
        _, column = _cell_at(f"{letters}1")
        self[letters] = column
        return column


class SheetReader:
    """Turns the elements of a sheet into a table. It serves for one pass.

    A `row` holds cells `c`. A cell may hold a formula `f`, a value `v`, and an inline string `is`
    with runs of text `t`. Elements arrive as they close, so a row's number comes after its cells.
    """

    def __init__(self, name: str, decoder: CellDecoder, awaits_computing: bool) -> None:
        self._table = Table(name)
        self._decoder = decoder
        self._awaits_computing = awaits_computing
        self._formulas = Formulas()
        self._merged: list[tuple[Cell, Cell]] = []
        self._columns = _Columns()
        self._number = 0
        """The number of the last row that closed."""
        # What is known of the row that is open.
        self._column = -1
        self._reference = ""
        self._values: dict[int, Value] = {}
        self._errors: dict[int, str] = {}
        self._results: dict[int, tuple[bool, str | None]] = {}

    def table(self, sheet: Iterable[Element]) -> Table:
        """The whole sheet as a table."""
        table = self._table
        for number, values in self.rows(sheet):
            table.put(number, values)
        self._formulas.judge(table, self._awaits_computing)
        for top_left, bottom_right in self._merged:
            spread_merged_cell(table, top_left, bottom_right)
        return table

    def rows(self, sheet: Iterable[Element]) -> Iterator[tuple[int, dict[int, Value]]]:
        """The number of each row that holds anything, and its values by column."""
        stored: str | None = None
        runs: list[str] = []
        has_formula = False
        for tag, attributes, text in sheet:
            if tag == "v":
                stored = text
            elif tag == "c":
                self._end_cell(attributes, stored, runs, has_formula)
                stored, runs, has_formula = None, [], False
            elif tag == "t":
                runs.append(text)
            elif tag == "f":
                has_formula = True
            elif tag == "rPh":  # the last run was a phonetic guide, which is no part of the text
                del runs[-1:]
            elif tag != "row":
                self._note_layout(tag, attributes)
            elif values := self._end_row(attributes):
                yield self._number, values

    def _end_cell(
        self, attributes: dict[str, str], stored: str | None, runs: list[str], has_formula: bool
    ) -> None:
        """Add a cell to the open row. A cell without a reference follows the one before it."""
        if "r" in attributes:
            self._reference = attributes["r"]
            self._column = self._columns[self._reference.rstrip("0123456789")]
        else:
            self._column += 1
        column = self._column
        type_code = attributes.get("t", "n")
        # Where a cell has both an inline string and a value, its type says which one counts.
        if runs and (type_code == "inlineStr" or not stored):
            type_code, stored = "inlineStr", "".join(runs)
        if stored:
            self._values[column] = self._decoder.value(type_code, attributes.get("s", "0"), stored)
        if type_code == "e":
            self._errors[column] = stored or ""
        elif has_formula:
            is_text = type_code in _TEXT_CODES
            self._results[column] = is_text, stored
            if not stored and not is_text:
                self._values[column] = NO_RESULT

    def _end_row(self, attributes: dict[str, str]) -> dict[int, Value]:
        """The values of the row that has closed. Its errors and its formulas are noted."""
        if "r" in attributes:
            self._number = int(float(attributes["r"]))
        elif self._reference:
            self._number, _ = _cell_at(self._reference)
        else:
            self._number += 1
        number, values = self._number, self._values
        for column, error in self._errors.items():
            why = f"this cell holds the error {error}. Mend it, or clear it."
            self._table.flaws[number, column] = why
        for column, (is_text, result) in self._results.items():
            self._formulas.note((number, column), is_text, result)
        if values and attributes.get("hidden") in TRUE:
            self._table.hidden_rows.add(number)
        self._column, self._reference = -1, ""
        self._values, self._errors, self._results = {}, {}, {}
        return values

    def _note_layout(self, tag: str, attributes: dict[str, str]) -> None:
        """Note a hidden column or a merged cell. The sheet's other elements change no value."""
        if tag == "col" and attributes.get("hidden") in TRUE:
            first, last = int(attributes["min"]), int(attributes["max"])
            self._table.hidden_columns.append(range(first - 1, last))
        elif tag == "mergeCell":
            corners = attributes["ref"].split(":")
            self._merged.append((_cell_at(corners[0]), _cell_at(corners[-1])))


def _cell_at(reference: str) -> Cell:
    """The cell that a reference such as `B7` names. Raises `ValueError` if it names none."""
    match = _REFERENCE.fullmatch(reference.upper())
    if not match:
        raise ValueError(reference)
    return int(match[2]), index_of(match[1])
