"""A table as rows of text, with what a spreadsheet program would show beside the text."""

from dataclasses import dataclass, field

from floormatch.errors import InputError
from floormatch.files import limits

Cell = tuple[int, int]
"""A row's number, and a column's index from 0."""


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    """As a spreadsheet shows it, from 1."""
    cells: list[str]


@dataclass
class Table:
    """A CSV file or a sheet, within the limits on input."""

    name: str
    rows: list[Row] = field(default_factory=list)
    """Those that hold anything."""
    flaws: dict[Cell, str] = field(default_factory=dict)
    """Why a cell has no value to read, and the mend."""
    merged: set[Cell] = field(default_factory=set)
    """The cells that took their text from the one above, with which they are merged."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    other_sheets: list[str] = field(default_factory=list)
    _cells: int = field(default=0, init=False)
    _texts: dict[str, str] = field(default_factory=dict)

    def add(self, number: int, cells: list[str]) -> None:
        """Keep a row that holds anything. Equal texts share one object, to spare memory."""
        if not "".join(cells).strip():
            return
        self.count(len(cells))
        if len(cells) > limits.COLUMNS:
            raise InputError(
                f"{self.name}, row {number}: more than the limit of {limits.COLUMNS:,} columns. "
                "Check the separator and the line endings."
            )
        require_few_rows(self.name, len(self.rows) + 1)
        if len(self._texts) > 200_000:
            self._texts.clear()
        self.rows.append(Row(number, list(map(self._texts.setdefault, cells, cells))))

    def count(self, cells: int) -> None:
        """Count further cells against the limit."""
        self._cells += cells
        require_few_cells(self.name, self._cells)

    def place(self, cell: Cell) -> str:
        """Where a cell is, for a message: `round.csv, cell B7`."""
        return f"{self.name}, cell {letter(cell[1])}{cell[0]}"


def require_few_cells(name: str, cells: int) -> None:
    if cells > limits.CELLS:
        raise InputError(
            f"{name}: more than the limit of {limits.CELLS:,} cells. "
            "Delete the unused rows and columns."
        )


def require_few_rows(name: str, rows: int) -> None:
    if rows > limits.ROWS:
        raise InputError(
            f"{name}: more than the limit of {limits.ROWS:,} rows. Check that it is the right file."
        )


def letter(index: int) -> str:
    """The letters of the column at an index from 0: `A`, `B`, and after `Z`, `AA`."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def index_of(letters: str) -> int:
    """The index from 0 of the column with these letters."""
    return sum((ord(c) - 64) * 26**power for power, c in enumerate(reversed(letters))) - 1
