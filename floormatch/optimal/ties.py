"""Choosing among all the flows that a network's bounds allow, by serial dictatorship."""

from collections import deque
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from floormatch import clock
from floormatch.optimal.lexicographic import Optima
from floormatch.optimal.network import Network
from floormatch.optimal.residual_graph import ResidualGraph


def best_in_turn(network: Network, optima: Optima) -> Iterator[int | None]:
    """Each entrant's hospital, or None, in the optimum that the entrants choose in turn.

    In a first round each takes the best choice number that she can still have. In a second, each
    takes the first hospital of that number that she can. Side rows are not looked at, so the optima
    must be a pure flow problem, or be narrowed to one matching. The choices narrow them further.
    """
    optima.free_solver()
    graph = ResidualGraph(network, optima.lower, optima.upper, optima.flow)
    tiers = [_best_tier(network, graph, arcs) for arcs in _usable_arcs(network, optima)]
    pool_exits = {pool: deque(arcs) for pool, arcs in network.pools.items()}
    for tier in tiers:
        clock.check()
        exits = pool_exits.get(graph.heads[tier[-1]])  # an arc to a pool is the last of its tier
        if exits is not None and graph.route_through(tier[-1]):
            chosen = _first_unlisted(network, graph, tier, exits)
        else:
            chosen = next(arc for arc in tier if graph.route_through(arc))
        graph.keep(chosen)
        yield network.hospital_at.get(graph.heads[chosen])


def _usable_arcs(network: Network, optima: Optima) -> list[list[int]]:
    """For each entrant, those of her arcs that the bounds leave open, best first."""
    usable = np.flatnonzero(optima.upper[: len(network.choices)])
    ends = np.searchsorted(usable, [arcs.stop for arcs in network.options]).tolist()
    arcs = usable.tolist()
    return [arcs[start:end] for start, end in pairwise([0, *ends])]


def _best_tier(network: Network, graph: ResidualGraph, usable: list[int]) -> list[int]:
    """A doctor's arcs of the best choice number that she can have. Her other arcs are shut."""
    clock.check()
    if len(usable) == 1:
        return usable

    def attainable(tier: list[int]) -> bool:
        return any(graph.flow[arc] for arc in tier) or any(map(graph.route_through, tier))

    tiers = [list(tier) for _, tier in groupby(usable, network.choices.__getitem__)]
    best = next(filter(attainable, tiers))
    for tier in tiers:
        if tier is not best:
            for arc in tier:
                graph.shut(arc)
    return best


def _first_unlisted(
    network: Network, graph: ResidualGraph, tier: list[int], exits: deque[int]
) -> int:
    """The arc into the first hospital, in file order, that a doctor now in a pool can have.

    It is one of her own, to an unlisted hospital that lists her, or else one of the pool's `exits`.
    In that case her arc into the pool is kept.
    """
    *direct, into_pool = tier

    def hospital(arc: int) -> int:
        return network.hospital_at[graph.heads[arc]]

    # Her unit leaves the pool by some exit, so the exits don't run out.
    while True:
        if direct and hospital(direct[0]) < hospital(exits[0]):
            arc = direct.pop(0)
            if graph.route_through(arc):
                return arc
        elif graph.route_through(exits[0]):
            # A cycle leaves the pool only once, by that exit, so it has not taken her out.
            graph.keep(into_pool)
            return exits[0]
        else:
            exits.popleft()  # bounds only narrow, so it would fail every later doctor too
