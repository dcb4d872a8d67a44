"""A whole matching as an integer program, in which interchangeable doctors are only counted."""

from collections.abc import Container

from floormatch.market import Market
from floormatch.market.alike import interchangeable
from floormatch.solver.feasible_set import Change
from floormatch.solver.program import Program, ones


def placements(
    program: Program, market: Market, cost: int = 0, among: Container[int] | None = None
) -> list[Change]:
    """A variable for each class of interchangeable entrants and each hospital that it can go to.

    The variable counts those of the class who go there, each at this `cost`, and a row keeps the
    class to its size. With `among`, only those hospitals are considered.
    """

    def considered(hospitals: list[int]) -> list[int]:
        return hospitals if among is None else [h for h in hospitals if h in among]

    open_to = list(map(considered, market.open_to))
    changes: list[Change] = []
    for doctors in interchangeable(market, market.entrants, among=among):
        delegate = doctors[0]
        own = [
            Change(hospital, program.variable(len(doctors), cost=cost), doctor=delegate)
            for hospital in considered(market.partners[delegate]) + open_to[market.group[delegate]]
        ]
        program.require(ones(change.variable for change in own), most=len(doctors))
        changes += own
    return changes
