"""By how much rules that can't be met fall short."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from floormatch.market import Constraints, DoctorType, Market, Rule
from floormatch.market.tally import Tally
from floormatch.market.tree import nest
from floormatch.reach.crossing.cover import CoverNeed
from floormatch.reach.crossing.two_trees import TwoTreesNeed, two_trees
from floormatch.reach.nested.flow import Flow
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.placements import placements
from floormatch.solver.program import Program, Terms, ones

_LARGEST_FLOOR = 1_000_000
"""Beyond this, the solver's tolerance can't tell one doctor from none."""


def alternatives(constraints: Constraints) -> Iterator[Constraints]:
    """For each entry of `any_of`, the rules that then hold."""
    for entry in range(1, constraints.entries + 1) or [0]:
        rules = (
            replace(r, entry=0) if r.entry else r
            for r in constraints.rules
            if r.entry in (0, entry)
        )
        yield replace(constraints, rules=tuple(rules), entries=0)


def seats_lacking(constraints: Constraints) -> int:
    return sum(max(0, rule.floor - constraints.seats(rule)) for rule in constraints.rules)


def _within_seats(constraints: Constraints) -> Constraints:
    rules = (replace(r, floor=min(r.floor, constraints.seats(r))) for r in constraints.rules)
    return replace(constraints, rules=tuple(rules))


def doctors_lacking(
    market: Market, constraints: Constraints, *, willing: bool = True
) -> int | None:
    """The fewest extra doctors, who fit anywhere, that meet floors alone, given seats for them.

    Of `any_of`, the entries that lack the fewest seats count. Unless `willing`, anyone may go
    anywhere. None if it would take the solver figures that are too large for it.
    """
    entries = list(alternatives(constraints))
    fewest_seats = min(map(seats_lacking, entries))
    entries = [_within_seats(one) for one in entries if seats_lacking(one) == fewest_seats]
    best = None
    for one in sorted(entries, key=_largest_floor):
        if best is None or _largest_floor(one) - len(market.doctors) < best:
            lack = _lack(market.with_constraints(one), willing and market.has_outside_options)
            if lack is None:
                return None
            best = lack if best is None else min(best, lack)
    return best


def _largest_floor(constraints: Constraints) -> int:
    return max((rule.floor for rule in constraints.rules), default=0)


def _lack(market: Market, by_name: bool) -> int | None:
    constraints, doctors = market.constraints, len(market.doctors)
    if tree := nest(constraints):
        if not by_name:
            return max(0, sum(tree.gaps()) - doctors)
        flow, shortage = Flow(market, tree), 0
        for node in tree.order:
            if lack := flow.meet(node):
                flow.add_outsiders(node, lack)
                shortage += lack
        return shortage
    if not by_name and (trees := two_trees(constraints)):
        return max(0, TwoTreesNeed(constraints, trees).value - doctors)
    if _largest_floor(constraints) > _LARGEST_FLOOR:
        return None
    most = doctors + sum(rule.floor for rule in constraints.rules)
    if not by_name:
        return max(0, CoverNeed(constraints, most).value - doctors)
    program, floored = Program(), _hospitals_with_floors(constraints)
    outsiders = [Change(h, program.variable(most, cost=1)) for h in floored]
    changes = [*placements(program, market, among=floored), *outsiders]
    require_feasible(program, Tally(constraints), changes, most)
    values = program.solve()
    assert values
    return sum(values[change.variable] for change in outsiders)


def _hospitals_with_floors(constraints: Constraints) -> dict[int, None]:
    return {h: None for rule in constraints.rules if rule.floor for h in rule.hospitals}


def give_way(market: Market) -> int:
    """The least that must be taken from the floors and the fixed pairs, in all."""
    return min(_give_way(market, one) for one in alternatives(market.constraints))


def _give_way(market: Market, constraints: Constraints) -> int:
    doctors, program = len(market.doctors), Program()
    floored = _hospitals_with_floors(constraints)
    changes = placements(program, market, among=floored)
    seated = [Change(h, program.variable(cost=-1), doctor=d) for d, h in market.fixed.items()]
    for change in seated:  # if she isn't seated, she may go where her lists allow
        doctor = change.doctor or 0
        others = (*market.partners[doctor], *market.open_to[market.group[doctor]])
        own = [Change(h, program.variable(), doctor=doctor) for h in others if h in floored]
        program.require(ones(one.variable for one in (change, *own)), most=1)
        changes += [change, *own]
    ceilings = tuple(replace(rule, floor=0) for rule in constraints.rules)
    is_open = require_feasible(
        program, Tally(replace(constraints, rules=ceilings)), changes, doctors
    )
    at: defaultdict[int, list[Change]] = defaultdict(list)
    for change in changes:
        at[change.hospital].append(change)
    slacks, beyond = [], 0
    for rule in constraints.rules:
        if floor := min(rule.floor, doctors + 1):
            slacks.append(program.variable(floor, cost=1))
            counted = (c.variable for h in rule.hospitals for c in at[h] if rule.counts(c.doctor))
            terms: Terms = ones((*counted, slacks[-1]))
            if rule.origin == "hospital" and rule.hospitals[0] in is_open:
                program.require([*terms, (is_open[rule.hospitals[0]], -floor)], least=0)
            else:
                program.require(terms, least=floor)
                beyond += rule.floor - floor
    values = program.solve()
    assert values is not None
    unseated = sum(not values[change.variable] for change in seated)
    return beyond + unseated + sum(map(values.__getitem__, slacks))


def seats_suffice(market: Market) -> bool:
    """Whether the rules could be met with any number of doctors of each of the market's types."""
    constraints, program = market.constraints.after_seating(market.fixed), Program()
    most = len(market.doctors)
    changes = [
        Change(hospital, program.variable(most), doctor=doctor)
        for hospital in _hospitals_with_floors(constraints)
        for doctor in market.delegates
    ]
    require_feasible(program, Tally(constraints), changes, most)
    return min(constraints.capacities) >= 0 and program.solve() is not None


def short_of_doctors(market: Market) -> tuple[list[int], int]:
    """The hospitals with floors that willing doctors can't fill, and how many are willing.

    They are those from which, with as many placed as can be, a chain of moves leads to a free seat.
    """
    constraints, eligible = market.constraints, dict(market.lists.bars.eligible)
    floored = _hospitals_with_floors(constraints)

    @cache
    def counted(types: frozenset[DoctorType], among: tuple[DoctorType, ...] | None) -> DoctorType:
        doctors = frozenset[int]().union(*(one.doctors for one in types))
        allowed = doctors if among is None else frozenset[int]().union(*(t.doctors for t in among))
        return DoctorType("", doctors & allowed)

    for hospital in floored:
        floors = [r for i in constraints.containing[hospital] if (r := constraints.rules[i]).floor]
        if all(rule.type for rule in floors):
            types = frozenset(rule.type for rule in floors if rule.type)
            eligible[hospital] = (counted(types, market.lists.bars.eligible.get(hospital)),)
    seats = constraints.after_seating(market.fixed).capacities
    every_seat = Rule("", tuple(floored), sum(map(seats.__getitem__, floored)))
    lists = replace(market.lists, bars=replace(market.lists.bars, eligible=eligible))
    market = replace(market, lists=lists, constraints=Constraints(seats, (every_seat,)))
    tree = nest(market.constraints)
    assert tree
    flow, node = Flow(market, tree), tree.root - 1
    short = sorted(floored.keys() & flow.reaching(node)) if flow.meet(node) else []
    return short, sum(map(flow.total.__getitem__, short))
