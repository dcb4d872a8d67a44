"""The layout `list`: a row for each owner, with the whole list in one cell."""

from dataclasses import replace

from floormatch.errors import listing
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.recognising.grades import graded_columns, is_rating
from floormatch.importing.recognising.layouts.survey import Survey
from floormatch.importing.recognising.reading import Evidence, Reading
from floormatch.importing.tables.column import Column
from floormatch.importing.wording import headers
from floormatch.messages import Setting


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
        question = survey.which_one(rivals, cause, described=True)
        as_ties = reply(
            "all: each is one tie, and the leftmost is the best",
            Setting(survey.side.layout_setting, "choices"),
            *survey.table.giving("choice", rivals),
        )
        evidence.questions.append(replace(question, replies=[*question.replies, as_ties]))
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
    """Whether several columns hold one target a cell, or the headers make them choices."""
    holding = survey.holding
    single = [column for column in holding if column not in lists]
    if len(single) > 1 or any(headers.names_a_choice(column.header) for column in holding):
        return True
    return bool(graded_columns(holding)) or sum(map(is_rating, holding)) > 1
