"""Doctors' types, and the columns of other tables that speak of them."""

from collections.abc import Iterable, Sequence
from typing import Any

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.reading.lists import Response
from floormatch.importing.reading.ranges import range_in, within
from floormatch.importing.reading.shares import bounds_in
from floormatch.importing.recognising.bound_columns import counts_people
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.bounds import TypeBound, reserve_in, type_bound
from floormatch.importing.wording.cells import (
    is_blank,
    number,
    own_name,
    parts_of,
    yes_or_no,
)
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting

_OPEN = ("all", "any", "anyone", "everyone", "both")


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


def _read_bound(
    table: HeadedTable, column: Column, bound: TypeBound, name: str, specs: Sequence[dict[str, Any]]
) -> None:
    """Give each row's spec its bound on the type of this name."""
    table.use(f"{'soft ' if bound.is_soft else ''}{bound.key} for {name}", column)
    for spec, value in zip(specs, bounds_in(table, column, bound.key), strict=True):
        if value or (value == 0 and bound.key == "ceiling"):
            own = spec.setdefault("types", {}).setdefault(name, {})
            own[bound.key] = value
            if bound.is_soft:
                own["soft"] = True


class Types:
    """The doctors of each type. A column gives types if it is headed so, or a rule names one."""

    def __init__(
        self, table: HeadedTable | None, responses: Sequence[Response], graded: Column | None = None
    ) -> None:
        """`graded` is a column of numbers, of which the hospitals give ranges."""
        self._table = table
        self._rows = [(r.name, r.row) for r in responses if r.row is not None]
        self._members: dict[str, dict[str, None]] = {}
        self._spelt: dict[str, str] = {}
        self._written: set[str] = set()
        """The folded names in the columns that gave types."""
        self._graded = graded
        self._has_asked = False
        self._columns: list[Column] = []
        """Those that gave types."""
        if table and self._rows:
            for column in dict.fromkeys(filter(None, [graded, *table.with_role("type")])):
                self._take(column)

    @property
    def members(self) -> dict[str, list[str]]:
        """The doctors of each type, as the market file has them."""
        return {name: list(doctors) for name, doctors in self._members.items()}

    def _take(self, column: Column) -> None:
        """Read a column of types, or one of yes and no that is headed by its type."""
        table = self._table
        assert table
        table.use("type", column)
        self._columns.append(column)
        self._written.update(folded(part) for cell in set(column.cells) for part in parts_of(cell))
        ticked = self._is_ticked(column) and column is not self._graded
        for doctor, row in self._rows:
            cell, place = column.cells[row], table.at(row, column)
            if ticked and not yes_or_no(cell):
                continue
            for part in [column.header] if ticked else parts_of(cell):
                self._members.setdefault(self._name(table.job, part, place), {})[doctor] = None

    def _name(self, job: Job, cell: str, place: str) -> str:
        """The type that a cell names, after any renaming, in its first spelling."""
        renamed = job.request.renamed(cell)
        if folded(renamed) not in self._written:  # the renaming is then meant for a hospital
            renamed = cell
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
                offered.append((column, [p for cell in set(column.cells) for p in parts_of(cell)]))
        return offered

    def named_by(self, words: list[str]) -> str | None:
        """The type that a header's words name, as `maths` in `Minimum maths`."""
        if not _meant(words, self._members):
            offering = [column for column, names in self._offered() if _meant(words, names)]
            if offering and self._may_take(offering):
                self._take(offering[0])
        return _meant(words, self._members)

    def _may_take(self, offering: list[Column]) -> bool:
        """Whether the first of the columns that offer a type may give types. Others are doubted.

        Two columns of codes can't both do so, since the `1` of one is not the `1` of the other.
        """
        table, column = self._table, offering[0]
        assert table
        codes = set(column.sample) if column.numeric and not self._is_ticked(column) else set()
        rivals = [
            c for c in self._columns if not (codes.isdisjoint(c.sample) or self._is_ticked(c))
        ]
        if rivals and not table.stated("type") and not self._has_asked:
            self._has_asked = True
            both = [*rivals, *offering]
            replies = (reply("", *table.giving("type", [each])) for each in both[:6])
            cause = f"{listing(both)} hold the same codes. Which holds the types?"
            table.job.ask(table.name, cause, *replies)
        elif not rivals and len(offering) > 1:
            cause = f"the types are read from {column}, though {listing(offering[1:], 3)} may hold"
            mend = Message(" them too. See ", Setting("column", "type=HEADER"), ".")
            table.job.doubt(table.name, cause + mend)
        return not rivals

    def read_bounds(self, table: HeadedTable, specs: Sequence[dict[str, Any]]) -> None:
        """Read columns such as `Minimum maths`. `specs` has a hospital or a region for each row."""
        for column in table.stated("reserve"):
            bound = reserve_in(column.header)
            if name := self.named_by(bound.words):
                _read_bound(table, column, bound, name, specs)
            else:
                cause = f"the header of {column} names no type. Head it `Reserved for TYPE`, and "
                mend = Message("name the doctors' column with ", Setting("column", "type="), ".")
                table.job.fault(table.name, cause + mend)
        for column in table.free():
            found = type_bound(column.header)
            if not found or (found.key == "reserve" and table.holds != "hospitals"):
                continue
            if found.words and counts_people(column) and (name := self.named_by(found.words)):
                _read_bound(table, column, found, name, specs)

    def read_eligible(
        self, table: HeadedTable, column: Column, specs: Sequence[dict[str, Any]]
    ) -> bool:
        """Read a column of the types that each hospital takes. False if it names none."""
        wanted = {folded(part) for cell in column.cells for part in parts_of(cell)} - set(_OPEN)
        if self._graded:
            wanted |= set(self._spelt)
        wanted |= {piece.strip() for part in wanted for piece in part.split("/")}
        offers = [(len(wanted.intersection(map(folded, names))), c) for c, names in self._offered()]
        most, best = max(offers, key=lambda offer: offer[0], default=(0, column))
        if most > len(wanted.intersection(self._spelt)):
            self._take(best)
        if wanted.isdisjoint(self._spelt):
            return False
        table.use("eligible", column)
        known = Known(table.job, "type", self._members)
        for spec, (cell, place) in zip(specs, table.cells(column), strict=True):
            parts = [name for part in parts_of(cell) for name in known.split(part, "/")]
            if parts and folded(cell) not in _OPEN:
                names = (name for part in parts for name in self._types_in(part, known, place))
                spec["eligible"] = list(dict.fromkeys(names))
        return True

    def _types_in(self, part: str, known: Known, place: str) -> list[str]:
        """The type that a part of a cell names, or those that lie in its range."""
        if self._graded and part not in known and (ends := range_in(part)):
            inside = [name for name in self._members if within(ends, name)]
            return sorted(inside, key=lambda name: number(name) or 0)
        return list(filter(None, [known.resolve(part, place)]))

    def describe(self) -> None:
        """Tell which columns gave types, none of which any table declares."""
        if self._table and self._members:
            job = self._table.job
            job.understood.append(f"{self._table.name}: types in {listing(self._columns)}.")
            job.inferred["type"] = dict.fromkeys(self._members)
