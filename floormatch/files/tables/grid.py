"""A table as rows of text, with what a spreadsheet program would show beside the text."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter

from floormatch.errors import InputError, listing
from floormatch.files import limits
from floormatch.files.tables.values import CellType, Value

Cell = tuple[int, int]
"""A row's number, and a column's index from 0."""

_MOST_SHARED_TEXTS = 200_000
"""Beyond this many distinct texts, remembering them would cost more than sharing them saves."""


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
    """The rows that hold anything, in the order of their numbers."""
    separator: str | None = None
    """The character between the cells, if the table came from a text file."""
    flaws: dict[Cell, str] = field(default_factory=dict)
    """For each cell that has no value to read, the cause and the mend."""
    doubtful_formulas: set[Cell] = field(default_factory=set)
    """The formulas that were read as 0 or as blank, which they may or may not truly be."""
    merged: set[Cell] = field(default_factory=set)
    """The cells that took their text from the one above, with which they are merged."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    other_sheets: list[str] = field(default_factory=list)
    """The titles of the workbook's other visible sheets that hold a table."""
    _types: dict[int, bytearray] = field(default_factory=dict, init=False, repr=False)
    """By a row's number, a `CellType` for each of its cells. A row of a text file has none."""
    _cells: int = field(default=0, init=False)
    _texts: dict[str, str] = field(default_factory=dict, repr=False)

    def add(self, number: int, cells: list[str]) -> None:
        """Append a row of text, unless it is blank. Equal texts are interned, to spare memory."""
        if not "".join(cells).strip():
            return
        self.count(len(cells))
        if len(cells) > limits.COLUMNS:
            raise InputError(
                f"{self.name}, row {number}: more than the limit of {limits.COLUMNS:,} columns. "
                "Check the separator and the line endings."
            )
        require_few_rows(self.name, len(self.rows) + 1)
        if len(self._texts) > _MOST_SHARED_TEXTS:
            self._texts.clear()
        # `setdefault(text, text)` gives the first equal text that was seen.
        self.rows.append(Row(number, list(map(self._texts.setdefault, cells, cells))))

    def put(self, number: int, values: Mapping[int, Value]) -> None:
        """Set cells of a workbook's row, by column. Rows may come in any order, and in parts."""
        if number in self._types:
            self._overwrite(number, values)
            return
        width = max(values) + 1
        cells, types = [""] * width, bytearray(width)
        for column, value in values.items():
            types[column], cells[column] = value
        rows_before = len(self.rows)
        self.add(number, cells)
        if len(self.rows) > rows_before:
            self._types[number] = types
            if rows_before and number < self.rows[-2].number:
                row = self.rows.pop()
                self.rows.insert(bisect_left(self.rows, number, key=attrgetter("number")), row)

    def _overwrite(self, number: int, values: Mapping[int, Value]) -> None:
        (row,) = self.rows_between(number, number)
        types = self._types[number]
        further = max(0, max(values) + 1 - len(row.cells))
        self.count(max(further, len(values)))
        row.cells.extend([""] * further)
        types.extend(bytes(further))
        for column, value in values.items():
            types[column], row.cells[column] = value

    def rows_between(self, first: int, last: int) -> list[Row]:
        """The rows with numbers from `first` to `last`, found by binary search."""
        start = bisect_left(self.rows, first, key=attrgetter("number"))
        stop = bisect_right(self.rows, last, key=attrgetter("number"))
        return self.rows[start:stop]

    def type_of(self, cell: Cell) -> CellType:
        """The type that the file gives the cell. It is `TEXT` if the file gives none."""
        if cell in self.doubtful_formulas:
            return CellType.UNCOMPUTED
        number, column = cell
        types = self._types.get(number, b"")
        return CellType(types[column]) if column < len(types) else CellType.TEXT

    def doubt_of_formulas(self, cells: Iterable[Cell]) -> str | None:
        """The warning about those of the `doubtful_formulas` that were read; None if none was."""
        read = list(cells)
        return f"{self.name}: {maybe_uncomputed(read)}" if read else None

    def count(self, cells: int) -> None:
        """Count further cells against the limit."""
        self._cells += cells
        require_few_cells(self.name, self._cells)

    def place(self, cell: Cell) -> str:
        """The cell's place, for a message: `round.csv, cell B7`."""
        return f"{self.name}, cell {reference_to(cell)}"


def require_few_cells(name: str, cells: int) -> None:
    """Raise an `InputError` if the table of this name has too many cells."""
    if cells > limits.CELLS:
        raise InputError(
            f"{name}: more than the limit of {limits.CELLS:,} cells. "
            "Delete the unused rows and columns."
        )


def require_few_rows(name: str, rows: int) -> None:
    """Raise an `InputError` if the table of this name has too many rows."""
    if rows > limits.ROWS:
        raise InputError(
            f"{name}: more than the limit of {limits.ROWS:,} rows. Check that it is the right file."
        )


def maybe_uncomputed(cells: Collection[Cell]) -> str:
    """The cause and the mend, for formulas that may never have been computed."""
    references = listing([reference_to(cell) for cell in sorted(cells)])
    formulas, were = ("formula", "was") if len(cells) == 1 else ("formulas", "were")
    return (
        f"the {formulas} in {references} may never have been computed, and {were} read as 0 or as "
        "blank. Open the workbook in a spreadsheet program, have it recalculate, and save it."
    )


def reference_to(cell: Cell) -> str:
    """The cell's name in a spreadsheet, such as `B7`."""
    number, column = cell
    return f"{letter(column)}{number}"


def letter(index: int) -> str:
    """The letters of the column at an index from 0: `A` to `Z`, then `AA` (bijective base 26)."""
    higher, lowest = divmod(index, 26)
    last_letter = chr(ord("A") + lowest)
    return letter(higher - 1) + last_letter if higher else last_letter


def index_of(letters: str) -> int:
    """The index from 0 of the column with these capital letters."""
    position = 0
    for character in letters:
        position = position * 26 + ord(character) - ord("A") + 1
    return position - 1
