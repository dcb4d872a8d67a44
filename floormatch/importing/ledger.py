"""The account of a table: each cell that holds anything is used, repaired or listed as unused."""

import re
from collections.abc import Collection, Sequence
from math import isclose

from floormatch.errors import count, listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing import headers
from floormatch.importing.cells import figure, is_blank, number
from floormatch.importing.job import ColumnUse, TableUse
from floormatch.importing.known import Known
from floormatch.importing.request import written
from floormatch.importing.sheet import Column, Sheet

_TOTALS = re.compile(r"(grand |sub ?)?tota+le?s?( \D+)?|gesamt\w*|summe|sum|count|average|avg|mean")
_NOTE = re.compile(r"(?i)(notes?|key|legend|source|nb)\s*:|[*#] ?\w+ \w+|\d+ ?= ?\w|(\S+ ){9}")
_CONSTRAINT = re.compile(
    r"\b(min|max|limit|quota|requir|prereq|must|only|eligib|restrict|reserv|fixed"
    r"|pre ?(assign|arrang|alloc)|together)"
)


def is_total(name: str) -> bool:
    return bool(_TOTALS.fullmatch(folded(name).rstrip(":")))


def skip_summaries(sheet: Sheet, known: Sequence[Known]) -> None:
    """Rows of totals, and notes under the table."""
    reasons, last = {}, len(sheet.rows) - 1
    for index, cells in enumerate(zip(*(column.cells for column in sheet.columns), strict=True)):
        first = next(filter(None, cells), "")
        if index < last - 5 and "total" not in first.casefold():
            continue
        rest = list(filter(None, cells))[1:]
        if not first or any(folded(first) == folded(names.find(first) or "") for names in known):
            continue
        if is_total(first) and all(is_blank(cell) or number(cell) is not None for cell in rest):
            reasons[index] = "a total"
        elif index and cells[0] and len(cells) > 1 and not rest and _NOTE.match(first[:500]):
            reasons[index] = f"a note: {quote(first)}"
            sheet.title += f"; {first}"
        elif index == last > 2 and _adds_up([c.cells for c in sheet.columns[1:] if c.numeric]):
            reasons[index] = f"{quote(first)} is the total of the rows above"
    sheet.skip(reasons)


def _adds_up(columns: list[list[str]]) -> bool:
    """Whether the last figure of each column is the sum of several above it."""
    figures = [[number(cell) or 0 for cell in cells] for cells in columns]
    return sum(own[-1] > max(own[:-1]) for own in figures) > 2 and all(
        isclose(own[-1], sum(own[:-1])) for own in figures
    )


def report_flaws(sheet: Sheet, columns: Collection[Column]) -> None:
    """Cells without a value matter only where they would be read."""
    job, rows = sheet.job, {sheet.header_row, *sheet.rows}
    by_index = {column.index: column for column in columns}
    for (row, index), why in sorted(sheet.table.flaws.items()):
        if index in by_index and row in rows:
            place = sheet.place(
                row, by_index[index]
            )  # what was made of its text is beside the point
            job.faults = [fault for fault in job.faults if not fault.startswith(f"{place}:")]
            job.questions = [question for question in job.questions if question.place != place]
            job.fault(sheet.table.place((row, index)), why)


def close(sheet: Sheet, others: Known | None) -> None:
    """List what went unused. `others` are the names whose presence makes a column a preference."""
    job, table = sheet.job, sheet.table
    report_flaws(sheet, sheet.uses)
    if hidden := sorted(table.hidden_rows.intersection(sheet.rows)):
        rows = f"row {hidden[0]} is" if len(hidden) == 1 else f"rows {listing(hidden)} are"
        job.doubt(sheet.name, f"{rows} hidden, but read. Delete what shouldn't count.")
    if unseen := [c for c in sheet.uses if any(c.index in span for span in table.hidden_columns)]:
        job.doubt(sheet.name, f"hidden, but read: {listing(unseen)}. See --ignore-column.")
    if unfinished := [row for row in sheet.export.unfinished if row in set(sheet.rows)][:1000]:
        what = count(len(unfinished), "unfinished response")
        job.doubt(sheet.name, f"{what} read, in row {listing(unfinished)}.")
    unused = [column for column in sheet.all_columns if column not in sheet.uses and column.sample]
    if unused:
        named = [*unused[:6], *(column.letter for column in unused[6:])]
        job.understood.append(f"{sheet.name}: not used: {listing(named, 200)}.")
    suspects: dict[str, list[Column]] = {}
    for column in unused:
        if column in sheet.columns and (why := _suspicion(sheet, column, others)):
            suspects.setdefault(why, []).append(column)
    for why, columns in suspects.items():
        job.doubt(sheet.name, f"not used: {listing(columns, 4)}. But {why}")
    uses = [ColumnUse(c.letter, c.header, sheet.uses.get(c, "unused")) for c in sheet.all_columns]
    evidence = [f"it is an export of {sheet.export.tool}"] * bool(sheet.export.tool)
    job.tables.append(
        TableUse(
            sheet.kind,
            sheet.name,
            sheet.header_row,
            tuple(uses),
            sheet.layout,
            sheet.values,
            (*evidence, *sheet.evidence),
        )
    )


def _suspicion(sheet: Sheet, column: Column, others: Known | None) -> str | None:
    """Why an unused column looks like a constraint or a preference, and what to do."""
    text, request = " ".join(headers.words(column.header)), sheet.job.request

    def giving(role: str) -> str:
        return written(sheet.giving(role, [column]))

    if headers.is_remark(column.header) or all(map(is_blank, column.sample)):
        return None
    named = others and not column.numeric
    if named and others and (others.share(column.sample) > 0.5 or others.separator(column.sample)):
        if sheet.kind != "doctors":
            return f"it names {others.kind}s. See --rankings."
        if headers.refuses(column.header):
            return f"it seems to name where not to go. If so, give {giving('veto')}."
        return "it names hospitals. See --column choice=, veto= and fixed=."
    if (
        sheet.kind == "doctors"
        and column.role in ("ranks", "scores")
        and (column.numeric or text == "priority")
    ):
        unset = request.priority is None and "priority" not in sheet.uses.values()
        return "it could set the priority. See --priority." if unset else None
    if column.role == "supervisor" and sheet.kind == "hospitals" and not request.supervisors:
        return "supervisors may have limits. Give them with --supervisors FILE."
    refusing = headers.refuses(column.header) and not text.startswith("no ")  # `No. of siblings`
    stem = headers.role(" ".join(headers.stem(column.header)))  # `Project 1`, `Points 1`
    serial = sheet.kind == "doctors" and stem in ("hospital", "scores") and not column.role
    if refusing or serial or headers.speaks_of_choice(column.header):
        return "it looks like a preference."
    if _CONSTRAINT.search(text) or headers.asks_for_company(text) or headers.bound(column.header):
        return "it looks like a constraint."
    if not column.header and len(column.sample) * 2 > len(sheet.rows) and column.index:
        return "it has no header to say what it is."
    if sheet.kind == "hospitals" and _could_be_floors(sheet, column):
        return f"it could hold floors. If so, give {giving('floor')}."
    return None


def _could_be_floors(sheet: Sheet, column: Column) -> bool:
    by_use = {use: own for own, use in sheet.uses.items()}
    if column.role or not column.numeric or "floor" in by_use or "capacity" not in by_use:
        return False
    pairs = zip(column.cells, by_use["capacity"].cells, strict=True)
    measured = any(map(headers.is_measure, headers.words(column.header)))
    return not measured and all((figure(own) or 0) <= (figure(most) or 0) for own, most in pairs)
