"""The tables of a request, each read from its file once, however often the import is tried."""

import re
from collections.abc import Mapping
from dataclasses import replace

from floormatch.errors import AmbiguousError
from floormatch.files import limits
from floormatch.files.source import Source, read_source
from floormatch.files.tables.grid import Table
from floormatch.files.tables.reader import read_table
from floormatch.files.tables.spelling import folded
from floormatch.importing.choices import TABLES
from floormatch.importing.job import Job
from floormatch.importing.known import Known
from floormatch.importing.questions import reply
from floormatch.messages import Warn, as_flag, spelt

_SHEET_NAMES = {
    "doctors": ("doctors", "students", "teachers", "residents", "cadets", "applicants"),
    "hospitals": ("hospitals", "projects", "schools", "branches", "programs", "posts"),
    "rankings": ("rankings",),
    "regions": ("regions",),
    "supervisors": ("supervisors", "lecturers"),
    "eligibility": ("eligibility",),
}


class Tables:
    def __init__(self, given: Mapping[str, Table] | None = None) -> None:
        """`given` holds, by their flags, tables that come from no file."""
        self._given = dict(given or {})
        self._sources: dict[str, Source] = {}
        self._read: dict[tuple[str, str | None, str | None], tuple[Table, list[str]]] = {}

    @property
    def cells(self) -> int:
        """About how much has been read."""
        tables = [*self._given.values(), *(table for table, _ in self._read.values())]
        return sum(len(row.cells) for table in tables for row in table.rows)

    def source(self, path: str) -> Source:
        if path not in self._sources:
            # Whoever decodes the bytes gives the source a `warn` of its own.
            self._sources[path] = read_source(path, most_bytes=limits.TABLE_BYTES, warn=kept_in([]))
        return self._sources[path]

    def of(self, job: Job) -> dict[str, Table]:
        tables: dict[str, Table] = {}
        encoding = job.request.encoding
        for kind in TABLES:
            path, sheet = getattr(job.request, kind), job.request.of(kind, "sheet")
            while path and kind not in tables:
                try:
                    tables[kind] = self._given.get(kind) or self._table(job, kind, sheet, encoding)
                except AmbiguousError as error:
                    flag = f"{kind}_sheet" if self.source(path).is_workbook else "encoding"
                    replies = [reply(what, (flag, value)) for value, what in error.readings.items()]
                    ask = f" Which holds the {kind}?" * (flag != "encoding")
                    job.ask(error.place, error.cause + ask, *replies)
                    first = next(iter(error.readings))
                    sheet, encoding = (sheet, first) if flag == "encoding" else (first, encoding)
        job.top_cells = {
            folded(c) for t in tables.values() for row in t.rows[:1] for c in row.cells
        }
        return tables

    def _table(self, job: Job, kind: str, sheet: str | None, encoding: str | None) -> Table:
        if (kind, sheet, encoding) not in self._read:
            doubts: list[str] = []
            source = self.source(getattr(job.request, kind))
            source = replace(source, encoding=encoding, warn=kept_in(doubts))
            table = read_table(source, sheet, _SHEET_NAMES[kind])
            self._read[kind, sheet, encoding] = table, doubts
        table, doubts = self._read[kind, sheet, encoding]
        job.doubts += [doubt for doubt in doubts if doubt not in job.doubts]
        return table


def kept_in(doubts: list[str]) -> Warn:
    """Keep the warnings of reading a file, to be told with the other doubts."""
    return lambda message: doubts.append(spelt(message, as_flag))


def spaced_out(table: Table, known: Known | None) -> Table:
    """A text file whose cells are parted by spaces, or whose rows begin with `name:`."""
    rows = table.rows
    labelled = [re.fullmatch(r"([^:]*[^:\s])\s*:\s*(.*)", row.cells[0], re.S) for row in rows[:200]]
    by_colon = all(labelled) and not any(
        re.search(r"[0-9]:[0-9]{2}", r.cells[0]) for r in rows[:200]
    )
    single = all(len(row.cells) == 1 for row in rows)
    if not (by_colon or single) or (known and known.share(r.cells[0] for r in rows[:200]) > 0.5):
        return table
    spaced = replace(table, rows=[])
    for row in rows:
        name, _, rest = row.cells[0].partition(":") if by_colon else ("", "", row.cells[0])
        text = " ".join(rest.split())
        parts = [text] if not single else known.split(text, " ") if known else text.split()
        spaced.add(row.number, [name] * by_colon + parts + row.cells[1:])
    return spaced
