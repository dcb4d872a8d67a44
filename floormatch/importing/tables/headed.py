"""A table with its header found and its cells trimmed, which knows the use of each column."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby

from floormatch.errors import quote
from floormatch.files.tables.grid import Row, Table, index_of, letter, require_few_cells
from floormatch.files.tables.spelling import folded, trimmed
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.settings import ROLES, TABLES
from floormatch.importing.tables.column import Column, join
from floormatch.importing.tables.form_tools import Export, export_of
from floormatch.importing.tables.header_row import (
    first_row,
    is_two_lines,
    joined_header,
    titles_above_figures,
)
from floormatch.importing.tables.header_vote import has_header
from floormatch.importing.wording.cells import number
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting

_LETTERS = re.compile(rf"(?:({'|'.join(TABLES)}):)?([A-Z]{{1,3}}|[a-z])(?:[-:]([A-Z]{{1,3}}))?")
"""Columns by letter, as in `C`, `D-K` or `hospitals:B`."""


class HeadedTable:
    """One input table during one attempt. Each step claims the columns that it reads by `use`."""

    def __init__(self, job: Job, holds: str, raw: Table, known: Sequence[Known] = ()) -> None:
        """`known` are the names that may appear in the table, and so help to find its header."""
        self.job = job
        self.holds = holds
        """The setting that gave the table, such as `doctors`."""
        self.raw = raw
        self.name = raw.name
        self.uses: dict[Column, str] = {}
        self.layout: str | None = None
        self.values: str | None = None
        self.evidence: list[str] = []
        rows = [row for row in map(self._trimmed, raw.rows) if any(row.cells)]
        if not rows:
            raise job.stop(self.name, f"this table is empty. Give the file that holds the {holds}.")
        rows = self._up_to_last(rows)
        self.export = self._export_of(rows)
        above, head, body = self._split(rows, known)
        titles = [row for row in above if row.number not in self.export.skipped]
        self.title = "; ".join(cell for row in titles for cell in row.cells if cell)
        """The text above the header and in notes, which may say what the values mean."""
        body = self._rows_of_data(titles, head, body)
        self.header_row = head.number
        """0 if the table has no header."""
        self.rows = [row.number for row in body]
        self.all_columns = self._columns(Row(head.number, self.export.spelt_out(head.cells)), body)
        self._headed: dict[str, list[Column]] = {}
        for column in self.all_columns:
            self._headed.setdefault(folded(column.header), []).append(column)
        self._joined: dict[str, Column] = {}
        self._join_columns()
        self._ignored = {c for ref in job.request.ignore_column for c in self.named(ref, "doctors")}
        self.columns = [
            column
            for column in self.all_columns
            if column not in self._ignored and column.index not in self.export.bookkeeping
        ]
        if not self.columns:
            raise job.stop(
                self.name, Message("every column is ignored. Check ", Setting("ignore_column"), ".")
            )

    @property
    def last_row(self) -> int | None:
        """The last row of data, if the request states it. That row is then never skipped."""
        return self.job.request.last_rows.get(self.holds)

    def _up_to_last(self, rows: list[Row]) -> list[Row]:
        """The rows up to the stated last one. Those below are listed as skipped."""
        last = self.last_row or rows[-1].number
        if last < max(rows[0].number, self.job.request.header_rows.get(self.holds, 0)):
            why = Message(f"the table begins below row {last}. Correct ", Setting("last_row"), ".")
            raise self.job.stop(self.name, why)
        for row in rows:
            if row.number > last:
                self.job.repair("below the last row", self.place(row.number), _in_words(row))
        return [row for row in rows if row.number <= last]

    def _export_of(self, rows: list[Row]) -> Export:
        """What a form tool says of the table, unless the request puts the header elsewhere."""
        export = export_of(rows) if self.holds in ("doctors", "rankings") else Export()
        stated = self.job.request.header_rows.get(self.holds)
        if export.header is not None and stated not in (None, rows[export.header].number):
            return Export()
        return export

    def _trimmed(self, row: Row) -> Row:
        """The row without stray spaces, each of which is listed as a repair."""
        cells = list(map(trimmed, row.cells))
        if cells == row.cells:
            return row
        for index, cell in enumerate(row.cells):
            if cells[index] and cell != cell.strip():
                place = f"{self.place(row.number)}, column {letter(index)}"
                self.job.repair("stray spaces", place, f"trimmed from {quote(cell)}")
        return Row(row.number, cells)

    def _split(self, rows: list[Row], known: Sequence[Known]) -> tuple[list[Row], Row, list[Row]]:
        """The rows above the header, the header (an empty row 0 if none), and the rows below."""
        stated = self.job.request.header_rows.get(self.holds)
        if stated == 0:
            titles = titles_above_figures(rows, known)
            return rows[:titles], Row(0, []), rows[titles:]
        start = self.export.header
        if stated:
            start = next((index for index, row in enumerate(rows) if row.number == stated), None)
            if start is None:
                why = Message(f"row {stated} is empty. Correct ", Setting("header_row"), ".")
                raise self.job.stop(self.name, why)
        if start is not None:
            return rows[:start], rows[start], rows[start + 1 :]
        start = first_row(rows, known)
        above, rest = rows[:start], rows[start:]
        if is_two_lines(rest, known):
            return above, joined_header(rest[0], rest[1]), rest[2:]
        if has_header(self.job, self.holds, self.place(rest[0].number), rest, known):
            return above, rest[0], rest[1:]
        self.evidence.append("the first row is like the others")
        return above, Row(0, []), rest

    def _rows_of_data(self, titles: list[Row], head: Row, body: list[Row]) -> list[Row]:
        """The rows of the body that hold data. Other rows and titles are listed as skipped."""
        skipped = {row.number: f"a title: {_in_words(row)}" for row in titles}
        for row in body:
            if row.cells == head.cells and all(number(cell) is None for cell in row.cells[:2]):
                skipped[row.number] = "the header again"
        skipped |= self.export.skipped
        for row_number, why in sorted(skipped.items()):
            self.job.repair("row skipped", self.place(row_number), why)
        return [row for row in body if row.number not in skipped]

    def _columns(self, head: Row, body: list[Row]) -> list[Column]:
        """A column for each index at which the header or the body holds anything."""
        filled = sorted({i for row in (head, *body) for i, cell in enumerate(row.cells) if cell})
        require_few_cells(self.name, len(filled) * len(body))
        columns = []
        for index in filled:
            title, *cells = (r.cells[index] if index < len(r.cells) else "" for r in (head, *body))
            self.job.headers_seen.add(title)
            _, option = self.export.grid.get(index, ("", ""))
            columns.append(Column(index, title, cells, option))
        return columns

    def _join_columns(self) -> None:
        """Join the cells of the columns that a setting names as `B+C`, in one of those columns."""
        sums = {}
        for role, reference in self.job.request.columns:
            home = self._home(role)
            if self.holds in (home, *ROLES[role]) and not self.named(reference, home):
                named = [self.named(part.strip(), home) for part in reference.split("+")]
                if all(len(found) == 1 for found in named):
                    sums[reference] = [column for (column,) in named]
        for (reference, parts), joined in zip(sums.items(), join(list(sums.values())), strict=True):
            self._joined[reference] = joined
            self.use("joined", *(part for part in parts if part is not joined))

    def skip(self, reasons: dict[int, str]) -> None:
        """Leave out the rows with these indices, and list them."""
        for index, why in reasons.items():
            self.job.repair("row skipped", self.place(self.rows[index]), why)
        if reasons:
            self.rows = [row for index, row in enumerate(self.rows) if index not in reasons]
            for column in self.all_columns:
                column.drop_rows(reasons)

    def place(self, row: int, column: Column | None = None) -> str:
        """The place of a row, by its number, or of a cell. Row 0 is the table as a whole."""
        return self.name + (f", row {row}" if row else "") + (f", {column}" if column else "")

    def at(self, index: int, column: Column | None = None) -> str:
        """The place of a row of data, by its index."""
        return self.place(self.rows[index], column)

    def cells(self, column: Column) -> Iterator[tuple[str, str]]:
        """Each cell of the column, with its place."""
        for cell, row in zip(column.cells, self.rows, strict=True):
            yield cell, self.place(row, column)

    @property
    def unused(self) -> list[Column]:
        """The columns that no step has claimed."""
        return [column for column in self.columns if column not in self.uses]

    def use(self, role: str, *columns: Column | None) -> None:
        """Claim columns for a role. A column keeps its first role, and None is passed over."""
        for column in filter(None, columns):
            self.uses.setdefault(column, role)

    def used_as(self, role: str) -> list[Column]:
        """The columns that have been claimed for a role."""
        return [column for column, use in self.uses.items() if use == role]

    def named(self, reference: str, home: str) -> list[Column]:
        """The columns that a setting names, by header or by letter.

        A letter with no table's name before it counts only in the table `home`.
        """
        key, codes = folded(reference), self.export.codes
        found = [
            column
            for column in self.all_columns
            if key and key in (folded(column.header), folded(codes.get(column.index, "")))
        ]
        if reference in self._joined:
            found = [self._joined[reference]]
        if not found and (letters := _LETTERS.fullmatch(reference)):
            table, first, last = letters.groups()
            is_a_header = self.header_row and key in self.job.top_cells
            if table == self.holds or (not table and home == self.holds and not is_a_header):
                span = range(index_of(first.upper()), index_of((last or first).upper()) + 1)
                found = [column for column in self.all_columns if column.index in span]
        if found:
            self.job.found.add(reference)
        return found

    def _home(self, role: str) -> str:
        """The table in which a bare letter for this role counts."""
        return next((table for table in ROLES[role] if table in self.job.request.files), "doctors")

    def stated(self, role: str) -> list[Column]:
        """The columns that the request gives for the role, in the order given."""
        home = self._home(role)
        if self.holds not in (home, *ROLES[role]):
            return []
        references = (ref for own, ref in self.job.request.columns if own == role)
        named = dict.fromkeys(
            column
            for ref in references
            for column in self.named(ref, home)
            # Any table may have a `Name`, which then names its own rows.
            if self.holds == home
            or column.role not in ("name", "first name", "last name")
            or folded(ref) != folded(column.header)
        )
        return [column for column in named if column not in self._ignored]

    def free(self) -> list[Column]:
        """The unused columns to which the request gives no role."""
        request = self.job.request
        taken = {column for role, _ in request.columns for column in self.stated(role)}
        return [column for column in self.unused if column not in taken]

    def with_role(self, *roles: str) -> list[Column]:
        """The columns stated for the first role, or else those whose headers name any role."""
        stated = self.stated(roles[0]) if roles[0] in ROLES else []
        return stated or [column for column in self.free() if column.role in roles]

    def reference(self, column: Column, home: str) -> str:
        """How a setting can name the column: by its header if that is short and its own."""
        header = column.header
        if 0 < len(header) <= 40 and header.isprintable() and self._by_header(header) == [column]:
            return header
        return self._letters(column.letter, home)

    def _by_header(self, header: str) -> list[Column]:
        return self._headed.get(folded(header), [])

    def _letters(self, letters: str, home: str) -> str:
        """The letters, after the table's name if they would be misread without it."""
        taken = self._by_header(letters) or (
            self.header_row and folded(letters) in self.job.top_cells
        )
        return letters if home == self.holds and not taken else f"{self.holds}:{letters}"

    def references(self, columns: Iterable[Column], home: str) -> list[str]:
        """As `reference`, but many neighbours become a range, such as `D-K`."""
        references = []
        for _, neighbours in groupby(enumerate(columns), lambda each: each[1].index - each[0]):
            run = [column for _, column in neighbours]
            if len(run) > 3:
                references.append(self._letters(f"{run[0].letter}-{run[-1].letter}", home))
            else:
                references += (self.reference(column, home) for column in run)
        return references

    def giving(self, role: str, columns: Iterable[Column]) -> list[Setting]:
        """The settings that give these columns a role."""
        return [
            Setting("column", f"{role}={ref}") for ref in self.references(columns, self._home(role))
        ]

    def ignoring(self, columns: Iterable[Column]) -> list[Setting]:
        """The settings that pass over these columns."""
        ordered = sorted(columns, key=lambda column: column.index)
        return [Setting("ignore_column", ref) for ref in self.references(ordered, "doctors")]


def _in_words(row: Row) -> str:
    return quote(" ".join(filter(None, row.cells)))


def report_flaws(table: HeadedTable, columns: Collection[Column]) -> None:
    """Record a fault for each cell of these columns that a workbook holds no value for."""
    rows = {table.header_row, *table.rows}
    by_index = {column.index: column for column in columns}
    for (row, index), why in sorted(table.raw.flaws.items()):
        if index in by_index and row in rows:
            # What was made of the cell's text is beside the point.
            table.job.withdraw(table.place(row, by_index[index]))
            table.job.fault(table.raw.place((row, index)), why)
