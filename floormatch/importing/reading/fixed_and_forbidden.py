"""Pairs that are fixed or forbidden, whatever the lists say."""

from collections.abc import Iterable, Iterator, Sequence

from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.entries import names_in
from floormatch.importing.reading.lists import Response
from floormatch.importing.recognising.values.values import unlisted_values
from floormatch.importing.tables.column import Column, holds_names
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording.cells import is_blank, value_of
from floormatch.importing.wording.names import Known


def named_in(table: HeadedTable, column: Column, known: Known) -> Iterator[list[str] | None]:
    """The names in each cell of a column; None for one that is empty, unlisted or says `all`."""
    nothing = unlisted_values(table.job, "doctors") if table.holds == "doctors" else {}
    separator = known.separator(column.sample) or ";"
    for cell, place in table.cells(column):
        if cell not in known and value_of(cell) in nothing:
            table.job.found.add(nothing[value_of(cell)])
            yield None
        elif cell not in known and (is_blank(cell) or folded(cell) in ("all", "any")):
            yield None
        else:
            parts = known.split(cell, separator)
            if known.share(parts) == 0 and known.share(cell.split()) == 1:
                parts = cell.split()
            yield list(filter(None, (known.resolve(part, place) for part in parts)))


class FixedAndForbidden:
    """The fixed and the forbidden pairs, gathered from whichever tables give them."""

    def __init__(self, hospitals: Known, doctors: Known) -> None:
        self._hospitals, self._doctors = hospitals, doctors
        self.fixed: dict[str, str] = {}
        self._forbidden: dict[str, dict[str, None]] = {}

    @property
    def forbidden(self) -> dict[str, list[str]]:
        """The hospitals that are forbidden to each doctor, in the doctors' order."""
        return {name: list(own) for name in self._doctors if (own := self._forbidden.get(name))}

    def _forbid(self, doctor: str, hospitals: Iterable[str]) -> None:
        self._forbidden.setdefault(doctor, {}).update(dict.fromkeys(hospitals))

    def _allow(self, doctor: str, hospitals: Iterable[str]) -> None:
        """Forbid every other hospital."""
        allowed = set(hospitals)
        self._forbid(doctor, (name for name in self._hospitals if name not in allowed))

    def read_doctors(self, table: HeadedTable, responses: Sequence[Response]) -> None:
        """Read the columns of the doctors' table that veto, fix or allow hospitals."""
        rows = [(r.name, r.row) for r in responses if r.row is not None]
        allowing = [c for c in table.with_role("eligible") if holds_names(c, self._hospitals)]
        roles = {"veto": table.stated("veto"), "fixed": table.stated("fixed"), "eligible": allowing}
        if rows:
            for role, columns in roles.items():
                for column in columns:
                    self._read_column(table, role, column, rows)

    def _read_column(
        self, table: HeadedTable, role: str, column: Column, rows: list[tuple[str, int]]
    ) -> None:
        table.use(role, column)
        table.job.understood.append(f"{table.name}: {role} in {column}.")
        named = list(named_in(table, column, self._hospitals))
        for doctor, row in rows:
            if not (names := named[row]):
                continue
            if role == "veto":
                self._forbid(doctor, names)
            elif role == "eligible":
                self._allow(doctor, names)
            elif len(names) > 1 or self.fixed.setdefault(doctor, names[0]) != names[0]:
                table.job.fault(
                    table.at(row, column), "a doctor is fixed at two hospitals. Keep one."
                )

    def read_hospitals(self, table: HeadedTable, column: Column, names: list[str]) -> None:
        """Read a column of the only doctors whom each hospital takes."""
        table.use("eligible", column)
        for hospital, allowed in zip(names, named_in(table, column, self._doctors), strict=True):
            if allowed:
                for doctor in set(self._doctors).difference(allowed):
                    self._forbid(doctor, [hospital])

    def read_table(self, responses: Sequence[Response]) -> None:
        """Read a table that ticks, for each doctor, the hospitals that are open."""
        for response in responses:
            self._allow(response.name, names_in(response.entries))
