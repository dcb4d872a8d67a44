"""Regions and supervisors, as the hospitals' table and their own tables describe them."""

import re
from typing import Any

from floormatch.errors import count, listing, quote, suggest
from floormatch.files.tables.spelling import folded
from floormatch.importing.bounds import bound_column
from floormatch.importing.cells import head_count, is_blank, is_unlimited, own_name
from floormatch.importing.hospitals import Hospitals, Specs, name_column
from floormatch.importing.job import Job
from floormatch.importing.known import Known, alike, twins
from floormatch.importing.pairs import holds_names, named_in
from floormatch.importing.questions import reply
from floormatch.importing.sheet import Column, Sheet
from floormatch.importing.types import Types

_KEYS = ("hospitals", "floor", "ceiling", "types", "ranking")


class Regions:
    """A supervisor is a region too: some hospitals, with a ceiling and perhaps a ranking."""

    def __init__(self, job: Job, hospitals: Known, types: Types) -> None:
        self._job, self._hospitals, self._types = job, hospitals, types
        self._renames = {folded(old): new for old, new in job.request.renames.items()}
        self.specs: Specs = {}
        self._first: dict[str, tuple[str, str]] = {}
        self._tabled: set[str] = set()
        self._supervisors: set[str] = set()

    def _name(self, cell: str, place: str) -> str:
        spelt = self._renames.get(folded(cell), cell)
        if folded(spelt) not in self._first:
            self._first[folded(spelt)] = own_name(self._job, spelt, place), place
        name = self._first[folded(spelt)][0]
        if name != cell and (spelt != cell or name.casefold() == cell.casefold()):
            kind = "letter case or spacing" if spelt == cell else "renamed"
            self._job.repair(kind, place, f"{quote(cell)} is {quote(name)}")
        self.specs.setdefault(name, {"hospitals": {}})
        return name

    def _set(self, name: str, key: str, cell: str, place: str) -> None:
        value = None if is_unlimited(cell) else head_count(self._job, cell, place)
        if value is not None and (earlier := self.specs[name].setdefault(key, value)) != value:
            self._job.fault(place, f"{quote(name)} has the {key} {earlier} elsewhere. Keep one.")

    def read_hospitals(self, hospitals: Hospitals, tables: list[tuple[Sheet, Column]]) -> None:
        """`tables` are those of regions and supervisors, each with its column of names."""
        sheet = hospitals.sheet
        shared = {key: bound_column(sheet, f"region {key}") for key in ("floor", "ceiling")}
        areas, listed = sheet.with_role("region"), set[str]()
        for table, names in tables:
            known = Known(self._job, "region", names.cells)
            listed.update(map(folded, known))
            linked = [c for c in [*areas, *sheet.stated("supervisor"), *sheet.free()] if c.sample]
            linked = [
                c
                for c in linked
                if holds_names(c, known)
                and (c.role == "supervisor" or not c.numeric or c in areas or _joins(c, names))
            ]
            areas += (linked or sheet.with_role("supervisor") * (table.kind == "supervisors"))[:1]
        if not areas and any(shared.values()):
            areas = sheet.with_role("supervisor")[:1]
        areas = list(dict.fromkeys(areas + sheet.stated("supervisor")))
        for column in areas:
            sheet.use("supervisor" if column.role == "supervisor" else "region", column)
            named = list(filter(None, column.cells))
            if column.cells[:1] == named[:1] and 1 < len(set(named)) == len(named) < len(
                column.cells
            ):
                why = "each name stands once, above blanks, as cells that were merged would."
                self._job.doubt(f"{sheet.name}, {column}", f"{why} A blank is read as none.")
        for index, hospital in enumerate(hospitals.names):
            own = []
            for column in areas:
                cell, place = column.cells[index], sheet.at(index, column)
                whole = folded(cell) in listed
                separators = r"[;|\n]" if column.role == "supervisor" and not listed else r"[;,|\n]"
                for part in [cell] if whole else map(str.strip, re.split(separators, cell)):
                    if not is_blank(part) or part == "NA":  # which may be North America
                        own.append(name := self._name(part, place))
                        self.specs[name]["hospitals"][hospital] = None
                        self._supervisors.update([name] * (column.role == "supervisor"))
            for key, bound in shared.items():
                if bound and not is_blank(cell := bound.cells[index]):
                    place = sheet.at(index, bound)
                    if len(own) == 1:
                        self._set(own[0], key, cell, place)
                    else:
                        self._job.fault(
                            place, f"this {key} needs one region in its row. Use --regions."
                        )

    def read(self, sheet: Sheet, names: Column) -> None:
        """A table with a row for each region, or for each of its hospitals."""
        own = [self._name(cell, place) for cell, place in sheet.cells(names)]
        self._tabled.update(own)
        self._types.read_bounds(sheet, [self.specs[name] for name in own])
        floors = bound_column(sheet, "floor", "region floor")
        ceilings = bound_column(sheet, "ceiling", "region ceiling", "capacity")
        for key, column in (("floor", floors), ("ceiling", ceilings)):
            for name, (cell, place) in zip(
                own, sheet.cells(column) if column else (), strict=False
            ):
                self._set(name, key, cell, place)
        members = [c for c in sheet.with_role("hospital") if c is not names] or [
            c for c in sheet.free() if c.role != "list" and holds_names(c, self._hospitals)
        ]
        members += [c for c in sheet.free() if members and not c.header and c not in members]
        for column in members:
            sheet.use("hospital", column)
            for name, hospitals in zip(own, named_in(sheet, column, self._hospitals), strict=True):
                self.specs[name]["hospitals"].update(dict.fromkeys(hospitals or ()))
        if len(sheet.uses) == len(members) + 1 and not any(c.role == "list" for c in sheet.free()):
            self._ask_of_bounds(sheet)
        parts = [f"{use} in {c}" for c, use in sheet.uses.items() if c is not names]
        size = count(len(set(own)), sheet.kind.removesuffix("s"))
        self._job.understood.append(f"{sheet.name}: {'; '.join([f'{size} in {names}', *parts])}.")

    def _ask_of_bounds(self, sheet: Sheet) -> None:
        cause = "no column is headed `floor`, `min` or `max`. Give --column floor=HEADER."
        roles = ("ceiling", "floor") if sheet.kind == "supervisors" else ("floor", "ceiling")
        figures = [column for column in sheet.free() if column.numeric and column.sample][:3]
        replies = [reply("", *sheet.giving(role, [c])) for c in figures for role in roles]
        if replies:
            self._job.ask(sheet.place(sheet.header_row), cause, *replies)
        else:
            self._job.fault(sheet.place(sheet.header_row), cause)

    def finished(self) -> Specs:
        """Each region as the market file writes it. One without a rule may be misspelt."""
        job, places = self._job, dict(self._first.values())
        ruled = {name for name, spec in self.specs.items() if len(spec) > 1} | self._tabled
        near = {a: b for pair in twins(self.specs) for a, b in (pair, pair[::-1]) if b in ruled}
        empty = [name for name in ruled if not self.specs[name]["hospitals"]]
        near = {
            a: b for a in self.specs.keys() - ruled for b in sorted(empty)[:100] if alike(a, b)
        } | near
        finished: dict[str, dict[str, Any]] = {}
        for name, spec in self.specs.items():
            if name not in ruled and name in near and folded(name) not in self._renames:
                job.ask(
                    places[name],
                    f"there is no region {quote(name)} with a floor or a ceiling. "
                    f"Did you mean {quote(near[name])}?",
                    reply("yes", ("rename", f"{name}={near[name]}")),
                    reply("no, it is another", ("rename", f"{name}={name}")),
                )
            elif not spec["hospitals"]:
                self._report_empty(
                    name, places[name], [n for n in self.specs if n not in ruled], near
                )
                continue
            elif name not in ruled and self._tabled:
                mend = suggest(name, self._tabled, "Add it, if it has a floor or a ceiling.")
                job.doubt(places[name], f"{quote(name)} is in no table of limits. {mend}")
            elif len(spec) == 1 and name not in self._supervisors:
                detail = f"{quote(name)} gets 0; --regions gives floors"
                job.repair("region without a floor", places[name], detail)
            if len(spec) == 1 and name not in self._supervisors:
                spec = {"floor": 0} | spec
            finished[name] = {key: spec[key] for key in _KEYS if key in spec}
            finished[name]["hospitals"] = list(spec["hospitals"])
        return finished

    def _report_empty(
        self, name: str, place: str, unruled: list[str], near: dict[str, str]
    ) -> None:
        spec = self.specs[name]
        if any(near.get(other) == name for other in unruled):
            return  # which is asked about
        if spec.get("floor") or unruled or not any(s["hospitals"] for s in self.specs.values()):
            others = f" The hospitals' table has {listing(list(map(quote, unruled)), 4)}." * bool(
                unruled
            )
            why = f"the region {quote(name)} has no hospitals. Check its spelling in both tables."
            self._job.fault(place, why + others)
        else:
            self._job.repair("row skipped", place, f"{quote(name)} has no hospitals")


def _joins(column: Column, other: Column) -> bool:
    """Whether two tables have it under one header, as they would a key."""
    return bool(column.header) and folded(column.header) == folded(other.header)


def region_names(sheet: Sheet, hospitals: Hospitals | None) -> Column:
    """The column that names the rows of a table of regions or supervisors."""
    links = [
        c
        for c in (hospitals.sheet.unused if hospitals else ())
        if c.role in ("region", "supervisor")
        or (not c.numeric and c.role is None)
        or (c.role in (None, "doctor") and any(_joins(c, own) for own in sheet.columns))
    ]
    links = [c for c in links if c.role in ("region", "supervisor")] or links
    cells = sorted({cell for column in links for cell in column.cells if cell})
    role = (
        "supervisor"
        if sheet.kind == "supervisors"
        or (not sheet.with_role("region") and sheet.with_role("supervisor"))
        else "region"
    )
    return name_column(sheet, role, Known(sheet.job, role, cells))
