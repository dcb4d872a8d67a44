"""The layouts `matrix` and `transposed`: a figure or a word for each owner and target."""

from collections.abc import Iterator
from dataclasses import replace

from floormatch.errors import listing
from floormatch.importing.recognising.layouts.matrix_columns import Grid, MatrixColumns
from floormatch.importing.recognising.layouts.odd_ones import doubts_of_rows
from floormatch.importing.recognising.layouts.pairs import as_pairs
from floormatch.importing.recognising.layouts.survey import Survey
from floormatch.importing.recognising.reading import Evidence, Reading
from floormatch.importing.tables.column import Column, span
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting


def as_matrix(survey: Survey) -> Reading | None:
    """The reading with a row for each owner, if the table can be read that way."""
    table, side = survey.table, survey.side
    unchecked = side.targets is None and bool(survey.names) and not survey.stated
    if unchecked and (table.columns[0].role == side.target or as_pairs(survey)):
        return None
    evidence = Evidence()
    wording, grid = MatrixColumns(survey, evidence).among(survey.free, side.targets)
    reading = survey.by_rows("matrix", list(grid), evidence)
    if reading is None:
        return None
    unsaid = unchecked and not (survey.names[0].role or wording)
    if unsaid and (len(grid) > len(table.rows) or not survey.names[0].header):
        cause = "each row is read as a doctor. If each column is one, give "
        evidence.doubts.append(Message(cause, Setting("doctors_layout", "transposed"), "."))
    if _are_figures(survey.names, grid) and not table.stated(side.owner):
        whole = f"choice={survey.names[0].letter}-{list(grid)[-1].letter}"
        cause = f"{survey.names[0]} is read as names, but holds figures like the rest. If it is a "
        evidence.doubts.append(
            Message(cause, f"{side.target}, give ", Setting("column", whole), ".")
        )
    if side.owners is None:
        evidence.doubts += doubts_of_rows(table, side, list(grid))
    targets = side.targets or Known(table.job, side.target, grid.values(), is_open=True)
    return replace(reading, subjects=grid, wording=wording, targets=targets)


def _are_figures(names: list[Column], grid: Grid) -> bool:
    """Whether the names are one column of figures that repeat, and recur in the grid."""
    if len(names) != 1 or not names[0].numeric or names[0].role:
        return False
    own = set(names[0].sample)
    recurring = own.intersection(cell for column in grid for cell in column.sample)
    return len(own) < len(names[0].sample) and 2 * len(recurring) > len(own)


def as_transposed(survey: Survey) -> Reading | None:
    """The reading with a column for each owner, if the table can be read that way."""
    table, side = survey.table, survey.side
    free = [*table.stated(side.target), *table.free()]
    if not free:
        return None
    if not table.header_row:
        return _transposed_without_header(survey, free) if survey.stated else None
    if all(column.numeric for column in free[:-1]) and not free[-1].numeric:
        free = [free[-1], *free[:-1]]  # the names stand last
    naming = _column_of_targets(survey, free)
    if naming is None:
        return None
    rest = free[free.index(naming) + 1 :]
    evidence = Evidence()
    wording, grid = MatrixColumns(survey, evidence).among(rest, side.owners, of_targets=False)
    if not grid:
        return None
    names = _without_headings(naming, rest, grid)
    targets = side.targets or Known(table.job, side.target, names, is_open=True)
    return Reading("transposed", [naming], list(grid), targets, grid, wording, evidence=evidence)


def _transposed_without_header(survey: Survey, free: list[Column]) -> Reading | None:
    """The reading in which each column of figures is an owner, who is named after it.

    Where no column names the targets either, the rows follow their table, or are numbered.
    """
    table, side = survey.table, survey.side
    numbers = [str(number) for number in range(1, len(table.rows) + 1)]
    first = free[0]
    has_names = first in table.stated(side.target) or not first.numeric or first.cells == numbers
    naming = [first] if has_names else []
    columns = [column for column in free if column.numeric and column not in naming]
    owners = [str(column) for column in columns] if side.owners is None else list(side.owners)
    targets = side.targets or Known(
        table.job, side.target, filter(None, first.cells) if naming else numbers, is_open=True
    )
    if not columns or len(owners) != len(columns) or not (naming or len(targets) == len(numbers)):
        return None
    evidence = Evidence()
    if side.owners is not None:
        evidence.doubts.append(
            f"with no header, {span(columns)} are taken for {listing(owners, 3)}, in that order."
        )
    if not naming:
        evidence.doubts.append(
            f"the rows are taken for {listing(list(targets), 3)}, in that order."
        )
    grid = dict(zip(columns, owners, strict=True))
    return Reading("transposed", naming, columns, targets, grid, evidence=evidence)


def _column_of_targets(survey: Survey, free: list[Column]) -> Column | None:
    """The column, among the first three, that names the target of each row."""
    side, first = survey.side, free[0]
    if side.targets is not None:
        for column in free[:3]:
            could_name = column.role != side.owner and (column is first or not column.numeric)
            if could_name and side.targets.share(column.sample) > 0.5:
                return column
    elif first.role == side.target or survey.table.stated(side.target):
        return first
    return first if survey.stated else None


def _without_headings(naming: Column, rest: list[Column], grid: Grid) -> Iterator[str]:
    """The names in a column. A row with nothing else, where others have more, is a heading."""
    full = [c for c in rest if c not in grid and 4 * c.cells.count("") < len(c.cells)]
    for index, cell in enumerate(naming.cells):
        if cell and (not full or any(column.cells[index] for column in (*full, *grid))):
            yield cell
