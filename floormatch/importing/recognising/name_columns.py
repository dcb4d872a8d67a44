"""Which column says whose list a row is."""

from collections.abc import Collection

from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.questions import Question, reply
from floormatch.importing.recognising.reading import Side
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_email, is_moment
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting

NEVER_NAMES = ("timestamp", "email", "ranks", "scores", "capacity", "floor")
"""The roles of columns that hold facts about a row, and don't name it."""


def name_columns(table: HeadedTable, side: Side, targets: Known) -> list[Column]:
    """The columns that, joined, name each row; none if the rows have no names."""
    if stated := table.stated(side.owner):
        return stated
    candidates = _candidates(table)
    if side.owners is not None:
        return _naming_known_owners(table, side.owner, side.owners, candidates)
    return _headed_as_names(side.owner, candidates) or _best_guess(table, candidates, targets)


def _candidates(table: HeadedTable) -> list[Column]:
    """The free columns that hold anything, but for a matrix's options and sparse facts."""
    candidates = []
    for column in table.free():
        is_option = column.option and (column.numeric or not headers.person(column.option))
        is_sparse = column.role and 2 * column.cells.count("") > len(column.cells)
        if column.sample and not is_option and not is_sparse:
            candidates.append(column)
    if table.export.tool:  # which may call everyone `anonymous`
        return [column for column in candidates if len(set(column.sample)) > 1] or candidates
    return candidates


def _naming_known_owners(
    table: HeadedTable, owner: str, owners: Known, candidates: list[Column]
) -> list[Column]:
    """The column already in use for the owners; else one that holds them; else one headed so."""
    in_use = table.used_as(owner)
    headed = [column for column in candidates if column.role in (owner, "name")]
    usable = [column for column in candidates if column.role not in NEVER_NAMES]
    likely = [*headed, *usable[:1], *(column for column in usable if not column.numeric)]
    holding = [column for column in likely if owners.share(column.sample) > 0.5]
    return (in_use or holding or [column for column in headed if column.role == owner])[:1]


def _headed_as_names(owner: str, candidates: list[Column]) -> list[Column]:
    """The column headed as names, or the two of given and family names."""
    headed = [column for column in candidates if column.role in (owner, "name")]
    if not headed:
        given = [column for column in candidates if column.role == "first name"]
        family = [column for column in candidates if column.role == "last name"]
        return [given[0], family[0]] if given and family else []
    # A form's own `ID` only counts responses, so a column of real names goes before it.
    name = min(headed, key=lambda column: headers.words(column.header) == ("id",))
    if headers.words(name.header) == ("name",):  # which may be only the family's, beside `Vorname`
        given = [column for column in candidates if headers.person(column.header) == "first"][:1]
        if repeats_in([*given, name]) < repeats_in([name]):
            return [*given, name]
    return [name]


def _best_guess(table: HeadedTable, candidates: list[Column], targets: Known) -> list[Column]:
    """A leading column, or one that is loosely headed, best one that tells the rows apart."""
    usable = [column for column in candidates if column.role not in NEVER_NAMES]
    possible = [column for column in usable[:40] if _could_name(table, column, targets)]
    leading = [[column] for column in possible if column in usable[:2]][:1]
    loose = _loosely_headed([c for c in candidates if c in possible or c.role == "email"])
    if table.export.response_id is not None:
        leading = []
        loose += [[column] for column in candidates if column.index == table.export.response_id]
    distinct = [names for names in leading + loose if tells_apart(names)]
    return next(iter(distinct or loose or leading), [])


def _could_name(table: HeadedTable, column: Column, targets: Known) -> bool:
    """Whether a column with no telling header could name the rows, and holds no preferences."""
    if (
        headers.subject(column.header) in targets
        or headers.names_a_choice(column.header)
        or headers.is_remark(column.header)
        or is_moment(column.sample[0])
        or column.index == table.export.response_id
    ):
        return False
    if targets.is_open and column.numeric and headers.person(column.header) is None:
        before = table.columns[: table.columns.index(column)]
        if "[" in column.header or any(other.role == "email" for other in before):
            return False  # it may well be the first of a matrix
    if targets.share(column.sample) <= 0.5:
        return not targets.separator(column.sample)
    return column.numeric and column is table.columns[0] and _numbers_the_rows(table, column)


