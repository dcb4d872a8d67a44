"""A matching, from a stored result, a mapping in either direction, or a spreadsheet."""

import os
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from floormatch.errors import InputError, listing, quote
from floormatch.files import limits
from floormatch.files.documents.document import Document
from floormatch.files.documents.reader import read_document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets.rules import mapping
from floormatch.files.markets.schema import describe
from floormatch.files.results.placements import Exchange, Names, Placements, Reader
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
    path = _path_to_places(document, market)
    result, entries = {}, data
    for key in path:
        result, entries = entries, entries[key]
    about = data | result if path else {}
    if not isinstance(entries, dict):
        raise InputError(f"{document.name}:1: {describe(entries)} is no matching. {_SHAPES}")
    reader = Reader(document, market, names, about, warn)
    has_posts = path[-1:] == ("posts",)
    if has_posts and names != "known":  # the market may since have lost its `posts`
        reader.takes_several = True
    if not has_posts and _is_by_hospital(document, entries, reader, market):
        _read_by_hospital(document, entries, path, reader)
        # Such a mapping has no way to name the unassigned, so they are all the others.
        reader.posts = {doctor: [] for doctor in market.doctors} | reader.posts
    else:
        _read_by_doctor(entries, path, reader)
    placements = reader.placements(mapping(about.get("rank")), about.get("mechanism"))
    if has_posts:
        _warn_of_stray_assignment(document.name, result, warn)
    placements = replace(
        placements,
        move_up=isinstance(about.get("moved_up"), list),
        best_found=path[:1] == ("best_found",),
    )
    changes = about.get("changes")
    return (
        placements.after(_exchanges(changes), market) if isinstance(changes, list) else placements
    )


def _warn_of_stray_assignment(name: str, result: dict[str, Any], warn: Warn) -> None:
    """Warn if `assignment` has a hospital that `posts` lacks, as when only that was edited."""
    posts = result["posts"]
    stray = [
        quote(doctor)
        for doctor, best in mapping(result.get("assignment")).items()
        if best is not None and best not in _as_list(posts.get(doctor))
    ]
    if stray:
        warn(f"{name}: `assignment` and `posts` differ on {listing(stray)}. `posts` was read.")


def _as_list(places: object) -> list[Any]:
    """The entries of a value that is a list, a single entry or nothing."""
    if isinstance(places, list):
        return places
    return [] if places is None else [places]


def _exchanges(changes: list[Any]) -> Iterator[Exchange]:
    """Each exchange among the `changes` of a result that kept places."""
    for change in map(mapping, changes):
        doctor, old, new = (
            name if isinstance(name := change.get(key), str) else None
            for key in ("doctor", "from", "to")
        )
        if doctor is not None:
            yield doctor, old, new


def _is_by_hospital(
    document: Document, entries: dict[str, Any], reader: Reader, market: Market
) -> bool:
    """Whether the keys are hospitals. Where there are lists, or no values, the names decide."""
    if not any(isinstance(value, list) for value in entries.values()):
        if any(entries.values()) or all(map(reader.doctors.knows, entries)):
            return False
        return all(map(reader.hospitals.knows, entries))
    items = [one for value in entries.values() for one in _as_list(value) if isinstance(one, str)]
    doctors, hospitals = reader.doctors.knows, reader.hospitals.knows
    by_hospital = sum(map(hospitals, entries)) + sum(map(doctors, items))
    by_doctor = sum(map(doctors, entries)) + sum(map(hospitals, items))
    if by_hospital == by_doctor > 0 and market.loads:
        raise InputError(
            f"{document.name}: its names fit both doctors and hospitals, so its lists could be of "
            "either. Write each doctor's hospitals under `posts:`, or give a CSV file."
        )
    return by_hospital >= by_doctor


def _read_by_doctor(entries: dict[str, Any], path: Path, reader: Reader) -> None:
    """Give the reader the places in a mapping from each doctor to a hospital, a list or nothing."""
    for doctor, places in entries.items():
        where = (*path, doctor)
        for place in _as_list(places) or [None]:
            hospital = None if place is None else reader.hospital(place, where)
            if reader.place(doctor, hospital, where) is None:
                break  # an unknown name is one fault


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


def _path_to_places(document: Document, market: Market) -> Path:
    """Where the mapping stands: at the top, or else under its key in a stored result."""
    data = document.data
    if not isinstance(data, dict):
        return ()
    found = data.get("best_found")
    result, path = (found, ("best_found",)) if isinstance(found, dict) else (data, ())
    # A market file has `posts` too, and is no result.
    keys = ("assignment",) if "doctors" in result else ("posts", "assignment")
    key = next((key for key in keys if isinstance(result.get(key), dict)), None)
    if key is None:
        is_a_name = "assignment" in (*market.doctors, *market.hospitals)
        if "assignment" not in data or (is_a_name and "market_sha256" not in data):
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
    return (*path, key)
