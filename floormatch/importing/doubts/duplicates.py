"""Names that come twice: a form that was sent again, or two people with one name."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.questions import Reply, reply
from floormatch.importing.recognising.name_columns import repeats_in
from floormatch.importing.recognising.reading import Side
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, is_email, is_moment, number
from floormatch.messages import Message, Setting


class Repeat(NamedTuple):
    """A name that comes again."""

    name: str
    place: str
    earlier_place: str
    rows: tuple[int, ...]
    """The indices of the two rows; none if the owners have columns."""
    loses_list: bool
    """Whether the response that stays is empty, and the one that goes is not."""


def ask_of_duplicates(
    table: HeadedTable, side: Side, names: list[Column], repeats: list[Repeat], total: int
) -> None:
    """Ask which row to keep, or which other columns name the owners. `total` counts all rows."""
    job, first = table.job, repeats[0]
    if job.request.duplicates == "all":  # which can't serve, since another table lists the owners
        job.fault(first.place, f"{quote(first.name)} is also at {first.earlier_place}. Keep one.")
        return
    if job.request.duplicates:
        _doubt_dropping(table, side, names, repeats, total)
        return
    cause = f"{quote(first.name)} answered before, at {first.earlier_place}."
    if len(repeats) > 1:
        cause += f" In all, {len(repeats):,} rows repeat a name."
    replies, is_likely = _replies(table, side, names, repeats, total)
    if replies:
        job.ask(first.place, cause, *replies, is_likely=is_likely)
    else:
        job.fault(first.place, Message(cause, _mend_of_repeats(table, side)))


def _are_most(repeats: list[Repeat], total: int) -> bool:
    return len(repeats) > 1 and 2 * len(repeats) >= total


def _naming(side: Side) -> Setting:
    return Setting("column", f"{side.owner}=HEADER")


def _doubt_dropping(
    table: HeadedTable, side: Side, names: list[Column], repeats: list[Repeat], total: int
) -> None:
    """Doubt the request to keep one row of each, if that loses a list or most of the rows."""
    if emptied := [quote(repeat.name) for repeat in repeats if repeat.loses_list]:
        cause = f" keeps an empty response of {listing(emptied, 4)}, and drops one with a list."
        table.job.doubt(table.name, Message(Setting("duplicates"), cause))
    if _are_most(repeats, total):
        cause = f" drops {len(repeats):,} of {total:,} rows."
        mend = f" If {listing(names)} doesn't name the {side.owner}s, give "
        table.job.doubt(table.name, Message(Setting("duplicates"), cause, mend, _naming(side), "."))


def _replies(
    table: HeadedTable, side: Side, names: list[Column], repeats: list[Repeat], total: int
) -> tuple[list[Reply], bool]:
    """The replies, the likeliest first, and whether that one may be proposed."""
    ways = _ways_to_name(table, side, names, len(repeats)) if names and not side.owners else []
    naming = [_naming_reply(table, side, way) for way in ways]
    tells_apart = bool(ways) and _identifies(ways[0], len(repeats))
    if _are_most(repeats, total):
        return naming, tells_apart
    dropping = [
        reply(f"keep the {which} row of each", Setting("duplicates", which))
        for which in ("last", "first")
    ]
    keeping = [reply("keep every row, and number the namesakes", Setting("duplicates", "all"))]
    are_one = _are_one_person(table, names, repeats)
    if not (side.owners or are_one):
        return naming + keeping + dropping, tells_apart
    loses_little = len(repeats) <= max(2, total / 5) and not any(r.loses_list for r in repeats)
    return dropping + naming + ([] if side.owners else keeping), are_one and loses_little


def _mend_of_repeats(table: HeadedTable, side: Side) -> Message:
    """What to do where most rows repeat a name, and no column tells them apart."""
    mend = Message(f" Give each {side.owner} one row, or name them with ", _naming(side), ".")
    if side.owners or table.stated(side.owner):
        return mend
    anonymous = f" If the table is anonymous, and each row is one {side.owner}, give "
    return Message(mend, anonymous, Setting("duplicates", "all"), ".")


def doubt_later_rows(table: HeadedTable, rows: Mapping[str, Sequence[int]]) -> None:
    """Doubt each column that is read from a doctor's first row, and that differs in a later one.

    `rows` holds the indices of each doctor's rows, in a table with a row for each pair. Each cell
    that differs is listed as a repair.
    """
    for column, use in table.uses.items():
        if use in ("doctor", "choice", "figure", "joined"):
            continue
        differing = [
            (name, first, index)
            for name, (first, *later) in rows.items()
            for index in later
            if not is_blank(column.cells[index])
            and folded(column.cells[index]) != folded(column.cells[first])
        ]
        for name, _, index in differing:
            detail = f"{quote(column.cells[index])} differs from the first row of {quote(name)}"
            table.job.repair("cell skipped", table.at(index, column), detail)
        # A database's export has an id for each pair.
        is_per_row = len(rows) > 1 and len(set(column.cells)) == len(column.cells)
        if not differing or (use == "details: id" and is_per_row):
            continue
        name, first, index = differing[0]
        kept = quote(column.cells[first]) if column.cells[first] else "a blank"
        cause = (
            f"{quote(column.cells[index])} is not read, since the first row of {quote(name)} "
            f"has {kept}."
        )
        if len(differing) > 1:
            cause += f" In all, {len(differing):,} rows differ from a first one."
        mend = " Make the rows agree or, if they are different people, name them with "
        table.job.doubt(
            table.at(index, column), Message(cause, mend, Setting("column", "doctor=HEADER"), ".")
        )


def _are_one_person(table: HeadedTable, names: list[Column], repeats: list[Repeat]) -> bool:
    """Whether an address or an id is the same in both rows of each repeat, and in no others."""
    for column in table.columns:
        is_address = bool(column.sample) and is_email(column.sample[0])
        is_id = headers.person(column.header) == "id" or (column in names and column.numeric)
        if (is_address or is_id) and repeats_in([column]) == len(repeats):
            pairs = ([folded(column.cells[row]) for row in repeat.rows] for repeat in repeats)
            if all(len(set(cells)) == 1 and cells[0] for cells in pairs):
                return True
    return False


def _identifies(way: list[Column], repeats: int) -> bool:
    """Whether these columns show that namesakes are two people, as a licence's number does."""
    if len(way) > 1:  # any column may happen to differ in a row or two
        return repeats > 2 or all(headers.person(column.header) for column in way)
    return not _only_counts_rows(way[0])


