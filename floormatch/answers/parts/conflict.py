"""Why the rules can't be met, and what would mend that."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from typing import Literal

from floormatch.answers.base.record import Record
from floormatch.answers.parts.mends import LeftOut, Mend, mends_for
from floormatch.answers.parts.rules import Ceiling, Floor, naming
from floormatch.errors import OutOfTimeError
from floormatch.market import Market, Rule
from floormatch.mechanisms.running.registry import DEFAULT, mechanism_for, mechanism_named
from floormatch.study.procedure import Procedure


class ClashingFloor(Floor):
    seats: int
    """The capacities of its hospitals, in all."""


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
    mends: Sequence[Mend]
    """Each was tried on the whole market. Those that leave the fewest unplaced come first."""
    mends_left_out: LeftOut | None = None
    """Present if the search for some mend was given up: for the market's `size`, or for `time`."""


def conflict_of(market: Market, procedure: Procedure | None = None) -> Conflict | None:
    """A minimal set of the market's rules that can't all hold; None if the time runs out.

    The mends are tried by the `procedure`, or else by the market's own mechanism.
    """
    from floormatch.infeasibility.conflict import find_conflict

    try:
        conflict = find_conflict(market)
    except OutOfTimeError:
        return None
    mends, left_out = mends_for(market, conflict, _heeding_the_rules(market, procedure))
    short_of_doctors = None
    if conflict.short_of_doctors:
        names = [market.hospitals[hospital] for hospital in conflict.short_of_doctors]
        short_of_doctors = ShortOfDoctors(hospitals=names, willing=conflict.willing_there)
    return Conflict(
        floors=[floor.name for floor in conflict.floors],
        ceilings=[ceiling.name for ceiling in conflict.ceilings],
        fixed={market.doctors[d]: market.hospitals[h] for d, h in conflict.fixed.items()},
        short_by=conflict.short_by,
        lacking=conflict.lacking,
        short_by_overall=conflict.short_by_overall,
        doctors=len(market.doctors),
        willing_doctors=_willing_doctors(market, conflict.floors),
        short_of_doctors=short_of_doctors,
        closing_would_help=conflict.closing_would_help,
        details=[
            ClashingFloor(**naming(rule), floor=rule.floor, seats=market.constraints.seats(rule))
            for rule in conflict.floors
        ],
        ceiling_details=[
            Ceiling(**naming(rule), ceiling=rule.ceiling or 0) for rule in conflict.ceilings
        ],
        mends=mends,
        mends_left_out=left_out,
    )


def _heeding_the_rules(market: Market, procedure: Procedure | None) -> Procedure:
    """The procedure by which to try mends. A mechanism that ignores the rules would test none."""
    procedure = procedure or Procedure(mechanism_for(market))
    if procedure.mechanism.ignores_rules:
        return replace(procedure, mechanism=mechanism_named(DEFAULT))
    return procedure


def _willing_doctors(market: Market, floors: Sequence[Rule]) -> int:
    """The number of doctors who can go to some hospital under these floors."""
    if not market.has_outside_options:
        return len(market.doctors)
    hospitals = {hospital for floor in floors for hospital in floor.hospitals}
    whole_group_can = [not hospitals.isdisjoint(open_to) for open_to in market.open_to]
    return sum(
        whole_group_can[group] or not hospitals.isdisjoint(partners)
        for group, partners in zip(market.group, market.partners, strict=True)
    )
