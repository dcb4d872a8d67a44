"""The conflict of a market whose rules can't be met, by name and with its mends."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from floormatch.answers.parts import own_rules
from floormatch.answers.parts.conflict import ClashingFloor, Conflict, ShortOfDoctors
from floormatch.answers.parts.rules import Ceiling, naming
from floormatch.answers.steps.mends import mends_for
from floormatch.errors import OutOfTimeError
from floormatch.infeasibility.conflict import find_conflict
from floormatch.market import Market, Rule
from floormatch.mechanisms.running.registry import mechanism_for
from floormatch.preparation.posts import in_posts
from floormatch.study.procedure import Procedure, usual_mechanism


def conflict_of(market: Market, procedure: Procedure | None = None) -> Conflict | None:
    """A minimal set of the market's rules that can't all hold; None if the time runs out.

    The mends are tried by the `procedure`, or else by the market's own mechanism.
    """
    try:
        conflict = find_conflict(market)
    except OutOfTimeError:
        return None
    mends, left_out = mends_for(market, conflict, _heeding_the_rules(market, procedure))
    short_of_doctors = None
    if conflict.short_of_doctors:
        names = [market.hospitals[hospital] for hospital in conflict.short_of_doctors]
        short_of_doctors = ShortOfDoctors(hospitals=names, willing=conflict.willing_there)
    floors = [rule for rule in conflict.floors if not rule.is_personal]
    ceilings = [rule for rule in conflict.ceilings if not rule.is_personal]
    of_posts = in_posts(market)
    fixed = _fixed_by_doctor(of_posts, conflict.fixed)
    return Conflict(
        floors=[floor.name for floor in floors],
        ceilings=[ceiling.name for ceiling in ceilings],
        fixed={doctor: hospitals[0] for doctor, hospitals in fixed.items()},
        fixed_posts=fixed if market.loads else None,
        loads=own_rules.loads_among(conflict.floors),
        slots=own_rules.slots_among(conflict.ceilings),
        teams=tuple(tuple(member.name for member in team.members) for team in conflict.teams),
        apart=own_rules.groups_among(of_posts, conflict.ceilings),
        short_by=conflict.short_by,
        lacking=conflict.lacking,
        short_by_overall=conflict.short_by_overall,
        doctors=len(of_posts.doctors),
        willing_doctors=_willing_doctors(of_posts, conflict.floors),
        short_of_doctors=short_of_doctors,
        closing_would_help=conflict.closing_would_help,
        details=[
            ClashingFloor(**naming(rule), floor=rule.floor, seats=market.constraints.seats(rule))
            for rule in floors
        ],
        ceiling_details=[Ceiling(**naming(rule), ceiling=rule.ceiling or 0) for rule in ceilings],
        mends=mends,
        mends_left_out=left_out,
    )


def _fixed_by_doctor(of_posts: Market, fixed: Mapping[int, int]) -> dict[str, tuple[str, ...]]:
    """The hospitals of these fixed posts, under their doctors' names."""
    named: dict[str, tuple[str, ...]] = {}
    for post, hospital in fixed.items():
        doctor = of_posts.doctors[post]
        named[doctor] = (*named.get(doctor, ()), of_posts.hospitals[hospital])
    return named


def _heeding_the_rules(market: Market, procedure: Procedure | None) -> Procedure:
    """The procedure by which to try mends. A mechanism that ignores the rules would test none."""
    procedure = procedure or Procedure(mechanism_for(market))
    if procedure.mechanism.ignores_rules or procedure.mechanism.refusal(market):
        return replace(procedure, mechanism=usual_mechanism(market))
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
