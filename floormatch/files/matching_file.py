"""A matching, from a stored result, a mapping in either direction, or a spreadsheet."""

import os
import re
from typing import Any
from unicodedata import normalize

from floormatch.errors import InputError, quote, suggest, warn
from floormatch.files.document import Document, read_document
from floormatch.files.market_data import unlisted_of
from floormatch.files.names import Roster
from floormatch.files.schema import describe
from floormatch.files.source import Source, read_source
from floormatch.files.table import read_table, unguarded
from floormatch.files.yaml_events import Path
from floormatch.market import Market, Matching
from floormatch.version import FORMAT

_SHAPES = "Write `doctor: hospital` lines, or `hospital: [doctors]` lines."


def load_matching(
    path: str | os.PathLike[str], market: Market, encoding: str | None = None
) -> Matching:
    source = read_source(path, encoding)
    headed = re.match(rb'(\xef\xbb\xbf)?"?doctor"?[,;\t]"?hospital', source.data)
    if source.is_workbook or source.ending in (".csv", ".tsv", ".xlsx") or headed:
        return _from_table(source, market)
    return matching_of(read_document(source), market)


def matching_of(document: Document, market: Market) -> Matching:
    data, path = document.data, _assignment_path(document, market)
    entries = data["assignment"] if path else data
    if not isinstance(entries, dict):
        raise InputError(f"{document.name}:1: {describe(entries)} is no matching. {_SHAPES}")
    doctors = Roster(document, "doctor", market.doctors)
    hospitals = Roster(document, "hospital", market.hospitals)
    by_hospital = any(isinstance(value, list) for value in entries.values()) or (
        not any(entries.values())
        and not all(normalize("NFC", k) in doctors.number for k in entries)
        and all(normalize("NFC", k) in hospitals.number for k in entries)
    )
    places: dict[int, int | None] = {}

    def place(name: object, hospital: int | None, where: Path) -> None:
        if (doctor := doctors.find(name, where)) is not None:
            if doctor in places:
                document.fault(where, f"{quote(name)} is placed twice. Keep one place.")
            places[doctor] = hospital

    for key, value in entries.items():
        where = (*path, key)
        if not by_hospital:
            place(key, None if value is None else hospitals.find(value, where), where)
        elif value is None or isinstance(value, list):
            hospital = hospitals.find(key, where)
            for index, name in enumerate(value or ()):
                place(name, hospital, (*where, index))
        else:
            document.fault(where, f"{describe(value)} is no list, as other entries are. {_SHAPES}")
    document.raise_faults()
    return [places.get(doctor) for doctor in range(len(market.doctors))]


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
    _warn_of_other_market(document.name, data, market)
    return ("assignment",)


def _warn_of_other_market(name: str, result: dict[str, Any], market: Market) -> None:
    if market.sha256 and result.get("market_sha256") not in (None, market.sha256):
        warn(f"{name} was solved from another market file: the SHA-256 hashes differ.")
    if result.get("seed") not in (None, str(market.seed)):
        seed = describe(result["seed"])
        warn(
            f"{name} was solved with the seed {seed}, not {market.seed}. Give that --seed here too."
        )
    if result.get("unlisted") not in (None, unlisted_of(market)):
        warn(
            f"{name} was solved with another meaning of `unlisted`. Give that --unlisted here too."
        )


def _from_table(source: Source, market: Market) -> Matching:
    table = read_table(source, likely_sheets=("doctors",))
    headers = [[cell.strip().casefold() for cell in row.cells] for row in table.rows[:20]]
    start = next(
        (i for i, cells in enumerate(headers) if {"doctor", "hospital"} <= set(cells)), None
    )
    if start is None:
        raise InputError(
            f"{table.name}: no row has the headers `doctor` and `hospital`. "
            "Add them above the matching."
        )
    if source.is_workbook:
        _warn_of_other_market(source.name, _about(source), market)
    numbers = {
        "doctor": {name: number for number, name in enumerate(market.doctors)},
        "hospital": {name: number for number, name in enumerate(market.hospitals)},
    }
    faults = Document(table.name)

    def find(kind: str, cell: str, row: int) -> int | None:
        name = normalize("NFC", cell if source.is_workbook else unguarded(cell))
        number = numbers[kind].get(name, numbers[kind].get(name.strip()))
        if number is None and (name.strip() or kind == "doctor"):
            mend = suggest(name, numbers[kind], f"Check it against the market's `{kind}s`.")
            faults.fault(row, f"there is no {kind} {quote(name)}. {mend}")
        return number

    places: dict[int, int | None] = {}
    for row in table.rows[start + 1 :]:
        cells = dict(zip(headers[start], row.cells, strict=False))
        doctor, hospital = (find(kind, cells.get(kind, ""), row.number) for kind in numbers)
        if doctor in places:
            faults.fault(row.number, f"{quote(cells['doctor'])} is placed twice. Keep one row.")
        if doctor is not None:
            places[doctor] = hospital
    faults.raise_faults()
    return [places.get(doctor) for doctor in range(len(market.doctors))]


def _about(source: Source) -> dict[str, Any]:
    """The hash and seed on the `about` sheet of a workbook that `solve` wrote."""
    try:
        rows = read_table(source, "about").rows
    except InputError:
        return {}
    facts = {row.cells[0]: row.cells[1] for row in rows if len(row.cells) > 1}
    return {key: facts.get(key) or None for key in ("market_sha256", "seed")}
