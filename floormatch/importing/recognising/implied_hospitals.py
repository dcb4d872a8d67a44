"""The hospitals that a table of preferences names, where no other table lists them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.recognising.grades import graded_columns
from floormatch.importing.recognising.name_columns import NEVER_NAMES
from floormatch.importing.recognising.ticks import ticked_boxes
from floormatch.importing.recognising.values.values import unlisted_values
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, is_email, is_error, is_moment
from floormatch.importing.wording.liking import are_values
from floormatch.importing.wording.names import NUMBERING, Known, unwrapped

_OF_PEOPLE = ("doctor", "name", "first name", "last name", "timestamp", "email", "eligible")
"""The roles of columns that hold no choices, whatever their cells."""


def implied_hospitals(table: HeadedTable) -> Known:
    """The names in the columns that look most like choices, a list, or the hospitals of pairs."""
    stated = table.stated("choice")
    worded = _worded_columns(table)
    announced = [column for column in worded if column.is_a_choice]
    candidates = stated or worded
    listed = _likeliest_list(candidates)
    columns = stated if len(stated) > 1 else table.stated("hospital") or announced
    columns = columns or graded_columns(worded)
    if not columns and not (listed and _announces_list(listed[0])):
        columns = _likeliest_series(table, candidates)
    if not columns and listed:
        column, separator = listed
        return _known(table.job, _listed(column.cells, separator))
    columns = columns or stated or _lone(table, candidates) or ticked_boxes(candidates)
    cells = Counter(chain.from_iterable(column.cells for column in columns))
    if between := _separator_of_ties(cells):
        return _known(table.job, _listed(list(cells.elements()), between))
    return _known(table.job, (name for cell in cells.elements() for name in _tied(cell, cells)))


def _likeliest_series(table: HeadedTable, candidates: list[Column]) -> list[Column]:
    """The best group of columns that share names; all the groups, if each may be a period's."""
    groups = _sharing_names(table, candidates)
    if table.job.request.doctors_layout == "periods":
        return list(chain.from_iterable(groups))
    return max(groups, key=lambda own: (all(map(_names_places, own)), len(own)), default=[])


def _worded_columns(table: HeadedTable) -> list[Column]:
    """The free columns that could hold names, less those about friends if others ask for places."""
    worded = [column for column in table.free() if _could_hold_names(column)]
    apart = [column for column in worded if not headers.asks_for_company(column.header)]
    return apart if any(c.is_a_choice or _names_places(c) for c in apart) else worded


def _could_hold_names(column: Column) -> bool:
    if not column.sample or column.role in _OF_PEOPLE:
        return False
    if column.role in NEVER_NAMES and column.numeric:
        return False
    if _is_timestamp(column) or is_email(column.sample[0]) or headers.is_remark(column.header):
        return False
    return not are_values(column.sample)


def _likeliest_list(columns: list[Column]) -> tuple[Column, str] | None:
    """The column that looks most like a list in one cell, with its separator."""
    lists = [(column, separator) for column in columns[:300] if (separator := _separator(column))]
    lists.sort(key=lambda found: (not _announces_list(found[0]), not _names_places(found[0])))
    return lists[0] if lists else None


def _is_timestamp(column: Column) -> bool:
    """Whether an early column holds times of sending. Days that are chosen would repeat."""
    chosen = column.is_a_choice or 2 * len(set(column.sample)) <= len(column.sample)
    return is_moment(column.sample[0]) and column.index < 3 and not (column.role or chosen)


def _lone(table: HeadedTable, columns: list[Column]) -> list[Column]:
    """The one column that names the hospital of a pair, or an only choice."""
    headed = [c for c in columns if c.role == "hospital" or headers.speaks_of_choice(c.header)]
    if sum(column.numeric for column in headed) > 1:  # which are a matrix's
        headed = [column for column in headed if column.role == "hospital" or not column.numeric]
    headed.sort(key=lambda column: column.numeric and column.role != "hospital")
    if headed or not 1 < len(table.columns) <= 3:
        return headed[:1]
    owners, second = table.columns[0].sample, table.columns[1]
    paired = 3 * len(set(owners)) <= 2 * len(owners) or table.job.request.doctors_layout == "pairs"
    worded = (
        second in columns
        and not second.numeric
        and table.columns[-1] in (second, *(c for c in table.columns if c.numeric))
    )
    return [second] if paired or worded else []


def _names_places(column: Column) -> bool:
    return "hospital" in map(headers.word_role, headers.words(column.header))


def _announces_list(column: Column) -> bool:
    return column.role == "list" or headers.speaks_of_choice(column.header)


def _separator(column: Column) -> str | None:
    """What parts the cells into names that other rows hold too."""
    cells = [unwrapped(cell)[:2000] for cell in column.sample]
    separators = [";", ">", "|", "\n", ",", "、"]
    if column.role == "list":
        separators.append(" ")
    for separator in separators:
        lists = [[p.strip() for p in cell.split(separator) if p.strip()] for cell in cells]
        several = [names for names in lists if len(names) > 1]
        pieces = [folded(piece) for names in lists for piece in names]
        recur = 4 * len(set(pieces)) <= 3 * len(pieces) or _announces_list(column)
        if separator == " " and (
            len({own[0] for own in several}) < 2 or len(pieces) <= 2 * len(cells)
        ):
            break  # these are names of two words
        if (
            3 * len(several) >= len(cells) > 0
            and recur
            and not (column.numeric and separator == ",")
        ):
            return separator
    return None


