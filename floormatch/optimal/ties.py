"""Choosing by priority among all the flows that a network's bounds allow."""

from collections import deque
from collections.abc import Iterator
from itertools import groupby

from floormatch import clock
from floormatch.optimal.network import Network
from floormatch.optimal.residual_cycles import Cycles


def best_in_turn(network: Network, cycles: Cycles) -> Iterator[int | None]:
    """Each entrant's hospital: all settle their choice numbers in turn, and then their ties."""
    heads, hospital_at = network.heads, network.hospital_at
    tiers = [_best_tier(network, cycles, arcs) for arcs in network.options]
    pools = {pool: deque(arcs) for pool, arcs in network.pools.items()}

    def through_pool(entry: int, direct: list[int]) -> int:
        """Her first hospital in file order, be it the pool's or one that lists her."""
        onward = pools[heads[entry]]
        while True:
            if direct and hospital_at[heads[direct[0]]] < hospital_at[heads[onward[0]]]:
                if cycles.carries(arc := direct.pop(0)):
                    return arc
            elif cycles.carries(onward[0]):
                cycles.keep(entry)
                return onward[0]
            else:
                onward.popleft()  # what fails now fails for every later doctor

    for *direct, last in tiers:
        clock.check()
        if heads[last] in pools and cycles.carries(last):
            chosen = through_pool(last, direct)
        else:
            chosen = next(filter(cycles.carries, (*direct, last)))
        cycles.keep(chosen)
        yield hospital_at.get(heads[chosen])


def _best_tier(network: Network, cycles: Cycles, arcs: range) -> list[int]:
    """Her arcs of the best choice number that she can have. The others are shut."""
    clock.check()
    usable = [arc for arc in arcs if cycles.upper[arc]]
    if len(usable) == 1:
        return usable
    tiers = [list(tier) for _, tier in groupby(usable, network.choices.__getitem__)]
    best = next(t for t in tiers if any(cycles.flow[a] for a in t) or any(map(cycles.carries, t)))
    for tier in tiers:
        for arc in () if tier is best else tier:
            cycles.shut(arc)
    return best
