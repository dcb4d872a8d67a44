"""Why the rules can't be met."""

from collections.abc import Mapping, Sequence
from dataclasses import field
from typing import Literal

from floormatch.answers.base.record import Record
from floormatch.answers.parts.rules import Ceiling, Floor, naming
from floormatch.errors import OutOfTimeError
from floormatch.market import Market


class ClashingFloor(Floor):
    seats: int


class ShortOfDoctors(Record):
    hospitals: Sequence[str]
    willing: int
    """The doctors who can go to one of them, and would count for its floors."""


class Conflict(Record):
    """Floors, ceilings and fixed pairs that can't all hold, though they could without any one."""

    floors: Sequence[str]
    ceilings: Sequence[str]
    fixed: Mapping[str, str]
    short_by: int
    """For floors alone, the doctors whom they lack. Otherwise the least that must be taken from
    these floors and fixed pairs."""
    lacking: Literal["seats", "doctors", "willing doctors", "room"]
    """`room` is what the ceilings leave."""
    short_by_overall: int | None
    """How many doctors all the market's floors lack. Null if a floor lacks seats, if the market has
    further rules, or if floors above a million overlap."""
    doctors: int
    willing_doctors: int
    """Those who can go to these floors' hospitals."""
    short_of_doctors: ShortOfDoctors | None = field()
    """Where willing doctors are lacking: the hospitals that they can't fill."""
    closing_would_help: bool
    """Whether the rules are proved possible once every hospital with a floor may close."""
    details: Sequence[ClashingFloor]
    ceiling_details: Sequence[Ceiling]


def conflict_of(market: Market) -> Conflict | None:
    """A minimal set of the market's rules that can't all hold; None if the time runs out."""
    from floormatch.infeasibility.conflict import find_conflict

    try:
        conflict = find_conflict(market)
    except OutOfTimeError:
        return None
    hospitals = {hospital for floor in conflict.floors for hospital in floor.hospitals}
    shared = [not hospitals.isdisjoint(own) for own in market.open_to]
    willing = len(market.doctors)
    if market.has_outside_options:
        pairs = zip(market.group, market.partners, strict=True)
        willing = sum(shared[group] or not hospitals.isdisjoint(own) for group, own in pairs)
    short = [market.hospitals[hospital] for hospital in conflict.short_of_doctors]
    return Conflict(
        floors=[floor.name for floor in conflict.floors],
        ceilings=[ceiling.name for ceiling in conflict.ceilings],
        fixed={market.doctors[d]: market.hospitals[h] for d, h in conflict.fixed.items()},
        short_by=conflict.short_by,
        lacking=conflict.lacking,
        short_by_overall=conflict.short_by_overall,
        doctors=len(market.doctors),
        willing_doctors=willing,
        short_of_doctors=(
            ShortOfDoctors(hospitals=short, willing=conflict.willing_there) if short else None
        ),
        closing_would_help=conflict.closing_would_help,
        ceiling_details=[Ceiling(**naming(r), ceiling=r.ceiling or 0) for r in conflict.ceilings],
        details=[
            ClashingFloor(**naming(rule), floor=rule.floor, seats=market.constraints.seats(rule))
            for rule in conflict.floors
        ],
    )
