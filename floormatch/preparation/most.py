"""The stage for `place: most`: one more floor, at the most doctors that the other rules allow."""

from dataclasses import replace
from typing import TypeVar

from floormatch.errors import InfeasibleError
from floormatch.market import Market, PreparedMarket, Rule
from floormatch.market.derived import derived
from floormatch.market.parties import needs_parties
from floormatch.market.tally import Tally
from floormatch.market.tree import nest
from floormatch.preparation import fixed
from floormatch.reach.nested.flow import Flow
from floormatch.reach.reserve import need_of, only_numbers_matter
from floormatch.solver.feasible_set import require_feasible
from floormatch.solver.placements import placements
from floormatch.solver.program import Program

M = TypeVar("M", bound=Market)


def as_a_floor(market: M) -> M:
    """The market with `place: most`, if it has that, as its last rule. Raises InfeasibleError."""
    return _with_total(market, most_placed(market)) if market.place_most else market


@derived
def most_placed(market: Market) -> int:
    """The most doctors in any feasible matching. Raises InfeasibleError if there is none."""
    return len(market.fixed) + _most_entrants(fixed.seat(market))


def _most_entrants(market: PreparedMarket) -> int:
    """The most entrants placed: by counting, a maximum flow or a program, whichever will do."""
    if needs_parties(market):
        from floormatch.optimal.posts.engine import most_posts_placed

        return most_posts_placed(market)
    tree, by_number = nest(market.constraints), only_numbers_matter(market)
    if market.constraints.may_close or not (tree or by_number):
        return most_by_program(market)
    need_of(market)  # raises if even doctors who could go anywhere would be too few
    seats = tree.most[tree.root] if tree else sum(market.capacities)
    bound = min(len(market.entrants), seats)
    return bound if by_number else _most_by_flow(_with_total(market, bound))


def _most_by_flow(market: PreparedMarket) -> int:
    """How much of the last floor, which is over all hospitals, can be met along with the others."""
    tree = nest(market.constraints)
    assert tree
    flow, total = Flow(market, tree), market.constraints.rules[-1]
    if any(flow.meet(node) for node in tree.order if tree.rule[node] is not total):
        raise InfeasibleError
    if not total.floor:  # a floor of 0 has no node
        return 0
    return total.floor - flow.meet(tree.rule.index(total))


def most_by_program(market: PreparedMarket) -> int:
    """The most entrants placed, under rules of any shape. Raises InfeasibleError."""
    program = Program()
    changes = placements(program, market, cost=-1)
    require_feasible(program, Tally(market.constraints), changes, len(market.entrants))
    if (values := program.solve()) is None:
        raise InfeasibleError
    return sum(values[change.variable] for change in changes)


def _with_total(market: M, floor: int) -> M:
    total = Rule("place: most", tuple(range(len(market.hospitals))), floor, "most")
    constraints = replace(market.constraints, rules=(*market.constraints.rules, total))
    return replace(market, constraints=constraints, place_most=False)
