"""Pairs that are fixed or forbidden, whatever the lists say."""

from collections.abc import Iterable, Iterator, Sequence

from floormatch.files.tables.spelling import folded
from floormatch.importing.cells import is_blank
from floormatch.importing.job import names_in
from floormatch.importing.known import Known
from floormatch.importing.preferences.lists import Response
from floormatch.importing.sheet import Column, Sheet


def named_in(sheet: Sheet, column: Column, known: Known) -> Iterator[list[str] | None]:
    """The names in each cell of a column; None for an empty cell, or one that says `all`."""
    separator = known.separator(column.sample) or ";"
    for cell, place in sheet.cells(column):
        if cell not in known and (is_blank(cell) or folded(cell) in ("all", "any")):
            yield None
        else:
            names = (known.resolve(part, place) for part in known.split(cell, separator))
            yield list(filter(None, names))


def holds_names(column: Column, known: Known) -> bool:
    return known.share(column.sample) > 0.5 or bool(known.separator(column.sample))


class Pairs:
    def __init__(self, hospitals: Known, doctors: Known) -> None:
        self._hospitals, self._doctors = hospitals, doctors
        self.fixed: dict[str, str] = {}
        self._forbidden: dict[str, dict[str, None]] = {}

    @property
    def forbidden(self) -> dict[str, list[str]]:
        return {name: list(own) for name in self._doctors if (own := self._forbidden.get(name))}

    def _forbid(self, doctor: str, hospitals: Iterable[str]) -> None:
        self._forbidden.setdefault(doctor, {}).update(dict.fromkeys(hospitals))

    def _allow(self, doctor: str, hospitals: Iterable[str]) -> None:
        allowed = set(hospitals)
        self._forbid(doctor, (name for name in self._hospitals if name not in allowed))

    def read_doctors(self, sheet: Sheet, responses: Sequence[Response]) -> None:
        """The columns of the doctors' table that veto, fix or allow hospitals."""
        rows = [(r.name, r.row) for r in responses if r.row is not None]
        allowing = [c for c in sheet.with_role("eligible") if holds_names(c, self._hospitals)]
        roles = {"veto": sheet.stated("veto"), "fixed": sheet.stated("fixed"), "eligible": allowing}
        for role, column in ((r, c) for r, columns in roles.items() for c in columns if rows):
            sheet.use(role, column)
            sheet.job.understood.append(f"{sheet.name}: {role} in {column}.")
            named = list(named_in(sheet, column, self._hospitals))
            for doctor, row in rows:
                if not (names := named[row]):
                    continue
                if role == "veto":
                    self._forbid(doctor, names)
                elif role == "eligible":
                    self._allow(doctor, names)
                elif len(names) > 1 or self.fixed.setdefault(doctor, names[0]) != names[0]:
                    place = sheet.at(row, column)
                    sheet.job.fault(place, "a doctor is fixed at two hospitals. Keep one.")

    def read_hospitals(self, sheet: Sheet, column: Column, names: list[str]) -> None:
        """A column of the only doctors whom each hospital takes."""
        sheet.use("eligible", column)
        for hospital, allowed in zip(names, named_in(sheet, column, self._doctors), strict=True):
            for doctor in set(self._doctors).difference(allowed) if allowed else ():
                self._forbid(doctor, [hospital])

    def read_table(self, responses: Sequence[Response]) -> None:
        """A table that ticks, for each doctor, the hospitals that are open."""
        for response in responses:
            self._allow(response.name, names_in(response.entries))
