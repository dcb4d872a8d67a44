"""Why a column that went unused looks as if it mattered."""

import re

from floormatch.importing.doubts.unread_names import (
    suspicion_of_namesakes,
    suspicion_of_other_names,
    suspicion_of_repeated_pairs,
)
from floormatch.importing.tables.column import Column, holds_names
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import figure, is_blank, yes_or_no
from floormatch.importing.wording.names import Known
from floormatch.importing.wording.periods import period_in
from floormatch.messages import Message, Setting, Text

_CONSTRAINT = re.compile(
    r"\b(min|max|limit|constrain|quota|requir|prereq|must|only|eligib|restrict|reserv|fixed"
    r"|pre ?(assign|arrang|alloc)|together)"
)

_HEAD_COUNTS = headers.vocabulary("size headcount count anzahl teilnehmerzahl aantal effectif")
_LABELS = headers.vocabulary("id no nr code room floor building period slot term session category")
_STATES = headers.vocabulary("active enabled running cancelled canceled closed status aktiv")


def suspicion(
    table: HeadedTable, column: Column, others: Known | None, people: HeadedTable | None
) -> Text | None:
    """Why an unused column looks like a constraint or a preference, and what to do."""
    request = table.job.request
    if why := _suspicion_of_role(table, column):
        return why
    if headers.is_remark(column.header) or all(map(is_blank, column.sample)):
        return None
    if others and not column.numeric and holds_names(column, others):
        return _suspicion_of_names(table, column, others)
    if people and (why := _suspicion_of_naming(table, column, people)):
        return why
    if table.holds == "doctors" and _could_be_priority(column):
        if request.priority is not None or "priority" in table.uses.values():
            return None
        return Message("it could set the priority. See ", Setting("priority"), ".")
    if column.role == "supervisor" and table.holds == "hospitals" and not request.supervisors:
        return Message(
            "supervisors may have limits. Give them with ", Setting("supervisors", "FILE"), "."
        )
    if why := _suspicion_of_header(table, column):
        return why
    return _suspicion_of_seats(table, column) if table.holds == "hospitals" else None


def _suspicion_of_role(table: HeadedTable, column: Column) -> Text | None:
    """That the request gives the column a role, which nothing then read."""
    for role, _ in table.job.request.columns:
        if column in table.stated(role):
            return f"it was given the role `{role}`, which this table, as it is read, can't have."
    return None


def _suspicion_of_naming(table: HeadedTable, column: Column, people: HeadedTable) -> Text | None:
    """Why the column shows that someone may be missing, or wrongly named."""
    if table is not people:
        return suspicion_of_other_names(column, people)
    if _names_further_doctors(table, column):
        doctor = table.job.noun("doctor")
        return f"it seems to name a further {doctor} in each row, and only the first gets a place."
    return suspicion_of_namesakes(table, column) or suspicion_of_repeated_pairs(table, column)


def _suspicion_of_seats(table: HeadedTable, column: Column) -> Text | None:
    """Why a column of the hospitals' table may bear on their seats."""
    words = headers.words(column.header)
    if column.numeric and not _HEAD_COUNTS.isdisjoint(words) and not headers.telling(words):
        roles = Message(Setting("column", "capacity="), " and floor=")
        return Message("it seems to count people. See ", roles, ".")
    if _could_be_floors(table, column):
        return Message("it could hold floors. If so, give ", *table.giving("floor", [column]), ".")
    if not _STATES.isdisjoint(words) and len(set(column.cells)) > 1:
        return f"it may say which run, and every {table.job.noun('hospital')} has been given seats."
    is_timed = period_in(column.header) or headers.ordinal(column.header) is not None
    if is_timed and all(yes_or_no(cell) is not None for cell in column.sample):
        return Message("it may say when each runs. See ", Setting("column", "period="), ".")
    if _holds_counts(column):
        return "its figures may count seats, and no limit comes of them."
    return None


def _holds_counts(column: Column) -> bool:
    """Whether the column holds small whole numbers that recur, and that its header doesn't explain.

    A table of hospitals is there for its limits, so few such columns in it are beside the point.
    """
    words = headers.words(column.header)
    if column.role or any(map(headers.is_measure, words)) or not _LABELS.isdisjoint(words):
        return False
    are_small = all(cell.isdecimal() and len(cell) < 3 for cell in column.sample)
    return are_small and len(set(column.sample)) < len(column.sample)


def _suspicion_of_names(table: HeadedTable, column: Column, others: Known) -> Text:
    """What a column that names the other side may be for."""
    if table.holds != "doctors":
        return Message(f"it names {others.noun}s. See ", Setting("rankings"), ".")
    if column.is_a_refusal:
        return Message(
            "it seems to name where not to go. If so, give ", *table.giving("veto", [column]), "."
        )
    return Message("it names hospitals. See ", Setting("column", "choice="), ", veto= and fixed=.")


def _suspicion_of_header(table: HeadedTable, column: Column) -> str | None:
    """What the header suggests, or that a well-filled column has none."""
    text = " ".join(headers.words(column.header))
    refusing = headers.refuses(column.header) and not text.startswith("no ")  # `No. of siblings`
    stem = headers.role(" ".join(headers.stem(column.header)))  # `Project 1`, `Points 1`
    serial = table.holds == "doctors" and stem in ("hospital", "scores") and not column.role
    if refusing or serial or headers.speaks_of_choice(column.header):
        return "it looks like a preference."
    if _CONSTRAINT.search(text) or headers.asks_for_company(text) or headers.bound(column.header):
        return "it looks like a constraint."
    choices = [own.index for own, use in table.uses.items() if use == "choice"]
    is_among_choices = min(choices, default=0) < column.index < max(choices, default=0)
    is_well_filled = 2 * len(column.sample) > len(table.rows) and column.index > 0
    if not column.header and (is_well_filled or is_among_choices):
        return "it has no header to say what it is."
    return None


def _names_further_doctors(table: HeadedTable, column: Column) -> bool:
    """Whether the column is `Student 2` beside `Student 1`, or is bare and has ids like theirs."""
    naming = table.used_as("doctor")
    if not column.header:
        return any(_holds_ids_like(column, own) for own in naming)
    stem = headers.stem(column.header)
    is_numbered = bool(stem) and headers.ordinal(column.header) is not None
    return is_numbered and any(headers.stem(own.header) == stem for own in naming)


def _holds_ids_like(column: Column, naming: Column) -> bool:
    """Whether most of the column's different cells have the form of the ids that name the rows."""
    forms = {re.sub(r"[0-9]", "0", cell) for cell in naming.sample if re.search("[0-9]{3}", cell)}
    own = set(column.sample)
    return 2 * sum(re.sub(r"[0-9]", "0", cell) in forms for cell in own) > len(own)


def _could_be_priority(column: Column) -> bool:
    if column.role not in ("ranks", "scores"):
        return False
    return column.numeric or headers.words(column.header) == ("priority",)


def _could_be_floors(table: HeadedTable, column: Column) -> bool:
    """Whether no floors were read, and the column's figures never pass the capacities."""
    by_use = {use: own for own, use in table.uses.items()}
    if column.role or not column.numeric or "floor" in by_use or "capacity" not in by_use:
        return False
    pairs = zip(column.cells, by_use["capacity"].cells, strict=True)
    measured = any(map(headers.is_measure, headers.words(column.header)))
    return not measured and all((figure(own) or 0) <= (figure(most) or 0) for own, most in pairs)
