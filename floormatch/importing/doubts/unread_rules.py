"""Unused columns that seem to hold a rule: they speak of a type, or ask how many places."""

import re
from collections.abc import Iterable

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.doubts.unread_company import company_role
from floormatch.importing.tables.column import Column, joined_cells
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.bounds import type_bound
from floormatch.importing.wording.cells import figure, parts_of, yes_or_no
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting, Text
from floormatch.study.doubts.doubt import Doubt

_HOW_MANY = re.compile(r"\b(how many|wie ?viele?|combien|cuant[oa]s|quant[oaie]s?|hoeveel)\b")
_NUMBER_OF = re.compile(r"^((max|maximum|desired|preferred|total) )?(number|num|no|nb|n) ")
_POSTS = headers.vocabulary("shifts sessions slots classes places assignments labs activities")
_MOST_TYPES = 30

_Suspicion = tuple[str, Text, tuple[Setting, ...]]
"""Why a column may matter, the mend, and the settings that would carry that out."""


def doubt_unread_rules(
    table: HeadedTable, unused: list[Column], people: HeadedTable | None
) -> set[Column]:
    """The `unused` columns that get a doubt here. `people` is the doctors' table."""
    kinds = _kinds_of_doctors(people) if people and unused else {}
    doctors = _doctors_of(table)
    suspects: dict[_Suspicion, list[Column]] = {}
    for column in unused:
        if headers.is_remark(column.header):
            continue
        if table is people:
            found = _of_doctors(table, column, doctors)
        else:
            found = _of_places(table, column, kinds)
        if found:
            suspects.setdefault(found, []).append(column)
    for (why, mend, settings), columns in suspects.items():
        names = tuple(column.header or column.letter for column in columns)
        cause = f"{table.name}: not used: {listing(columns, 4)}. But {why}"
        table.job.judged.append(Doubt("unused column", "column", names, cause, mend, settings))
    return {column for columns in suspects.values() for column in columns}


def _of_doctors(table: HeadedTable, column: Column, doctors: Known) -> _Suspicion | None:
    """The suspicion of a column in the doctors' table."""
    job = table.job
    if _asks_how_many(column) and "posts" not in table.uses.values():
        why = f"it asks how many, and may give each {job.noun('doctor')}'s number of posts."
        return _giving(why, table.giving("posts", [column]))
    if role := company_role(column, doctors):
        why = f"it may say who is to be kept {role}."
        stated = table.used_as(role)
        return _giving(why, table.giving(role, [*stated, column]))
    if _mostly_among(_values(column), set(map(folded, job.inferred.get("type", ())))):
        typed = table.used_as("type")
        return _giving("it holds the names of types.", table.giving("type", [*typed, column]))
    return None


def _of_places(table: HeadedTable, column: Column, kinds: dict[str, Column]) -> _Suspicion | None:
    """The suspicion of a column in a table of hospitals or regions."""
    if table.holds not in ("hospitals", "regions", "supervisors"):
        return None
    if column.numeric and (source := kinds.get(folded(column.header))):
        why = f"the header is a value of the doctors' {source}."
        return why, "For a bound, put `Min`, `Max` or `Reserved for` before it.", ()
    if column.numeric and (bound := type_bound(column.header)) and bound.key == "reserve":
        if table.holds != "hospitals":
            return "it seems to reserve seats.", "Only the hospitals' table can do that.", ()
        why = "it seems to reserve seats, and names no type that the doctors' table has."
        return why, "Head it `Reserved for TYPE`, with the type spelt as it is there.", ()
    if table.holds != "hospitals":
        return None
    values = _values(column)
    if _mostly_among(values, kinds) and len(values) > 1:
        source = next(kinds[value] for value in sorted(values) if value in kinds)
        why = f"it holds values of the doctors' {source}, and may say who is eligible."
        return _giving(why, table.giving("eligible", [column]))
    if column.role == "eligible" and values | set(filter(figure, column.sample)):
        why = f"it seems to say who is eligible, as in {quote(column.sample[0])}."
        return why, Message("Name the doctors' column with ", Setting("column", "type="), "."), ()
    return None


def _doctors_of(table: HeadedTable) -> Known:
    """The doctors that name the table's rows, if any do."""
    naming = table.used_as("doctor")
    rows = range(len(table.rows) if naming and table.unused else 0)
    return Known(table.job, "doctor", (joined_cells(naming, row) for row in rows))


def _giving(why: str, settings: list[Setting]) -> _Suspicion:
    return why, Message("If so, give ", Message.joined(" ", settings), "."), tuple(settings)


def _asks_how_many(column: Column) -> bool:
    """Whether the header asks for a number of places, and some doctor's answer is not one."""
    words = headers.words(column.header)
    text = " ".join(words)
    of_posts = "hospital" in map(headers.word_role, words) or not _POSTS.isdisjoint(words)
    asks = _HOW_MANY.search(text) or (of_posts and _NUMBER_OF.match(text))
    measures = any(map(headers.is_measure, words)) and not of_posts
    return bool(asks) and not measures and any(cell != "1" for cell in column.sample)


def _values(column: Column) -> set[str]:
    """The words in a column that could name types: no figures, no yes or no, and not `all`."""
    parts = {folded(part) for cell in column.sample for part in parts_of(cell)}
    return {
        part
        for part in parts - {"all", "any"}
        if figure(part) is None and (yes_or_no(part) is None or part == "f")
    }


def _mostly_among(values: set[str], known: Iterable[str]) -> bool:
    return 2 * len(values.intersection(known)) > len(values)


def _kinds_of_doctors(people: HeadedTable) -> dict[str, Column]:
    """Each value of a column that does or could give types, with that column."""
    kinds: dict[str, Column] = {}
    for column in people.columns:
        if people.uses.get(column, "type") == "type" and not headers.is_remark(column.header):
            values = _values(column)
            if len(values) <= _MOST_TYPES:
                kinds |= dict.fromkeys(values, column)
    return kinds
