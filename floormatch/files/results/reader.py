"""A matching, from a stored result, a mapping in either direction, or a spreadsheet."""

import os
import re
from dataclasses import replace
from typing import Any

from floormatch.errors import AmbiguousError, InputError
from floormatch.files import limits
from floormatch.files.documents.document import Document, read_document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets.rules import mapping
from floormatch.files.markets.schema import describe
from floormatch.files.results.placements import Names, Placements, Reader
from floormatch.files.source import Source, read_source
from floormatch.files.tables.grid import Table
from floormatch.files.tables.guarding import unguarded
from floormatch.files.tables.reader import TABLE_ENDINGS, read_table
from floormatch.files.tables.spelling import folded
from floormatch.market import Market
from floormatch.messages import Warn
from floormatch.version import FORMAT

_SIDES = ("doctor", "hospital")
_MOST_ROWS_TO_THE_HEADER = 20
_SHAPES = "Write `doctor: hospital` lines, or `hospital: [doctors]` lines."


def load_placements(
    path: str | os.PathLike[str], market: Market, encoding: str | None, names: Names, warn: Warn
) -> Placements:
    """The places in a file of any form: a stored result, a mapping, a CSV file or a workbook."""
    tabular = os.fspath(path).lower().endswith(TABLE_ENDINGS)
    source = read_source(path, encoding, limits.TABLE_BYTES if tabular else None, warn=warn)
    if source.is_workbook or tabular or _is_headed(source, market):
        return _from_table(source, market, names)
    return placements_of(read_document(source), market, names, warn)


def placements_of(document: Document, market: Market, names: Names, warn: Warn) -> Placements:
    """The places in a stored result, or in a mapping by doctor or by hospital."""
    data = document.data
    path = _assignment_path(document, market)
    entries, about = (data["assignment"], data) if path else (data, {})
    if not isinstance(entries, dict):
        raise InputError(f"{document.name}:1: {describe(entries)} is no matching. {_SHAPES}")
    reader = Reader(document, market, names, about, warn)
    by_hospital = any(isinstance(value, list) for value in entries.values()) or (
        not any(entries.values())
        and not all(map(reader.doctors.knows, entries))
        and all(map(reader.hospitals.knows, entries))
    )
    for key, value in entries.items():
        where = (*path, key)
        if not by_hospital:
            reader.place(key, None if value is None else reader.hospital(value, where), where)
        elif value is None or isinstance(value, list):
            hospital = reader.hospital(key, where)
            for index, name in enumerate(value or ()):
                reader.place(name, hospital, (*where, index))
        else:
            document.fault(where, f"{describe(value)} is no list, as other entries are. {_SHAPES}")
    if by_hospital:  # which has no way to name the unassigned
        reader.places = dict.fromkeys(market.doctors) | reader.places
    return reader.placements(mapping(about.get("rank")))


def _assignment_path(document: Document, market: Market) -> Path:
    """Where the mapping stands: at the top, or under `assignment` in a stored result."""
    data = document.data
    if not isinstance(data, dict) or "assignment" not in data:
        return ()
    if not isinstance(data["assignment"], dict):
        if "assignment" in (*market.doctors, *market.hospitals) and "market_sha256" not in data:
            return ()
        raise InputError(
            f"{document.name}: this result holds no assignment, as when the floors can't be met. "
            "Solve the market first."
        )
    if data.get("format", str(FORMAT)) != str(FORMAT):
        raise InputError(
            f"{document.name}: this floormatch reads format {FORMAT}, not "
            f"{describe(data['format'])}. Upgrade floormatch."
        )
    return ("assignment",)


def _columns(cells: list[str], market: Market) -> list[int]:
    """Where a header has the doctor and the hospital, in the market's words or in those."""
    headers = [folded(unguarded(cell)) for cell in cells]
    columns: list[int] = []
    for side in _SIDES:
        names = map(folded, (*market.words.get(side, ()), side))
        found = (i for name in names for i, header in enumerate(headers) if header == name)
        columns += [index for index in found if index not in columns][:1]
    return columns if len(columns) == 2 else []


def _is_headed(source: Source, market: Market) -> bool:
    """Whether text from a pipe, or under some other ending, begins as a table does."""
    line = re.split(r"[\r\n]", source.data[:500].decode("utf-8-sig", "replace"))[0]
    return bool(_columns(re.split(r"[,;\t]", line.replace('"', ""))[:2], market))


def _doctors_table(source: Source, market: Market) -> Table:
    """The file's table. In a workbook of several sheets, the one that is named for the doctors."""
    try:
        return read_table(source, likely_sheets=("doctors",))
    except AmbiguousError:
        if "doctor" not in market.words:
            raise
        return read_table(source, likely_sheets=("doctors", market.words["doctor"][1].casefold()))


def _header(table: Table, market: Market) -> tuple[int, list[int]]:
    """The index of the header's row, and the doctor's and the hospital's columns in it."""
    for index, row in enumerate(table.rows[:_MOST_ROWS_TO_THE_HEADER]):
        if columns := _columns(row.cells, market):
            return index, columns
    who, where = (market.words.get(side, [side])[0] for side in _SIDES)
    raise InputError(
        f"{table.name}: no row has the headers `{who}` and `{where}`. Add them above the matching."
    )


def _from_table(source: Source, market: Market, names: Names) -> Placements:
    """The places in a spreadsheet that has a row for each doctor."""
    table = _doctors_table(source, market)
    start, columns = _header(table, market)
    faults = Document(table.name)
    reader = Reader(
        faults, market, names, _about(source) if source.is_workbook else {}, source.warn
    )
    ranks = {}
    headers = list(map(folded, table.rows[start].cells))
    rank = headers.index("rank") if "rank" in headers else None
    for row in table.rows[start + 1 :]:
        who, where = (row.cells[index] if index < len(row.cells) else "" for index in columns)
        if not source.is_workbook:
            who, where = unguarded(who), unguarded(where)
        flaws = (table.flaws.get((row.number, index)) for index in columns)
        if flaw := next(filter(None, flaws), None):
            faults.fault(row.number, flaw)
            continue
        hospital = reader.hospital(where, row.number) if where.strip() else None
        doctor = reader.place(who, hospital, row.number)
        if doctor is not None and rank is not None and rank < len(row.cells):
            ranks[doctor] = row.cells[rank]
    if doubt := table.doubt_of_formulas(c for c in table.doubtful_formulas if c[1] in columns):
        source.warn(doubt)
    return reader.placements(ranks)


def _about(source: Source) -> dict[str, Any]:
    """The hash and seed on the `about` sheet of a workbook that `solve` wrote."""
    try:
        # Any warning about the file was given when its matching was read.
        rows = read_table(replace(source, warn=lambda _: None), "about").rows
    except InputError:
        return {}
    facts = {row.cells[0]: row.cells[1] for row in rows if len(row.cells) > 1}
    return {key: facts.get(key) or None for key in ("market_sha256", "seed")}
