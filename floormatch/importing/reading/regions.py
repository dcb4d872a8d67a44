"""Regions and supervisors, as the hospitals' table and their own tables describe them."""

import re
from typing import Any

from floormatch.errors import count, listing, quote, suggest
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.reading.fixed_and_forbidden import named_in
from floormatch.importing.reading.hospitals import Hospitals, Specs
from floormatch.importing.reading.shares import count_of_region, shown_cells
from floormatch.importing.reading.soft_floors import read_soft
from floormatch.importing.reading.types import Types
from floormatch.importing.recognising.bound_columns import bound_column
from floormatch.importing.recognising.name_columns import key_column
from floormatch.importing.tables.column import Column, holds_names
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording.cells import is_blank, is_unlimited, own_name
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting
from floormatch.study.doubts.misspellings import alike, twins

_KEYS = ("hospitals", "floor", "soft", "ceiling", "types", "ranking")


class Regions:
    """The regions so far. A supervisor is one too: hospitals, a ceiling, and perhaps a ranking."""

    def __init__(self, job: Job, hospitals: Known, types: Types) -> None:
        self._job, self._hospitals, self._types = job, hospitals, types
        self._renames = {folded(old): new for old, new in job.request.renames.items()}
        self.specs: Specs = {}
        self._first: dict[str, tuple[str, str]] = {}
        """By folded name, the first spelling and its place."""
        self._tabled: set[str] = set()
        """The regions that have a row in a table of their own."""
        self._supervisors: set[str] = set()

    def _name(self, cell: str, place: str) -> str:
        """The region that a cell names, in its first spelling. A new name makes a new region."""
        renamed = self._renames.get(folded(cell), cell)
        if folded(renamed) not in self._first:
            self._first[folded(renamed)] = own_name(self._job, renamed, place), place
        name = self._first[folded(renamed)][0]
        if name != cell and (renamed != cell or name.casefold() == cell.casefold()):
            kind = "letter case or spacing" if renamed == cell else "renamed"
            self._job.repair(kind, place, f"{quote(cell)} is {quote(name)}")
        self.specs.setdefault(name, {"hospitals": {}})
        return name

    def _set(self, name: str, key: str, cell: str, place: str) -> None:
        """Give a region a floor or a ceiling, which must agree with any that it has."""
        value = None if is_unlimited(cell) else count_of_region(self._job, cell, place)
        if value is not None and (earlier := self.specs[name].setdefault(key, value)) != value:
            self._job.fault(place, f"{quote(name)} has the {key} {earlier} elsewhere. Keep one.")

    def read_hospitals(
        self, hospitals: Hospitals, tables: list[tuple[HeadedTable, Column]]
    ) -> None:
        """Read each hospital's regions, and any bounds that its row gives to its region.

        `tables` are those of regions and supervisors, each with its column of names.
        """
        table = hospitals.table
        bounds = {key: bound_column(table, f"region {key}") for key in ("floor", "ceiling")}
        columns = table.with_role("region")
        tabled: set[str] = set()
        for other, names in tables:
            known = Known(self._job, "region", names.cells)
            tabled.update(map(folded, known))
            linked = _linked_columns(table, columns, names, known)
            if not linked and other.holds == "supervisors":
                linked = table.with_role("supervisor")
            columns += linked[:1]
        if not columns and any(bounds.values()):
            columns = table.with_role("supervisor")[:1]
        columns = list(dict.fromkeys(columns + table.stated("supervisor")))
        for column in columns:
            table.use("supervisor" if column.role == "supervisor" else "region", column)
            _doubt_if_once_merged(table, column)
        cells = {key: list(shown_cells(table, bound)) for key, bound in bounds.items() if bound}
        for index, hospital in enumerate(hospitals.names):
            regions = []
            for column in columns:
                regions += self._join(hospital, table.at(index, column), column, index, tabled)
            for key, own in cells.items():
                if not is_blank(own[index][0]):
                    self._set_for_only(regions, key, *own[index])

    def _join(
        self, hospital: str, place: str, column: Column, index: int, tabled: set[str]
    ) -> list[str]:
        """The regions in one cell, which the hospital joins. `tabled` names are never split."""
        cell, of_supervisors = column.cells[index], column.role == "supervisor"
        # A supervisor may be written `Family, Given`.
        separators = r"[;|\n]" if of_supervisors and not tabled else r"[;,|\n]"
        parts = (
            [cell] if folded(cell) in tabled else [p.strip() for p in re.split(separators, cell)]
        )
        # `NA` may be North America.
        names = [self._name(part, place) for part in parts if not is_blank(part) or part == "NA"]
        for name in names:
            self.specs[name]["hospitals"][hospital] = None
        if of_supervisors:
            self._supervisors.update(names)
        return names

    def _set_for_only(self, regions: list[str], key: str, cell: str, place: str) -> None:
        """Give a bound in a hospital's row to its region, of which there must be just one."""
        if len(regions) == 1:
            self._set(regions[0], key, cell, place)
        else:
            self._job.fault(
                place,
                Message(f"this {key} needs one region in its row. Use ", Setting("regions"), "."),
            )

    def read(self, table: HeadedTable, names: Column) -> None:
        """Read a table with a row for each region, or for each of a region's hospitals."""
        own = [self._name(cell, place) for cell, place in table.cells(names)]
        self._tabled.update(own)
        self._types.read_bounds(table, [self.specs[name] for name in own])
        read_soft(table, [self.specs[name] for name in own])
        floors = bound_column(table, "floor", "region floor")
        ceilings = bound_column(table, "ceiling", "region ceiling", "capacity")
        for key, column in (("floor", floors), ("ceiling", ceilings)):
            if column:
                for name, (cell, place) in zip(own, shown_cells(table, column), strict=True):
                    self._set(name, key, cell, place)
        members = self._member_columns(table, names)
        known = self._hospitals.also_by_number()
        for column in members:
            table.use("hospital", column)
            for name, hospitals in zip(own, named_in(table, column, known), strict=True):
                self.specs[name]["hospitals"].update(dict.fromkeys(hospitals or ()))
        has_bounds = len(table.uses) != len(members) + 1
        if not has_bounds and not any(column.role == "list" for column in table.free()):
            self._ask_of_bounds(table)
        parts = [f"{count(len(set(own)), table.holds.removesuffix('s'))} in {names}"]
        parts += [f"{use} in {column}" for column, use in table.uses.items() if column is not names]
        self._job.understood.append(f"{table.name}: {'; '.join(parts)}.")

    def _member_columns(self, table: HeadedTable, names: Column) -> list[Column]:
        """The columns that name a region's hospitals, with any that run on past the header."""
        members = [column for column in table.with_role("hospital") if column is not names]
        if not members:
            members = [
                c for c in table.free() if c.role != "list" and holds_names(c, self._hospitals)
            ]
        if members:
            members += [c for c in table.free() if not c.header and c not in members]
        return members

    def _ask_of_bounds(self, table: HeadedTable) -> None:
        """Ask which column holds the bounds, where no header says."""
        cause = Message(
            "no column is headed `floor`, `min` or `max`. Give ",
            Setting("column", "floor=HEADER"),
            ".",
        )
        roles = ("ceiling", "floor") if table.holds == "supervisors" else ("floor", "ceiling")
        figures = [column for column in table.free() if column.numeric and column.sample][:3]
        replies = [reply("", *table.giving(role, [c])) for c in figures for role in roles]
        if replies:
            is_a_load = table.holds == "supervisors" and len(figures) == 1
            self._job.ask(table.place(table.header_row), cause, *replies, is_likely=is_a_load)
        else:
            self._job.fault(table.place(table.header_row), cause)

    def finished(self) -> Specs:
        """Each region as the market file writes it. One without a rule may be misrenamed."""
        places = dict(self._first.values())
        ruled = {name for name, spec in self.specs.items() if len(spec) > 1} | self._tabled
        unruled = [name for name in self.specs if name not in ruled]
        near = self._near_names(ruled, unruled)
        finished: Specs = {}
        for name, spec in self.specs.items():
            if name not in ruled and name in near and folded(name) not in self._renames:
                self._ask_if_misrenamed(name, places[name], near[name])
            elif not spec["hospitals"]:
                self._report_empty(name, places[name], unruled, near)
                continue
            elif name not in ruled and self._tabled:
                mend = suggest(name, self._tabled, "Add it, if it has a floor or a ceiling.")
                self._job.doubt(places[name], f"{quote(name)} is in no table of limits. {mend}")
            elif self._lacks_floor(name):
                detail = Message(f"{quote(name)} gets 0; ", Setting("regions"), " gives floors")
                self._job.repair("region without a floor", places[name], detail)
            finished[name] = self._written(name)
        self._job.inferred["region"] = {name: None for name in finished if name not in self._tabled}
        return finished

    def _near_names(self, ruled: set[str], unruled: list[str]) -> dict[str, str]:
        """For each name that may be misrenamed, the region with a rule that it may mean.

        A likeness will do where that region has no hospitals; otherwise it takes a single slip.
        """
        empty = sorted(name for name in ruled if not self.specs[name]["hospitals"])[:100]
        near = {name: other for name in unruled for other in empty if alike(name, other)}
        for first, second in twins(self.specs):
            if second in ruled:
                near[first] = second
            if first in ruled:
                near[second] = first
        return near

    def _ask_if_misrenamed(self, name: str, place: str, meant: str) -> None:
        self._job.ask(
            place,
            f"there is no region {quote(name)} with a floor or a ceiling. "
            f"Did you mean {quote(meant)}?",
            reply("yes", Setting("rename", f"{name}={meant}")),
            reply("no, it is another", Setting("rename", f"{name}={name}")),
            is_likely=True,
        )

    def _lacks_floor(self, name: str) -> bool:
        """Whether a region has nothing but its hospitals. A supervisor needs no more."""
        return len(self.specs[name]) == 1 and name not in self._supervisors

    def _written(self, name: str) -> dict[str, Any]:
        spec = self.specs[name] | {"hospitals": list(self.specs[name]["hospitals"])}
        if self._lacks_floor(name):
            spec["floor"] = 0
        return {key: spec[key] for key in _KEYS if key in spec}

    def _report_empty(
        self, name: str, place: str, unruled: list[str], near: dict[str, str]
    ) -> None:
        """Record a region without hospitals: as a fault if that could matter, or else a repair."""
        spec = self.specs[name]
        if any(near.get(other) == name for other in unruled):
            return  # which is asked about
        if spec.get("floor") or unruled or not any(s["hospitals"] for s in self.specs.values()):
            why = f"the region {quote(name)} has no hospitals. Check its spelling in both tables."
            if unruled:
                why += f" The hospitals' table has {listing(list(map(quote, unruled)), 4)}."
            self._job.fault(place, why)
        else:
            self._job.repair("row skipped", place, f"{quote(name)} has no hospitals")


