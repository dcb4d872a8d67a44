"""A matching, from a stored result, a mapping in either direction, or a spreadsheet."""

import os
from dataclasses import replace
from typing import Any

from floormatch.errors import InputError
from floormatch.files import limits
from floormatch.files.documents.document import Document
from floormatch.files.documents.reader import read_document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets.rules import mapping
from floormatch.files.markets.schema import describe
from floormatch.files.results.placements import Names, Placements, Reader
from floormatch.files.results.tables import begins_as_table, placements_in_table
from floormatch.files.source import read_source
from floormatch.files.tables.reader import TABLE_ENDINGS
from floormatch.market import Market
from floormatch.messages import Warn
from floormatch.version import FORMAT

_SHAPES = "Write `doctor: hospital` lines, or `hospital: [doctors]` lines."


def load_placements(
    path: str | os.PathLike[str], market: Market, encoding: str | None, names: Names, warn: Warn
) -> Placements:
    """The places in a file of any form: a stored result, a mapping, a CSV file or a workbook."""
    tabular = os.fspath(path).lower().endswith(TABLE_ENDINGS)
    source = read_source(path, encoding, limits.TABLE_BYTES if tabular else None, warn=warn)
    if source.is_workbook or tabular or begins_as_table(source, market):
        return placements_in_table(source, market, names)
    return placements_of(read_document(source), market, names, warn)


def placements_of(document: Document, market: Market, names: Names, warn: Warn) -> Placements:
    """The places in a stored result, or in a mapping by doctor or by hospital."""
    data = document.data
    path = _assignment_path(document, market)
    entries, about = (data["assignment"], data) if path else (data, {})
    if not isinstance(entries, dict):
        raise InputError(f"{document.name}:1: {describe(entries)} is no matching. {_SHAPES}")
    reader = Reader(document, market, names, about, warn)
    if _is_by_hospital(entries, reader):
        _read_by_hospital(document, entries, path, reader)
        # Such a mapping has no way to name the unassigned, so they are all the others.
        reader.places = dict.fromkeys(market.doctors) | reader.places
    else:
        for doctor, place in entries.items():
            where = (*path, doctor)
            reader.place(doctor, None if place is None else reader.hospital(place, where), where)
    placements = reader.placements(mapping(about.get("rank")), about.get("mechanism"))
    placements = replace(placements, move_up=isinstance(about.get("moved_up"), list))
    changes = about.get("changes")
    return placements.revising(_former_places(changes)) if isinstance(changes, list) else placements


def _former_places(changes: list[Any]) -> dict[str, str | None]:
    """The place that each doctor had before, by the `changes` of a result that kept places."""
    former = {}
    for change in map(mapping, changes):
        doctor, hospital = change.get("doctor"), change.get("from")
        if isinstance(doctor, str):
            former[doctor] = hospital if isinstance(hospital, str) else None
    return former


def _is_by_hospital(entries: dict[str, Any], reader: Reader) -> bool:
    """Whether the keys are hospitals: some value is a list, or with no values the names say so."""
    if any(isinstance(value, list) for value in entries.values()):
        return True
    if any(entries.values()) or all(map(reader.doctors.knows, entries)):
        return False
    return all(map(reader.hospitals.knows, entries))


def _read_by_hospital(
    document: Document, entries: dict[str, Any], path: Path, reader: Reader
) -> None:
    """Give the reader the places in a mapping from each hospital to a list of doctors."""
    for name, staff in entries.items():
        where = (*path, name)
        if staff is not None and not isinstance(staff, list):
            document.fault(where, f"{describe(staff)} is no list, as other entries are. {_SHAPES}")
            continue
        hospital = reader.hospital(name, where)
        for index, doctor in enumerate(staff or ()):
            reader.place(doctor, hospital, (*where, index))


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
