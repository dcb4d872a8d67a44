"""The layout `columns`: a column for each owner, with the choices running down."""

from floormatch.importing.recognising.layouts.survey import Survey
from floormatch.importing.recognising.reading import Reading
from floormatch.importing.tables.column import Column
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import figure


def as_columns(survey: Survey) -> Reading | None:
    """The reading as a list in each column, if the table can be read that way."""
    targets, owners = survey.targets, survey.side.owners
    columns = survey.table.free()
    if columns and _first_numbers_the_rows(columns):
        columns = columns[1:]
    columns = [column for column in columns if not headers.is_remark(column.header)]
    if owners is not None:  # other remarks name neither side
        columns = [c for c in columns if c.header in owners or targets.share(c.sample)]
    if columns and (survey.stated or _look_like_lists(survey, columns)):
        return Reading("columns", [], columns, targets)
    return None


def _first_numbers_the_rows(columns: list[Column]) -> bool:
    """Whether the first column counts upwards, under a header that sets it apart."""
    first = columns[0]
    figures = [figure(cell) for cell in first.sample]
    if figures != sorted(set(filter(None, figures))):
        return False
    own, *others = [headers.stem(column.header) for column in columns]
    apart = len(others) > 1 and len(set(others)) == 1 and own not in others
    return first.role == "ranks" or not first.header or apart


def _look_like_lists(survey: Survey, columns: list[Column]) -> bool:
    """Whether the cells are mostly targets, and the headers could be their owners."""
    targets, side = survey.targets, survey.side
    filled = [column for column in columns if column.sample]
    if not filled or targets.share(filled[0].sample) < 0.5:
        return False
    if targets.share(cell for column in filled for cell in column.sample) <= 0.5:
        return False
    if any(c.role in (side.owner, "name") or headers.names_a_choice(c.header) for c in columns):
        return False
    return side.owners is None or side.owners.share(column.header for column in columns) > 0.5