def _listed(cells: list[str], separator: str) -> Iterable[str]:
    """The names in cells of lists. Pieces that never stand apart are one name with a comma."""
    lists = [[p.strip() for p in unwrapped(cell).split(separator) if p.strip()] for cell in cells]
    alone = Counter(piece for pieces in lists for piece in pieces)
    beside = Counter(pair for pieces in lists for pair in pairwise(pieces))
    for pieces in lists:
        names = pieces[:1]
        for pair in pairwise(pieces):
            inseparable = 2 < beside[pair] == alone[pair[0]] == alone[pair[1]] < len(lists) / 2
            if inseparable and separator == ",":
                names[-1] += f", {pair[1]}"
            else:
                names.append(pair[1])
        yield from (part.strip() for name in names for part in name.split("="))


def _sharing_names(table: HeadedTable, columns: list[Column]) -> list[list[Column]]:
    """Groups of columns that draw on the same names, and seldom repeat one within a list."""
    stated = table.job.request.doctors_layout in ("choices", "periods", "columns")
    columns = [c for c in columns[:2000] if stated or not (c.numeric and _heads_figures(c))]
    found = []
    for group in _overlapping(columns):
        if len(group) > 2 and not table.header_row and _may_number_the_rows(group[0]):
            group = group[1:]
        one_wording = len({headers.stem(column.header) for column in group}) == 1
        is_series = len(group) > 1 and (stated or not group[0].numeric or one_wording)
        if is_series and _hold_lists(table, group):
            found.append(group)
    return found


def _overlapping(columns: list[Column]) -> list[list[Column]]:
    """The columns in groups. A column joins, and so merges, those with a third of its names."""
    groups: list[tuple[set[str], list[Column]]] = []
    for column in columns:
        own = {folded(cell) for cell in column.sample if not is_blank(cell)}
        names, members, apart = set(own), [column], []
        for theirs, group in groups:
            if 3 * len(own & theirs) >= max(min(len(own), len(theirs)), 1):
                names |= theirs
                members += group
            else:
                apart.append((theirs, group))
        groups = [*apart, (names, members)]
    return [sorted(group, key=lambda column: column.index) for _, group in groups]


def _may_number_the_rows(column: Column) -> bool:
    return column.index == 0 and column.numeric and len(set(column.cells)) == len(column.cells)


def _hold_lists(table: HeadedTable, group: list[Column]) -> bool:
    """Whether the rows read as lists, or the columns do and are nearly the whole table."""
    if _seldom_repeat(zip(*(column.cells[:200] for column in group), strict=True)):
        return True
    return len(group) >= len(table.columns) - 1 and _seldom_repeat(c.sample for c in group)


def _heads_figures(column: Column) -> bool:
    """Whether the header is a hospital's name rather than a choice's number."""
    stem, own = headers.stem(column.header), headers.stem(headers.subject(column.header))
    return bool(column.option) or (
        bool(stem)
        and (
            headers.ordinal(column.header) is None
            or headers.word_role(stem[0]) == "hospital"
            or own not in ((), stem)
        )
    )


def _seldom_repeat(lists: Iterable[Sequence[str]]) -> bool:
    """Whether the lists hold no fractions, and three quarters of their cells are distinct."""
    kept = [[cell for cell in cells if not is_blank(cell) and cell != "0"] for cells in lists]
    whole = not any(re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*", cell) for own in kept for cell in own)
    return whole and 4 * sum(len(set(own)) for own in kept) >= 3 * sum(map(len, kept))


def _separator_of_ties(cells: Iterable[str]) -> str:
    """What parts the names that share a choice, if many cells hold several; else nothing.

    The parts of `Oak, Ann` or `Mon, 9am` keep their places. Those of a list change places, and
    also stand alone.
    """
    distinct = {cell for cell in cells if not is_blank(cell)}
    for separator in ";,":
        lists = [[part.strip() for part in cell.split(separator)] for cell in distinct]
        several = [parts for parts in lists if len(parts) > 1]
        first = {parts[0] for parts in several}
        later = {part for parts in several for part in parts[1:]}
        free = (first & later) | ((first | later) & distinct)
        is_common = 3 * len(several) >= len(distinct)
        if is_common and first & later and 2 * len(free) >= len(first | later):
            return separator
    return ""


def _tied(cell: str, cells: Counter[str]) -> list[str]:
    """The names in a cell: several, if each is a cell of its own elsewhere or `=` parts them."""
    for separator in ("=", ";", ",", "/", " or "):
        parts = [part.strip() for part in cell.split(separator)]
        if len(parts) > 1 and (all(part in cells for part in parts) or " = " in cell):
            return parts
    return [cell]


def _known(job: Job, names: Iterable[str]) -> Known:
    """Each name in its commonest spelling, and without a number that varies with its place."""
    counts, unlisted = Counter(names), unlisted_values(job, "doctors")
    bare = {name: m.string[m.end() :] for name in counts if (m := NUMBERING.match(name))}
    if len(set(map(folded, bare.values()))) == len(set(map(folded, bare))):
        bare = {}
    kept = (name for name, _ in counts.most_common() if not (is_blank(name) or is_error(name)))
    return Known(
        job, "hospital", (bare.get(n, n) for n in kept if folded(n) not in unlisted), is_open=True
    )
