"""Slots: groups of hospitals that clash, so that a doctor has at most one post in each."""

import re
from itertools import combinations
from typing import Any

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.reading.hospitals import Hospitals
from floormatch.importing.reading.posts import has_several_posts
from floormatch.importing.tables.column import Column
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, own_name, parts_of
from floormatch.importing.wording.periods import beside_period, overlap
from floormatch.messages import Message, Setting

_HEADERS = headers.vocabulary("slot timeslot timeslots period periods")
_LIKELY = headers.vocabulary("slot timeslot period time day block session term semester week when")
_MOST_COMPARED = 300


def add_slot(job: Job, read: dict[str, Any], name: str, hospitals: list[str]) -> str:
    """Add a region with `per_doctor: 1`. Returns its name, which differs if another has `name`."""
    regions = read["regions"]
    while name in regions and regions[name]["hospitals"] != hospitals:
        name += " (one each)"
    regions.setdefault(name, {"hospitals": hospitals})["per_doctor"] = 1
    job.inferred.setdefault("region", {})[name] = None
    job.proposed_words.pop("region", None)  # a slot is no district, and no supervisor
    return name


def read_slots(places: Hospitals, read: dict[str, Any], *, has_grid: bool = False) -> bool:
    """Add a region for each value of the columns of slots. False if there is no such column.

    Slots bind only where a doctor has several posts, so only then does a header suffice.
    """
    table, job = places.table, places.table.job
    several = has_several_posts(job, read)
    columns = table.stated("slot")
    if columns and has_grid:
        cause = "its columns of periods already say what clashes. Drop "
        raise job.stop(table.name, Message(cause, Setting("column", "slot="), "."))
    if several and not (columns or has_grid):
        columns = [c for c in table.free() if "".join(headers.words(c.header)) in _HEADERS][:1]
        if not columns:
            _doubt_likely_columns(places)
    for column in columns:
        table.use("slot", column)
        slots = _slots_in(places, column)
        for name, hospitals in slots.items():
            added = add_slot(job, read, name, hospitals)
            if not re.search(r"\w", beside_period(name)):  # `Mon AM` is no slip for `Mon PM`
                job.made.add(added)
        job.understood.append(
            f"{table.name}: slots in {column}, {len(slots):,} in all. "
            f"Nobody gets two {job.words.get('hospital', ('', 'hospitals'))[1]} of one slot."
        )
        _doubt_readings(places, column, list(slots))
    if columns and not several:
        cause = f"each {job.noun('doctor')} has one post, so the slots change nothing. Give "
        job.doubt(table.name, Message(cause, Setting("posts", "N"), "."))
    return bool(columns)


def _slots_in(places: Hospitals, column: Column) -> dict[str, list[str]]:
    """The hospitals of each slot that the column names, by the slot's first spelling."""
    job = places.table.job
    spelt: dict[str, str] = {}
    slots: dict[str, dict[str, None]] = {}
    for hospital, (cell, place) in zip(places.names, places.table.cells(column), strict=True):
        for part in parts_of(cell):
            name = own_name(job, job.request.renamed(part), place)
            if name.isdecimal():
                name = f"{column.header or 'Slot'} {name}"
            slots.setdefault(spelt.setdefault(folded(name), name), {})[hospital] = None
    return {name: list(hospitals) for name, hospitals in slots.items()}


def _doubt_readings(places: Hospitals, column: Column, slots: list[str]) -> None:
    """Doubt hours that overlap without being equal, and a comma that may part no slots."""
    job, where = places.table.job, f"{places.table.name}, {column}"
    for first, second in combinations(slots[:_MOST_COMPARED], 2):
        if overlap(first, second) and not _always_together(column, first, second):
            cause = f"{quote(first)} and {quote(second)} overlap, but only equal values clash."
            job.doubt(where, f"{cause} Name each hour that it takes up, as in `Mon 9; Mon 10`.")
            break
    for cell in column.sample:
        parts = parts_of(cell)
        if "," in cell and len({any(map(str.isdigit, part)) for part in parts}) > 1:
            cause = f"{quote(cell)} is read as the slots {listing(list(map(quote, parts)))}."
            job.doubt(where, f"{cause} If it is one, remove the comma.")
            break


def _always_together(column: Column, first: str, second: str) -> bool:
    """Whether each cell that names one of the two slots, say the first, names the other too."""
    rows = [set(map(folded, parts_of(cell))) for cell in column.cells]
    both = {folded(first), folded(second)}
    return any(all(both <= row for row in rows if name in row) for name in both)


def _doubt_likely_columns(places: Hospitals) -> None:
    """Doubt the first unused column whose header may name a time."""
    table = places.table
    for column in table.free():
        if _LIKELY.intersection(headers.words(column.header)) and not all(
            map(is_blank, column.sample)
        ):
            cause = f"{column} may give times, but nothing is read as clashing. If it does, give "
            table.job.doubt(table.name, Message(cause, *table.giving("slot", [column]), "."))
            return
