"""Columns that are headed by how much their names are liked: `Love` and `Fine`, or `Rating 3`."""

from floormatch.importing.tables.column import Column
from floormatch.importing.wording import headers, legends
from floormatch.importing.wording.cells import parts_of
from floormatch.importing.wording.liking import REFUSED, merit


def _grade_of(column: Column) -> int | None:
    """How much liking a short header shows, if the column holds text."""
    is_short = len(headers.words(column.header)) <= 3
    if column.numeric or not is_short or headers.ordinal(column.header) is not None:
        return None
    return merit(column.header.casefold())


def graded_columns(columns: list[Column]) -> list[Column]:
    """The columns with a grade each, the best first; none unless they are neighbours and a scale.

    A scale has two grades above a refusal, and no grade twice. Its columns draw on the same names.
    """
    grades = {column: grade for column in columns if (grade := _grade_of(column)) is not None}
    indices = [column.index for column in grades]
    distinct = set(grades.values())
    is_scale = len(distinct - {REFUSED}) > 1 and len(distinct) == len(grades)
    if not is_scale or max(indices) - min(indices) >= len(grades):
        return []
    names = [{part for cell in column.sample for part in parts_of(cell)} for column in grades]
    if 4 * len(set().union(*names)) > 3 * sum(map(len, names)):
        return []
    return sorted(grades, key=lambda column: -grades[column])


def is_rating(column: Column) -> bool:
    """Whether the header is a score, as `Rating 3` is, so that a higher number may be better."""
    is_numbered = headers.ordinal(column.header) is not None
    said = legends.said(" ".join(headers.stem(column.header)))
    return is_numbered and said == "scores" and not headers.speaks_of_choice(column.header)
