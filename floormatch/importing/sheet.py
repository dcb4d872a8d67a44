"""A table with its header found and its cells trimmed, which knows the use of each column."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from floormatch.errors import quote
from floormatch.files.tables.grid import Row, Table, index_of, letter, require_few_cells
from floormatch.files.tables.spelling import folded, trimmed
from floormatch.importing import header_row, headers
from floormatch.importing.cells import figure, is_blank, number
from floormatch.importing.choices import ROLES, TABLES
from floormatch.importing.exports import Export, export_of
from floormatch.importing.job import Job
from floormatch.importing.known import Known
from floormatch.importing.request import Flag

_LETTERS = re.compile(rf"(?:({'|'.join(TABLES)}):)?([A-Z]{{1,3}}|[a-z])(?:[-:]([A-Z]{{1,3}}))?")


@dataclass(eq=False)
class Column:
    index: int
    header: str
    cells: list[str]
    option: str = ""
    """What it stands for within a question, where the export says so."""

    @property
    def letter(self) -> str:
        return letter(self.index)

    @cached_property
    def role(self) -> str | None:
        return headers.role(self.header)

    @cached_property
    def sample(self) -> list[str]:
        """Enough of the cells that hold anything to tell what the column is."""
        filled = list(filter(None, self.cells))
        return filled[:: len(filled) // 300 + 1]

    @cached_property
    def numeric(self) -> bool:
        """Whether most of its cells are numbers or ordinals; an empty column counts."""
        filled = [cell for cell in self.sample if not is_blank(cell)]
        return sum(figure(cell) is not None for cell in filled) * 2 >= len(filled)

    @property
    def is_a_choice(self) -> bool:
        """Whether its header says so. Above figures, that takes plainer words."""
        if self.numeric:
            return headers.announces_choice(self.option or self.header)
        return headers.names_a_choice(self.header)

    def __str__(self) -> str:
        return f"column {self.letter}" + (f" ({quote(self.header)})" if self.header else "")


class Sheet:
    def __init__(self, job: Job, kind: str, table: Table, known: Sequence[Known] = ()) -> None:
        """`known` holds the names that may appear in it."""
        self.job, self.kind, self.table, self.name = job, kind, table, table.name
        self.uses: dict[Column, str] = {}
        self.layout: str | None = None
        self.values: str | None = None
        self.evidence: list[str] = []
        rows = [row for row in map(self._trimmed, table.rows) if any(row.cells)]
        if not rows:
            raise job.stop(self.name, f"this table is empty. Give the file that holds the {kind}.")
        self.export = export_of(rows) if kind in ("doctors", "rankings") else Export()
        fixed, stated = self.export.header, job.request.header_rows.get(kind)
        if fixed is not None and stated not in (None, rows[fixed].number):
            self.export = Export()
        head, body = self._split(rows, known)
        head = Row(head.number, self.export.spelt_out(head.cells))
        self.header_row, self.rows = head.number, [row.number for row in body]
        self.all_columns = self._columns(head, body)
        self._ignored = {c for ref in job.request.ignore_column for c in self.named(ref, "doctors")}
        self.columns = [
            c
            for c in self.all_columns
            if c not in self._ignored and c.index not in self.export.bookkeeping
        ]
        if not self.columns:
            raise job.stop(self.name, "every column is ignored. Check --ignore-column.")

    def _trimmed(self, row: Row) -> Row:
        cells = list(map(trimmed, row.cells))
        if cells == row.cells:
            return row
        for index, cell in enumerate(row.cells):
            if cells[index] and cell != cell.strip():
                place = f"{self.place(row.number)}, column {letter(index)}"
                self.job.repair("stray spaces", place, f"trimmed from {quote(cell)}")
        return Row(row.number, cells)

    def _split(self, rows: list[Row], known: Sequence[Known]) -> tuple[Row, list[Row]]:
        """The header and the rows of data. Every other row is listed as skipped."""
        job, stated = self.job, self.job.request.header_rows.get(self.kind)
        start = self.export.header
        if stated:
            start = next((i for i, row in enumerate(rows) if row.number == stated), None)
            if start is None:
                raise job.stop(self.name, f"row {stated} is empty. Correct --header-row.")
        headed = stated != 0
        if start is None or not headed:
            start = header_row.first_row(rows, known) if headed else 0
            if headed and header_row.is_two_lines(rows[start:], known):
                rows = [*rows[:start], _joined(*rows[start : start + 2]), *rows[start + 2 :]]
            elif headed:
                place = self.place(rows[start].number)
                headed = header_row.has_header(job, self.kind, place, rows[start:], known)
                self.evidence += ["the first row is like the others"] * (not headed)
        head, body = (rows[start], rows[start + 1 :]) if headed else (Row(0, []), rows[start:])
        titles = [row for row in rows[:start] if row.number not in self.export.skipped]
        self.title = "; ".join(cell for row in titles for cell in row.cells if cell)
        skipped = {row.number: f"a title: {quote(' '.join(row.cells).strip())}" for row in titles}
        for row in body:
            if row.cells == head.cells and all(number(cell) is None for cell in row.cells[:2]):
                skipped[row.number] = "the header again"
        for row_number, why in sorted((skipped | self.export.skipped).items()):
            job.repair("row skipped", self.place(row_number), why)
        skipped |= self.export.skipped
        return head, [row for row in body if row.number not in skipped]

    def _columns(self, head: Row, body: list[Row]) -> list[Column]:
        filled = sorted({i for row in (head, *body) for i, cell in enumerate(row.cells) if cell})
        require_few_cells(self.name, len(filled) * len(body))
        columns = []
        for index in filled:
            title, *cells = (r.cells[index] if index < len(r.cells) else "" for r in (head, *body))
            self.job.headers_seen.add(title)
            columns.append(Column(index, title, cells, self.export.grid.get(index, ("", ""))[1]))
        return columns

    def skip(self, reasons: dict[int, str]) -> None:
        """Leave out the rows with these indices, and list them."""
        for index, why in reasons.items():
            self.job.repair("row skipped", self.place(self.rows[index]), why)
        if reasons:
            self.rows = [row for index, row in enumerate(self.rows) if index not in reasons]
            for column in self.all_columns:
                column.cells = [cell for i, cell in enumerate(column.cells) if i not in reasons]
                vars(column).pop("sample", None)
                vars(column).pop("numeric", None)

    def place(self, row: int, column: Column | None = None) -> str:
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
        return [column for column in self.columns if column not in self.uses]

    def use(self, role: str, *columns: Column | None) -> None:
        for column in filter(None, columns):
            self.uses.setdefault(column, role)

    def named(self, reference: str, home: str) -> list[Column]:
        """The columns that a flag names, by header or by letter. Bare letters count at `home`."""
        key, codes = folded(reference), self.export.codes
        found = [
            column
            for column in self.all_columns
            if key and key in (folded(column.header), folded(codes.get(column.index, "")))
        ]
        if not found and (letters := _LETTERS.fullmatch(reference)):
            table, first, last = letters.groups()
            if table == self.kind or (
                not table
                and home == self.kind
                and not (self.header_row and key in self.job.top_cells)
            ):
                span = range(index_of(first.upper()), index_of((last or first).upper()) + 1)
                found = [column for column in self.all_columns if column.index in span]
        if found:
            self.job.found.add(reference)
        return found

    def _home(self, role: str) -> str:
        return next((table for table in ROLES[role] if getattr(self.job.request, table)), "doctors")

    def stated(self, role: str) -> list[Column]:
        """The columns that --column gives for the role, in the order given."""
        home = self._home(role)
        if self.kind not in (home, *ROLES[role]):
            return []
        references = (ref for own, ref in self.job.request.columns if own == role)
        named = dict.fromkeys(
            column
            for ref in references
            for column in self.named(ref, home)
            # Any table may have a `Name`, which then names its own rows.
            if self.kind == home or column.role != "name" or folded(ref) != folded(column.header)
        )
        return [column for column in named if column not in self._ignored]

    def free(self) -> list[Column]:
        """The unused columns to which no flag gives a role."""
        request = self.job.request
        taken = {column for role, _ in request.columns for column in self.stated(role)}
        return [column for column in self.unused if column not in taken]

    def with_role(self, *roles: str) -> list[Column]:
        """The columns that --column gives for the first role, else those whose headers name one."""
        stated = self.stated(roles[0]) if roles[0] in ROLES else []
        return stated or [column for column in self.free() if column.role in roles]

    def reference(self, column: Column, home: str) -> str:
        """How a flag can name the column: by its header if that is short and its own."""
        header = column.header
        if 0 < len(header) <= 40 and header.isprintable() and self._by_header(header) == [column]:
            return header
        return self._letters(column.letter, home)

    def _by_header(self, header: str) -> list[Column]:
        return [column for column in self.all_columns if folded(column.header) == folded(header)]

    def _letters(self, letters: str, home: str) -> str:
        taken = self._by_header(letters) or (
            self.header_row and folded(letters) in self.job.top_cells
        )
        return letters if home == self.kind and not taken else f"{self.kind}:{letters}"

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

    def giving(self, role: str, columns: Iterable[Column]) -> list[Flag]:
        """The flags that give these columns a role."""
        return [("column", f"{role}={ref}") for ref in self.references(columns, self._home(role))]

    def ignoring(self, columns: Iterable[Column]) -> list[Flag]:
        ordered = sorted(columns, key=lambda column: column.index)
        return [("ignore_column", ref) for ref in self.references(ordered, "doctors")]


def _joined(top: Row, below: Row) -> Row:
    """Two lines of a header as one, in the way of a form: `Question [option]`."""
    width = max(len(top.cells), len(below.cells))
    uppers, lowers = (row.cells + [""] * (width - len(row.cells)) for row in (top, below))
    cells, question = [], ""
    for upper, lower in zip(uppers, lowers, strict=True):
        question = upper or question
        cells.append(f"{question} [{lower}]".lstrip() if lower not in ("", upper) else upper)
    return Row(below.number, cells)
