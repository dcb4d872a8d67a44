"""`import`: how the tables were read, and what the market then says."""

from collections import Counter
from collections.abc import Sequence

from floormatch.answers.base.record import Record
from floormatch.answers.parts.figures import size_of
from floormatch.answers.validation import validate
from floormatch.answers.written import Written
from floormatch.importing.job import Entries, TableUse, names_in, tiers_of
from floormatch.importing.market import Imported
from floormatch.version import FORMAT

_SECONDS_FOR_FEASIBILITY = 10


class Repair(Record):
    kind: str
    place: str
    detail: str


class ColumnRole(Record):
    letter: str
    header: str
    role: str
    """`unused` for a column that was passed over."""


class TableReading(Record):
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
    doctor: str
    choices: Sequence[Sequence[str]]
    """The best first, each with those tied in it."""
    unlisted: Sequence[str]


class Demand(Record):
    hospital: str
    first: int
    """The doctors who put it first, alone or in a tie."""
    listed: int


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


def import_answer(imported: Imported, file: str) -> Import:
    job, market, lists = imported.job, imported.market, imported.data["doctors"]
    ends = dict.fromkeys([*lists][:1] + [*lists][-1:])
    return Import(
        format=FORMAT,
        file=file,
        size=size_of(market),
        understood=job.understood,
        repairs=[Repair(kind=r.kind, place=r.place, detail=r.detail) for r in job.repairs],
        readings=list(map(_reading, job.tables)),
        lists=[_list_read(name, lists[name], market.hospitals) for name in ends],
        demand=_demand(list(lists.values()), market.hospitals),
        feasible=validate(market, _SECONDS_FOR_FEASIBILITY).feasible,
        warnings=job.doubts,
    )


def _reading(use: TableUse) -> TableReading:
    facts = vars(use).copy()
    facts["columns"] = [ColumnRole(**vars(column)) for column in use.columns]
    return TableReading(**facts)


def _list_read(doctor: str, entries: Entries, hospitals: Sequence[str]) -> ListRead:
    listed = set(names_in(entries))
    unlisted = [name for name in hospitals if name not in listed]
    return ListRead(doctor=doctor, choices=list(map(tuple, tiers_of(entries))), unlisted=unlisted)


def _demand(lists: list[Entries], hospitals: Sequence[str]) -> list[Demand]:
    first = Counter(name for entries in lists for name in names_in(entries[:1]))
    listed = Counter(name for entries in lists for name in names_in(entries))
    ordered = sorted(hospitals, key=lambda name: (-first[name], -listed[name]))
    return [Demand(hospital=name, first=first[name], listed=listed[name]) for name in ordered]
