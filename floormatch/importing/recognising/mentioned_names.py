"""What the doctors' table may call the hospitals, which shows where their own table names them."""

import re
from itertools import chain

from floormatch.files.tables.grid import Table
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import number
from floormatch.importing.wording.names import Known

_NO_CHOICES = ("doctor", "name", "ranks", "scores")


def mentioned_names(job: Job, doctors: Table, hospitals: Table) -> Known:
    """Whatever might be a hospital's name in the doctors' table, before that is recognised.

    Ids and ranks are numbers, as the hospitals' names may be, so numbers count only in the
    columns that could hold choices.
    """
    rows = [row.cells[:2000] for row in doctors.rows[:300]]
    top = next((index for index, row in enumerate(rows[:5]) if any(map(_heads_choice, row))), 0)
    of_figures = _columns_of_figures(rows[top], hospitals) if rows else set()
    cells = {
        cell[:2000]
        for at, row in enumerate(rows)
        for index, cell in enumerate(row)
        if at <= top or index not in of_figures or number(cell) is None
    }
    cells |= {headers.subject(cell.strip()) for cell in cells}
    pieces = {piece for cell in cells for piece in re.split(r"[;,>|=\n]| - ", cell)}
    names = map(str.strip, sorted(cells | pieces))
    return Known(job, "hospital", (name for name in names if name and not headers.role(name)))


def _columns_of_figures(header: list[str], hospitals: Table) -> set[int]:
    """The indices of the columns in which a number names no hospital."""
    head = [cell.strip() for cell in header]
    chosen = {index for index, cell in enumerate(head) if _heads_choice(cell)}
    cells = chain.from_iterable(row.cells for row in hospitals.rows[1:300])
    texts = {folded(cell) for cell in cells if cell and number(cell) is None}
    is_matrix = sum(folded(headers.subject(cell)) in texts for cell in head) > 1
    if is_matrix or len(chosen) > 1:
        return set(range(len(head))) - chosen
    return {index for index, cell in enumerate(head) if headers.role(cell) in _NO_CHOICES} - chosen


def _heads_choice(cell: str) -> bool:
    return headers.announces_choice(cell.strip()) and headers.speaks_of_choice(cell)
