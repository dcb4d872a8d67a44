"""The layout `choices`: a row for each owner, and a column for each choice."""

from floormatch.importing.recognising.layouts.choice_columns import ChoiceColumns
from floormatch.importing.recognising.layouts.one_cell import as_list
from floormatch.importing.recognising.layouts.pairs import as_pairs
from floormatch.importing.recognising.layouts.split_names import doubts_of_split_names
from floormatch.importing.recognising.layouts.survey import Survey
from floormatch.importing.recognising.name_columns import questions_if_paired
from floormatch.importing.recognising.reading import Evidence, Reading
from floormatch.importing.tables.column import Column
from floormatch.importing.wording import headers


def as_choices(survey: Survey) -> Reading | None:
    """The reading as a series of choices, if the table can be read that way."""
    if not survey.stated and (as_list(survey) or as_pairs(survey) or _is_transposed(survey)):
        return None
    evidence = Evidence()
    if survey.chosen:
        if not (survey.stated or survey.holding):
            return None
        return _reading(survey, survey.chosen, evidence)
    series = ChoiceColumns(survey.table, survey.side, survey.targets, evidence)
    columns = series.among(survey.free, survey.holding)
    if not columns or not (survey.stated or _look_like_choices(survey, columns)):
        return None
    if len(columns) == 1 and survey.side.owners is None:
        evidence.questions += questions_if_paired(
            survey.table, survey.side, survey.names, columns[0]
        )
    return _reading(survey, columns, evidence)


def _reading(survey: Survey, columns: list[Column], evidence: Evidence) -> Reading | None:
    """The reading of these columns as choices. Names that no table lists may be only halves."""
    if survey.side.targets is None:
        evidence.doubts += doubts_of_split_names(survey.table, columns, survey.side.target)
    return survey.by_rows("choices", columns, evidence)


def _is_transposed(survey: Survey) -> bool:
    """Whether targets stand first, so that the figures taken for names are a matrix's."""
    unheaded = any(column.role is None and column.numeric for column in survey.names)
    return unheaded and survey.table.columns[0] in survey.holding


def _look_like_choices(survey: Survey, columns: list[Column]) -> bool:
    """Whether the columns pass for choices, where the request doesn't say that they are."""
    if not any(column.is_a_choice for column in columns):
        if columns[0].numeric and (headers.ordinal(columns[0].header) or 0) > 1:
            return False  # choices count from 1
        if _repeats_are_figures(columns):
            return False
    numbered = all(headers.ordinal(c.header) is not None or not c.header for c in columns)
    if not (survey.names or numbered):
        return False
    cells = [cell for column in columns for cell in column.sample[:10]]
    return not cells or bool(survey.holding) or any(map(survey.targets.resembles, cells))


def _repeats_are_figures(columns: list[Column]) -> bool:
    """Whether most rows repeat numbers many times, as ratings do, whatever hospitals they name."""
    rows = zip(*(column.cells[:100] for column in columns), strict=True)
    lists = [[cell for cell in row if cell] for row in rows]
    distinct = sum(len(set(own)) for own in lists)
    filled = sum(map(len, lists))
    return all(column.numeric for column in columns) and 0 < 2 * distinct <= filled
