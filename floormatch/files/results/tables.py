"""A matching from a table with a row for each post: one that `solve` wrote, or anyone's.

`solve` heads its first two columns in the market's `words`, which may have changed since. So its
tables are also known by their layout: the third and fourth columns are `rank` and `stage`.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from floormatch.errors import AmbiguousError, InputError, listing, quote
from floormatch.files.documents.document import Document
from floormatch.files.results.placements import (
    BEST_FOUND,
    MOVED_UP,
    PUBLISHED_PLACE,
    Names,
    Placements,
    Reader,
)
from floormatch.files.source import Source
from floormatch.files.tables.grid import Row, Table
from floormatch.files.tables.guarding import unguarded
from floormatch.files.tables.reader import read_table
from floormatch.files.tables.spelling import folded
from floormatch.market import Market
from floormatch.mechanisms.running.registry import DEFAULT

_MOST_ROWS_TO_THE_HEADER = 20
_LONGEST_HEADER = 2000


class _Columns(NamedTuple):
    """The indexes of the two columns that hold a matching."""

    doctor: int
    hospital: int


def begins_as_table(source: Source, market: Market) -> bool:
    """Whether text from a pipe, or under some other ending, begins with a matching's header."""
    start = source.data[:_LONGEST_HEADER].decode("utf-8-sig", "replace")
    first_line = re.split(r"[\r\n]", start)[0]
    cells = re.split(r"[,;\t]", first_line.replace('"', ""))
    return _has_own_layout(cells) or _columns_by_words(cells[:2], market) is not None


def placements_in_table(source: Source, market: Market, names: Names) -> Placements:
    """The places in a CSV file or a workbook."""
    # A workbook is opened for each sheet that is read. The cache gives each warning only once.
    source = replace(source, warn=cache(source.warn))
    about_sheet = _about_sheet(source)
    about = _facts(about_sheet) if about_sheet else {}
    table = _doctors_table(source, market, about_sheet)
    header, *rows = _from_the_header(table, market)
    faults = Document(table.name)
    reader = Reader(faults, market, names, about, source.warn)
    columns = _columns(header, rows, market, reader)
    ranks: dict[str, str] = {}
    for row, rank in zip(rows, _column_headed("rank", header, rows, columns), strict=True):
        who, where = (_cell(row, index) for index in columns)
        if not source.is_workbook:
            who, where = unguarded(who), unguarded(where)
        flaws = (table.flaws.get((row.number, index)) for index in columns)
        if flaw := next(filter(None, flaws), None):
            faults.fault(row.number, flaw)
            continue
        if not who.strip():
            faults.fault(row.number, "this row names nobody. Fill in the name, or delete the row.")
            continue
        hospital = reader.hospital(where, row.number) if where.strip() else None
        doctor = reader.place(who, hospital, row.number)
        if doctor is not None and rank:
            ranks.setdefault(doctor, rank)
    doubtful = (cell for cell in table.doubtful_formulas if cell[1] in columns)
    if doubt := table.doubt_of_formulas(doubtful):
        source.warn(doubt)
    mechanism = about.get("mechanism") if about else _mechanism_in_rows(header, rows, columns)
    move_up = not {MOVED_UP, f"{MOVED_UP} (result)"}.isdisjoint(map(folded, header.cells))
    best_found = about.get("status") == BEST_FOUND or any(
        BEST_FOUND in _column_headed(title, header, rows, columns)
        for title in ("status (result)", "status")
    )
    placements = replace(
        reader.placements(ranks, mechanism), move_up=move_up, best_found=best_found
    )
    former = _former_places(header, rows, columns, reader, source.is_workbook)
    return placements if former is None else placements.revising(former)


# Which sheet holds the matching.


def _about_sheet(source: Source) -> Table | None:
    """The sheet `about` of a workbook that floormatch wrote; None for any other file."""
    if not source.is_workbook:
        return None
    try:
        return read_table(source, "about")
    except InputError:
        return None


def _facts(about_sheet: Table) -> dict[str, str]:
    """The values on the sheet `about` that say how the result was solved."""
    wanted = ("market_sha256", "seed", "mechanism", "soft_floors", "status")
    pairs = ((_cell(row, 0), _cell(row, 1)) for row in about_sheet.rows)
    return {key: value for key, value in pairs if key in wanted and value}


def _doctors_table(source: Source, market: Market, about_sheet: Table | None) -> Table:
    """The file's table. In a workbook, the sheet in `solve`'s layout, or named for the doctors."""
    if not source.is_workbook:
        return read_table(source)
    own_sheets = about_sheet.other_sheets if about_sheet else []
    likely = ("doctors", market.words.get("doctor", ("", "doctors"))[1].casefold())
    named_for_doctors = [title for title in own_sheets if title.casefold() in likely]
    found = _in_own_layout(source, named_for_doctors) or _in_own_layout(source, own_sheets)
    if len(found) == 1:
        return found[0]
    titles: list[str] = []
    for title in likely:
        try:
            return read_table(source, likely_sheets=(title,))
        except AmbiguousError as error:
            titles = list(map(quote, error.readings))
    raise InputError(
        f"{source.name}: it has the sheets {listing(titles)}. "
        f"Name the one that holds the matching {quote(likely[1])}."
    )


