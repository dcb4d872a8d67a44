"""The account of a table: each cell that holds anything is used, repaired or listed as unused."""

from floormatch.errors import count, listing
from floormatch.importing.dialogue.uses import ColumnUse, TableUse
from floormatch.importing.doubts.suspicions import suspicion
from floormatch.importing.doubts.unread_names import doubt_repeated_names
from floormatch.importing.doubts.unread_preferences import doubt_unread_preferences
from floormatch.importing.doubts.unread_rules import doubt_unread_rules
from floormatch.importing.tables.cell_types import doubtful_formulas
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable, report_flaws
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting, Text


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
            mend = Message(
                "Name the preferences with ", Setting("column", "choice=FIRST-LAST"), "."
            )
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
        doubt_repeated_names(table)
        doubted |= doubt_unread_preferences(table, [c for c in open_to_doubt if c not in doubted])
    suspects: dict[Text, list[Column]] = {}
    for column in open_to_doubt:
        if column not in doubted and (why := suspicion(table, column, others, people)):
            suspects.setdefault(why, []).append(column)
    for why, columns in suspects.items():
        table.job.doubt(table.name, Message(f"not used: {listing(columns, 4)}. But ", why))
