"""The layout `list`: a row for each owner, with the whole list in one cell."""

from dataclasses import replace

from floormatch.errors import listing
from floormatch.importing.recognising.layouts.survey import Survey
from floormatch.importing.recognising.reading import Evidence, Reading
from floormatch.importing.tables.column import Column
from floormatch.importing.wording import headers


def as_list(survey: Survey) -> Reading | None:
    """The reading as a list in one cell, if the table can be read that way."""
    lists = _columns_of_lists(survey)
    if not survey.stated and _has_single_choices(survey, lists):
        return None
    candidates = survey.holding if survey.stated and not lists else lists
    evidence = Evidence()
    reading = survey.by_rows("list", candidates[:1], evidence)
    if reading is None:
        return None
    column = candidates[0]
    rivals = [c for c in lists if c.role == column.role and not headers.refuses(c.header)]
    if len(rivals) > 1:
        cause = f"{listing(rivals)} each hold a list. Which is meant?"
        evidence.questions.append(survey.which_one(rivals, cause, described=True))
    elif headers.refuses(column.header):
        evidence.doubts.append(f"{column} seems to ask what is not wanted, but is the list.")
    return replace(reading, separator=survey.targets.separator(column.sample) or ";")


def _columns_of_lists(survey: Survey) -> list[Column]:
    """The columns whose cells hold several targets, the likeliest first.

    A column of remarks counts only where no other column names targets.
    """
    lists = [
        column
        for column in survey.free
        if (not column.numeric or column.role == "list" or not survey.table.header_row)
        and survey.targets.separator(column.sample)
    ]
    without_remarks = [column for column in lists if not headers.is_remark(column.header)]
    if without_remarks or survey.holding:
        lists = without_remarks
    return sorted(lists, key=lambda column: (headers.refuses(column.header), column.role != "list"))


def _has_single_choices(survey: Survey, lists: list[Column]) -> bool:
    """Whether several columns hold one target a cell, or one is headed as a numbered choice."""
    single = [column for column in survey.holding if column not in lists]
    return len(single) > 1 or any(headers.names_a_choice(c.header) for c in survey.holding)
