"""Where a table's header is, and whether it has one."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

from floormatch.errors import quote
from floormatch.files.tables.grid import Row
from floormatch.files.tables.spelling import folded
from floormatch.importing import headers
from floormatch.importing.cells import is_blank, is_email, is_moment, is_ordinal, number
from floormatch.importing.job import Job
from floormatch.importing.known import Known
from floormatch.importing.questions import reply

_ALSO_NAMES = headers.vocabulary("max min mark grade cap post")
_ENOUGH = 100
"""Columns to judge by."""


def first_row(rows: list[Row], known: Sequence[Known]) -> int:
    """The index of the first row that is no title. A row with a `known` name is never one."""
    widths = [sum(map(bool, row.cells)) for row in rows[:50]]
    labels = [sum(map(_is_label, row.cells[:_ENOUGH])) for row in rows[:25]]
    for index, row in enumerate(rows[:20]):
        if widths[index] < 2:
            continue
        if any(cell in names for names in known for cell in row.cells if cell):
            return index
        outdone = any(
            labels[later] > labels[index] and widths[later] > widths[index]
            for later in range(index + 1, min(index + 5, len(labels)))
            if not _shape(row) or _shape(row) != _shape(rows[later])
        )
        below = {cell for later in rows[index + 1 : 50] for cell in later.cells[1:]} - {""}
        wide = widths[index] + (not row.cells[0]) >= max(widths)
        alike = any(_shape(row) == _shape(later) != [] for later in rows[index + 1 : index + 2])
        telling = labels[index] or alike or below.intersection(row.cells[1:])
        if wide or (not outdone and (telling or 3 * widths[index] > max(2 * max(widths), 6))):
            return index
    return 0


def _shape(row: Row) -> list[int]:
    """Which of its first cells are numbers."""
    return [index for index, cell in enumerate(row.cells[:3]) if number(cell) is not None]


def _is_label(cell: str) -> bool:
    return any(map(str.isalpha, cell[:600])) and (
        headers.role(cell) not in (None, "timestamp")
        or headers.names_a_choice(cell)
        or headers.person(cell) is not None
    )


def is_two_lines(rows: list[Row], known: Sequence[Known]) -> bool:
    """Whether the header has a second line, as under a question that spans its options."""
    if len(rows) < 3:
        return False
    head, row, *below = rows[:50]
    if [folded(cell).replace(" ", "") for cell in head.cells[:2]] == [
        "respondentid",
        "collectorid",
    ]:
        return True  # as SurveyMonkey begins
    top = head.cells + [""] * len(row.cells)
    under_gaps = [cell for cell, above in zip(row.cells, top, strict=False) if cell and not above]
    if not under_gaps or row.cells[0] not in ("", top[0]) or not any(map(_is_label, top)):
        return False
    if len(set(under_gaps)) < len(under_gaps):
        return False
    later = {cell for each in below for cell in each.cells}
    return all(
        cell not in later
        and (is_ordinal(cell) or number(cell) is None or any(cell in names for names in known))
        for cell in under_gaps
    )


def has_header(job: Job, kind: str, place: str, rows: list[Row], known: Sequence[Known]) -> bool:
    """Weigh the first row against those below it, column by column."""
    head, body = rows[0], [row for row in rows[1:200] if row.cells != rows[0].cells]
    below = {folded(cell) for row in body for cell in row.cells}
    cast = [
        _vote(index, cell, body, below, known) for index, cell in enumerate(head.cells[:_ENOUGH])
    ]
    votes = Counter(cast)
    if "role" in cast[:2] or votes["role"] > votes["name"] // 2:
        return True
    if not votes["name"] and (votes["label"] or votes["stranger"] > votes["number"]):
        return True
    if votes["name"] > votes["label"]:
        return False
    figures = [value for cell in head.cells[1:] if (value := number(cell)) is not None]
    rising = figures == sorted(set(figures)) and len(figures) > 1
    if not votes["name"]:
        if not figures:
            return True
        if not _could_name_columns(kind, head, figures, known):
            return False
        others = {number(cell) for row in body for cell in row.cells[1:]} - {None}
        if rising and 2 * len(others.difference(figures)) >= len(others):
            return True  # the figures below are of another kind
        if rising and (job.request.of(kind, "layout") or job.request.of(kind, "values")):
            job.doubt(place, f"this row is read as the header. If not, give --header-row {kind}=0.")
            return True
    header = reply("it is the header", ("header_row", f"{kind}={head.number}"))
    data = reply("there is no header", ("header_row", f"{kind}=0"))
    job.ask(
        place,
        f"{quote(', '.join(head.cells))} could be the header, or a row like the others.",
        *((header, data) if rising else (data, header)),
        shown_by=kind,
    )
    return rising


def _could_name_columns(kind: str, head: Row, figures: list[float], known: Sequence[Known]) -> bool:
    if kind not in ("doctors", "rankings", "eligibility") or len(set(figures)) < len(figures):
        return False
    if "" in "\0".join(head.cells).strip("\0").split("\0"):
        return False  # a header has no gaps
    if not known:
        return len(figures) > 1 and not any(value % 1 for value in figures)
    cells = [cell for cell in head.cells[1:] if number(cell) is not None]
    counts_up = len(figures) > 1 and all(b == a + 1 for a, b in pairwise(figures))
    return counts_up or any(names.share(cells) > 0.5 for names in known)


def _vote(index: int, cell: str, body: list[Row], below: set[str], known: Sequence[Known]) -> str:
    """`role`, `label` and `stranger` speak for a header, each less than the one before.
    `name`, and less so `number`, speak for a row of data."""
    column = (row.cells[index] for row in body if index < len(row.cells))
    filled = [other for other in column if not is_blank(other)]
    holding = [names for names in known if names.share(filled) > 0.5 or not body]

    def mostly(test: Callable[[str], bool]) -> bool:
        return 2 * sum(map(test, filled)) > len(filled)

    of_numbers = mostly(lambda other: number(other) is not None)
    if is_blank(cell):
        return "label" if filled and not (cell or index) else ""
    if number(cell) is not None:
        if not of_numbers:
            return "label" if filled else ""
        return "stranger" if holding and not any(cell in names for names in holding) else "number"
    if cell in filled and not of_numbers:
        return "name"
    if of_numbers:
        return "role" if _is_label(cell) else "label"
    for test in (is_moment, is_email):
        if mostly(test):
            return "name" if test(cell) else "role"
    if _is_label(cell) and headers.role(cell) in ("doctor", "name", "hospital", "region"):
        return "name" if any(cell in names for names in holding) else "role"
    if any(cell in names for names in holding) or any(
        names.separator([cell]) and (names in holding or names.separator(filled)) for names in known
    ):
        return "name"
    if len(pieces := _pieces(cell)) > 1 and pieces <= {
        p for other in filled for p in _pieces(other)
    }:
        return "name"
    if filled and folded(cell) in below and (not _is_label(cell) or mostly(is_ordinal)):
        return "name"
    if _is_label(cell) and headers.words(cell)[0] not in _ALSO_NAMES:
        return "" if mostly(lambda other: headers.stem(other) == headers.stem(cell)) else "role"
    return "label" if holding and not any(names.resembles(cell) for names in holding) else ""


def _pieces(cell: str) -> set[str]:
    return {piece.strip() for piece in re.split(r"[;,|>]", cell[:2000])} - {""}
