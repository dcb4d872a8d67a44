"""The tables of a request, each read from its file once, however often the import is tried."""

from collections.abc import Mapping
from dataclasses import replace

from floormatch.errors import AmbiguousError
from floormatch.files import limits
from floormatch.files.source import Source, read_source
from floormatch.files.tables.grid import Table
from floormatch.files.tables.reader import read_table
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.dialogue.request import TableFile
from floormatch.messages import Setting, Text

_SHEET_NAMES = {
    "doctors": ("doctors", "students", "teachers", "residents", "cadets", "applicants"),
    "hospitals": ("hospitals", "projects", "schools", "branches", "programs", "posts"),
    "rankings": ("rankings",),
    "regions": ("regions",),
    "supervisors": ("supervisors", "lecturers"),
    "eligibility": ("eligibility",),
}
"""The sheets of a workbook that are taken for each table without asking."""


class Loader:
    """The files and tables that have been read for the attempts of one import."""

    def __init__(self, given: Mapping[str, Table]) -> None:
        """`given` holds the tables that come from no file, by their settings' names."""
        self._given = given
        self._sources: dict[str, Source] = {}
        self._read: dict[tuple[str, TableFile, str | None], tuple[Table, list[Text]]] = {}

    @property
    def cells(self) -> int:
        """The number of cells that have been read."""
        tables = [*self._given.values(), *(table for table, _ in self._read.values())]
        return sum(len(row.cells) for table in tables for row in table.rows)

    def source(self, job: Job, path: str) -> Source:
        """The file, in the job's encoding and with its warnings going to the job."""
        if path not in self._sources:
            self._sources[path] = read_source(path, most_bytes=limits.TABLE_BYTES, warn=job.warn)
        return replace(self._sources[path], encoding=job.request.encoding, warn=job.warn)

    def tables(self, job: Job) -> dict[str, Table]:
        """Each table of the request. An unsure sheet or encoding becomes a question."""
        tables: dict[str, Table] = {}
        encoding = job.request.encoding
        for holds, file in job.request.files.items():
            while holds not in tables:
                try:
                    tables[holds] = self._given.get(holds) or self._table(
                        job, holds, file, encoding
                    )
                except AmbiguousError as error:
                    likeliest = next(iter(error.readings))
                    if self.source(job, file.path).is_workbook:
                        _ask(job, error, f"{holds}_sheet", f" Which holds the {holds}?")
                        file = TableFile(file.path, likeliest)
                    else:
                        _ask(job, error, "encoding")
                        encoding = likeliest
        first_rows = [table.rows[0] for table in tables.values() if table.rows]
        job.top_cells = {folded(cell) for row in first_rows for cell in row.cells}
        return tables

    def _table(self, job: Job, holds: str, file: TableFile, encoding: str | None) -> Table:
        """One table. The warnings of reading it are kept, since each later job needs them too."""
        key = holds, file, encoding
        if key not in self._read:
            warnings: list[Text] = []
            source = replace(self.source(job, file.path), encoding=encoding, warn=warnings.append)
            self._read[key] = read_table(source, file.sheet, _SHEET_NAMES[holds]), warnings
        table, warnings = self._read[key]
        for warning in warnings:
            job.warn(warning)
        return table


def _ask(job: Job, error: AmbiguousError, name: str, prompt: str = "") -> None:
    """Ask for the setting that chooses among the readings of a file."""
    replies = [reply(meaning, Setting(name, value)) for value, meaning in error.readings.items()]
    job.ask(error.place, error.cause + prompt, *replies)
