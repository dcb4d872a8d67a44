"""What the readers of all kinds of workbook have in common."""

from typing import Protocol

from floormatch.files.tables.grid import Table

ROWS_THAT_TELL = 1000
"""The filled rows that are looked at to tell a table from a sheet of notes."""


class Book(Protocol):
    """An open workbook, whose sheets are read only when asked for."""

    titles: list[str]
    """The titles of the sheets that have cells, in the workbook's order. A chart has none."""
    hidden: set[str]
    """The titles of the hidden sheets."""

    def holds_a_table(self, title: str) -> bool:
        """Whether the sheet is neither empty nor only notes, with one cell to a row."""

    def table(self, title: str) -> Table:
        """The whole sheet as a table."""


class UnreadableError(Exception):
    """The file is no workbook that can be read. The argument says what it is instead."""


def sheet_name(file_name: str, title: str) -> str:
    """The name by which messages call a sheet: `round.xlsx [Students]`."""
    return f"{file_name} [{title}]"
