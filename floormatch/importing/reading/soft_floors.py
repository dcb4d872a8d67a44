"""Soft floors: the columns that say which floors are soft, and the setting that makes all so."""

from collections.abc import Sequence
from typing import Any

from floormatch.errors import count, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.reading.shares import bounds_in
from floormatch.importing.recognising.bound_columns import counts_people
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.bounds import TypeBound, type_bound
from floormatch.importing.wording.cells import is_blank, yes_or_no

_Spec = dict[str, Any]
"""A hospital, a region or one's bounds on a type, as the market file has it."""


def read_soft(table: HeadedTable, specs: Sequence[_Spec]) -> None:
    """Read a column such as `Soft minimum`, of floors or of yes and no. Each row has a spec.

    Bounds on types must have been read, and the plain floors not yet.
    """
    for column in table.stated("soft") or list(filter(_says_soft, table.free()))[:1]:
        has_floors = bool(table.stated("floor")) or any(
            other.role == "floor" and other is not column for other in table.free()
        )
        names_floor = headers.bound(column.header) is not None
        if names_floor and not has_floors and column.sample and counts_people(column):
            _read_floors(table, column, specs)
        elif table.stated("soft") or all(_is_soft(c) is not None for c in column.cells):
            _read_ticks(table, column, specs)


def _says_soft(column: Column) -> bool:
    """Whether the header is `Soft` or `Soft floor`, or heads floors' kinds, `soft` and `hard`."""
    words = set(headers.words(column.header)) - {"or", "hard"}
    bound = type_bound(column.header)
    if words == {"soft"} or bound == TypeBound("floor", [], is_soft=True):
        return True
    kinds = set(map(folded, column.sample))
    return bound is not None and bound.key == "floor" and {"soft"} <= kinds <= {"soft", "hard"}


def _is_soft(cell: str) -> bool | None:
    """Whether the cell says yes or `soft`; None if it is no reply to that."""
    if is_blank(cell):
        return False
    return {"soft": True, "hard": False}.get(folded(cell), yes_or_no(cell))


def _read_floors(table: HeadedTable, column: Column, specs: Sequence[_Spec]) -> None:
    table.use("soft floor", column)
    for spec, floor in zip(specs, bounds_in(table, column, "floor"), strict=True):
        if floor is not None:
            spec |= {"floor": floor, "soft": True}


def _read_ticks(table: HeadedTable, column: Column, specs: Sequence[_Spec]) -> None:
    """Mark all the bounds of each row that says yes. `settle_soft` keeps the marks on floors."""
    table.use("soft", column)
    for spec, (cell, place) in zip(specs, table.cells(column), strict=True):
        if (is_soft := _is_soft(cell)) is None:
            table.job.fault(place, f"{quote(cell)} is not `yes` or `no`. Write one.")
        elif is_soft:
            for bounds in _with_its_types(spec):
                bounds["soft"] = True


def _with_its_types(spec: _Spec) -> list[_Spec]:
    return [spec, *spec.get("types", {}).values()]


def settle_soft(job: Job, read: dict[str, Any]) -> None:
    """Leave `soft` on just the floors that a table or the request makes soft, and tell how many."""
    soft = hard_to_close = 0
    for name, spec in (*read["hospitals"].items(), *read.get("regions", {}).items()):
        for bounds in _with_its_types(spec):
            is_marked = bounds.pop("soft", False)
            if not (bounds.get("floor") and (is_marked or job.request.soft_floors)):
                continue
            if not spec.get("may_close"):
                bounds["soft"] = True
                soft += 1
            elif is_marked:
                cause = "its floor is soft and it may close, but one runs short-handed"
                job.fault(quote(name), f"{cause} and the other not at all. Keep one of the two.")
            else:
                hard_to_close += 1
    if soft or job.request.soft_floors:
        told = f"Soft, and so met as nearly as can be: {count(soft, 'floor')}."
        if hard_to_close:
            told += f" Hard, where the {job.noun('hospital')} may close: {hard_to_close:,}."
        job.understood.append(told)
