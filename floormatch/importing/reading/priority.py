"""The priority order, from a column of ranks, scores or times in the doctors' table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from floormatch.errors import listing, quote, suggest
from floormatch.files.tables.values import CellType, seconds_in
from floormatch.importing.dialogue.entries import Entries, entries_of
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.reading.lists import Response
from floormatch.importing.tables.cell_types import report_thousands, types_in
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers, legends
from floormatch.importing.wording.cells import figure, is_blank, value_of
from floormatch.importing.wording.dates import moment
from floormatch.importing.wording.liking import merit
from floormatch.messages import Message, Setting

_SURE = headers.vocabulary(
    "rank priority score points merit gpa mark marks exam test total overall final entrance class "
    "average student applicant candidate teacher doctor cadet order of lottery admission "
    "application"
)
"""The words of a header that is taken for the priority without a doubt."""


_Keys = dict[str, float | None]
"""Where each doctor stands, the lowest first; None where the cell doesn't say."""


@dataclass(frozen=True)
class Priority:
    """The order of the doctors, and where it came from."""

    tiers: list[list[str]]
    """The doctors, best first. Those in one tier are drawn by lottery."""
    source: str
    """`file`, `lottery` or `column`."""
    header: str = ""


def unordered(job: Job, doctors: Sequence[str]) -> Priority:
    """The priority where no column gives one: a lottery if asked for, or the file's order."""
    if job.request.priority == "lottery":
        return Priority([list(doctors)], "lottery")
    return Priority([[name] for name in doctors], "file")


def written_priority(
    job: Job, priority: Priority, lists: Mapping[str, Entries]
) -> dict[str, object]:
    """The market file's `priority` and `priority_from`, where the file needs them."""
    tiers = priority.tiers
    if job.request.empty_lists == "last":
        with_lists = [[name for name in tier if lists[name]] for tier in tiers]
        without = [[name for name in tier if not lists[name]] for tier in tiers]
        tiers = [tier for tier in with_lists + without if tier]
    if tiers == priority.tiers and priority.source != "column":
        return {"priority": "lottery"} if priority.source == "lottery" else {}
    origins = {"lottery": "a lottery", "file": "the order of the file", "column": priority.header}
    origin = origins[priority.source][:500]
    if tiers != priority.tiers:
        origin += ", with empty lists last"
    return {"priority": entries_of(tiers), "priority_from": origin}


def read_priority(table: HeadedTable, responses: list[Response]) -> Priority:
    """The priority from the column that is stated or headed so, if there is one."""
    job = table.job
    column = None if job.request.priority in ("lottery", "file") else _column(table, responses)
    if column is None:
        return unordered(job, [response.name for response in responses])
    table.use("priority", column)
    cells = {r.name: column.cells[r.row] for r in responses if r.row is not None}
    is_time = any(moment(c, True) or moment(c, False) for c in column.sample[:5])
    keys, order = _times(table, column, cells) if is_time else _amounts(table, column, cells)
    for response in responses:
        if keys.get(response.name) is None and response.row is not None:
            cell, place = cells[response.name], table.at(response.row, column)
            if not is_blank(cell):
                job.fault(
                    place, f"{quote(cell)} is not a {'date' if is_time else 'number'}. Write one."
                )
            elif response.entries or job.request.empty_lists != "last":
                why = Message(
                    f"{quote(response.name)} has no priority. Fill it in, or give ",
                    Setting("priority", "file"),
                    ".",
                )
                job.fault(place, why)
    job.understood.append(f"{table.name}: the priority is {column}, {order}.")
    return Priority(_tiers(keys), "column", column.header or f"column {column.letter}")


def _tiers(keys: Mapping[str, float | None]) -> list[list[str]]:
    """The doctors by rising key, with equal keys tied, and those without a key last."""
    ordered = sorted(keys, key=lambda name: (keys[name] is None, keys[name] or 0))
    return [list(tier) for _, tier in groupby(ordered, keys.__getitem__)]


def _signed(keys: Mapping[str, float | None], values: str | None) -> _Keys:
    """The keys, negated if they are scores, so that the lowest comes first."""
    sign = -1 if values == "scores" else 1
    return {name: None if key is None else sign * key for name, key in keys.items()}


def _times(table: HeadedTable, column: Column, cells: dict[str, str]) -> tuple[_Keys, str]:
    """The keys from dates and times, and their order in words. Asks if day and month matter."""
    request = table.job.request
    ways = {
        way: {name: moment(cell, way == "day-first") for name, cell in cells.items()}
        for way in ([request.dates] if request.dates else ["day-first", "month-first"])
    }
    unread = {way: list(keys.values()).count(None) for way, keys in ways.items()}
    ways = {way: keys for way, keys in ways.items() if unread[way] == min(unread.values())}
    orders = {way: _tiers(keys) for way, keys in ways.items()}
    if len(orders) > 1 and orders["day-first"] != orders["month-first"]:
        replies = [
            reply(f"first {listing([tier[0] for tier in tiers], 3)}", Setting("dates", way))
            for way, tiers in orders.items()
        ]
        cause = f"in {column}, such as {quote(column.sample[0])}, day and month could be swapped."
        table.job.ask(table.name, cause, *replies)
    latest = request.priority_values == "scores"
    keys = _signed(next(iter(ways.values())), request.priority_values)
    return keys, "latest first" if latest else "earliest first"


