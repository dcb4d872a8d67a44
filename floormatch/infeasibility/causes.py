"""What a clash has too little of, and at which hospitals."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import Literal

from floormatch.infeasibility.shortage import hospitals_under_floors
from floormatch.market import Constraints, DoctorType, Lists, Market, Rule
from floormatch.market.tally import Tally
from floormatch.market.tree import nest
from floormatch.preparation import can_meet
from floormatch.reach.nested.flow import Flow
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.program import Program

Lacking = Literal["seats", "doctors", "willing doctors", "room"]
"""`room` is what ceilings, time slots and teams leave. `willing doctors` are those whom the lists
and bars allow. Doctors who can't have their loads lack `seats`, of those that they may take."""


def what_is_lacking(clash: Market) -> Lacking:
    """What a minimal clash lacks, found by relaxing the market in one way after another."""
    constraints = clash.constraints
    origins = {rule.origin for rule in constraints.rules}
    ceilings = (rule for rule in constraints.rules if rule.ceiling is not None)
    if constraints.teams or any(rule.origin != "once" for rule in ceilings):
        return "room"  # the clash is minimal, so the rest could be met without one of those
    if "load" in origins:
        return "seats"
    if any(rule.floor > constraints.seats(rule) for rule in constraints.rules):
        return "seats"
    for rule in constraints.rules:
        countable = rule.type.doctors if rule.type else clash.doctors
        if rule.floor > len(countable):
            return "doctors"
    if not _seats_suffice(clash):
        return "seats"
    return "willing doctors" if can_meet(_with_anyone_anywhere(clash)) else "doctors"


def _seats_suffice(market: Market) -> bool:
    """Whether the rules could be met with as many doctors of each group as they can use."""
    floors = tuple(rule for rule in market.constraints.rules if rule.origin != "once")
    market = market.with_constraints(replace(market.constraints, rules=floors))
    constraints = market.constraints.after_seating(market.fixed)
    if min(constraints.capacities) < 0:  # the fixed doctors alone overfill a hospital
        return False
    most = len(market.doctors)
    program = Program()
    changes = [
        Change(hospital, program.variable(most), doctor=doctor)
        for hospital in hospitals_under_floors(constraints)
        for doctor in market.delegates
    ]
    require_feasible(program, Tally(constraints), changes, most)
    return program.solve() is not None


def _with_anyone_anywhere(market: Market) -> Market:
    """The market in which everyone accepts everyone, and there are no bars."""
    lists = market.lists
    preferences = replace(lists.preferences, accept_unlisted=True)
    rankings = replace(lists.rankings, accept_unlisted=True, earlier=lists.rankings)
    return replace(market, lists=Lists(preferences, rankings, lists.priority))


def short_of_doctors(market: Market) -> tuple[list[int], int]:
    """The hospitals under floors that willing doctors can't fill, and how many are willing.

    They are the deficient set of Hall's theorem. A maximum flow fills as many seats under the
    floors as it can. The set is the hospitals with a residual path to a free seat, and is the same
    for every maximum flow. Each doctor who can go to one of them is posted at one of them, or the
    flow could grow. So their totals count the willing doctors.
    """
    hospitals = hospitals_under_floors(market.constraints)
    seats = market.constraints.after_seating(market.fixed).capacities
    every_seat = Rule("", tuple(hospitals), floor=sum(seats[hospital] for hospital in hospitals))
    filling = replace(
        market,
        lists=_barring_those_who_serve_no_floor(market, hospitals),
        constraints=Constraints(seats, (every_seat,)),
    )
    tree = nest(filling.constraints)
    assert tree
    node = tree.root - 1  # that of `every_seat`, the only region
    flow = Flow(filling, tree)
    if not flow.meet(node):
        return [], 0
    short = sorted(hospitals.keys() & flow.reaching(node))
    return short, sum(flow.total[hospital] for hospital in short)


def _barring_those_who_serve_no_floor(market: Market, hospitals: Iterable[int]) -> Lists:
    """The lists, with a hospital whose floors are all typed open only to doctors of those types."""
    constraints = market.constraints
    bars = market.lists.bars

    @cache  # hospitals then share one type, and the doctors fall into few groups
    def useful(
        counted: frozenset[DoctorType], allowed: tuple[DoctorType, ...] | None
    ) -> DoctorType:
        doctors = _members(counted)
        if allowed is not None:
            doctors &= _members(allowed)
        return DoctorType("", doctors)

    eligible = dict(bars.eligible)
    for hospital in hospitals:
        rules = (constraints.rules[index] for index in constraints.containing[hospital])
        floors = [rule for rule in rules if rule.floor]
        if all(floor.type for floor in floors):
            counted = frozenset(floor.type for floor in floors if floor.type)
            eligible[hospital] = (useful(counted, bars.eligible.get(hospital)),)
    return replace(market.lists, bars=replace(bars, eligible=eligible))


def _members(types: Iterable[DoctorType]) -> frozenset[int]:
    """The doctors who have any of these types."""
    return frozenset[int]().union(*(one.doctors for one in types))
