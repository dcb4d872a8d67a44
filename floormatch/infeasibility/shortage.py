"""The seats and the doctors that floors lack, in a market whose only rules are floors."""

from collections.abc import Iterator
from dataclasses import replace

from floormatch.market import Constraints, Market
from floormatch.market.tally import Tally
from floormatch.market.tree import Tree, nest
from floormatch.reach.crossing.cover import CoverNeed
from floormatch.reach.crossing.two_trees import TwoTreesNeed, two_trees
from floormatch.reach.nested.flow import Flow
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.placements import placements
from floormatch.solver.program import Program

_LARGEST_FLOOR = 1_000_000
"""Beyond this, the solver's tolerance can't tell one doctor from none."""


def alternatives(constraints: Constraints) -> Iterator[Constraints]:
    """For each entry of `any_of`, the rules that hold if it is chosen. Without one, all of them."""
    entries = range(1, constraints.entries + 1) if constraints.entries else [0]
    for entry in entries:
        rules = (
            replace(rule, entry=0) if rule.entry else rule
            for rule in constraints.rules
            if rule.entry in (0, entry)
        )
        yield replace(constraints, rules=tuple(rules), entries=0)


def hospitals_under_floors(constraints: Constraints) -> dict[int, None]:
    """The hospitals at which a doctor may serve some floor, as a set that keeps its order."""
    floors = (rule for rule in constraints.rules if rule.floor)
    return dict.fromkeys(hospital for floor in floors for hospital in floor.hospitals)


def seats_lacking(constraints: Constraints) -> int:
    """The sum of what each floor asks beyond its hospitals' seats, in the best alternative."""
    return min(map(_asked_beyond_seats, alternatives(constraints)))


def doctors_lacking(market: Market, *, by_the_lists: bool = True) -> int | None:
    """The fewest extra doctors, who fit anywhere, that meet the floors as far as those have seats.

    Of `any_of`, only the entries that lack the fewest seats count. Unless `by_the_lists`, the
    market's own doctors fit anywhere too. None if the figures are too large for the solver.
    """
    fewest_seats = seats_lacking(market.constraints)
    candidates = [
        _within_seats(alternative)
        for alternative in alternatives(market.constraints)
        if _asked_beyond_seats(alternative) == fewest_seats
    ]
    best = None
    for candidate in sorted(candidates, key=_largest_floor):
        lower_bound = _largest_floor(candidate) - len(market.doctors)
        if best is not None and lower_bound >= best:
            break  # this also keeps a huge floor that doesn't matter away from the solver
        if by_the_lists and market.has_outside_options:
            lack = _lack_by_name(market.with_constraints(candidate))
        else:
            lack = _lack_by_number(candidate, len(market.doctors))
        if lack is None:
            return None
        best = lack if best is None else min(best, lack)
    return best


def _asked_beyond_seats(constraints: Constraints) -> int:
    return sum(max(0, rule.floor - constraints.seats(rule)) for rule in constraints.rules)


def _within_seats(constraints: Constraints) -> Constraints:
    """The constraints with each floor cut down to its hospitals' seats."""
    rules = (
        replace(rule, floor=min(rule.floor, constraints.seats(rule))) for rule in constraints.rules
    )
    return replace(constraints, rules=tuple(rules))


def _largest_floor(constraints: Constraints) -> int:
    return max((rule.floor for rule in constraints.rules), default=0)


def _surely_enough(constraints: Constraints, doctors: int) -> int:
    """A bound on the doctors, own and extra, that the floors can take: a program needs one."""
    return doctors + sum(rule.floor for rule in constraints.rules)


def _lack_by_number(constraints: Constraints, doctors: int) -> int | None:
    """The need beyond this many doctors. None if the figures are too large for the solver."""
    if tree := nest(constraints):
        need = sum(tree.gaps())
    elif trees := two_trees(constraints):
        need = TwoTreesNeed(constraints, trees).value
    elif _largest_floor(constraints) <= _LARGEST_FLOOR:
        need = CoverNeed(constraints, _surely_enough(constraints, doctors)).value
    else:
        return None
    return max(0, need - doctors)


def _lack_by_name(market: Market) -> int | None:
    """The fewest extra doctors, if the market's own keep to the lists. None as above."""
    if tree := nest(market.constraints):
        return _lack_by_flow(market, tree)
    if _largest_floor(market.constraints) <= _LARGEST_FLOOR:
        return _lack_by_program(market)
    return None


def _lack_by_flow(market: Market, tree: Tree) -> int:
    """The part of the tree's gaps that a maximum flow of the doctors leaves unfilled.

    Each doctor narrows at most one gap, so the gaps are the sinks. Serving sinks one at a time
    gives a maximum flow, since a sink that no augmenting path reaches is never reached later.
    Extra doctors make up each lack at once, so that the floors above don't count it again.
    """
    flow = Flow(market, tree)
    extra = 0
    for node in tree.order:
        if lack := flow.meet(node):
            flow.add_outsiders(node, lack)
            extra += lack
    return extra


def _lack_by_program(market: Market) -> int:
    """The least number of extra doctors, by an integer program with a cost of 1 for each."""
    constraints = market.constraints
    most = _surely_enough(constraints, len(market.doctors))
    hospitals = hospitals_under_floors(constraints)
    program = Program()
    extras = [Change(hospital, program.variable(most, cost=1)) for hospital in hospitals]
    own = placements(program, market, among=hospitals)
    require_feasible(program, Tally(constraints), [*own, *extras], most)
    values = program.solve()
    assert values  # every floor has its seats, and extra doctors can fill them all
    return sum(values[extra.variable] for extra in extras)