def _in_own_layout(source: Source, titles: Sequence[str]) -> list[Table]:
    """Those of these sheets that are laid out as `solve` lays out its doctors."""
    tables = (read_table(source, title) for title in titles)
    return [
        table
        for table in tables
        if any(_has_own_layout(row.cells) for row in table.rows[:_MOST_ROWS_TO_THE_HEADER])
    ]


# Which columns hold it.


def _from_the_header(table: Table, market: Market) -> list[Row]:
    """The table's header and the rows below it, without any title above."""
    for index, row in enumerate(table.rows[:_MOST_ROWS_TO_THE_HEADER]):
        if _has_own_layout(row.cells) or _columns_by_words(row.cells, market):
            return table.rows[index:]
    who, where = (market.words.get(side, [side])[0] for side in _Columns._fields)
    raise InputError(
        f"{table.name}: no row has the headers `{who}` and `{where}`. Add them above the matching."
    )


def _has_own_layout(header: Sequence[str]) -> bool:
    return [folded(cell) for cell in header[2:4]] == ["rank", "stage"]


def _columns_by_words(header: Sequence[str], market: Market) -> _Columns | None:
    """The columns headed with the market's words, or else with `doctor` and `hospital`."""
    titles = [folded(unguarded(cell)) for cell in header]
    found: list[int] = []
    for side in _Columns._fields:
        words = map(folded, (*market.words.get(side, ()), side))
        fitting = (index for word in words for index, title in enumerate(titles) if title == word)
        index = next((index for index in fitting if index not in found), None)
        if index is None:
            return None
        found.append(index)
    return _Columns(*found)


def _columns(header: Row, rows: Sequence[Row], market: Market, reader: Reader) -> _Columns:
    """The matching's columns. Where the words and the layout disagree, the names in them decide.

    They disagree if someone has moved the columns, or if a new word is the title of a detail.
    """
    by_words, by_layout = _columns_by_words(header.cells, market), _Columns(0, 1)
    if by_words is None or by_words == by_layout:
        return by_layout
    if not _has_own_layout(header.cells):
        return by_words

    def known_names(columns: _Columns) -> int:
        doctors = sum(reader.doctors.knows(_cell(row, columns.doctor)) for row in rows)
        hospitals = sum(reader.hospitals.knows(_cell(row, columns.hospital)) for row in rows)
        return doctors + hospitals

    return max(by_words, by_layout, key=known_names)


# What else the rows record.


def _mechanism_in_rows(header: Row, rows: Sequence[Row], columns: _Columns) -> str | None:
    """The mechanism that all the rows name. The default goes unnamed, and has stages."""
    # `solve` uses the longer title if one of the doctors' details has the shorter.
    for title in ("mechanism (result)", "mechanism"):
        named = {cell.strip() for cell in _column_headed(title, header, rows, columns)} - {""}
        if named:
            return named.pop() if len(named) == 1 else None
    stages = map(folded, _column_headed("stage", header, rows, columns))
    return DEFAULT if _has_own_layout(header.cells) and {"1", "2"}.intersection(stages) else None


def _former_places(
    header: Row, rows: Sequence[Row], columns: _Columns, reader: Reader, is_workbook: bool
) -> dict[str, list[str]] | None:
    """Each doctor's places before a revision; None if the table has no column of those."""
    titles = list(map(folded, header.cells))
    # `solve` uses the longer title if one of the doctors' details has the shorter.
    title = next((t for t in (f"{PUBLISHED_PLACE} (result)", PUBLISHED_PLACE) if t in titles), None)
    if title is None:
        return None
    former: dict[str, list[str]] = {}
    for row, where in zip(rows, _column_headed(title, header, rows, columns), strict=True):
        who = _cell(row, columns.doctor)
        if not is_workbook:
            who, where = unguarded(who), unguarded(where)
        own = former.setdefault(reader.doctors.spelt(who), [])
        if where.strip():
            own.append(reader.hospitals.spelt(where))
    return former


def _column_headed(title: str, header: Row, rows: Sequence[Row], taken: _Columns) -> list[str]:
    """Each row's cell under this title, in a column that isn't taken. All are blank if none is."""
    for index, cell in enumerate(header.cells):
        if folded(cell) == title and index not in taken:
            return [_cell(row, index) for row in rows]
    return [""] * len(rows)


def _cell(row: Row, index: int) -> str:
    """The row's cell in this column, which is blank if the row stops short of it."""
    return row.cells[index] if index < len(row.cells) else ""