def _linked_columns(
    table: HeadedTable, regional: list[Column], names: Column, known: Known
) -> list[Column]:
    """The columns of the hospitals' table that hold the `known` names of another table's rows.

    Numbers match by chance, so those need a header that speaks for them too.
    """
    return [
        column
        for column in [*regional, *table.stated("supervisor"), *table.free()]
        if column.sample
        and holds_names(column, known)
        and (
            not column.numeric
            or column.role == "supervisor"
            or column in regional
            or _joins(column, names)
        )
    ]


def _doubt_if_once_merged(table: HeadedTable, column: Column) -> None:
    """Doubt a column in which each name stands once with blanks below, as unmerged cells do."""
    named = [cell for cell in column.cells if cell]
    if 1 < len(set(named)) == len(named) < len(column.cells) and column.cells[0]:
        why = "each name stands once, above blanks, as cells that were merged would."
        table.job.doubt(f"{table.name}, {column}", f"{why} A blank is read as none.")


def _joins(column: Column, other: Column) -> bool:
    """Whether two tables have these columns under one header, as they would a key."""
    return bool(column.header) and folded(column.header) == folded(other.header)


def region_names(table: HeadedTable, hospitals: Hospitals | None) -> Column:
    """The column that names the rows of a table of regions or supervisors."""
    links = [
        c
        for c in (hospitals.table.unused if hospitals else ())
        if c.role in ("region", "supervisor")
        or (not c.numeric and c.role is None)
        or (c.role in (None, "doctor") and any(_joins(c, own) for own in table.columns))
    ]
    links = [c for c in links if c.role in ("region", "supervisor")] or links
    cells = sorted({cell for column in links for cell in column.cells if cell})
    role = (
        "supervisor"
        if table.holds == "supervisors"
        or (not table.with_role("region") and table.with_role("supervisor"))
        else "region"
    )
    return key_column(table, role, Known(table.job, role, cells))