def _only_counts_rows(column: Column) -> bool:
    """Whether the column is 1, 2, 3 and so on, which would tell a form sent twice apart too."""
    return [number(cell) for cell in column.cells] == list(range(1, len(column.cells) + 1))


def _naming_reply(table: HeadedTable, side: Side, way: list[Column]) -> Reply:
    """The reply that names the owners by these columns."""
    example = quote(" ".join(column.cells[0] for column in way))
    meaning = f"they are different {side.owner}s; the first is {example}"
    return reply(meaning, *table.giving(side.owner, way))


def _ways_to_name(
    table: HeadedTable, side: Side, names: list[Column], repeats: int
) -> list[list[Column]]:
    """The best few sets of columns to name the owners by. Stated columns can only be added to."""
    ways = _telling_columns(table, names, repeats)
    ways.sort(key=lambda way: all(map(_only_counts_rows, way)))
    return [way for way in ways[:3] if not table.stated(side.owner) or way[: len(names)] == names]


def _telling_columns(table: HeadedTable, names: list[Column], repeats: int) -> list[list[Column]]:
    """Sets of columns that would leave few of the repeats, which may be true second answers."""

    def will_do(columns: list[Column]) -> bool:
        return 10 * repeats_in(columns) < repeats

    free = [column for column in table.free() if _could_identify(column)]
    free.sort(key=lambda column: not (headers.person(column.header) or column.role == "email"))
    ways = [[column] for column in free[:30] if will_do([column])]
    for column in free[:30]:
        joined = [column, *names] if headers.person(column.header) == "first" else [*names, column]
        if [column] not in ways and will_do(joined):
            ways.append(joined)
    return ways or [[a, b] for a, b in combinations(free[:6], 2) if will_do([a, b])]


def _could_identify(column: Column) -> bool:
    """Whether the column is full, and holds no times, ranks, remarks or grades."""
    if not all(column.cells) or is_moment(column.cells[0]):
        return False
    if column.role in ("ranks", "scores") or headers.is_remark(column.header):
        return False
    return (number(column.cells[0]) or 0) % 1 == 0
