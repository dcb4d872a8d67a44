"""Which columns hold capacities, floors and ceilings."""

from floormatch.errors import listing, quote
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, is_unlimited, number, size_range
from floormatch.messages import Message, Setting


def counts_people(column: Column) -> bool:
    """Whether its cells could be numbers of doctors."""
    cells = [cell for cell in column.sample if not is_blank(cell)]
    counts = sum(is_unlimited(c) or (size_range(c) or number(c)) is not None for c in cells)
    return 2 * counts >= len(cells)


def bound_column(table: HeadedTable, role: str, *headed: str) -> Column | None:
    """The column for a role, now in use. Its header has that role, or one of `headed`."""
    if stated := [column for own in (role, *headed) for column in table.stated(own)]:
        table.use(role, stated[0])
        return stated[0]
    found = _candidates(table, (role, *headed))
    if not found:
        return None
    column, place = found[0], table.place(table.header_row)
    qualifiers = headers.qualifiers(column.header)
    if qualifiers and ("floor" in role or len(found) > 1 or any(map(_rules_out, qualifiers))):
        _ask_if_bound(table, role, column, qualifiers[0])
        table.columns = [other for other in table.columns if other is not column]
        return bound_column(table, role, *headed)
    if qualifiers:
        table.job.doubt(
            place,
            Message(
                f"{column} is read as the {role}. If it isn't, give ", Setting("ignore_column"), "."
            ),
        )
    elif len(found) > 1:
        replies = [reply("", *table.giving(role, [each])) for each in found[:6]]
        table.job.ask(place, f"{listing(found)} could each be the {role}.", *replies)
    table.use(role, column)
    _ask_if_merged(table, role, column)
    return column


def _candidates(table: HeadedTable, roles: tuple[str, ...]) -> list[Column]:
    """The best columns headed as one of the roles: counts under plain headers, if there are any."""
    headed = [column for column in table.free() if column.role in roles]
    plain = [column for column in headed if not headers.qualifiers(column.header)]
    return (
        [column for column in plain if counts_people(column)]
        or [column for column in headed if column.sample and counts_people(column)]
        or plain
    )


def _ask_if_bound(table: HeadedTable, role: str, column: Column, qualifier: str) -> None:
    """Ask whether a column such as `Minimum grade` counts doctors.

    To drop the column is proposed only if a known word, such as `grade`, speaks for that.
    """
    example = next((cell for cell in column.sample if number(cell)), column.sample[0])
    table.job.ask(
        table.place(table.header_row),
        f"{column} may not count doctors, since it says {quote(qualifier)}.",
        reply(f"it is no {role}", *table.ignoring([column])),
        reply(f"it is the {role}, such as {example}", *table.giving(role, [column])),
        is_likely=any(map(_rules_out, headers.qualifiers(column.header))),
    )


def _rules_out(word: str) -> bool:
    """Whether the word shows that a bound is on something other than doctors."""
    return headers.is_measure(word) or headers.word_role(word) == "hospital"


def _ask_if_merged(table: HeadedTable, role: str, column: Column) -> None:
    """Ask whether a cell merged across several hospitals is for each, or for all together."""
    rows = [row for row in table.rows if (row, column.index) in table.raw.merged]
    if rows and table.holds == "hospitals" and role in ("capacity", "floor"):
        replies = [reply("for each", *table.giving(role, [column]))]
        if table.with_role("region", "supervisor"):
            shared = "region floor" if role == "floor" else "region ceiling"
            replies.append(reply("for their region in all", *table.giving(shared, [column])))
        table.job.ask(
            table.place(rows[0], column),
            f"one {role} is merged across several hospitals. If they share it, make them a region.",
            *replies,
        )
