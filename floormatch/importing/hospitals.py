"""The hospitals' table: names, capacities, floors, and which may close."""

from typing import Any

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing import headers
from floormatch.importing.bounds import bound_column, counts_people
from floormatch.importing.cells import (
    head_count,
    is_blank,
    is_unlimited,
    number,
    own_name,
    size_range,
    yes_or_no,
)
from floormatch.importing.job import Job
from floormatch.importing.known import Known
from floormatch.importing.ledger import is_total
from floormatch.importing.questions import reply
from floormatch.importing.sheet import Column, Sheet

Specs = dict[str, dict[str, Any]]


def name_column(sheet: Sheet, role: str, mentioned: Known | None = None) -> Column:
    """The column headed as names, or the first; but the one that other tables use, if any does."""
    facts = ("timestamp", "email", "capacity", "floor", "region floor", "region ceiling")
    others = [c for c in sheet.free() if c.role not in facts and c.sample]
    found = (
        sheet.with_role(role, "name")
        + [c for c in others if c.role != "region" or role == "region"]
        + others
    )
    if not found:
        why = f"no column names the {role}s. Give --column {role}=HEADER."
        raise sheet.job.stop(sheet.name, why)
    column = found[0]
    if mentioned and not sheet.stated(role):
        # Small numbers turn up in any table, so they count only where the first guess has nothing.
        own = mentioned.share(column.sample) * len(set(column.sample)) / len(column.sample or [0])
        shares = {
            c: mentioned.share(c.sample) / (1 + c.numeric / 2)
            for c in found
            if len(set(c.sample)) == len(c.sample) >= len(column.sample) - 1
            and not (c.numeric and c.index and own)
        }
        best = max(shares, key=shares.__getitem__, default=column)
        if best is not column and 2 * own < shares[best]:
            sheet.evidence.append(f"the other tables use the names of {best}")
            column = best
    sheet.use(role, column)
    return column


