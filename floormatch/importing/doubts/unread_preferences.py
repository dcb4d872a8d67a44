"""Unused columns that seem to be more of the preferences, by their place and their cells."""

from floormatch.errors import listing
from floormatch.importing.tables.column import Column, joined_cells
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, value_of
from floormatch.messages import Message, Setting


def doubt_unread_preferences(table: HeadedTable, unused: list[Column]) -> set[Column]:
    """The `unused` columns of the doctors' table that get a doubt here."""
    read = table.used_as("choice")
    if not read:  # they name the doctors too
        return set()
    if table.layout in ("choices", "periods"):
        companions = _doubt_companions(table, read, unused)
        rest = [column for column in unused if column not in companions]
        return {*companions, *_doubt_other_series(table, rest)}
    if table.layout == "pairs" and "figure" not in table.uses.values():
        return set(_doubt_orders_of_pairs(table, read[0], unused))
    if table.layout == "matrix" and table.job.hospital_columns and not table.stated("choice"):
        return set(_doubt_neighbours(table, read, unused))
    return set()


def _doubt_neighbours(table: HeadedTable, read: list[Column], unused: list[Column]) -> list[Column]:
    """The columns that get a doubt since they may be more of a matrix.

    Such a column adjoins the matrix, and holds only values that the matrix holds. It was left out
    for its header, but a hospital may well be called `Email marketing`.
    """
    scale = _Scale(read)
    alike = {column.index: column for column in unused if scale.fits(column)}
    beside = _adjoining(read, alike)
    if beside:
        whole = table.giving("choice", sorted([*read, *beside], key=lambda column: column.index))
        table.job.doubt(
            table.name,
            Message(
                f"not used: {listing(beside, 4)}. But its values are like those beside it. ",
                f"If it is a {table.job.noun('hospital')} too, give ",
                Message.joined(" ", whole),
                ".",
            ),
        )
    return beside


class _Scale:
    """The values in the columns that were read."""

    def __init__(self, read: list[Column]) -> None:
        self._values = {value_of(cell) for column in read for cell in column.sample}
        whole = [int(value) for value in self._values if value.isdecimal() and len(value) < 4]
        # Ranks run further where there are further hospitals.
        self._values.update(str(number) for number in range(1, max(whole, default=0) + 3))

    def fits(self, column: Column) -> bool:
        """Whether the column holds several of the values, and nothing else."""
        own = {value_of(cell) for cell in column.sample if not is_blank(cell)}
        return len(own) > 1 and own <= self._values and not headers.is_remark(column.header)


def _adjoining(read: list[Column], alike: dict[int, Column]) -> list[Column]:
    """Those of the columns, given by index, that stand among the read ones or run on from them."""
    last = max(column.index for column in read)
    while last + 1 in alike:
        last += 1
    first = min(column.index for column in read)
    return [column for index, column in sorted(alike.items()) if first < index <= last]


def _doubt_companions(table: HeadedTable, read: list[Column], unused: list[Column]) -> list[Column]:
    """The columns that get a doubt since each is headed as part of a choice: `Wish 1 terms`."""
    titles = [headers.words(column.header) for column in read if column.header]

    def extends_a_choice(column: Column) -> bool:
        own = headers.words(column.header)
        return any(own[: len(title)] == title != own for title in titles)

    companions = [c for c in unused if extends_a_choice(c) and not headers.is_remark(c.header)]
    if companions:
        table.job.doubt(
            table.name,
            f"not used: {listing(companions, 4)}. But it seems to narrow or weigh a choice, "
            "and each choice is read without it.",
        )
    return companions


def _doubt_other_series(table: HeadedTable, unused: list[Column]) -> list[Column]:
    """The columns that get a doubt since they are numbered, and draw on a few names together."""
    by_stem: dict[tuple[str, ...], list[Column]] = {}
    for column in unused:
        is_other = headers.is_remark(column.header) or headers.speaks_of_choice(column.header)
        if headers.ordinal(column.header) is not None and not (column.numeric or is_other):
            by_stem.setdefault(headers.stem(column.header), []).append(column)
    doubted = [column for own in by_stem.values() if _is_a_series(own) for column in own]
    if doubted and not table.stated("choice"):
        cause = f"not used: {listing(doubted, 4)}. But it looks like another series of choices. "
        table.job.doubt(table.name, Message(cause, "See ", Setting("column", "choice="), "."))
    return doubted


def _is_a_series(columns: list[Column]) -> bool:
    """Whether the names recur down the columns, and hardly ever within a row."""
    rows = [list(filter(None, row)) for row in zip(*(c.cells for c in columns), strict=True)]
    cells = sum(map(len, rows))
    do_recur = 2 * len({cell for row in rows for cell in row}) <= cells
    return len(columns) > 1 and do_recur and 10 * sum(len(set(row)) for row in rows) >= 9 * cells


def _doubt_orders_of_pairs(
    table: HeadedTable, targets: Column, unused: list[Column]
) -> list[Column]:
    """The columns that get a doubt since they say something of each pair, as a rank would."""
    names = table.used_as("doctor")
    doctors = [joined_cells(names, row) for row in range(len(table.rows))]

    def follows(column: Column, keys: list[str]) -> bool:
        return len(set(zip(keys, column.cells, strict=True))) == len(set(keys))

    of_pairs = [
        column
        for column in unused
        if 2 * len(set(column.cells)) <= len(column.cells)
        and not (follows(column, doctors) or follows(column, targets.cells))
        and not headers.is_remark(column.header)
    ]
    if of_pairs:
        cause = f"not used: {listing(of_pairs, 4)}. But it may say how much each pair is wanted, "
        mend = Message("If so, give ", *table.giving("figure", of_pairs[:1]), ".")
        table.job.doubt(table.name, f"{cause}while earlier rows are read as better. " + mend)
    return of_pairs
