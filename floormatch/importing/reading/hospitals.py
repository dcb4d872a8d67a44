"""The hospitals' table: names, capacities, floors, and which may close."""

import re
from collections.abc import Iterator
from math import ceil
from typing import Any

from floormatch.errors import listing, quote
from floormatch.files.tables.grid import Table
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import Reply, reply
from floormatch.importing.reading.nouns import propose_word
from floormatch.importing.reading.shares import bounds_in, shown_cells
from floormatch.importing.recognising.bound_columns import bound_column, counts_people
from floormatch.importing.recognising.name_columns import key_column
from floormatch.importing.tables.column import Column, joined_cells
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.tables.spaced import spaced_out
from floormatch.importing.tables.summaries import is_total
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import (
    head_count,
    is_blank,
    is_unlimited,
    number,
    own_name,
    size_range,
    yes_or_no,
)
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting, technical

Specs = dict[str, dict[str, Any]]
"""Hospitals or regions by name, each with its keys as the market file has them."""


def read_hospitals(job: Job, raw: Table, mentioned: Known) -> "Hospitals":
    """The hospitals' table with its names read. `mentioned` are those that other tables use."""
    lines = [row.cells[0].strip() for row in raw.rows[:200]]
    end_in_capacities = all(re.search(r"\s[0-9]+$", line[-30:]) for line in lines[1:] or lines)
    if end_in_capacities and job.request.separator_of("hospitals") is None:
        raw = spaced_out(raw, mentioned)
    only_names = bool(raw.rows) and len(raw.rows[0].cells) == 1
    places = Hospitals(
        HeadedTable(job, "hospitals", raw, [mentioned] if only_names else []), mentioned
    )
    propose_word(job, "hospital", [places.column.header])
    return places


