"""A grid of capacities: a row for each activity, and a column for each period."""

from floormatch.errors import listing, quote
from floormatch.importing.reading.hospitals import Hospitals
from floormatch.importing.reading.shares import shown_cells
from floormatch.importing.recognising.bound_columns import counts_people
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import (
    head_count,
    is_blank,
    is_unlimited,
    size_range,
    yes_or_no,
)
from floormatch.importing.wording.periods import beside_period, period_in, period_key
from floormatch.messages import Message

Offers = dict[str, dict[str, dict[str, int]]]
"""By activity, the periods in which it runs, each with any capacity and floor of its own."""


def _columns_of_periods(table: HeadedTable) -> list[Column]:
    """The free columns whose headers name a period and nothing else, as `Max Monday` does."""

    def is_period(column: Column) -> bool:
        rest = beside_period(column.header)
        is_capacity = headers.role(rest) == "capacity" and not headers.qualifiers(rest)
        return bool(period_in(column.header)) and (is_capacity or not headers.words(rest))

    return list(filter(is_period, table.free()))


class Grid:
    """The columns of periods in the hospitals' table. Most tables have none."""

    def __init__(self, places: Hospitals) -> None:
        self._places, self._table = places, places.table
        table = places.table
        columns = table.stated("period") or self._unmistakable_columns()
        table.use("period", *columns)
        self._columns: dict[str, Column] = {}
        for column, name in zip(columns, _names_of(columns), strict=True):
            if self._columns.setdefault(name, column) is not column:
                both = listing([self._columns[name], column])
                table.job.fault(table.name, f"{both} are both {quote(name)}. Head them apart.")
        table.job.periods = list(self._columns)

    def _unmistakable_columns(self) -> list[Column]:
        """Two or more columns of counts by period, if nothing else gives capacities."""
        headed = _columns_of_periods(self._table)
        columns = list(filter(counts_people, headed))
        if len(columns) > 1 and not self._has_capacities(beside=columns):
            return columns
        if len(headed) > 1:
            cause = f"{listing(headed, 4)} may say what runs in each period. If so, give "
            settings = Message.joined(" ", self._table.giving("period", headed))
            self._table.job.doubt(self._table.name, Message(cause, settings, "."))
        return []

    def _has_capacities(self, beside: list[Column]) -> bool:
        """Whether the request, or any column but these, may give capacities."""
        others = [c for c in self._table.with_role("capacity") if c not in beside]
        is_stated = self._table.stated("capacity") or self._table.job.request.capacity is not None
        return bool(others or is_stated)

    def offers(self, doctors: int) -> Offers:
        """What the grid offers to so many doctors. Call it before the capacities are read.

        Where an activity has a capacity anyway, the cells may only tick its periods.
        """
        cells = {cell for column in self._columns.values() for cell in column.cells}
        is_ticked = self._has_capacities(beside=[]) and all(
            is_blank(cell) or yes_or_no(cell) is not None for cell in cells
        )
        offers: Offers = {name: {} for name in self._places.names} if self._columns else {}
        for period, column in self._columns.items():
            own = zip(self._places.names, shown_cells(self._table, column), strict=True)
            for name, (cell, place) in own:
                if is_ticked and yes_or_no(cell):
                    offers[name][period] = {}
                elif not is_ticked and (bounds := self._bounds(cell, place, doctors)):
                    offers[name][period] = bounds
        return offers

    def _bounds(self, cell: str, place: str, doctors: int) -> dict[str, int] | None:
        """The capacity and any floor in a cell; None if the activity doesn't run then."""
        if is_unlimited(cell):
            return {"capacity": doctors}
        if ends := size_range(cell):
            return {"capacity": ends[1], "floor": ends[0]}
        capacity = head_count(self._table.job, cell, place)
        return {"capacity": capacity} if capacity else None


def _names_of(columns: list[Column]) -> list[str]:
    """Each period's name: the words for a time if those tell them apart, or else its header."""
    short = [period_in(column.header) for column in columns]
    if all(short) and len(set(map(period_key, short))) == len(short):
        return short
    headed = [column.header or str(number) for number, column in enumerate(columns, 1)]
    return [f"Period {name}" if name.isdecimal() else name for name in headed]
