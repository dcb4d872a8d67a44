"""Floors, ceilings and reserves that a table gives as shares of a hospital's capacity."""

from collections.abc import Iterator
from decimal import Decimal

from floormatch.errors import quote
from floormatch.files.markets.shares import share_in
from floormatch.files.tables.values import CellType
from floormatch.importing.dialogue.job import Job
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording.bounds import speaks_of_shares
from floormatch.importing.wording.cells import head_count, is_unlimited, number

Bound = int | str
"""A number of doctors, or a share as the market file writes it, such as `15%`."""


def shown_cell(table: HeadedTable, index: int, column: Column) -> tuple[str, str]:
    """A cell and its place. A workbook's percentage is `15%`, not the stored 0.15."""
    cell = column.cells[index]
    is_percentage = table.raw.type_of((table.rows[index], column.index)) == CellType.PERCENTAGE
    value = number(cell) if is_percentage else None
    return (cell if value is None else _as_share(100 * value)), table.at(index, column)


def shown_cells(table: HeadedTable, column: Column) -> Iterator[tuple[str, str]]:
    """The `shown_cell` of each row."""
    return (shown_cell(table, index, column) for index in range(len(table.rows)))


def bounds_in(table: HeadedTable, column: Column, key: str) -> list[Bound | None]:
    """The `floor`, `ceiling` or `reserve` in each row; None for an empty or a faulty cell."""
    cells = list(shown_cells(table, column))
    if speaks_of_shares(column.header):
        cells = _with_per_cent_signs(table, column, cells)
    read = count_or_share if table.holds == "hospitals" else count_of_region
    bounds = [
        None if _is_no_bound(cell, key) else read(table.job, cell, place) for cell, place in cells
    ]
    _describe(table, column, bounds, key)
    return bounds


def _is_no_bound(cell: str, key: str) -> bool:
    """Whether the cell says that there is none. Only for a ceiling do `all` and `∞` say so."""
    return is_unlimited(cell) and (key == "ceiling" or cell.lower() in ("any", "no limit"))


def count_or_share(job: Job, cell: str, place: str) -> Bound | None:
    """A hospital's floor, ceiling or reserve; None for an empty or a faulty cell."""
    value = number(cell)
    if value is not None and cell.endswith("%"):
        if share_in(_as_share(value)):
            return _as_share(value) if value else 0
        job.fault(place, f"{quote(cell)} is no share. Write one from 0% to 100%.")
    elif value is not None and 0 < value < 1:
        mend = f"For a share, write {_as_share(100 * value)}, or put % in the header."
        job.fault(place, f"{quote(cell)} is no number of doctors. {mend}")
    else:
        return head_count(job, cell, place)
    return None


def count_of_region(job: Job, cell: str, place: str) -> int | None:
    """A region's floor or ceiling; None for an empty or a faulty cell."""
    if cell.endswith("%") and number(cell) is not None:
        cause = "is a share, which only a hospital's own floors, ceilings and reserves can be."
        job.fault(place, f"{quote(cell)} {cause} Write a number of doctors.")
        return None
    return head_count(job, cell, place)


def _as_share(percent: float) -> str:
    """The share to six decimals, which drops the noise of binary fractions."""
    return f"{Decimal(f'{percent:.6f}').normalize():f}%"


def _with_per_cent_signs(
    table: HeadedTable, column: Column, cells: list[tuple[str, str]]
) -> list[tuple[str, str]]:
    """The cells under a header that speaks of shares, with each bare figure written as one."""
    bare = {c: value for c, _ in cells if (value := number(c)) and not c.endswith("%")}
    scale = 1
    if bare and max(bare.values()) <= 1:
        cell, place = next((c, place) for c, place in cells if c in bare)
        as_fraction, as_percent = _as_share(100 * bare[cell]), _as_share(bare[cell])
        if set(bare.values()) == {1}:
            table.job.fault(
                place, f"{quote(cell)} may be {as_percent} or {as_fraction}. Write one."
            )
        else:
            scale = 100
            cause = f"no figure is above 1, so {cell} is read as {as_fraction}."
            mend = f"If it is {as_percent}, write that."
            table.job.doubt(f"{table.name}, {column}", f"{cause} {mend}")
    return [(_as_share(scale * bare[c]) if c in bare else c, place) for c, place in cells]


def _describe(table: HeadedTable, column: Column, bounds: list[Bound | None], key: str) -> None:
    """Tell that a column holds shares, and doubt any plain number among them."""
    share = next((bound for bound in bounds if isinstance(bound, str)), None)
    if share is None:
        return
    table.job.understood.append(
        f"{table.name}: {column} holds shares of the capacity, such as {share}, "
        f"rounded {'down' if key == 'ceiling' else 'up'}."
    )
    for index, bound in enumerate(bounds):
        if bound and isinstance(bound, int):
            cause = (
                f"{bound} stands among shares, and is read as {table.job.count(bound, 'doctor')}."
            )
            table.job.doubt(table.at(index, column), f"{cause} For a share, write {bound}%.")
            return
