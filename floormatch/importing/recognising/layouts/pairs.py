"""The layout `pairs`: a row for each owner and target, perhaps with a rank or a score."""

from floormatch.errors import listing
from floormatch.importing.recognising.layouts.one_cell import as_list
from floormatch.importing.recognising.layouts.survey import Survey
from floormatch.importing.recognising.name_columns import repeats_in, tells_apart
from floormatch.importing.recognising.reading import Evidence, Reading
from floormatch.importing.tables.column import Column
from floormatch.importing.wording import headers
from floormatch.importing.wording.liking import are_values
from floormatch.messages import Message


def as_pairs(survey: Survey) -> Reading | None:
    """The reading as a row for each pair, if the table can be read that way."""
    holding = _target_columns(survey)
    if not survey.names or not holding:
        return None
    column = holding[0]
    if not survey.stated and (len(holding) > 1 or not _looks_like_pairs(survey, column)):
        return None
    evidence = Evidence()
    figures = _ordering_columns(survey, column)
    if len(figures) > 1:
        cause = f"{listing(figures)} could each order the pairs."
        evidence.questions.append(survey.which_one(figures, cause, described=False))
    ordering = figures[0] if figures else None
    if ordering and ordering in survey.chosen:
        cause = f"{ordering} was named as the choice, and is read as the order of {column}. "
        naming = survey.table.giving(survey.side.target, [ordering])
        mend = Message(f"If it names the {survey.side.target}s, give ", *naming, " instead.")
        evidence.doubts.append(cause + mend)
    return Reading(
        "pairs", survey.names, [column], survey.targets, figure=ordering, evidence=evidence
    )


def _target_columns(survey: Survey) -> list[Column]:
    """The columns that could name the target of each pair."""
    headed = survey.table.with_role(survey.side.target)
    holding = [column for column in headed if column not in survey.names] or survey.holding
    if not survey.table.header_row and len(holding) == len(survey.free) == 2:
        return holding[:1]  # ranks may look like numbered hospitals
    return holding


def _looks_like_pairs(survey: Survey, column: Column) -> bool:
    """Whether owners repeat down the rows, and this column alone names targets."""
    naming = survey.names[0]
    unheaded = naming.numeric and not naming.role and naming.index > column.index
    if unheaded and len(survey.free) > 2:
        return False  # these are the first figures of a matrix
    if tells_apart(survey.names) or headers.names_a_choice(column.header):
        return False
    if any(other is not column and not other.numeric for other in survey.holding):
        return False
    return survey.holds_targets(column) and not as_list(survey)


def _ordering_columns(survey: Survey, targets: Column) -> list[Column]:
    """The columns that could order the pairs: stated, headed so, of figures, or of words."""
    others = [column for column in survey.free if column is not targets]
    figures = [column for column in others if column.numeric and column.sample]
    return (
        survey.table.stated("figure")
        or [column for column in figures if column.role in ("ranks", "scores")]
        or figures
        or [column for column in others if _words_the_pairs(survey, column)]
        or [column for column in survey.table.free() if _scores_the_pairs(survey, column)]
    )


def _scores_the_pairs(survey: Survey, column: Column) -> bool:
    """Whether the column is headed as ranks or scores, and differs among one owner's rows."""
    if column.role not in ("ranks", "scores") or not column.numeric:
        return False
    return repeats_in([*survey.names, column]) < repeats_in(survey.names)


def _words_the_pairs(survey: Survey, column: Column) -> bool:
    """Whether the column says in words, such as `high` and `no`, how much each pair is wanted."""
    meant = len(survey.free) == 2 or headers.speaks_of_choice(column.header)
    return meant and len(set(column.sample)) > 1 and are_values(column.sample)