def _amounts(table: HeadedTable, column: Column, cells: dict[str, str]) -> tuple[_Keys, str]:
    """The keys from a workbook's times of day or durations, or else from figures."""
    types = types_in(table, column)
    if not types or not types <= {CellType.TIME, CellType.DURATION}:
        return _figures(table, column, cells)
    values = table.job.request.priority_values
    keys = {name: seconds_in(cell) if cell else None for name, cell in cells.items()}
    least, most = ("shortest", "longest") if CellType.DURATION in types else ("earliest", "latest")
    return _signed(keys, values), f"{most if values == 'scores' else least} first"


def _figures(table: HeadedTable, column: Column, cells: dict[str, str]) -> tuple[_Keys, str]:
    """The keys from ranks, scores or levels, and their order in words."""
    job = table.job
    keys = {name: figure(cell) for name, cell in cells.items()}
    if all(key is None for key in keys.values()) and (levels := _levels(cells)):
        return levels
    report_thousands(table, [column], list(cells.values()))
    values = job.request.priority_values or _direction_in(column.header, keys)
    if values is None and keys:
        _ask_of_direction(table, column, cells, keys)
    order = "highest first" if values == "scores" else "lowest first"
    tied = 2 * len(set(keys.values())) <= len(keys) and values == "ranks"
    if not job.request.priority and (tied or not _SURE.issuperset(headers.words(column.header))):
        mend = Message(
            "If it shouldn't, give ",
            Setting("priority", "lottery"),
            ", or ",
            Setting("priority_values"),
            ".",
        )
        job.doubt(table.name, f"{column} sets the priority, {order}. " + mend)
    return _signed(keys, values), order


def _levels(cells: dict[str, str]) -> tuple[_Keys, str] | None:
    """The keys and their order, if the cells say `high`, `medium` and `low`, or `yes` and `no`."""
    levels = {value_of(cell) for cell in cells.values() if not is_blank(cell)}
    if not levels or not (levels <= {"high", "medium", "low"} or levels <= {"yes", "no"}):
        return None
    merits = {name: merit(value_of(cell)) for name, cell in cells.items()}
    best = max(levels, key=lambda level: merit(level) or 0)
    return _signed(merits, "scores"), f"{quote(best)} first"


def _direction_in(header: str, keys: _Keys) -> str | None:
    """`ranks` or `scores`, by a key in the header or else by its words; None if that is open."""
    stated = legends.stated(header, max((key or 0 for key in keys.values()), default=0))
    if not stated:
        return legends.said(header)
    return stated.pop() if len(stated) == 1 else None


def _ask_of_direction(
    table: HeadedTable, column: Column, cells: dict[str, str], keys: _Keys
) -> None:
    replies = []
    for values in ("ranks", "scores"):
        first = _tiers(_signed(keys, values))[0][0]
        meaning = f"{quote(first)} comes first, with {cells[first]}"
        replies.append(reply(meaning, Setting("priority_values", values)))
    table.job.ask(table.name, f"{column} could hold ranks or scores.", *replies)


def _column(table: HeadedTable, responses: list[Response]) -> Column | None:
    """The column that sets the priority. Asks if several could."""
    job, wanted = table.job, table.job.request.priority
    has_rows = all(response.row is not None for response in responses)
    if wanted:
        if not has_rows:
            why = Message(
                "a priority column needs a row for each doctor. Give ",
                Setting("priority", "lottery"),
                ".",
            )
            raise job.stop(table.name, why)
        if not (named := table.named(wanted, "doctors")):
            mend = suggest(
                wanted, (c.header for c in table.columns), "Give a header, `lottery` or `file`."
            )
            raise job.stop(
                table.name,
                Message(Setting("priority"), f": there is no column {quote(wanted)}. {mend}"),
            )
        if table.layout == "pairs":
            _require_one_each(table, named[0])
        return named[0]
    found = [
        column
        for column in table.with_role("ranks", "scores")
        if has_rows and table.layout != "pairs" and column.numeric and len(set(column.cells)) > 1
    ]
    if len(found) > 1:
        job.ask(
            table.name,
            f"{listing(found)} could each set the priority.",
            *(
                reply("", Setting("priority", table.reference(column, "doctors")))
                for column in found[:6]
            ),
            reply("none does", Setting("priority", "lottery")),
        )
    return next(iter(found), None)


def _require_one_each(table: HeadedTable, column: Column) -> None:
    """Stop if a doctor's rows of pairs give different priorities."""
    names = [c.cells for c, use in table.uses.items() if use == "doctor"]
    first: dict[tuple[str, ...], str] = {}
    for (cell, place), *name in zip(table.cells(column), *names, strict=True):
        if first.setdefault(tuple(name), cell) != cell and cell:
            raise table.job.stop(place, "this doctor has another priority above. Keep one.")
