"""Doctors' types, and the columns of other tables that speak of them."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.reading.lists import Response
from floormatch.importing.recognising.bound_columns import counts_people
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import (
    head_count,
    is_blank,
    is_unlimited,
    own_name,
    yes_or_no,
)
from floormatch.importing.wording.names import Known

_OPEN = ("all", "any", "anyone", "everyone", "both")


def _parts(cell: str) -> list[str]:
    return [part for part in map(str.strip, re.split(r"[;,|\n]", cell)) if not is_blank(part)]


def _key(text: str) -> list[str]:
    """The words by which a type's name is compared with a header's."""
    return headers.telling(headers.words(text))


def _meant(words: list[str], names: Iterable[str]) -> str | None:
    """The name with these words, or the only one for which a word is short, as `maths` is."""
    keys = {name: _key(name) for name in names}
    short = len(words) == 1 and len(words[0]) > 3 and not headers.is_measure(words[0])
    longer = [
        n for n, key in keys.items() if short and len(key) == 1 and key[0].startswith(words[0])
    ]
    exact = (name for name, key in keys.items() if key == words)
    return next(exact, longer[0] if len(set(map(folded, longer))) == 1 else None)


class Types:
    """The doctors of each type. A column gives types if it is headed so, or a rule names one."""

    def __init__(self, table: HeadedTable | None, responses: Sequence[Response]) -> None:
        self._table = table
        self._rows = [(r.name, r.row) for r in responses if r.row is not None]
        self.members: dict[str, list[str]] = {}
        self._spelt: dict[str, str] = {}
        if table and self._rows:
            for column in table.with_role("type"):
                self._take(column)

    def _take(self, column: Column) -> None:
        """Read a column of types, or one of yes and no that is headed by its type."""
        table = self._table
        assert table
        table.use("type", column)
        ticked = self._is_ticked(column)
        for doctor, row in self._rows:
            cell, place = column.cells[row], table.at(row, column)
            if ticked and not yes_or_no(cell):
                continue
            for part in [column.header] if ticked else _parts(cell):
                name = self._name(table.job, part, place)
                members = self.members.setdefault(name, [])
                if not members or members[-1] != doctor:
                    members.append(doctor)

    def _name(self, job: Job, cell: str, place: str) -> str:
        """The type that a cell names, after any renaming, in its first spelling."""
        renamed = job.request.renamed(cell)
        if folded(renamed) != folded(cell):
            job.repair("renamed", place, f"{quote(cell)} is {quote(renamed)}")
        return self._spelt.setdefault(folded(renamed), own_name(job, renamed, place))

    @staticmethod
    def _is_ticked(column: Column) -> bool:
        """Whether the column holds only yes and no, so that its header is the type."""
        answers = {folded(cell) for cell in column.sample if not is_blank(cell)}
        worded = answers != {"f"} and column.role != "type"  # F alone is more often a sex
        return bool(column.header) and worded and all(yes_or_no(a) is not None for a in answers)

    def _offered(self) -> list[tuple[Column, list[str]]]:
        """The unused columns of the doctors' table, each with the types that it would give."""
        if not (self._table and self._rows):
            return []
        offered = []
        for column in self._table.free():
            if not column.sample or len(set(column.sample)) > 100:
                continue
            if self._is_ticked(column):
                offered.append((column, [column.header]))
            else:
                offered.append((column, [p for cell in set(column.cells) for p in _parts(cell)]))
        return offered

    def named_by(self, words: list[str]) -> str | None:
        """The type that a header's words name, as `maths` in `Minimum maths`."""
        if not _meant(words, self.members):
            for column, names in self._offered():
                if _meant(words, names):
                    self._take(column)
                    break
        return _meant(words, self.members)

    def read_bounds(self, table: HeadedTable, specs: Sequence[dict[str, Any]]) -> None:
        """Read columns such as `Minimum maths`. `specs` has a hospital or a region for each row."""
        for column in table.free():
            bound, words = headers.bound(column.header) or ("", [])
            if not (words and counts_people(column) and (name := self.named_by(words))):
                continue
            key = "floor" if bound == "floor" else "ceiling"
            table.use(f"{key} for {name}", column)
            for spec, (cell, place) in zip(specs, table.cells(column), strict=True):
                value = None if is_unlimited(cell) else head_count(table.job, cell, place)
                if value or (value == 0 and key == "ceiling"):
                    spec.setdefault("types", {}).setdefault(name, {})[key] = value

    def read_eligible(
        self, table: HeadedTable, column: Column, specs: Sequence[dict[str, Any]]
    ) -> bool:
        """Read a column of the types that each hospital takes. False if it names none."""
        wanted = {folded(part) for cell in column.cells for part in _parts(cell)} - set(_OPEN)
        wanted |= {piece.strip() for part in wanted for piece in part.split("/")}
        offers = [(len(wanted.intersection(map(folded, names))), c) for c, names in self._offered()]
        most, best = max(offers, key=lambda offer: offer[0], default=(0, column))
        if most > len(wanted.intersection(self._spelt)):
            self._take(best)
        if wanted.isdisjoint(self._spelt):
            return False
        table.use("eligible", column)
        known = Known(table.job, "type", self.members)
        for spec, (cell, place) in zip(specs, table.cells(column), strict=True):
            parts = [name for part in _parts(cell) for name in known.split(part, "/")]
            if parts and folded(cell) not in _OPEN:
                spec["eligible"] = list(
                    dict.fromkeys(filter(None, (known.resolve(p, place) for p in parts)))
                )
        return True

    def describe(self) -> None:
        """Tell which columns gave types, none of which any table declares."""
        if self._table and self.members:
            job = self._table.job
            columns = [column for column, use in self._table.uses.items() if use == "type"]
            job.understood.append(f"{self._table.name}: types in {listing(columns)}.")
            job.inferred["type"] = dict.fromkeys(self.members)
