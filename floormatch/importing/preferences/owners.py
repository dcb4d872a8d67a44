"""Which column says whose list a row is."""

from collections.abc import Collection

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing import headers
from floormatch.importing.cells import is_email, is_moment, number
from floormatch.importing.known import Known
from floormatch.importing.preferences.reading import Side
from floormatch.importing.questions import Question, Reply, reply
from floormatch.importing.sheet import Column, Sheet

NEVER_NAMES = ("timestamp", "email", "ranks", "scores", "capacity", "floor")


def name_columns(sheet: Sheet, side: Side, targets: Known) -> list[Column]:
    """Those headed as names; else the first that could be; else any that tells the rows apart."""
    if stated := sheet.stated(side.owner):
        return stated
    own = [c for c, use in sheet.uses.items() if use == side.owner]
    free = [
        c
        for c in sheet.free()
        if c.sample and (not c.option or (not c.numeric and headers.person(c.option)))
    ]
    free = [c for c in free if not c.role or 2 * c.cells.count("") <= len(c.cells)]
    if sheet.export.tool:  # which may call everyone `anonymous`
        free = [column for column in free if len(set(column.sample)) > 1] or free
    headed = [column for column in free if column.role in (side.owner, "name")]
    usable = [column for column in free if column.role not in NEVER_NAMES]
    if side.owners is not None:
        likely = [*headed, *usable[:1], *(column for column in usable if not column.numeric)]
        known = [column for column in likely if side.owners.share(column.sample) > 0.5]
        return (own or known or [column for column in headed if column.role == side.owner])[:1]
    split = [
        c for role in ("first name", "last name") for c in [c for c in free if c.role == role][:1]
    ]
    if len(split) == 2 and not headed:
        return split
    # A form's own `ID` only counts responses, so a column of real names goes before it.
    headed.sort(key=lambda column: headers.words(column.header) == ("id",))
    if headed:  # `Name` may be only the family's, beside `Vorname`
        given = [c for c in free if headers.person(c.header) == "first"][:1]
        is_family = headers.words(headed[0].header) == ("name",)
        joins = is_family and _repeats([*given, headed[0]]) < _repeats(headed[:1])
        return given * joins + headed[:1]
    others = [column for column in usable[:40] if _could_name(sheet, column, targets)]
    first = [[column] for column in others if column in usable[:2]][:1]
    loose = _loosely_headed(sheet, [c for c in free if c in others or c.role == "email"])
    if sheet.export.response_id is not None:
        first, loose = [], loose + [[c] for c in free if c.index == sheet.export.response_id]
    distinct = [names for names in first + loose if tells_apart(names)]
    return next(iter(distinct or loose or first), [])


def _could_name(sheet: Sheet, column: Column, targets: Known) -> bool:
    if (
        headers.subject(column.header) in targets
        or headers.names_a_choice(column.header)
        or headers.is_remark(column.header)
        or is_moment(column.sample[0])
        or column.index == sheet.export.response_id
    ):
        return False
    if targets.is_open and column.numeric and headers.person(column.header) is None:
        before = sheet.columns[: sheet.columns.index(column)]
        if "[" in column.header or any(other.role == "email" for other in before):
            return False  # it may well be the first of a matrix
    if targets.share(column.sample) <= 0.5:
        return not targets.separator(column.sample)
    return column.numeric and column is sheet.columns[0] and _numbers_the_rows(sheet, column)


def _numbers_the_rows(sheet: Sheet, column: Column) -> bool:
    """Whether a first column of numbers, which hospitals also have, is the doctors' own."""
    others = sheet.columns[1:]
    if not tells_apart([column]):
        return False
    if sheet.header_row:
        return headers.ordinal(column.header) is None and (
            bool(column.header) or any(other.header for other in others)
        )
    # A first choice would not come again in its own row.
    return any(cell == o.cells[i] for i, cell in enumerate(column.cells[:200]) for o in others)


def _loosely_headed(sheet: Sheet, columns: list[Column]) -> list[list[Column]]:
    """Names in other languages or in longer words, then ids, then addresses."""
    kinds: dict[str | None, list[Column]] = {}
    for column in columns:
        is_address = column.role == "email" or is_email(column.sample[0])
        kinds.setdefault("email" if is_address else headers.person(column.header), []).append(
            column
        )
    given, family = kinds.get("first", [])[:1], (kinds.get("last") or kinds.get("name", []))[:1]
    joined = [given + family] if given and family else []
    return joined + [[c] for kind in ("name", "id", "email", "last") for c in kinds.get(kind, ())]