class Hospitals:
    """The hospitals' table. Names are read at once; the rest may speak of doctors, and waits."""

    def __init__(self, table: HeadedTable, mentioned: Known | None) -> None:
        self.table = table
        job = table.job
        self.column = key_column(table, "hospital", mentioned)
        self._naming = self._columns_of_names(mentioned)
        """The columns that, joined, name each row."""
        table.use("hospital", *self._naming)
        table.skip(self._summaries(mentioned))
        self.names: list[str] = []
        seen: dict[str, str] = {}
        for index, cell in enumerate(self._cells_of_names()):
            place = table.at(index, self.column)
            name = own_name(job, cell, place)
            self.names.append(name)
            if seen.setdefault(folded(name), place) != place:
                cause = f"{quote(name)} is also at {seen[folded(name)]}. Keep one row, or give "
                job.fault(place, Message(cause, Setting("column", "hospital=HEADER"), "."))
        self.specs: Specs = {name: {"capacity": None} for name in self.names}
        self.known = Known(job, "hospital", self.names)

    def _columns_of_names(self, mentioned: Known | None) -> list[Column]:
        """All the stated columns, unless the lists use the first alone.

        A later one was then stated for another table, which shares its header with this one.
        """
        stated = self.table.stated("hospital")
        if len(stated) > 1 and mentioned:
            joined = [joined_cells(stated, index) for index in range(len(self.table.rows))]
            if mentioned.share(self.column.cells) > mentioned.share(joined):
                return [self.column]
        return stated or [self.column]

    def _cells_of_names(self) -> list[str]:
        return [joined_cells(self._naming, index) for index in range(len(self.table.rows))]

    def _summaries(self, mentioned: Known | None) -> dict[int, str]:
        """The rows that are totals or hold nothing, by index, each with the reason."""
        reasons = {}
        figures = [c for c in self.table.unused if c.numeric and c.sample]
        for index, cell in enumerate(self._cells_of_names()):
            is_stated = self.table.rows[index] == self.table.last_row
            if is_stated or (cell and not (index and is_total(cell))):
                continue
            own = [column for column in figures if number(column.cells[index]) is not None]
            adds_up = any(_sums_those_above(column, index) for column in own)
            if (adds_up and index) or (cell and not (mentioned and cell in mentioned)):
                reasons[index] = "a total"
            elif not (cell or own):
                reasons[index] = "no name, and no figure"
        return reasons

    def read_bounds(self, doctors: int) -> None:
        """Read capacities, floors, targets and closing, for a market with so many doctors."""
        table, job = self.table, self.table.job
        capacities = bound_column(table, "capacity")
        floors = bound_column(table, "floor")
        has_grid = "period" in table.uses.values()
        if capacities is None and job.request.capacity is None and not has_grid:
            capacities = self._unheaded_capacities(doctors)
        targets = next(iter(table.stated("target")), None)
        table.use("target", targets)
        if capacities:
            self._read_capacities(capacities, doctors)
        if floors:
            self._read_floors(floors)
        for name, cell, place in self._cells(targets) if targets else ():
            self._read_count(name, "target", cell, place)
        if capacities and job.request.capacity is None:
            self._ask_of_blank_capacities(capacities, doctors)
        self._read_closing()
        self._read_active()

    def _cells(self, column: Column) -> Iterator[tuple[str, str, str]]:
        """Each hospital's name, with its cell in the column and the cell's place."""
        for name, (cell, place) in zip(self.names, shown_cells(self.table, column), strict=True):
            yield name, cell, place

    def _read_count(self, name: str, key: str, cell: str, place: str) -> None:
        if (value := head_count(self.table.job, cell, place)) is not None:
            self.specs[name][key] = value

    def _read_floors(self, column: Column) -> None:
        floors = bounds_in(self.table, column, "floor")
        for name, floor in zip(self.names, floors, strict=True):
            if floor is not None:
                self.specs[name]["floor"] = floor

    def _read_capacities(self, column: Column, doctors: int) -> None:
        """Read counts, and also `unlimited` and ranges such as `3-5`."""
        job = self.table.job
        for name, cell, place in self._cells(column):
            if is_unlimited(cell):
                job.repair("no limit", place, f"{quote(name)} has a seat for every doctor")
                self.specs[name]["capacity"] = doctors
            elif ends := size_range(cell):
                job.doubt(self.table.name, f"each range in {column} is a floor and a capacity.")
                self.specs[name] |= {"floor": ends[0], "capacity": ends[1]}
            else:
                self._read_count(name, "capacity", cell, place)

    def _ask_of_blank_capacities(self, column: Column, doctors: int) -> None:
        blank = [(name, place) for name, cell, place in self._cells(column) if is_blank(cell)]
        if blank:
            who = listing([quote(name) for name, _ in blank], 5)
            cause = f"{who} {'has' if len(blank) == 1 else 'have'} no capacity. Fill it in, or:"
            self.table.job.ask(blank[0][1], cause, _any_capacity(doctors, len(self.names)))

    def _unheaded_capacities(self, doctors: int) -> Column | None:
        """The only column of counts in a table with no header. Otherwise None, and a question."""
        table = self.table
        figures = [c for c in table.free() if c.sample and counts_people(c) and c.role is None]
        figures.sort(key=_seats_in, reverse=True)
        figures.sort(key=lambda column: bool(headers.telling(headers.words(column.header))))
        if len(figures) == 1 and not table.header_row:
            table.job.doubt(table.name, f"it has no header; {figures[0]} is read as the capacity.")
            table.use("capacity", figures[0])
            return figures[0]
        replies = [
            reply(f"{quote(self.names[0])} takes {c.cells[0]}", *table.giving("capacity", [c]))
            for c in figures[:4]
        ]
        if len(figures) == 2 and not table.header_row:
            both = *table.giving("capacity", figures[:1]), *table.giving("floor", figures[1:])
            sizes = " to ".join(column.cells[0] for column in reversed(figures))
            replies.insert(0, reply(f"{quote(self.names[0])} takes {sizes}", *both))
        elif len(figures) > 1 and table.header_row:
            periods = table.giving("period", sorted(figures, key=lambda column: column.index))
            replies.append(reply("each column has the capacities of one period", *periods))
        table.job.ask(
            table.place(table.header_row),
            Message(
                "no column is headed `capacity`, `max` or `places`. Give ",
                Setting("column", "capacity=HEADER"),
                ", or ",
                Setting("capacity", "N"),
                ".",
            ),
            *replies,
            reply("the fewest that seat everyone", _even_share(doctors, len(self.names))),
            is_likely=len(figures) == 1 and doctors <= _seats_in(figures[0]) <= 3 * doctors,
        )
        return None

    def _read_closing(self) -> None:
        table = self.table
        for column in table.with_role("may close")[:1]:
            table.use("may close", column)
            for name, cell, place in self._cells(column):
                if (closes := yes_or_no(cell)) is not None:
                    self.specs[name]["may_close"] = closes
                elif not is_blank(cell):
                    table.job.fault(place, f"{quote(cell)} is not `yes` or `no`. Write one.")

    def _read_active(self) -> None:
        """Give no seats to the options that Moodle's table of choices keeps but switches off."""
        table = self.table
        by_header = {column.header: column for column in table.columns}
        if "maxsize" in by_header and (column := by_header.get("active")):
            table.use("active", column)
            for name, cell, place in self._cells(column):
                if yes_or_no(cell) is False:
                    table.job.repair("not active", place, f"{quote(name)} gets no seats")
                    self.specs[name] |= {"capacity": 0, "floor": 0}

    def describe(self) -> None:
        """Tell how the table was read."""
        table = self.table
        roles: dict[str, list[Column]] = {}
        for column, role in table.uses.items():
            roles.setdefault("names" if role == "hospital" else role, []).append(column)
        parts = [
            f"{role} in {listing(own, 3)}"
            for role, own in roles.items()
            if role not in ("choice", "active")
        ]
        size = table.job.count(len(self.specs), "hospital")
        table.job.understood.append(f"{table.name}: {size}; {'; '.join(parts)}.")


def _seats_in(column: Column) -> float:
    return sum(number(cell) or 0 for cell in column.cells)


def _sums_those_above(column: Column, index: int) -> bool:
    return number(column.cells[index]) == sum(number(cell) or 0 for cell in column.cells[:index])


def _even_share(doctors: int, hospitals: int) -> Setting:
    """The least capacity that, given to every hospital, seats all the doctors."""
    return Setting("capacity", ceil(doctors / max(hospitals, 1)))


def _any_capacity(doctors: int, hospitals: int) -> Reply:
    meaning = "or any other number; this is an even share of the doctors"
    return reply(meaning, _even_share(doctors, hospitals))


def ask_for_hospitals(job: Job, place: str, cause: str, doctors: int, hospitals: int) -> None:
    """Ask for a table of hospitals, or else one capacity for all."""
    mend = Message(
        " Give ", Setting("hospitals", "FILE"), technical(", or:", ", or one number for all.")
    )
    job.ask(place, cause + mend, _any_capacity(doctors, hospitals), is_likely=True)


def with_defaults(job: Job, specs: Specs) -> Specs:
    """The hospitals, with what the request gives to each that has no value of its own."""
    request = job.request
    filled = {}
    for name, own in specs.items():
        capacity = own.get("capacity")
        spec = {"capacity": (request.capacity or 0) if capacity is None else capacity}
        spec |= {"floor": request.floor, "may_close": request.may_close}
        spec |= {key: value for key, value in own.items() if key != "capacity"}
        filled[name] = {k: v for k, v in spec.items() if v or k not in ("floor", "may_close")}
    return filled
