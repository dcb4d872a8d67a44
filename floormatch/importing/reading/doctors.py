"""The doctors' table: their lists, and the hospitals that it names if those have no table."""

from floormatch.errors import quote
from floormatch.importing.dialogue.job import Job
from floormatch.importing.doubts.listed_hospitals import listed_hospitals
from floormatch.importing.reading.hospitals import Specs
from floormatch.importing.reading.lists import Response, read_lists
from floormatch.importing.reading.nouns import propose_word
from floormatch.importing.reading.shares import count_or_share, shown_cell, shown_cells
from floormatch.importing.recognising.reading import Reading, Side
from floormatch.importing.recognising.recognise import recognise
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import head_count
from floormatch.importing.wording.names import Known

_Bounds = dict[str, dict[Column, tuple[str, str]]]
"""For `capacity` and `floor`, the cell that each column of a matrix has, with its place."""


def read_doctors(table: HeadedTable, side: Side) -> tuple[list[Response], Specs]:
    """The doctors' responses, and the hospitals; none of those, if they have their own table."""
    bounds = _take_rows_of_bounds(table, side.targets)
    reading = recognise(table, side)
    _propose_words(table.job, reading)
    responses = read_lists(table, side, reading)
    for response in responses:
        if not response.entries:
            detail = f"{quote(response.name)} keeps an empty list"
            table.job.repair("empty response", response.place, detail)
    if side.targets is not None:
        return responses, {}
    if reading.subjects:
        specs = _hospitals_of_matrix(table, reading, bounds)
    else:
        names = listed_hospitals(table, (response.entries for response in responses))
        specs = {name: {} for name in names}
    if reading.layout != "transposed":  # whose rows declare the hospitals
        table.job.inferred["hospital"] = dict.fromkeys(specs)
    if reading.layout == "matrix":
        for column, subject in reading.subjects.items():
            name = reading.targets.find(subject) or subject
            table.job.hospital_columns[name] = table.reference(column, "doctors")
    return responses, specs


def _take_rows_of_bounds(table: HeadedTable, hospitals: Known | None) -> _Bounds:
    """The rows of a matrix that hold capacities or floors, which then leave the table."""
    others = table.columns[1:]
    fate = "which their own table gives" if hospitals else "read as that"
    bounds, reasons = {}, {}
    for key, index in _rows_of_bounds(table, hospitals).items():
        if all(column.numeric for column in others if column.cells[index]):
            bounds[key] = {column: shown_cell(table, index, column) for column in others}
            reasons[index] = f"the hospitals' {key}, {fate}"
    table.skip(reasons)
    return bounds


def _rows_of_bounds(table: HeadedTable, hospitals: Known | None) -> dict[str, int]:
    """The index of the row named `capacity` or `floor`, among the first and the last three."""
    first = table.columns[0]
    if not hospitals and first.role == "hospital":
        return {}
    rows = {}
    for index, cell in enumerate(first.cells):
        at_an_end = index < 3 or index >= len(table.rows) - 3
        if at_an_end and len(cell) > 3 and cell not in (hospitals or ()):
            role = headers.role(cell)
            if role in ("capacity", "floor") and not headers.qualifiers(cell):
                rows[role] = index
    return rows


def _hospitals_of_matrix(table: HeadedTable, reading: Reading, bounds: _Bounds) -> Specs:
    """The hospitals that a matrix names, with any capacities and floors that stand beside them."""
    specs: Specs = {name: {} for name in reading.targets}

    def read_bound(hospital: str, key: str, cell: str, place: str) -> None:
        value = (count_or_share if key == "floor" else head_count)(table.job, cell, place)
        name = reading.targets.find(hospital)
        if value is not None and name in specs:
            specs[name][key] = value

    if reading.layout == "transposed":
        for key in ("capacity", "floor"):
            for column in table.with_role(key)[:1]:
                table.use(key, column)
                for hospital, (cell, place) in zip(
                    reading.targets_of_rows, shown_cells(table, column), strict=True
                ):
                    read_bound(hospital, key, cell, place)
    else:
        for key, cells in bounds.items():
            for column, hospital in reading.subjects.items():
                if column in cells:
                    read_bound(hospital, key, *cells[column])
    return specs


def _propose_words(job: Job, reading: Reading) -> None:
    """Take the round's words for doctors and hospitals from the headers."""
    naming = [column.header for column in reading.names]
    if reading.layout == "transposed":
        of_hospitals = naming
    else:
        propose_word(job, "doctor", naming)
        of_hospitals = [reading.wording] if reading.subjects else [reading.columns[0].header]
    if "hospital" not in job.proposed_words:
        propose_word(job, "hospital", of_hospitals)