def _keys(columns: Collection[Column]) -> list[tuple[str, ...]]:
    rows = zip(*(column.cells for column in columns), strict=True)
    return [tuple(map(folded, cells)) for cells in rows if any(cells)]


def _repeats(columns: Collection[Column]) -> int:
    return len(keys := _keys(columns)) - len(set(keys))


def tells_apart(columns: Collection[Column]) -> bool:
    return 0 < len(keys := _keys(columns)) == len(set(keys))


def if_paired(sheet: Sheet, side: Side, names: list[Column], choice: Column) -> list[Question]:
    """Pairs that have ids of their own look like doctors with one choice each."""
    if sheet.stated(side.owner) or not any(c.numeric and c.role != side.owner for c in names):
        return []
    free = [column for column in sheet.free() if column not in (choice, *names)]
    ranks = [column for column in free if column.role in ("ranks", "scores")]
    for column in (c for c in free if ranks and c not in ranks and all(c.cells)):
        if 3 * _repeats([column]) >= len(column.cells) and tells_apart([column, choice]):
            replies = [reply("", *sheet.giving(side.owner, own)) for own in ([column], names)]
            cause = f"{column} repeats, as in a row for each pair. Which names the {side.owner}s?"
            return [Question(sheet.name, cause, replies, side.table)]
    return []


def ask_of_duplicates(
    sheet: Sheet, side: Side, names: list[Column], repeats: list[tuple[str, str, str]], total: int
) -> None:
    """`repeats` holds each name that comes again, with its place and its first place."""
    job, (name, place, earlier) = sheet.job, repeats[0]
    most = len(repeats) > 1 and 2 * len(repeats) >= total
    if job.request.duplicates:
        if most:
            job.doubt(
                sheet.name,
                f"--duplicates drops {len(repeats):,} of {total:,} rows. If {listing(names)} "
                f"doesn't name the {side.owner}s, give --column {side.owner}=HEADER.",
            )
        return
    replies = _other_names(sheet, side, names, len(repeats)) if names and not side.owners else []
    if not most:
        keep = [reply(f"keep the {w} row of each", ("duplicates", w)) for w in ("last", "first")]
        replies = replies + keep if len(repeats) > max(total / 4, 2) else keep + replies
    more = f" In all, {len(repeats):,} rows repeat a name." if len(repeats) > 1 else ""
    cause = f"{quote(name)} answered before, at {earlier}.{more}"
    if replies:
        job.ask(place, cause, *replies)
    else:
        mend = f"Give each {side.owner} one row, or name them with --column {side.owner}=HEADER."
        job.fault(place, f"{cause} {mend}")


def _other_names(sheet: Sheet, side: Side, names: list[Column], repeats: int) -> list[Reply]:
    """Those that would leave few of the repeats, which may be true second answers."""

    def will_do(columns: list[Column]) -> bool:
        return 10 * _repeats(columns) < repeats

    free = [c for c in sheet.free() if all(c.cells) and not is_moment(c.cells[0])]
    free = [
        c for c in free if c.role not in ("ranks", "scores") and not headers.is_remark(c.header)
    ]
    free = [c for c in free if not (number(c.cells[0]) or 0) % 1]  # a grade names nobody
    free.sort(key=lambda column: not (headers.person(column.header) or column.role == "email"))
    ways = [[column] for column in free[:30] if will_do([column])]
    for column in free[:30]:
        joined = [column, *names] if headers.person(column.header) == "first" else [*names, column]
        if [column] not in ways and will_do(joined):
            ways.append(joined)
    if not ways:
        pairs = ([a, b] for i, a in enumerate(free[:6]) for b in free[i + 1 : 6])
        ways = list(filter(will_do, pairs))
    return [
        reply(
            f"they are different {side.owner}s; the first is "
            + quote(" ".join(column.cells[0] for column in way)),
            *sheet.giving(side.owner, way),
        )
        for way in ways[:3]
        if not sheet.stated(side.owner) or way[: len(names)] == names
    ]
