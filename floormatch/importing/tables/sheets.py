"""Which sheet of a workbook holds which table, where neither a setting nor a title says."""

from collections.abc import Sequence
from typing import NamedTuple

from floormatch.errors import AmbiguousError, quote
from floormatch.files.tables.grid import Table
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.wording import headers
from floormatch.messages import Setting

SHEET_NAMES = {
    "doctors": ("doctors", "students", "teachers", "residents", "cadets", "applicants"),
    "hospitals": ("hospitals", "projects", "schools", "branches", "programs", "posts"),
    "rankings": ("rankings",),
    "regions": ("regions",),
    "supervisors": ("supervisors", "lecturers"),
    "eligibility": ("eligibility",),
}
"""The sheets of a workbook that are taken for each table without asking."""


class Top(NamedTuple):
    """A sheet's name as a table, and the cells of what may be its header."""

    name: str
    cells: Sequence[str]


class OpenSheet(NamedTuple):
    """A table whose sheet is still to be chosen. `tops` holds each candidate, by its title."""

    holds: str
    error: AmbiguousError
    tops: dict[str, Top]


def top_of(table: Table) -> Top:
    """The top of a sheet: the fullest of its first rows, since a title may stand above."""
    rows = ([cell for cell in row.cells if cell] for row in table.rows[:5])
    return Top(table.name, max(rows, key=len, default=[])[:100])


def ask_of_sheets(job: Job, open_sheets: Sequence[OpenSheet], taken: set[str]) -> None:
    """Ask for each table's sheet. No sheet is proposed twice, nor one of the `taken` tables."""
    for holds, error, tops in open_sheets:
        merits = {
            title: (top.name not in taken, _fit(holds, title, top)) for title, top in tops.items()
        }
        best, *others = sorted(tops, key=merits.__getitem__, reverse=True)
        taken.add(tops[best].name or best)
        replies = [
            reply(_begins(tops[title]), Setting(f"{holds}_sheet", title))
            for title in (best, *others)
        ]
        cause = f"{error.cause} Which holds the {holds}?"
        job.ask(error.place, cause, *replies, is_likely=merits[best] > merits[others[0]])


def _fit(holds: str, title: str, top: Top) -> int:
    """How much a sheet's title and headers speak for a table."""
    named = any({word, f"{word}s"} & set(SHEET_NAMES[holds]) for word in headers.words(title))
    has_choices = any(map(headers.speaks_of_choice, top.cells))
    has_capacities = "capacity" in map(headers.role, top.cells)
    headed = {"doctors": has_choices - has_capacities, "hospitals": has_capacities}.get(holds, 0)
    return 2 * named + headed


def _begins(top: Top) -> str:
    return f"it begins {quote(', '.join(top.cells))}" if top.cells else ""