def _numbers_the_rows(table: HeadedTable, column: Column) -> bool:
    """Whether a first column of numbers, which hospitals also have, is the doctors' own."""
    others = table.columns[1:]
    if not tells_apart([column]):
        return False
    if table.header_row:
        return headers.ordinal(column.header) is None and (
            bool(column.header) or any(other.header for other in others)
        )
    # A first choice would not come again in its own row.
    return any(cell == o.cells[i] for i, cell in enumerate(column.cells[:200]) for o in others)


def _loosely_headed(columns: list[Column]) -> list[list[Column]]:
    """Ways to name the rows: names in other languages or longer words, then ids, then addresses."""
    by_particular: dict[str | None, list[Column]] = {}
    for column in columns:
        is_address = column.role == "email" or is_email(column.sample[0])
        particular = "email" if is_address else headers.person(column.header)
        by_particular.setdefault(particular, []).append(column)
    given = by_particular.get("first")
    family = by_particular.get("last") or by_particular.get("name")
    ways = [[given[0], family[0]]] if given and family else []
    for particular in ("name", "id", "email", "last"):
        ways += ([column] for column in by_particular.get(particular, ()))
    return ways


def _keys(columns: Collection[Column]) -> list[tuple[str, ...]]:
    rows = zip(*(column.cells for column in columns), strict=True)
    return [tuple(map(folded, cells)) for cells in rows if any(cells)]


def repeats_in(columns: Collection[Column]) -> int:
    """The number of rows that repeat an earlier one in these columns."""
    keys = _keys(columns)
    return len(keys) - len(set(keys))


def tells_apart(columns: Collection[Column]) -> bool:
    """Whether these columns hold anything, and no two rows are the same in them."""
    keys = _keys(columns)
    return bool(keys) and len(keys) == len(set(keys))


def questions_if_paired(
    table: HeadedTable, side: Side, names: list[Column], choice: Column
) -> list[Question]:
    """A question, if what looks like doctors with one choice each may be pairs with ids."""
    if table.stated(side.owner) or not any(c.numeric and c.role != side.owner for c in names):
        return []
    free = [column for column in table.free() if column not in (choice, *names)]
    ranks = [column for column in free if column.role in ("ranks", "scores")]
    if not ranks:
        return []
    for column in (c for c in free if c not in ranks and all(c.cells)):
        if 3 * repeats_in([column]) >= len(column.cells) and tells_apart([column, choice]):
            replies = [reply("", *table.giving(side.owner, own)) for own in ([column], names)]
            cause = f"{column} repeats, as in a row for each pair. Which names the {side.owner}s?"
            return [Question(table.name, cause, replies, side.table)]
    return []


def key_column(table: HeadedTable, role: str, mentioned: Known | None = None) -> Column:
    """The column that names the rows of a table of hospitals or regions, now in use.

    That is the one headed as names, or else the first; but if the names that other tables have
    `mentioned` are in another column, it is that one.
    """
    facts = ("timestamp", "email", "capacity", "floor", "region floor", "region ceiling")
    others = [column for column in table.free() if column.role not in facts and column.sample]
    likelier = [column for column in others if column.role != "region" or role == "region"]
    found = table.with_role(role, "name") + likelier + others
    if not found:
        why = Message(
            f"no column names the {role}s. Give ", Setting("column", f"{role}=HEADER"), "."
        )
        raise table.job.stop(table.name, why)
    column = found[0]
    if mentioned and not table.stated(role):
        column = _most_mentioned(found, mentioned)
        if column is not found[0]:
            table.evidence.append(f"the other tables use the names of {column}")
    table.use(role, column)
    return column


def _most_mentioned(columns: list[Column], mentioned: Known) -> Column:
    """The first column, unless another of distinct names is mentioned over twice as much."""
    first = columns[0]
    own = mentioned.share(first.sample) * len(set(first.sample)) / max(len(first.sample), 1)
    shares = {}
    for column in columns:
        is_key = len(set(column.sample)) == len(column.sample) >= len(first.sample) - 1
        # Small numbers turn up in any table, so they count only where the first guess has nothing.
        if is_key and not (column.numeric and column.index > 0 and own):
            shares[column] = mentioned.share(column.sample) / (1.5 if column.numeric else 1)
    best = max(shares, key=lambda column: shares[column], default=first)
    return best if best is not first and 2 * own < shares[best] else first
