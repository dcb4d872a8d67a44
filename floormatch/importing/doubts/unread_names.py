"""Unused columns which show that the doctors or the hospitals are named by the wrong columns."""

import re
from collections import Counter
from itertools import pairwise

from floormatch.errors import quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.recognising.name_columns import repeats_in, tells_apart
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import number
from floormatch.messages import Message, Setting

_NEARLY_ALL = 0.8
_WHOLE_NAME = re.compile(r"[^\W\d]+(?:[-.,' ]+[^\W\d]+\.?){1,4}")


def doubt_repeated_names(people: HeadedTable) -> None:
    """Doubt a name that comes twice, where the doctors are named by a count of the responses."""
    naming = people.used_as("doctor")
    if people.layout in ("pairs", "transposed", "columns") or people.stated("doctor"):
        return
    if naming and not (len(naming) == 1 and _counts_responses(naming[0])):
        return
    for column in [*people.used_as("details: name"), *people.unused]:
        if repeated := _repeated_whole_names(column):
            cause = (
                f"{quote(repeated[0])} comes twice in {column}, and each row is read as a "
                f"{people.job.noun('doctor')}. If that column holds their names, give "
            )
            people.job.doubt(people.name, Message(cause, *people.giving("doctor", [column]), "."))
            return


def _counts_responses(column: Column) -> bool:
    """Whether the cells mostly rise by one, as a form's own numbers do."""
    numbers = [number(cell) or 0 for cell in column.cells]
    steps = sum(later == earlier + 1 for earlier, later in pairwise(numbers))
    return steps >= _NEARLY_ALL * (len(numbers) - 1) > 0


def _repeated_whole_names(column: Column) -> list[str]:
    """The cells that come again, if the column is full of people's names and few of them do."""
    cells = [cell for cell in column.cells if _WHOLE_NAME.fullmatch(cell[:100])]
    if len(cells) < _NEARLY_ALL * len(column.cells) or headers.is_remark(column.header):
        return []
    times = Counter(map(folded, cells))
    return [cell for cell in cells if times[folded(cell)] > 1 and 4 * len(times) >= 3 * len(cells)]


def suspicion_of_other_names(column: Column, people: HeadedTable) -> Message | None:
    """Why a column of another table may rank the doctors, by a column that doesn't name them."""
    lists = [re.findall(r"[^\s,;|>=\[\]'\"]+", cell[:2000]) for cell in column.sample[:50]]
    names = [folded(name) for own in lists for name in own]
    if column.numeric or len(names) <= len(lists):
        return None
    for own in people.columns:
        known = set(map(folded, own.cells))
        is_held = sum(name in known for name in names) >= _NEARLY_ALL * len(names)
        if is_held and people.uses.get(own) != "doctor" and tells_apart([own]):
            settings = [*people.giving("doctor", [own]), Setting("rankings", "FILE")]
            return Message(
                f"it lists the values of the doctors' {own}. If it ranks them, give ",
                Message.joined(" and ", settings),
                ".",
            )
    return None


def suspicion_of_repeated_pairs(table: HeadedTable, column: Column) -> Message | None:
    """Why a column may be part of the hospitals' names: it tells apart pairs that come again."""
    if table.layout != "pairs" or 2 * len(set(column.cells)) > len(column.cells):
        return None
    targets, owners = table.used_as("choice"), table.used_as("doctor")
    repeats = repeats_in([*owners, *targets])
    if not repeats or 2 * repeats_in([*owners, *targets, column]) > repeats:
        return None
    letters = "+".join(part.letter for part in (*targets, column))
    return Message(
        "it tells apart rows that are read as one pair. To make it part of the name, give ",
        Setting("column", f"hospital={letters}"),
        ".",
    )


def suspicion_of_namesakes(table: HeadedTable, column: Column) -> Message | None:
    """Why a column of pairs may tell two doctors apart: under each value, the ranks start again."""
    owners, figures = table.used_as("doctor"), table.used_as("figure")
    if not figures or table.values != "ranks":
        return None
    doctors = len(table.rows) - repeats_in(owners)
    doctors_if_parted = len(table.rows) - repeats_in([*owners, column])
    is_mostly_her_own = 2 * doctors_if_parted <= 3 * doctors
    settles = not tells_apart([*owners, *figures]) and tells_apart([*owners, *figures, column])
    if not (is_mostly_her_own and settles):
        return None
    naming = Message.joined(" ", table.giving("doctor", [*owners, column]))
    return Message(
        "it tells apart two lists that are read as one. To part them, give ", naming, "."
    )
