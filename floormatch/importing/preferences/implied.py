"""The hospitals that a table of preferences names, where no other table lists them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import median

from floormatch.errors import count, listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing import headers
from floormatch.importing.cells import is_blank, is_email, is_error, is_moment
from floormatch.importing.job import Entries, Job, names_in
from floormatch.importing.known import NUMBERING, Known, twins, unwrapped
from floormatch.importing.preferences.owners import NEVER_NAMES
from floormatch.importing.preferences.ticks import ticked_boxes
from floormatch.importing.preferences.values import unlisted_values
from floormatch.importing.preferences.words import are_values
from floormatch.importing.questions import reply
from floormatch.importing.sheet import Column, Sheet

_NO_CHOICE = (
    r"no ?(other |further )?(pref\w*|choice|answer|opinion)|not applicable|any|0|\?+|\.+|x|/"
)


def in_cells(sheet: Sheet) -> Known:
    """The names in the columns that look most like choices, a list, or the hospitals of pairs."""
    usable = [
        column
        for column in sheet.free()
        if column.sample
        and column.role
        not in ("doctor", "name", "first name", "last name", "timestamp", "email", "eligible")
        and not (column.role in NEVER_NAMES and column.numeric)
        and not _is_timestamp(column)
        and not (is_email(column.sample[0]) or headers.is_remark(column.header))
    ]
    worded = [c for c in usable if not are_values(c.sample)]
    apart = [c for c in worded if not headers.asks_for_company(c.header)]
    if any(c.is_a_choice or _names_places(c) for c in apart):
        worded = apart
    announced = [column for column in worded if column.is_a_choice]
    if stated := sheet.stated("choice"):
        worded = stated
    lists = [(c, s) for c in worded[:300] if (s := _separator(c))]
    lists.sort(key=lambda found: (not _announces_list(found[0]), not _names_places(found[0])))
    columns = stated if len(stated) > 1 else sheet.stated("hospital") or announced
    if not columns and not (lists and _announces_list(lists[0][0])):
        groups = _sharing_names(sheet, worded)
        columns = max(groups, key=lambda own: (all(map(_names_places, own)), len(own)), default=[])
    if not columns and lists:
        column, separator = lists[0]
        return _known(sheet.job, _listed(column.cells, separator))
    if not columns:
        columns = stated or _lone(sheet, worded) or ticked_boxes(worded)
    cells = Counter(cell for column in columns for cell in column.cells)
    return _known(sheet.job, (name for cell in cells.elements() for name in _tied(cell, cells)))


def _is_timestamp(column: Column) -> bool:
    """Days can be chosen too, but then many choose the same."""
    chosen = column.is_a_choice or 2 * len(set(column.sample)) <= len(column.sample)
    return is_moment(column.sample[0]) and column.index < 3 and not (column.role or chosen)


def _lone(sheet: Sheet, columns: list[Column]) -> list[Column]:
    """The one column that names the hospital of a pair, or an only choice."""
    headed = [c for c in columns if c.role == "hospital" or headers.speaks_of_choice(c.header)]
    if sum(column.numeric for column in headed) > 1:  # which are a matrix's
        headed = [column for column in headed if column.role == "hospital" or not column.numeric]
    headed.sort(key=lambda column: column.numeric and column.role != "hospital")
    if headed or not 1 < len(sheet.columns) <= 3:
        return headed[:1]
    owners, second = sheet.columns[0].sample, sheet.columns[1]
    paired = 3 * len(set(owners)) <= 2 * len(owners) or sheet.job.request.doctors_layout == "pairs"
    worded = (
        second in columns
        and not second.numeric
        and sheet.columns[-1] in (second, *(c for c in sheet.columns if c.numeric))
    )
    return [second] if paired or worded else []


def _names_places(column: Column) -> bool:
    return "hospital" in map(headers.word_role, headers.words(column.header))


def _announces_list(column: Column) -> bool:
    return column.role == "list" or headers.speaks_of_choice(column.header)


def _separator(column: Column) -> str | None:
    """What parts the cells into names that other rows hold too."""
    cells = [unwrapped(cell)[:2000] for cell in column.sample]
    for separator in (";", ">", "|", "\n", ",", "、", *[" "] * (column.role == "list")):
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
    """Pieces that never stand apart are one name, which holds a comma."""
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


def _sharing_names(sheet: Sheet, columns: list[Column]) -> list[list[Column]]:
    """Groups of columns that draw on the same names, and seldom repeat one within a list."""
    stated = sheet.job.request.doctors_layout in ("choices", "columns")
    groups: list[tuple[set[str], list[Column]]] = []
    for column in columns[:2000]:
        if column.numeric and not stated and _heads_figures(column):
            continue
        own = {folded(cell) for cell in column.sample if not is_blank(cell)}
        near = [g for g in groups if 3 * len(own & g[0]) >= max(min(len(own), len(g[0])), 1)]
        groups = [group for group in groups if group not in near]
        groups.append(
            (own.union(*(names for names, _ in near)), [*(c for _, g in near for c in g), column])
        )
    found = [sorted(group, key=lambda column: column.index) for _, group in groups]
    for group in found:
        first = group[0]
        if not first.index and first.numeric and len(group) > 2 and not sheet.header_row:
            del group[: len(set(first.cells)) == len(first.cells)]  # it may number the rows
    return [
        group
        for group in found
        if len(group) > 1
        and (stated or not group[0].numeric or len({headers.stem(c.header) for c in group}) == 1)
        and (
            _seldom_repeat(zip(*(column.cells[:200] for column in group), strict=True))
            or (len(group) >= len(sheet.columns) - 1 and _seldom_repeat(c.sample for c in group))
        )
    ]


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
    kept = [[cell for cell in cells if not is_blank(cell) and cell != "0"] for cells in lists]
    whole = not any(re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*", cell) for own in kept for cell in own)
    return whole and 4 * sum(len(set(own)) for own in kept) >= 3 * sum(map(len, kept))


def _tied(cell: str, cells: Counter[str]) -> list[str]:
    for separator in (*"=;,/", " or "):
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


def hospitals_in(sheet: Sheet, lists: Iterable[Entries]) -> list[str]:
    """Those that the lists name, in natural order. Near-twins and stray marks are asked about."""
    job, listed = sheet.job, [names_in(entries) for entries in lists]
    counts = Counter(name for names in listed for name in names)
    settled = {folded(name) for name in job.request.renames}
    for pair in twins(counts):
        common, rare = sorted(pair, key=lambda name: -counts[name])
        if settled.intersection(map(folded, pair)) or any({*pair} <= {*own} for own in listed):
            continue
        settled.add(folded(rare))
        cause = (
            f"{quote(rare)} (in {count(counts[rare], 'list')}) and {quote(common)} "
            f"(in {counts[common]:,}) are nearly the same."
        )
        if counts[rare] > max(4, counts[common] / 4) or "=" in rare:
            job.doubt(sheet.name, f"{cause} They are read as two; --rename makes them one.")
        else:
            job.ask(
                sheet.name,
                f"{cause} Are they one hospital?",
                reply("yes", ("rename", f"{rare}={common}")),
                reply("no, they are two", ("rename", f"{rare}={rare}")),
            )
    lone = [
        quote(name) for name, lists in counts.items() if lists == 1 and folded(name) not in settled
    ]
    if lone and 10 * len(lone) <= len(counts) and median(counts.values()) >= 10:
        job.doubt(sheet.name, f"only one list names {listing(lone, 5)}. See --unlisted-value.")
    chosen = {name for names in listed for name in names[:-1]}  # a mark for "none" comes last
    for name in counts:
        no_choice = re.fullmatch(_NO_CHOICE, folded(name)) and not (
            len(name) == 1 and name in chosen
        )
        if no_choice and folded(name) not in settled:
            replies = (
                reply("no", ("unlisted_value", name)),
                reply("yes", ("rename", f"{name}={name}")),
            )
            job.ask(sheet.name, f"is {quote(name)} a hospital?", *replies)
    return sorted(counts, key=_natural)


def _natural(name: str) -> list[tuple[int, str]]:
    parts = re.split(r"([0-9]{1,9})", folded(name))
    return [(int(part), "") if index % 2 else (0, part) for index, part in enumerate(parts)]