class Hospitals:
    """The names are read first, since the other columns may speak of the doctors' table."""

    def __init__(self, sheet: Sheet, mentioned: Known | None) -> None:
        self.sheet, job = sheet, sheet.job
        self.column = name_column(sheet, "hospital", mentioned)
        sheet.skip(self._summaries(mentioned))
        self.names: list[str] = []
        seen: dict[str, str] = {}
        for cell, place in sheet.cells(self.column):
            self.names.append(name := own_name(job, cell, place))
            if seen.setdefault(folded(name), place) != place:
                job.fault(place, f"{quote(name)} is also at {seen[folded(name)]}. Keep one row.")
        self.specs: Specs = {name: {"capacity": None} for name in self.names}
        self.known = Known(job, "hospital", self.names)

    def _summaries(self, mentioned: Known | None) -> dict[int, str]:
        reasons, figures = {}, [c for c in self.sheet.unused if c.numeric and c.sample]
        for index, cell in enumerate(self.column.cells):
            if cell and not (index and is_total(cell)):
                continue
            own = [column for column in figures if number(column.cells[index]) is not None]
            adds_up = any(
                number(c.cells[index]) == sum(number(above) or 0 for above in c.cells[:index])
                for c in own
            )
            if (adds_up and index) or (cell and not (mentioned and cell in mentioned)):
                reasons[index] = "a total"
            elif not (cell or own):
                reasons[index] = "no name, and no figure"
        return reasons

    def read_bounds(self, doctors: int) -> None:
        sheet, job = self.sheet, self.sheet.job
        capacities, floors = bound_column(sheet, "capacity"), bound_column(sheet, "floor")
        if capacities is None and job.request.capacity is None:
            capacities = self._unheaded_capacities(doctors)
        targets = next(iter(sheet.stated("target")), None)
        sheet.use("target", targets)
        for key, column in (("capacity", capacities), ("floor", floors), ("target", targets)):
            for name, (cell, place) in zip(
                self.names, sheet.cells(column) if column else (), strict=False
            ):
                if key == "capacity" and is_unlimited(cell):
                    job.repair("no limit", place, f"{quote(name)} has a seat for every doctor")
                    self.specs[name][key] = doctors
                elif key == "capacity" and (ends := size_range(cell)):
                    job.doubt(sheet.name, f"each range in {column} is a floor and a capacity.")
                    self.specs[name] |= {"floor": ends[0], "capacity": ends[1]}
                elif (value := head_count(job, cell, place)) is not None:
                    self.specs[name][key] = value
        if capacities and job.request.capacity is None:
            empty = [
                (n, place)
                for n, (cell, place) in zip(self.names, sheet.cells(capacities), strict=True)
                if is_blank(cell)
            ]
            if empty:
                who = listing([quote(name) for name, _ in empty], 5)
                cause = f"{who} {'has' if len(empty) == 1 else 'have'} no capacity. Fill it in, or:"
                ask_capacity(job, empty[0][1], cause, doctors, len(self.names))
        self._read_closing()
        self._read_active()

    def _unheaded_capacities(self, doctors: int) -> Column | None:
        sheet = self.sheet
        figures = [c for c in sheet.free() if c.sample and counts_people(c) and c.role is None]
        figures.sort(key=lambda column: -sum(number(cell) or 0 for cell in column.cells))
        figures.sort(key=lambda column: bool(headers.telling(headers.words(column.header))))
        if len(figures) == 1 and not sheet.header_row:
            sheet.job.doubt(sheet.name, f"it has no header; {figures[0]} is read as the capacity.")
            sheet.use("capacity", figures[0])
            return figures[0]
        replies = [
            reply(f"{quote(self.names[0])} takes {c.cells[0]}", *sheet.giving("capacity", [c]))
            for c in figures[:4]
        ]
        if len(figures) == 2 and not sheet.header_row:
            both = *sheet.giving("capacity", figures[:1]), *sheet.giving("floor", figures[1:])
            span = " to ".join(column.cells[0] for column in reversed(figures))
            replies.insert(0, reply(f"{quote(self.names[0])} takes {span}", *both))
        sheet.job.ask(
            sheet.place(sheet.header_row),
            "no column is headed `capacity`, `max` or `places`. "
            "Give --column capacity=HEADER, or --capacity N.",
            *replies,
            reply("the fewest that seat everyone", ("capacity", _even(doctors, len(self.names)))),
        )
        return None

    def _read_closing(self) -> None:
        sheet = self.sheet
        for column in sheet.with_role("may close")[:1]:
            sheet.use("may close", column)
            for name, (cell, place) in zip(self.names, sheet.cells(column), strict=True):
                if (closes := yes_or_no(cell)) is not None:
                    self.specs[name]["may_close"] = closes
                elif not is_blank(cell):
                    sheet.job.fault(place, f"{quote(cell)} is not `yes` or `no`. Write one.")

    def _read_active(self) -> None:
        """Moodle's table of choices keeps those that are switched off."""
        sheet = self.sheet
        by_header = {column.header: column for column in sheet.columns}
        if "maxsize" in by_header and (column := by_header.get("active")):
            sheet.use("active", column)
            for name, (cell, place) in zip(self.names, sheet.cells(column), strict=True):
                if yes_or_no(cell) is False:
                    sheet.job.repair("not active", place, f"{quote(name)} gets no seats")
                    self.specs[name] |= {"capacity": 0, "floor": 0}

    def describe(self) -> None:
        sheet = self.sheet
        roles: dict[str, list[Column]] = {}
        for column, role in sheet.uses.items():
            roles.setdefault("names" if role == "hospital" else role, []).append(column)
        parts = [
            f"{role} in {listing(own, 3)}"
            for role, own in roles.items()
            if role not in ("choice", "active")
        ]
        size = sheet.job.count(len(self.specs), "hospital")
        sheet.job.understood.append(f"{sheet.name}: {size}; {'; '.join(parts)}.")


def _even(doctors: int, hospitals: int) -> str:
    return str(-(-doctors // max(hospitals, 1)))


def ask_capacity(job: Job, place: str, cause: str, doctors: int, hospitals: int) -> None:
    meaning = "or any other number; this is an even share of the doctors"
    job.ask(place, cause, reply(meaning, ("capacity", _even(doctors, hospitals))))


def with_defaults(job: Job, specs: Specs) -> Specs:
    """What the flags give to each hospital that has no value of its own."""
    request, filled = job.request, {}
    for name, own in specs.items():
        capacity = own.get("capacity")
        spec = {"capacity": (request.capacity or 0) if capacity is None else capacity}
        spec |= {"floor": request.floor, "may_close": request.may_close}
        spec |= {key: value for key, value in own.items() if key != "capacity"}
        filled[name] = {k: v for k, v in spec.items() if v or k not in ("floor", "may_close")}
    return filled


def bound_rows(sheet: Sheet, hospitals: Known | None) -> dict[str, int]:
    """The rows of a matrix that hold capacities or floors, by which they hold."""
    rows, first = {}, sheet.columns[0]
    for index, cell in enumerate(first.cells if hospitals or first.role != "hospital" else ()):
        if len(cell) > 3 and not 3 <= index < len(sheet.rows) - 3 and cell not in (hospitals or ()):
            role = headers.role(cell)
            if role in ("capacity", "floor") and not (headers.bound(cell) or ("", []))[1]:
                rows[str(role)] = index
    return rows
