"""A whole matching as an integer program, in which doctors who are alike are only counted."""

from collections import defaultdict
from collections.abc import Container

from floormatch.market import Market
from floormatch.solver.feasible_set import Change
from floormatch.solver.program import Program, ones


def placements(
    program: Program, market: Market, cost: int = 0, among: Container[int] | None = None
) -> list[Change]:
    """A variable for each way to place the entrants, at any hospital or only `among` these."""

    def kept(hospitals: list[int]) -> list[int]:
        return hospitals if among is None else [h for h in hospitals if h in among]

    alike: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for doctor in market.entrants:
        alike[market.group[doctor], *kept(market.partners[doctor])].append(doctor)
    shared, changes = list(map(kept, market.open_to)), []
    for (group, *partners), doctors in alike.items():
        own = [
            Change(hospital, program.variable(len(doctors), cost=cost), doctor=doctors[0])
            for hospital in (*partners, *shared[group])
        ]
        program.require(ones(change.variable for change in own), most=len(doctors))
        changes += own
    return changes
