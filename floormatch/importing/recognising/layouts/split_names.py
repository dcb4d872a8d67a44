"""Choices that may each take two columns, as `School 1` and `Programme 1` do."""

from floormatch.errors import listing
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.messages import Message, Setting


def doubts_of_split_names(
    table: HeadedTable,
    choices: list[Column],
    target: str,
) -> list[Message]:
    """The doubt, if any, that the columns beside the choices hold the rest of each name."""
    filled = [column for column in choices if column.sample]
    others = {column.index: column for column in table.free() if column not in choices}
    for step in (-1, 1):
        pairs = [(own, others[own.index + step]) for own in filled if own.index + step in others]
        if len(pairs) == len(filled) > 1 and _are_halves(pairs):
            cause = (
                f"{listing([beside for _, beside in pairs], 2)} go with the choices, but are not "
                f"read. If it takes both columns to name a {target}, different {target}s have "
                "been read as one. To join them, give "
            )
            return [Message(cause, Message.joined(" ", map(_joining, pairs)), ".")]
    return []


def _joining(pair: tuple[Column, Column]) -> Setting:
    """The setting that reads two columns as one choice."""
    left, right = sorted(pair, key=lambda column: column.index)
    return Setting("column", f"choice={left.letter}+{right.letter}")


def _are_halves(pairs: list[tuple[Column, Column]]) -> bool:
    """Whether each second column is numbered and filled like the first, and tells names apart."""
    for own, beside in pairs:
        number = headers.ordinal(beside.header)
        if number is None or number != headers.ordinal(own.header):
            return False
        if headers.is_remark(beside.header) or beside.role in ("ranks", "scores"):
            return False
    cells = [both for own, beside in pairs for both in zip(own.cells, beside.cells, strict=True)]
    whole = [both for both in cells if any(both)]
    names, halves = ({both[side] for both in whole} for side in (0, 1))
    do_recur = 2 * len(halves) <= len(whole)
    return all(map(all, whole)) and do_recur and len(set(whole)) > len(names)
