"""Doubts about the columns and rows of a matrix that no other table vouches for.

A column of facts may hold the same figures as the preferences beside it. It then shows only as the
odd one out, by its header or by how its figures fall.
"""

from collections.abc import Iterator, Mapping

from floormatch.errors import listing
from floormatch.importing.recognising.reading import Side
from floormatch.importing.recognising.values.figures import is_ranking
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording.cells import figure
from floormatch.importing.wording.matrix_headers import seeming_facts
from floormatch.messages import Message

_ROWS_TO_DIFFER = 8
"""So many people seldom all think alike of a hospital."""
_ENOUGH_COLUMNS = 3
"""It takes so many columns that agree for another to stand out."""
_WIDEST_SCALE = 11
_NEARLY_ALL = 0.8
_MOST_FACTS = 6


def doubts_of_target_columns(
    table: HeadedTable, side: Side, grid: Mapping[Column, str], has_question: bool
) -> Iterator[Message]:
    """The doubts about the columns that are each read as a hospital.

    Where the headers share a form's question, the figures need not vouch for the columns.
    """
    if table.stated("choice"):
        return
    if not has_question and (constant := _constant(table, grid)):
        cause = f"every row has the same figure in {listing(constant, 4)}, unlike the rest. "
        yield Message(cause, f"If that is no {side.target}, give ", _ignoring(table, constant), ".")
    names = set(seeming_facts(list(grid.values())))
    odd = [] if has_question else [*_off_scale(list(grid)), *_beside_rankings(list(grid))]
    facts = [column for column, name in grid.items() if name in names or column in odd]
    if facts:
        yield _may_be_facts(table, facts, side.owner, side.target)


def doubts_of_owner_columns(
    table: HeadedTable, side: Side, grid: Mapping[Column, str]
) -> Iterator[Message]:
    """The doubts about the columns that are each read as a doctor."""
    names = set(seeming_facts(list(grid.values())))
    unranked = _unranked(list(grid))
    facts = [column for column, name in grid.items() if name in names or column in unranked]
    if facts and not table.stated("choice"):
        yield _may_be_facts(table, facts, side.target, side.owner)


def _may_be_facts(table: HeadedTable, facts: list[Column], of_rows: str, read_as: str) -> Message:
    cause = (
        f"{listing(facts, 4)} may hold facts about each {of_rows}, "
        f"but {'is read as a' if len(facts) == 1 else 'are each read as a'} {read_as}. "
    )
    return Message(cause, "If so, give ", _ignoring(table, facts), ".")


def _ignoring(table: HeadedTable, columns: list[Column]) -> Message:
    return Message.joined(" ", table.ignoring(columns))


def _figures(column: Column) -> list[float]:
    return [value for cell in column.sample if (value := figure(cell)) is not None]


def _constant(table: HeadedTable, grid: Mapping[Column, str]) -> list[Column]:
    """The few columns in which every row has one and the same figure, other than 0."""
    constant = [c for c in grid if len(set(c.cells)) == 1 and figure(c.cells[0])]
    are_few = 2 * len(constant) < len(grid)
    return constant if are_few and len(table.rows) >= _ROWS_TO_DIFFER else []


def _off_scale(columns: list[Column]) -> list[Column]:
    """The first or last column, if several of its figures are off a scale that the rest fill."""
    odd = []
    for end in (columns[0], columns[-1]) if len(columns) > _ENOUGH_COLUMNS else ():
        used = [set(_figures(column)) for column in columns if column is not end]
        scale = set().union(*used)
        is_filled = all(2 * sum(value in own for own in used) > len(used) for value in scale)
        is_rating = 1 < len(scale) <= _WIDEST_SCALE and is_filled
        # The last place in a ranking may be taken by one hospital alone.
        outside = [value for value in _figures(end) if value not in scale | {len(columns)}]
        if is_rating and len(outside) > 1 and len(end.sample) >= _ROWS_TO_DIFFER:
            odd.append(end)
    return odd


def _beside_rankings(columns: list[Column]) -> list[Column]:
    """The few columns at one end without which nearly every row is a ranking, as it isn't with."""
    cells = zip(*(column.cells[:200] for column in columns), strict=True)
    rows = [[figure(cell) for cell in row] for row in cells]

    def share_ranked(kept: slice) -> float:
        lists = [list(filter(None, row[kept])) for row in rows]
        return sum(len(own) > 1 and is_ranking(own, strictly=True) for own in lists) / len(rows)

    if not rows or (with_all := share_ranked(slice(None))) >= _NEARLY_ALL:
        return []
    for size in range(1, min(_MOST_FACTS, len(columns) // 2) + 1):
        for kept in (slice(size, None), slice(-size)):
            if share_ranked(kept) >= max(_NEARLY_ALL, with_all + 0.2):
                rest = set(columns[kept])
                return [c for c in columns if c not in rest] if len(rest) >= _ENOUGH_COLUMNS else []
    return []


def _unranked(columns: list[Column]) -> list[Column]:
    """The columns that keep repeating their figures, where nearly all the others never do."""
    ranked, repeating = [], []
    for column in columns:
        figures = list(filter(None, _figures(column)))
        if len(set(figures)) == len(figures):
            ranked.append(column)
        elif 2 * len(set(figures)) <= len(figures):
            repeating.append(column)
    is_usual = len(ranked) >= _ENOUGH_COLUMNS and 4 * len(ranked) >= 3 * len(columns)
    return repeating if is_usual else []


def doubts_of_rows(table: HeadedTable, side: Side, columns: list[Column]) -> Iterator[Message]:
    """A doubt about a first or last row whose figures are mostly off the scale of all the others.

    Such a row may hold the seats, under a label that is not known.
    """
    last = len(table.rows) - 1
    if last < _ROWS_TO_DIFFER:
        return
    cells = {cell for column in columns for cell in column.cells[1:last]}
    scale = {figure(cell) for cell in cells} - {None}
    for index in (0, last) if 1 < len(scale) <= max(_WIDEST_SCALE, len(columns)) else ():
        own = [value for c in columns if (value := figure(c.cells[index])) is not None]
        if 2 * sum(value not in scale for value in own) > len(own) > 1:
            yield Message(
                f"row {table.rows[index]} is read as a {side.owner}, but its figures are unlike "
                "those of any other. If it holds the seats, begin it with `Capacity`."
            )
