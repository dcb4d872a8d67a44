"""A market from the doctors' table, and perhaps those of hospitals, rankings and regions."""

import re
from typing import Any

from floormatch.errors import listing, quote
from floormatch.files.tables.grid import Table
from floormatch.files.tables.spelling import folded
from floormatch.importing import headers, ledger
from floormatch.importing.cells import head_count, number
from floormatch.importing.details import propose_word, read_details
from floormatch.importing.hospitals import Hospitals, Specs, ask_capacity, bound_rows
from floormatch.importing.job import Job
from floormatch.importing.known import Known
from floormatch.importing.preferences.implied import hospitals_in
from floormatch.importing.preferences.lists import Response
from floormatch.importing.preferences.reading import Reading, Side
from floormatch.importing.preferences.recognise import recognise
from floormatch.importing.priority import read_priority
from floormatch.importing.rules import Rules, read_lists, sheet_of_lists
from floormatch.importing.sheet import Sheet
from floormatch.importing.tables import spaced_out
from floormatch.importing.types import Types

_NO_CHOICES = ("doctor", "name", "ranks", "scores")


def import_spreadsheets(job: Job, tables: dict[str, Table]) -> dict[str, Any]:
    places = None
    if "hospitals" in tables:
        mentioned = _mentioned(job, tables["doctors"], tables["hospitals"])
        places = read_places(job, tables["hospitals"], mentioned)
    side = Side("doctors", "doctor", "hospital", None, places.known if places else None)
    sheet = sheet_of_lists(job, tables["doctors"], side)
    responses, specs = _read_doctors(sheet, side)
    priority = read_priority(sheet, responses)
    if places:
        specs = places.specs
    elif job.request.capacity is None and not all("capacity" in spec for spec in specs.values()):
        cause = f"no capacities are given for {listing(list(map(quote, specs)), 5)}."
        ask_capacity(
            job, sheet.name, f"{cause} Give --hospitals FILE, or:", len(responses), len(specs)
        )
    doctors = Known(job, "doctor", (response.name for response in responses))
    rules = Rules(job, tables, places, specs, doctors, Types(sheet, responses))
    rules.pairs.read_doctors(sheet, responses)
    data = rules.read()
    details = read_details(sheet, responses)
    ledger.close(sheet, rules.hospitals)
    rules.close()
    return data | {
        "doctors": {response.name: response.entries for response in responses},
        "priority": priority,
        "details": details,
    }


def _mentioned(job: Job, table: Table, places: Table) -> Known:
    """Whatever might be a hospital's name in the doctors' table. Ids and ranks are numbers, as the
    hospitals' own may be, so numbers count only in the columns that could hold choices."""
    rows = [row.cells[:2000] for row in table.rows[:300]]
    top = next((i for i, row in enumerate(rows[:5]) if any(map(_heads_choice, row))), 0)
    head = [cell.strip() for cell in rows[top]] if rows else []
    chosen = {index for index, cell in enumerate(head) if _heads_choice(cell)}
    texts = {folded(c) for row in places.rows[1:300] for c in row.cells if c and number(c) is None}
    is_matrix = sum(folded(headers.subject(cell)) in texts for cell in head) > 1
    passed = {
        index
        for index, cell in enumerate(head)
        if index not in chosen
        and (is_matrix or len(chosen) > 1 or headers.role(cell) in _NO_CHOICES)
    }
    cells = {
        cell[:2000]
        for at, row in enumerate(rows)
        for index, cell in enumerate(row)
        if at <= top or index not in passed or number(cell) is None
    }
    cells |= {headers.subject(cell.strip()) for cell in cells}
    pieces = {piece for cell in cells for piece in re.split(r"[;,>|=\n]| - ", cell)}
    names = map(str.strip, sorted(cells | pieces))
    return Known(job, "hospital", (name for name in names if name and not headers.role(name)))


def _heads_choice(cell: str) -> bool:
    return headers.announces_choice(cell.strip()) and headers.speaks_of_choice(cell)


def read_places(job: Job, table: Table, mentioned: Known) -> Hospitals:
    lines = [row.cells[0].strip() for row in table.rows[:200]]
    if all(re.search(r"\s[0-9]+$", line[-30:]) for line in lines[1:] or lines):
        table = spaced_out(table, mentioned)
    sheet = Sheet(
        job, "hospitals", table, [mentioned] * (len(table.rows[0].cells) == 1) if table.rows else []
    )
    places = Hospitals(sheet, mentioned)
    propose_word(job, "hospital", [places.column.header])
    return places


def _propose_words(job: Job, reading: Reading) -> None:
    naming = [column.header for column in reading.names]
    asking = [reading.wording] if reading.subjects else [reading.columns[0].header]
    if reading.layout == "transposed":
        naming, asking = [], naming
    propose_word(job, "doctor", naming)
    if "hospital" not in job.words:
        propose_word(job, "hospital", asking)


def _read_doctors(sheet: Sheet, side: Side) -> tuple[list[Response], Specs]:
    """With no hospitals' table, the hospitals are those that the lists or the headers name."""
    job = sheet.job
    rows = bound_rows(sheet, side.targets)
    bounds = {
        key: {c: (c.cells[index], sheet.at(index, c)) for c in sheet.columns[1:]}
        for key, index in rows.items()
        if all(c.numeric for c in sheet.columns[1:] if c.cells[index])
    }
    what = "the hospitals' {}, " + (
        "which their own table gives" if side.targets else "read as that"
    )
    sheet.skip({rows[key]: what.format(key) for key in bounds})
    reading = recognise(sheet, side)
    _propose_words(job, reading)
    responses = read_lists(sheet, side, reading)
    for response in responses:
        if not response.entries:
            job.repair(
                "empty response", response.place, f"{quote(response.name)} keeps an empty list"
            )
    if side.targets is not None:
        return responses, {}
    if not reading.subjects:
        return responses, {n: {} for n in hospitals_in(sheet, (r.entries for r in responses))}
    specs: Specs = {name: {} for name in reading.targets}
    if reading.layout == "transposed":
        for key in ("capacity", "floor"):
            for column in sheet.with_role(key)[:1]:
                sheet.use(key, column)
                for name, (cell, place) in zip(
                    reading.names[0].cells, sheet.cells(column), strict=True
                ):
                    _set(job, specs.get(reading.targets.find(name) or "", {}), key, cell, place)
    for key, cells in bounds.items() if reading.layout == "matrix" else ():
        for column in cells.keys() & reading.subjects.keys():
            _set(
                job,
                specs.get(reading.targets.find(reading.subjects[column]) or "", {}),
                key,
                *cells[column],
            )
    return responses, specs


def _set(job: Job, spec: dict[str, Any], key: str, cell: str, place: str) -> None:
    if (value := head_count(job, cell, place)) is not None:
        spec[key] = value
