"""The account of a table: each cell that holds anything is used, repaired or listed as unused."""

import re

from floormatch.errors import count, listing
from floormatch.importing.dialogue.uses import ColumnUse, TableUse
from floormatch.importing.doubts.unread_preferences import doubt_unread_preferences
from floormatch.importing.doubts.unread_rules import doubt_unread_rules
from floormatch.importing.tables.cell_types import doubtful_formulas
from floormatch.importing.tables.column import Column, holds_names
from floormatch.importing.tables.headed import HeadedTable, report_flaws
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import figure, is_blank
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting, Text

_CONSTRAINT = re.compile(
    r"\b(min|max|limit|quota|requir|prereq|must|only|eligib|restrict|reserv|fixed"
    r"|pre ?(assign|arrang|alloc)|together)"
)

_HEAD_COUNTS = headers.vocabulary("size headcount count anzahl teilnehmerzahl aantal effectif")
_STATES = headers.vocabulary("active enabled running cancelled canceled closed status aktiv")


def account_for(table: HeadedTable, others: Known | None, every_table: list[HeadedTable]) -> None:
    """Record how a table was read, and what went unused, once every step has had its columns.

    `others` are the names whose presence makes a column look like a preference. `every_table`
    holds this one too.
    """
    report_flaws(table, table.uses)
    _doubt_unseen(table)
    twins = [other for other in every_table if other.name == table.name]
    if table is twins[0]:  # a file that serves as two tables is accounted for once
        people = next((other for other in every_table if other.holds == "doctors"), None)
        _list_unused(table, others, twins, people)
        _doubt_double_use(twins)
    uses = [ColumnUse(c.letter, c.header, table.uses.get(c, "unused")) for c in table.all_columns]
    origin = [f"it is an export of {table.export.tool}"] if table.export.tool else []
    evidence = (*origin, *table.evidence)
    table.job.tables.append(
        TableUse(
            table.holds,
            table.name,
            table.header_row,
            tuple(uses),
            table.layout,
            table.values,
            evidence,
        )
    )


def _doubt_unseen(table: HeadedTable) -> None:
    """Doubt what the user may not know of: hidden cells, uncomputed formulas, unfinished forms."""
    job, raw = table.job, table.raw
    if hidden := sorted(raw.hidden_rows.intersection(table.rows)):
        rows = f"row {hidden[0]} is" if len(hidden) == 1 else f"rows {listing(hidden)} are"
        job.doubt(table.name, f"{rows} hidden, but read. Delete what shouldn't count.")
    if unseen := [c for c in table.uses if any(c.index in span for span in raw.hidden_columns)]:
        job.doubt(
            table.name,
            Message(f"hidden, but read: {listing(unseen)}. See ", Setting("ignore_column"), "."),
        )
    if doubt := raw.doubt_of_formulas(doubtful_formulas(table, table.uses)):
        job.warn(doubt)
    read = set(table.rows)
    if unfinished := [row for row in table.export.unfinished if row in read][:1000]:
        what = count(len(unfinished), "unfinished response")
        job.doubt(table.name, f"{what} read, in row {listing(unfinished)}.")


def _doubt_double_use(twins: list[HeadedTable]) -> None:
    """Doubt a column of a file that one table reads as a bound, and another as preferences."""
    uses = [(column, use) for twin in twins for column, use in twin.uses.items()]
    bounds = {column.index: use for column, use in uses if use in ("capacity", "floor")}
    for column, use in uses:
        if use == "choice" and column.index in bounds:
            cause = f"{column} is read as the {bounds[column.index]}, and as preferences too. "
            mend = Message("Name the preferences with ", Setting("column", "choice=C-K"), ".")
            twins[0].job.doubt(twins[0].name, cause + mend)


def _list_unused(
    table: HeadedTable, others: Known | None, twins: list[HeadedTable], people: HeadedTable | None
) -> None:
    """Name the unused columns, and doubt those that look as if they mattered."""
    taken = {column.index for twin in twins for column in twin.uses}
    unused = [column for column in table.all_columns if column.index not in taken and column.sample]
    if unused:
        named = [*unused[:6], *(column.letter for column in unused[6:])]
        table.job.understood.append(f"{table.name}: not used: {listing(named, 200)}.")
    open_to_doubt = [column for column in unused if column in table.columns]
    doubted = doubt_unread_rules(table, open_to_doubt, people)
    if table is people:
        doubted |= doubt_unread_preferences(table, [c for c in open_to_doubt if c not in doubted])
    suspects: dict[Text, list[Column]] = {}
    for column in open_to_doubt:
        if column not in doubted and (why := _suspicion(table, column, others)):
            suspects.setdefault(why, []).append(column)
    for why, columns in suspects.items():
        table.job.doubt(table.name, Message(f"not used: {listing(columns, 4)}. But ", why))


def _suspicion(table: HeadedTable, column: Column, others: Known | None) -> Text | None:
    """Why an unused column looks like a constraint or a preference, and what to do."""
    request = table.job.request
    if column in table.stated("choice"):
        return f"it was named as a choice, and the layout `{table.layout}` can't read it."
    if headers.is_remark(column.header) or all(map(is_blank, column.sample)):
        return None
    if others and not column.numeric and holds_names(column, others):
        return _suspicion_of_names(table, column, others)
    if table.holds == "doctors" and _could_be_priority(column):
        if request.priority is not None or "priority" in table.uses.values():
            return None
        return Message("it could set the priority. See ", Setting("priority"), ".")
    if column.role == "supervisor" and table.holds == "hospitals" and not request.supervisors:
        return Message(
            "supervisors may have limits. Give them with ", Setting("supervisors", "FILE"), "."
        )
    if table.holds == "doctors" and _names_further_doctors(table, column):
        doctor = table.job.noun("doctor")
        return f"it seems to name a further {doctor} in each row, and only the first gets a place."
    if why := _suspicion_of_header(table, column):
        return why
    return _suspicion_of_seats(table, column) if table.holds == "hospitals" else None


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
    return None


def _suspicion_of_names(table: HeadedTable, column: Column, others: Known) -> Text:
    """What a column that names the other side may be for."""
    if table.holds != "doctors":
        return Message(f"it names {others.noun}s. See ", Setting("rankings"), ".")
    if headers.refuses(column.header):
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
    if not column.header and 2 * len(column.sample) > len(table.rows) and column.index > 0:
        return "it has no header to say what it is."
    return None


def _names_further_doctors(table: HeadedTable, column: Column) -> bool:
    """Whether the column is `Student 2`, where `Student 1` names the doctors."""
    stem = headers.stem(column.header)
    naming = [own for own, use in table.uses.items() if use == "doctor"]
    is_numbered = bool(stem) and headers.ordinal(column.header) is not None
    return is_numbered and any(headers.stem(own.header) == stem for own in naming)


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
