"""`import`: how the tables were read, and what the market then says."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from floormatch.answers.base.record import NO_ITEMS, Record
from floormatch.answers.parts.doubts import Doubt, doubt_records
from floormatch.answers.parts.figures import size_of
from floormatch.answers.validation import check_rules
from floormatch.answers.written import Written
from floormatch.importing.dialogue.entries import Entries, names_in, tiers_of
from floormatch.importing.dialogue.uses import TableUse
from floormatch.importing.importer import Imported
from floormatch.importing.replacing import OldFile
from floormatch.messages import Spelling, spelt
from floormatch.study.doubts.doubt import Term
from floormatch.study.doubts.mentions import mentions_in
from floormatch.version import FORMAT

_SECONDS_FOR_FEASIBILITY = 10


class Repair(Record):
    """A small change that was made without asking."""

    kind: str
    place: str
    detail: str


class ColumnRole(Record):
    """What a column was read as."""

    letter: str
    header: str
    role: str
    """`unused` for a column that was passed over."""


class TableReading(Record):
    """How a table was read."""

    table: str
    """The flag that gave it, such as `doctors`."""
    source: str
    header_row: int
    """0 if it has no header."""
    columns: Sequence[ColumnRole]
    layout: str | None
    values: str | None
    """`ranks` or `scores`, if it holds figures."""
    evidence: Sequence[str]


class ListRead(Record):
    """One doctor's list as it was read, to be checked against the table."""

    doctor: str
    choices: Sequence[Sequence[str]]
    """The best first, each with those tied in it."""
    unlisted: Sequence[str]


class Demand(Record):
    """How many doctors want a hospital."""

    hospital: str
    first: int
    """The doctors who put it first, alone or in a tie."""
    listed: int


class RankingRead(Record):
    """The top of one hospital's or region's ranking as it was read."""

    owner: str
    top: Sequence[Sequence[str]]
    """Its first five places, each with the doctors who are tied in it."""
    length: int
    """The doctors whom it ranks."""


class Inferred(Record):
    """A name that no table declared."""

    about: Term
    name: str
    count: int
    """The lists that name a hospital, the hospitals of a region, or the doctors of a type."""


class Replaced(Record):
    """A file that held something else before the import, and was kept under another name."""

    file: str
    kept_as: str
    lacking: Sequence[str]
    """Its keys that the new market lacks, such as `hospitals.Kiln.floor`."""
    changed: Sequence[str]
    """Its keys that have another value in the new market."""


class Import(Written):
    """A market file that was imported. Without `-o`, the market itself is printed instead."""

    understood: Sequence[str]
    """How the tables were read, in words."""
    repairs: Sequence[Repair]
    readings: Sequence[TableReading]
    lists: Sequence[ListRead]
    """Those of the first and the last doctor."""
    demand: Sequence[Demand]
    """Every hospital, the most wanted first."""
    feasible: bool | None
    """Whether the rules can be met; null if ten seconds didn't tell."""
    warnings: Sequence[str]
    """Every doubt in words, whether about the reading or about the market."""
    doubts: Sequence[Doubt] = NO_ITEMS
    """Those about the market, as data. Each one's warning is its cause, a space and its mend."""
    inferred: Sequence[Inferred] = NO_ITEMS
    """The hospitals, regions and types that no table declared, the commonest of each first."""
    ranking: RankingRead | None = None
    """The first ranking, if there is any."""
    replaced: Sequence[Replaced] = ()


def import_answer(imported: Imported, file: str, spelling: Spelling) -> Import:
    """The account of an import, with the market read back. `spelling` is for the settings in it."""
    job, market = imported.job, imported.market
    lists: dict[str, Entries] = imported.data["doctors"]
    first_and_last = dict.fromkeys([*lists][:1] + [*lists][-1:])
    return Import(
        format=FORMAT,
        file=file,
        size=size_of(market),
        understood=[spelt(sentence, spelling) for sentence in job.understood],
        repairs=[
            Repair(kind=repair.kind, place=repair.place, detail=spelt(repair.detail, spelling))
            for repair in job.repairs
        ],
        readings=[table_reading(use) for use in job.tables],
        lists=[_list_read(name, lists[name], market.hospitals) for name in first_and_last],
        demand=_demand(list(lists.values()), market.hospitals),
        feasible=check_rules(market, _SECONDS_FOR_FEASIBILITY).feasible,
        warnings=[spelt(doubt, spelling) for doubt in job.doubts],
        doubts=doubt_records(job.judged, spelling),
        inferred=_inferred(imported),
        ranking=_first_ranking(imported.data),
    )


def with_replaced(answer: Import, old_files: Sequence[OldFile]) -> Import:
    """The answer, with the files that were kept when its market was written."""
    replaced = [
        Replaced(
            file=str(old.path),
            kept_as=str(old.copy),
            lacking=[".".join(keys) for keys in old.lacking],
            changed=[".".join(keys) for keys in old.changed],
        )
        for old in old_files
    ]
    return replace(answer, replaced=replaced) if replaced else answer


def table_reading(use: TableUse) -> TableReading:
    """The record of how one table was read."""
    return TableReading(
        table=use.table,
        source=use.source,
        header_row=use.header_row,
        columns=[
            ColumnRole(letter=column.letter, header=column.header, role=column.role)
            for column in use.columns
        ],
        layout=use.layout,
        values=use.values,
        evidence=use.evidence,
    )


def _list_read(doctor: str, entries: Entries, hospitals: Sequence[str]) -> ListRead:
    listed = set(names_in(entries))
    unlisted = [name for name in hospitals if name not in listed]
    return ListRead(doctor=doctor, choices=list(map(tuple, tiers_of(entries))), unlisted=unlisted)


def _first_ranking(data: Mapping[str, Any]) -> RankingRead | None:
    for owner, spec in (*data["hospitals"].items(), *data.get("regions", {}).items()):
        if entries := spec.get("ranking"):
            top = list(map(tuple, tiers_of(entries[:5])))
            return RankingRead(owner=owner, top=top, length=len(names_in(entries)))
    return None


def _inferred(imported: Imported) -> list[Inferred]:
    inferred = imported.job.inferred
    return [
        Inferred(about=term, name=name, count=mentions.count(name))
        for term, mentions in mentions_in(imported.market).items()
        for name in sorted(inferred.get(term, ()), key=mentions.count, reverse=True)
    ]


def _demand(lists: list[Entries], hospitals: Sequence[str]) -> list[Demand]:
    first = Counter(name for entries in lists for name in names_in(entries[:1]))
    listed = Counter(name for entries in lists for name in names_in(entries))
    ordered = sorted(hospitals, key=lambda name: (-first[name], -listed[name]))
    return [Demand(hospital=name, first=first[name], listed=listed[name]) for name in ordered]
