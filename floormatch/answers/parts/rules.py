"""Floors, ceilings and reserves, as answers name them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import TypedDict

from floormatch.answers.base.record import Record
from floormatch.market import DoctorType, Market, Matching, Rule
from floormatch.market.reserves import ReservedSeats
from floormatch.market.tally import Tally
from floormatch.preparation import levelled
from floormatch.study.reserves import filled_by_their_types


class NamedRule(Record):
    name: str
    kind: str
    """`hospital`, `region`, `any_of`, or `most` for the floor that `place: most` adds."""
    entry: int | None = None
    """Its entry of `any_of`, from 1."""
    type: str | None = None
    """The type of the doctors whom it counts, if not all."""


class Floor(NamedRule):
    floor: int


class HeldFloor(Floor):
    """A floor as a matching is held to it."""

    level: int | None = None
    """Of a soft floor that can't be met in full: how far it can, which is what must hold."""


class Ceiling(NamedRule):
    ceiling: int


class Shortfall(Floor):
    """A soft floor that can't be met in full."""

    level: int
    """How many doctors it gets."""


class Reserve(Record):
    """Seats of a hospital on which a type has first claim."""

    hospital: str
    type: str
    seats: int


class ReserveCount(Reserve):
    filled: int
    """Those of the seats that doctors of the type have. The rest are open to others."""


class FloorCount(Floor):
    count: int
    seats: int
    met: bool
    binding: bool
    """Whether it has no doctor to spare."""
    closed: bool = False
    """Whether it is waived, since its hospital may close and is empty."""
    soft: bool = False
    """Whether it is to be met only as nearly as can be. `floor` is still as it was written."""
    short_by: int | None = None
    """Of a soft floor: how many doctors it lacks."""
    level: int | None = None
    """Of a soft floor: how far it can be met, which is what a matching is held to."""


class CeilingCount(Ceiling):
    count: int
    seats: int
    met: bool
    binding: bool
    """Whether it is full."""


class Naming(TypedDict):
    name: str
    kind: str
    entry: int | None
    type: str | None


def naming(rule: Rule) -> Naming:
    """The fields of every `NamedRule`."""
    counted = rule.type.name if rule.type else None
    return Naming(name=rule.name, kind=rule.origin, entry=rule.entry or None, type=counted)


class FloorFigures(Naming):
    floor: int
    level: int | None


def floor_figures(rule: Rule) -> FloorFigures:
    """The fields of a `HeldFloor`, from a rule of a settled market."""
    if rule.soft and rule.floor < rule.written_floor:
        return FloorFigures(**naming(rule), floor=rule.written_floor, level=rule.floor)
    return FloorFigures(**naming(rule), floor=rule.floor, level=None)


def is_floor(rule: Rule) -> bool:
    """Whether answers list the rule among the floors, as they do a stated floor of 0."""
    return bool(rule.written_floor) or rule.ceiling is None


def floor_counts(market: Market, tally: Tally, matching: Matching) -> list[FloorCount]:
    """Each floor with its count. `tally` is under the settled rules; `market` is as written."""
    return [
        FloorCount(
            **naming(rule),
            floor=rule.written_floor,
            count=total,
            seats=market.constraints.seats(rule),
            met=rule.waived or total >= rule.written_floor,
            binding=0 < rule.floor == total and tally.entry_met(rule.entry),
            closed=rule.waived,
            soft=rule.soft,
            short_by=max(0, rule.written_floor - total) if rule.soft else None,
            level=rule.floor if rule.soft else None,
        )
        for rule, total in zip(tally.constraints.rules, _totals(tally, matching), strict=True)
        if is_floor(rule) and not rule.is_personal
    ]


def _totals(tally: Tally, matching: Matching) -> Iterator[int]:
    """Each rule's count. A tally doesn't count a type for a rule that asks nothing of the type."""

    @cache
    def heads(counted: DoctorType) -> Counter[int | None]:
        return Counter(matching[doctor] for doctor in counted.doctors)

    for rule, total in zip(tally.constraints.rules, tally.totals, strict=True):
        if rule.idle and rule.type:
            yield sum(heads(rule.type)[hospital] for hospital in rule.hospitals)
        else:
            yield total


def ceiling_counts(market: Market, tally: Tally) -> list[CeilingCount]:
    """Each ceiling with its count, under the settled rules of `tally`."""
    return [
        CeilingCount(
            **naming(rule),
            ceiling=rule.ceiling,
            count=total,
            seats=market.constraints.seats(rule),
            met=total <= rule.ceiling,
            binding=total == rule.ceiling,
        )
        for rule, total in zip(tally.constraints.rules, tally.totals, strict=True)
        if rule.ceiling is not None and not rule.is_personal
    ]


def shortfalls_of(market: Market) -> Sequence[Shortfall]:
    """Each soft floor whose level is below it. The market's other rules must be possible."""
    if not any(rule.soft for rule in market.constraints.rules):
        return ()
    return tuple(
        Shortfall(**naming(rule), floor=rule.written_floor, level=rule.floor)
        for rule in levelled(market).constraints.rules
        if rule.soft and rule.floor < rule.written_floor
    )


def reserve_named(market: Market, reserve: ReservedSeats) -> Reserve:
    """The reserve as an answer names it."""
    hospital = market.hospitals[reserve.hospital]
    return Reserve(hospital=hospital, type=reserve.type.name, seats=reserve.seats)


def reserve_counts(market: Market, matching: Matching) -> Sequence[ReserveCount]:
    """Each reserve, with the doctors of its type who sit in it."""
    counts = zip(market.reserves.written, filled_by_their_types(market, matching), strict=True)
    return tuple(
        ReserveCount(**vars(reserve_named(market, reserve)), filled=filled)
        for reserve, filled in counts
    )
