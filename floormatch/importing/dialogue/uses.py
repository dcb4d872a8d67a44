"""What each table and each of its columns was read as."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ColumnUse:
    """What a column was read as."""

    letter: str
    header: str
    role: str
    """`unused` for a column that was passed over."""


@dataclass(frozen=True)
class TableUse:
    """How a table was read."""

    table: str
    source: str
    header_row: int
    """0 if it has no header."""
    columns: tuple[ColumnUse, ...]
    layout: str | None
    values: str | None
    evidence: tuple[str, ...]
