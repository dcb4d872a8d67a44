"""The rules of the round, from every table but the doctors' lists."""

from collections.abc import Sequence
from typing import Any

from floormatch.errors import listing, quote
from floormatch.files.tables.grid import Table
from floormatch.importing.dialogue.job import Job
from floormatch.importing.doubts.unused import account_for
from floormatch.importing.reading.details import read_hospital_details
from floormatch.importing.reading.fixed_and_forbidden import FixedAndForbidden
from floormatch.importing.reading.hospitals import Hospitals, Specs
from floormatch.importing.reading.lists import read_lists, table_of_lists
from floormatch.importing.reading.nouns import propose_word
from floormatch.importing.reading.regions import Regions, region_names
from floormatch.importing.reading.soft_floors import read_soft
from floormatch.importing.reading.types import Types
from floormatch.importing.recognising.reading import Side
from floormatch.importing.recognising.recognise import recognise
from floormatch.importing.tables.column import Column, holds_names
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.tables.summaries import skip_summaries
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, yes_or_no
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting


class Rules:
    """All that is read once both sides are known: bounds, regions, eligibility and rankings."""

    def __init__(
        self,
        job: Job,
        tables: dict[str, Table],
        places: Hospitals | None,
        specs: Specs,
        doctors: Known,
        types: Types,
    ) -> None:
        self._job, self._raw, self._places, self._specs = job, tables, places, specs
        self._doctors, self._types = doctors, types
        self.hospitals = places.known if places else Known(job, "hospital", specs)
        self.pairs = FixedAndForbidden(self.hospitals, doctors)
        self._regions = Regions(job, self.hospitals, types)
        self._tables: list[HeadedTable] = [places.table] if places else []
        """Those that have been read here."""

    def read(self) -> dict[str, Any]:
        """The market file's types, hospitals, regions, and fixed and forbidden pairs."""
        grouping = self._tables_of_regions()
        if self._places:
            self._read_hospitals(self._places, grouping)
        for table, names in grouping:
            self._regions.read(table, names)
            self._tables.append(table)
        self._propose_word(grouping)
        self._types.describe()
        self._read_rankings([table for table, _ in grouping])
        if "eligibility" in self._raw:
            side = Side("eligibility", "doctor", "hospital", self._doctors, self.hospitals)
            table = self._table_of_lists(side)
            self.pairs.read_table(read_lists(table, side, recognise(table, side)))
        return {
            "types": self._types.members,
            "hospitals": self._specs,
            "regions": self._regions.finished(),
            "fixed": self.pairs.fixed,
            "forbidden": self.pairs.forbidden,
        }

    def read_details(self) -> None:
        """Give the hospitals their details. Call it last, since a rule may need the same column."""
        if self._places:
            details = read_hospital_details(self._places.table, self._places.names)
            for name, own in details.items():
                self._specs[name]["details"] = own

    def account_for_tables(self, people: HeadedTable | None = None) -> None:
        """Record how each table was used: the doctors', if any, and those that were read here."""
        every_table = [people, *self._tables] if people else self._tables
        for table in every_table:
            account_for(table, self.hospitals if table is people else self._doctors, every_table)

    def _table_of_lists(self, side: Side) -> HeadedTable:
        table = table_of_lists(self._job, self._raw[side.table], side)
        self._tables.append(table)
        return table

    def _tables_of_regions(self) -> list[tuple[HeadedTable, Column]]:
        """The tables of regions and of supervisors, each with its column of names."""
        tables = [
            HeadedTable(self._job, holds, self._raw[holds], [self.hospitals])
            for holds in ("regions", "supervisors")
            if holds in self._raw
        ]
        for table in tables:
            skip_summaries(table, [])
        return [(table, region_names(table, self._places)) for table in tables]

    def _read_hospitals(
        self, places: Hospitals, grouping: list[tuple[HeadedTable, Column]]
    ) -> None:
        """Read the rest of the hospitals' table. Bounds on types claim their columns first."""
        specs = [places.specs[name] for name in places.names]
        self._types.read_bounds(places.table, specs)
        read_soft(places.table, specs)
        places.read_bounds(len(self._doctors))
        self._read_eligible(places, specs)
        self._regions.read_hospitals(places, grouping)
        places.describe()

    def _propose_word(self, grouping: list[tuple[HeadedTable, Column]]) -> None:
        """Take the round's word for a region from the headers, unless regions are of two sorts."""
        uses = self._places.table.uses if self._places else {}
        texts = [column.header for column, use in uses.items() if use in ("region", "supervisor")]
        if max(len(texts), len(grouping)) == 1:
            texts += [names.header for _, names in grouping]
            texts += [table.holds for table, _ in grouping]
            propose_word(self._job, "region", texts)

    def _read_eligible(self, places: Hospitals, specs: Sequence[dict[str, Any]]) -> None:
        """Read the column that says whom each hospital takes: types, or else doctors by name."""
        table = places.table
        for column in table.with_role("eligible")[:1]:
            if self._types.read_eligible(table, column, specs) or all(map(is_blank, column.cells)):
                continue
            if holds_names(column, self._doctors):
                self.pairs.read_hospitals(table, column, places.names)
            elif table.stated("eligible"):
                why = Message(
                    f"{column} names no doctor and no type. Give ",
                    Setting("column", "type=HEADER"),
                    ".",
                )
                self._job.fault(table.name, why)

    def _read_rankings(self, grouping: list[HeadedTable]) -> None:
        """Read rankings from the tables of those who rank, and from a table of their own."""
        regions = self._regions.specs
        if self._places and "rankings" not in self._raw:
            self._read_rankings_beside(self._places.table, self._specs)
        for table in grouping:
            self._read_rankings_beside(table, regions)
        if "rankings" in self._raw:
            rankers = {name: spec for name, spec in regions.items() if name not in self.hospitals}
            rankers |= self._specs
            owners = Known(self._job, "hospital", rankers)
            side = Side("rankings", "hospital", "doctor", owners, self._doctors)
            self._rank(self._table_of_lists(side), side, rankers)

    def _read_rankings_beside(self, table: HeadedTable, specs: Specs) -> None:
        """Read any rankings in the free columns of a table of hospitals or regions."""
        if any(column.sample and self._ranks(column) for column in table.free()):
            owner = next(iter(table.uses.values()))  # the column of names was claimed first
            side = Side("rankings", owner, "doctor", Known(self._job, owner, specs), self._doctors)
            self._rank(table, side, specs)

    def _ranks(self, column: Column) -> bool:
        """Whether the column could hold a ranking, or a part of one."""
        if column.header and not column.header.isdigit():
            is_headed = column.role == "list" or headers.names_a_choice(column.header)
            return is_headed and not (column.sample and all(map(_is_a_tick, column.sample)))
        return not column.numeric and holds_names(column, self._doctors)

    def _rank(self, table: HeadedTable, side: Side, specs: Specs) -> None:
        """Give each spec its ranking from the table.

        An empty ranking counts as none, unless the request keeps empty lists.
        """
        silent = []
        for response in read_lists(table, side, recognise(table, side)):
            if response.entries or self._job.request.empty_lists == "keep":
                specs[response.name]["ranking"] = response.entries
            elif table.holds == "rankings":
                silent.append(quote(response.name))
        if silent:
            self._job.doubt(
                table.name,
                Message(
                    f"nobody is ranked by {listing(silent, 5)}, so the priority serves. "
                    "If an empty ranking means nobody, give ",
                    Setting("empty_lists", "keep"),
                    ".",
                ),
            )


def _is_a_tick(cell: str) -> bool:
    """Whether the cell is a yes or a no in words, and so names no doctor."""
    return len(cell) > 1 and yes_or_no(cell) is not None
