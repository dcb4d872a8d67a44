"""The tables of a request, each read from its file once, however often the import is tried."""

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from floormatch.errors import AmbiguousError, InputError
from floormatch.files import limits
from floormatch.files.source import Source, read_source
from floormatch.files.tables.grid import Table
from floormatch.files.tables.reader import read_table
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.dialogue.request import TableFile
from floormatch.importing.tables.sheets import SHEET_NAMES, OpenSheet, Top, ask_of_sheets, top_of
from floormatch.importing.tables.spaced import without_line_ends
from floormatch.messages import Setting, Text

_MOST_SHEETS_OPENED = 12
_Key = tuple[str, TableFile, str | None, str | None]
"""What a table holds, its file, and the encoding and the separator in which it was read."""


class Loader:
    """The files and tables that have been read for the attempts of one import."""

    def __init__(self, given: Mapping[str, Table]) -> None:
        """`given` holds the tables that come from no file, by their settings' names."""
        self._given = given
        self._sources: dict[str, Source] = {}
        self._read: dict[_Key, tuple[Table, list[Text]]] = {}
        self._tops: dict[tuple[str, str], Top] = {}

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
        open_sheets: list[OpenSheet] = []
        encoding = job.request.encoding
        for holds, file in job.request.files.items():
            try:
                tables[holds] = self._given.get(holds) or self._table(job, holds, file, encoding)
            except AmbiguousError as error:
                if self.source(job, file.path).is_workbook:
                    tops = {title: self._top(job, file.path, title) for title in error.readings}
                    open_sheets.append(OpenSheet(holds, error, tops))
                else:
                    encoding = _ask_of_encoding(job, error)
                    tables[holds] = self._table(job, holds, file, encoding)
        if open_sheets:  # whatever is read from a guessed sheet would only confuse
            ask_of_sheets(job, open_sheets, taken={table.name for table in tables.values()})
            job.require_settled()
        first_rows = [table.rows[0] for table in tables.values() if table.rows]
        job.top_cells = {folded(cell) for row in first_rows for cell in row.cells}
        return tables

    def _table(self, job: Job, holds: str, file: TableFile, encoding: str | None) -> Table:
        """One table. The warnings of reading it are kept, since each later job needs them too."""
        separator = job.request.separator_of(holds)
        key = holds, file, encoding, separator
        if key not in self._read:
            warnings: list[Text] = []
            source = replace(self.source(job, file.path), encoding=encoding, warn=warnings.append)
            table = read_table(source, file.sheet, SHEET_NAMES[holds], separator)
            self._read[key] = without_line_ends(table), warnings
        table, warnings = self._read[key]
        for warning in warnings:
            job.warn(warning)
        return table

    def _top(self, job: Job, path: str, title: str) -> Top:
        """The top of a sheet, for telling it from the others. Only the first few are opened."""
        if (path, title) not in self._tops and len(self._tops) < _MOST_SHEETS_OPENED:
            with suppress(InputError):
                table = read_table(replace(self.source(job, path), warn=lambda _: None), title)
                self._tops[path, title] = top_of(table)
        return self._tops.get((path, title), Top("", ()))


def _ask_of_encoding(job: Job, error: AmbiguousError) -> str:
    """The likeliest encoding, with a question recorded."""
    replies = [reply(text, Setting("encoding", name)) for name, text in error.readings.items()]
    job.ask(error.place, error.cause, *replies, is_likely=not _is_garbled(replies[0].meaning))
    return next(iter(error.readings))


def _is_garbled(sample: str) -> bool:
    """Whether a sign, or a letter of another script, stands between two plain letters."""
    inside = re.findall(r"(?<=[A-Za-z])[^\x00-\x7f](?=[a-z])", sample)
    return any(not re.match("LATIN|RIGHT SINGLE|E. DASH", unicodedata.name(c, "")) for c in inside)
