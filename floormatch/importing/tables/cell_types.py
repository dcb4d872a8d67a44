"""What a workbook's own types of cell settle, or put in doubt."""

from collections.abc import Collection

from floormatch.errors import quote
from floormatch.files.tables.grid import Cell
from floormatch.files.tables.values import CellType
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording.cells import possible_thousands

_EXACT = (CellType.NUMBER, CellType.PERCENTAGE)


def report_thousands(table: HeadedTable, columns: Collection[Column], cells: list[str]) -> None:
    """Record a fault at the first of these `cells` that may be a decimal or thousands.

    Only text can be either. A workbook's number is exact.
    """
    doubtful = possible_thousands(cells)
    if not doubtful:
        return
    for index, row in enumerate(table.rows):
        for column in columns:
            cell = column.cells[index]
            if cell in doubtful and table.raw.type_of((row, column.index)) not in _EXACT:
                why = "may be a decimal or thousands. Write it without the separator."
                table.job.fault(table.at(index, column), f"{quote(cell)} {why}")
                return


def types_in(table: HeadedTable, column: Column) -> set[CellType]:
    """The types of the column's cells that hold anything."""
    cells = zip(table.rows, column.cells, strict=True)
    return {table.raw.type_of((row, column.index)) for row, cell in cells if cell}


def doubtful_formulas(table: HeadedTable, used: Collection[Column]) -> list[Cell]:
    """The formulas that may never have been computed, except in what is known not to be read.

    A row or a column of nothing but such formulas looks empty, and so it still counts.
    """
    if not table.raw.doubtful_formulas:
        return []
    skipped_rows = {row.number for row in table.raw.rows} - {table.header_row, *table.rows}
    unread_columns = {
        column.index
        for column in table.all_columns
        if column not in used and (column.sample or column not in table.columns)
    }
    return [
        (row, column)
        for row, column in table.raw.doubtful_formulas
        if row not in skipped_rows and column not in unread_columns
    ]
