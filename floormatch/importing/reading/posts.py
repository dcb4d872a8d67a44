"""How many posts each doctor has: by a column, by the request, or one for each period."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from floormatch.errors import count, listing, quote
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.settings import MOST_POSTS
from floormatch.importing.reading.lists import Response
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, is_unlimited, number, size_range
from floormatch.market.posts import Load
from floormatch.messages import Message, Setting

_HEADERS = (("posts",), ("number", "of", "posts"), ("max", "posts"))


def rows_of(
    table: HeadedTable, responses: Sequence[Response], column: Column
) -> list[tuple[str, str, str]]:
    """Each doctor's name, with her cell in the column and the cell's place."""
    rows = [(response.name, response.row) for response in responses if response.row is not None]
    if len(rows) < len(responses):
        why = f"{column} can't be read, since the doctors have no rows. Give each doctor a row."
        table.job.fault(table.name, why)
    return [(name, column.cells[row], table.at(row, column)) for name, row in rows]


def read_posts(table: HeadedTable, responses: Sequence[Response], most: int) -> dict[str, Load]:
    """The loads that a column of the doctors' table gives. `most` is a post at every hospital."""
    has_rows = all(response.row is not None for response in responses)
    headed = [c for c in table.free() if headers.words(c.header) in _HEADERS and c.numeric]
    columns = table.stated("posts") or (headed if has_rows else [])
    if not columns:
        return {}
    table.use("posts", columns[0])
    table.job.understood.append(f"{table.name}: posts in {columns[0]}.")
    loads = {}
    for name, cell, place in rows_of(table, responses, columns[0]):
        if is_unlimited(cell):
            loads[name] = Load(0, most)
        elif load := _load_in(cell):
            loads[name] = load
        elif not is_blank(cell):
            mend = f"Write a whole number up to {MOST_POSTS:,}, or a range such as 1-3."
            table.job.fault(place, f"{quote(cell)} is no number of posts. {mend}")
    return loads


def _load_in(cell: str) -> Load | None:
    """The load in `2` or `1-3`; None for any other cell."""
    floor, ceiling = size_range(cell) or (0, None if cell.endswith("%") else number(cell))
    if ceiling is None or ceiling % 1 or not 0 <= ceiling <= MOST_POSTS:
        return None
    return Load(floor, int(ceiling))


def _usual_posts(job: Job) -> int:
    """The posts of a doctor who has no figure of her own."""
    return job.request.posts or len(job.periods) or 1


def has_several_posts(job: Job, read: dict[str, Any]) -> bool:
    """Whether any doctor may get more than one hospital."""
    return _usual_posts(job) > 1 or any(load.ceiling > 1 for load in read.get("posts", {}).values())


def written_posts(job: Job, read: dict[str, Any]) -> int | dict[str, Any] | None:
    """The market file's `posts`, which are also told; None if each doctor has one."""
    own: dict[str, Load] = read.get("posts", {})
    loads = {name: own.get(name, Load(0, _usual_posts(job))) for name in read["doctors"]}
    tally = Counter(loads.values())
    if set(tally) <= {Load()}:
        return None
    shares = [
        f"{_in_words(load)} for {job.count(n, 'doctor')}" for load, n in sorted(tally.items())
    ]
    told = Message(f"Posts: {listing(shares, 8)}.")
    if job.periods and not job.request.posts and len(own) < len(loads):
        periods = count(len(job.periods), "period")
        told += Message(
            f" The default is one in each of the {periods} (see ", Setting("posts"), ")."
        )
    job.understood.append(told)
    (usual, _), *others = tally.most_common()
    if not others and usual.ceiling and not usual.floor:
        return usual.ceiling
    return {
        name: load._asdict() if load.floor else load.ceiling
        for name, load in loads.items()
        if load != Load()
    }


def _in_words(load: Load) -> str:
    if load.floor == load.ceiling:
        return f"exactly {load.floor}" if load.floor else "none"
    return f"{load.floor} to {load.ceiling}" if load.floor else f"up to {load.ceiling}"
