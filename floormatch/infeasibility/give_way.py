"""The least that must be taken from rules that can't be met, by an elastic integer program.

Capacities and ceilings stay hard. Each floor gets a slack variable that makes up for missing
doctors, and each fixed pair may be broken. A unit of either costs 1, and the cost is minimised.
"""

from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import replace

from floormatch.infeasibility.demands import with_fixed_pairs_as_floors
from floormatch.infeasibility.shortage import alternatives, hospitals_under_floors
from floormatch.market import Constraints, Market
from floormatch.market.parties import needs_parties
from floormatch.market.tally import Tally
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.placements import placements
from floormatch.solver.program import Program, ones


def least_to_give_way(market: Market) -> int:
    """The least sum of cuts in floors and broken fixed pairs that lets the rules be met."""
    least_under = _least_for_parties if needs_parties(market) else _least_under
    return min(least_under(market, one) for one in alternatives(market.constraints))


def _least_for_parties(market: Market, constraints: Constraints) -> int:
    """The same as `_least_under`, for posts or teams. Time slots and teams stay hard too."""
    from floormatch.optimal.posts.lexicographic import PartyOptima
    from floormatch.solver.matrix import integers
    from floormatch.solver.parties.program import PartyProgram

    stated = with_fixed_pairs_as_floors(market.with_constraints(constraints))
    program, largest = PartyProgram(stated), len(market.doctors) + 1
    floors = {row: stated.constraints.rules[index] for index, row in program.floor_row.items()}
    slacks = {program.slacken(row, min(rule.floor, largest)) for row, rule in floors.items()}
    cost = integers([variable in slacks for variable in range(len(program.lower))])
    optima = PartyOptima(program, guide=cost)
    optima.minimise(cost)
    must_hold = (rule for rule in floors.values() if not constraints.may_waive(rule))
    return optima.least + sum(max(0, rule.floor - largest) for rule in must_hold)


def _least_under(market: Market, constraints: Constraints) -> int:
    """The optimum of the elastic program, for constraints that have no `any_of`."""
    doctors = len(market.doctors)
    hospitals = hospitals_under_floors(constraints)  # nobody helps by going anywhere else
    program = Program()
    changes = placements(program, market, among=hospitals)
    kept_pairs = {
        doctor: Change(hospital, program.variable(cost=-1), doctor=doctor)
        for doctor, hospital in market.fixed.items()
    }
    for doctor, kept_pair in kept_pairs.items():
        options = [kept_pair, *_other_places(program, market, doctor, hospitals)]
        program.require(ones(option.variable for option in options), most=1)
        changes += options

    without_floors = tuple(replace(rule, floor=0) for rule in constraints.rules)
    hard = replace(constraints, rules=without_floors)
    is_open = require_feasible(program, Tally(hard), changes, doctors)
    slacks, surely_cut = _require_elastic_floors(program, constraints, changes, is_open, doctors)

    values = program.solve()
    assert values is not None  # placing nobody is a solution
    broken_pairs = sum(1 for pair in kept_pairs.values() if not values[pair.variable])
    return surely_cut + broken_pairs + sum(values[slack] for slack in slacks)


def _other_places(
    program: Program, market: Market, doctor: int, among: Container[int]
) -> list[Change]:
    """A new variable for each hospital that a fixed doctor can go to if her pair is broken."""
    acceptable = (*market.partners[doctor], *market.open_to[market.group[doctor]])
    return [
        Change(hospital, program.variable(), doctor=doctor)
        for hospital in acceptable
        if hospital in among
    ]


def _require_elastic_floors(
    program: Program,
    constraints: Constraints,
    changes: list[Change],
    is_open: Mapping[int, int],
    doctors: int,
) -> tuple[list[int], int]:
    """Add the row `count + slack >= floor` for each floor; return the slacks, and what was cut off.

    The solver's tolerance would fail against huge figures, so a floor enters its row as at most
    one more than all the doctors. The rest of it must give way in any case, unless it can lapse.
    """
    changes_at: defaultdict[int, list[Change]] = defaultdict(list)
    for change in changes:
        changes_at[change.hospital].append(change)
    slacks = []
    surely_cut = 0
    for rule in constraints.rules:
        if not rule.floor:
            continue
        floor = min(rule.floor, doctors + 1)
        slack = program.variable(floor, cost=1)
        slacks.append(slack)
        counted = [
            change.variable
            for hospital in rule.hospitals
            for change in changes_at[hospital]
            if rule.counts(change.doctor)
        ]
        terms = ones([*counted, slack])
        if constraints.may_waive(rule):
            program.require([*terms, (is_open[rule.hospitals[0]], -floor)], least=0)
        else:
            program.require(terms, least=floor)
            surely_cut += rule.floor - floor
    return slacks, surely_cut
