"""Formulas whose stored result can't be trusted.

A workbook stores each formula with its last result, and only that result is read here. A program
that writes workbooks but can't compute them stores no result, or a stand-in: 0, or empty text. It
then sets `fullCalcOnLoad`, which asks the next spreadsheet program to compute everything.
"""

from floormatch.files.tables.grid import Cell, Table
from floormatch.files.tables.values import CellType

NO_RESULT = CellType.UNCOMPUTED, "="
"""The value of a formula that should have a number, and has none. It keeps the cell filled."""

_NEVER_COMPUTED = (
    "this formula was never computed. Open the workbook in a spreadsheet program and save it."
)


class Formulas:
    """The formulas of one sheet, which are judged once all of them have been seen."""

    def __init__(self) -> None:
        self._without_number: list[Cell] = []
        self._without_text: list[Cell] = []
        self._zeros: list[Cell] = []
        self._empty_texts: list[Cell] = []
        self._any_computed = False

    def note(self, cell: Cell, is_text: bool, result: str | None) -> None:
        """Note a formula's stored result, which is None if the file has no element for it."""
        if result == "0":
            self._zeros.append(cell)
        elif result:
            self._any_computed = True
        elif not is_text:
            self._without_number.append(cell)
        elif result is None:
            self._without_text.append(cell)
        else:
            self._empty_texts.append(cell)

    def judge(self, table: Table, awaits_computing: bool) -> None:
        """Mark in the table the formulas that were never computed, and those that may not be.

        Where computing is awaited and no formula has a real result, the zeros are stand-ins. Where
        some formula has one, a zero may be either. Missing text may always be truly empty.
        """
        table.flaws.update(dict.fromkeys(self._without_number, _NEVER_COMPUTED))
        table.doubtful_formulas.update(self._without_text)
        if not awaits_computing:
            return
        table.doubtful_formulas.update(self._empty_texts)
        if self._any_computed:
            table.doubtful_formulas.update(self._zeros)
        else:
            for number, column in self._zeros:
                table.put(number, {column: (CellType.UNCOMPUTED, "0")})
                table.flaws[number, column] = _NEVER_COMPUTED
