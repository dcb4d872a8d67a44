"""The rules of the round, from every table but the doctors' lists."""

from collections.abc import Sequence
from typing import Any

from floormatch.errors import listing, quote
from floormatch.files.tables.grid import Table
from floormatch.importing import headers, ledger
from floormatch.importing.cells import is_blank
from floormatch.importing.details import propose_word
from floormatch.importing.hospitals import Hospitals, Specs
from floormatch.importing.job import Job
from floormatch.importing.known import Known
from floormatch.importing.pairs import Pairs, holds_names
from floormatch.importing.preferences.lists import Lists, Response, described
from floormatch.importing.preferences.reading import Reading, Side
from floormatch.importing.preferences.recognise import recognise
from floormatch.importing.regions import Regions, region_names
from floormatch.importing.sheet import Column, Sheet
from floormatch.importing.tables import spaced_out
from floormatch.importing.types import Types


def sheet_of_lists(job: Job, table: Table, side: Side) -> Sheet:
    known = [names for names in (side.targets, side.owners) if names is not None]
    sheet = Sheet(job, side.table, spaced_out(table, side.targets), known)
    ledger.skip_summaries(sheet, known)
    return sheet


def read_lists(sheet: Sheet, side: Side, reading: Reading) -> list[Response]:
    responses = Lists(sheet, side, reading).read()
    told = f"{sheet.job.count(len(responses), side.owner)}; {described(sheet.job, side, reading)}"
    sheet.job.understood.append(f"{sheet.name}: {told}.")
    return responses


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
        self._job, self._tables, self._places, self._specs = job, tables, places, specs
        self._doctors, self._types = doctors, types
        self.hospitals = places.known if places else Known(job, "hospital", specs)
        self.pairs = Pairs(self.hospitals, doctors)
        self._regions = Regions(job, self.hospitals, types)
        self._sheets: list[Sheet] = [places.sheet] if places else []

    def read(self) -> dict[str, Any]:
        job, places, regions = self._job, self._places, self._regions
        kinds = [kind for kind in ("regions", "supervisors") if kind in self._tables]
        sheets = [Sheet(job, kind, self._tables[kind], [self.hospitals]) for kind in kinds]
        for sheet in sheets:
            ledger.skip_summaries(sheet, [])
        grouping = [(sheet, region_names(sheet, places)) for sheet in sheets]
        if places:
            specs = [places.specs[name] for name in places.names]
            self._types.read_bounds(places.sheet, specs)
            places.read_bounds(len(self._doctors))
            self._read_eligible(places, specs)
            regions.read_hospitals(places, grouping)
            places.describe()
        for sheet, names in grouping:
            regions.read(sheet, names)
        uses = places.sheet.uses.items() if places else ()
        groups = [column.header for column, use in uses if use in ("region", "supervisor")]
        if max(len(groups), len(grouping)) == 1:  # no one word fits two kinds
            propose_word(job, "region", [*groups, *(names.header for _, names in grouping), *kinds])
        self._types.describe()
        self._sheets += sheets
        self._read_rankings(sheets)
        if "eligibility" in self._tables:
            side = Side("eligibility", "doctor", "hospital", self._doctors, self.hospitals)
            self._sheets.append(sheet := sheet_of_lists(job, self._tables["eligibility"], side))
            self.pairs.read_table(read_lists(sheet, side, recognise(sheet, side)))
        return {
            "types": self._types.members,
            "hospitals": self._specs,
            "regions": regions.finished(),
            "fixed": self.pairs.fixed,
            "forbidden": self.pairs.forbidden,
        }

    def close(self) -> None:
        for sheet in self._sheets:
            ledger.close(sheet, self._doctors)

    def _read_eligible(self, places: Hospitals, specs: Sequence[dict[str, Any]]) -> None:
        sheet = places.sheet
        for column in sheet.with_role("eligible")[:1]:
            if self._types.read_eligible(sheet, column, specs) or all(map(is_blank, column.cells)):
                continue
            if holds_names(column, self._doctors):
                self.pairs.read_hospitals(sheet, column, places.names)
            elif sheet.stated("eligible"):
                why = f"{column} names no doctor and no type. Give --column type=HEADER."
                self._job.fault(sheet.name, why)

    def _read_rankings(self, grouping: list[Sheet]) -> None:
        """From a table of their own, and from the tables of those who rank."""
        job, regions = self._job, self._regions.specs
        for sheet in [
            *self._sheets[: bool(self._places and "rankings" not in self._tables)],
            *grouping,
        ]:
            listed = [c for c in sheet.free() if self._ranks(c)]
            if any(column.sample for column in listed):
                owner = next(iter(sheet.uses.values()))
                own = self._specs if sheet.kind == "hospitals" else regions
                self._rank(
                    sheet,
                    Side("rankings", owner, "doctor", Known(job, owner, own), self._doctors),
                    own,
                )
        if "rankings" in self._tables:
            owners = {
                n: spec for n, spec in regions.items() if n not in self.hospitals
            } | self._specs
            side = Side(
                "rankings", "hospital", "doctor", Known(job, "hospital", owners), self._doctors
            )
            self._sheets.append(sheet := sheet_of_lists(job, self._tables["rankings"], side))
            self._rank(sheet, side, owners)

    def _ranks(self, column: Column) -> bool:
        if column.header and not column.header.isdigit():
            return column.role == "list" or headers.names_a_choice(column.header)
        return not column.numeric and holds_names(column, self._doctors)

    def _rank(self, sheet: Sheet, side: Side, specs: Specs) -> None:
        silent = []
        for response in read_lists(sheet, side, recognise(sheet, side)):
            if response.entries or self._job.request.empty_lists == "keep":
                specs[response.name]["ranking"] = response.entries
            elif sheet.kind == "rankings":
                silent.append(quote(response.name))
        if silent:
            self._job.doubt(
                sheet.name,
                f"nobody is ranked by {listing(silent, 5)}, so the priority serves. "
                "If an empty ranking means nobody, give --empty-lists keep.",
            )
