"""What `min-rank`, `greedy` and `generous` share: their first two aims, and their ties.

Among equally good matchings the first doctor in priority gets the best choice number that she can,
then the second, and so on. Then each in turn gets her best hospital, with her ties broken.
"""

from collections.abc import Callable, Iterable

import numpy as np

from floormatch.market import Matching, PreparedMarket
from floormatch.optimal.lexicographic import Optima
from floormatch.optimal.network import OUTSIDE, UNPLACED, Network
from floormatch.optimal.residual_cycles import Cycles
from floormatch.optimal.ties import best_in_turn
from floormatch.solver.matrix import Integers, integers

Aims = Callable[[Integers, Callable[[], int]], Iterable[Integers]]
"""Costs to minimise in turn, given each column's choice number (0 if it has none) and a way to
ask for the worst choice number in one of the best matchings so far."""

MOST_DOCTORS_ASKED, MOST_PAIRS_ASKED = 100, 10_000
"""Up to this size, ties under side rows are settled by asking the solver about each doctor."""


class _Search:
    """The matchings that place the most doctors, and then the most within their lists."""

    def __init__(self, market: PreparedMarket, *, pooled: bool) -> None:
        self.network = network = Network(market, pooled=pooled)
        written = integers(network.choices + [0] * (len(network.upper) - len(network.choices)))
        self.choices = written.clip(0)
        beyond = int(self.choices.max(initial=0)) + 1
        outside, unplaced = integers(written == OUTSIDE), integers(written == UNPLACED)
        self.levels = self.choices + beyond * (outside + 2 * unplaced)
        self.optima = Optima(network, self.choices + 4 * beyond * (outside + 2 * unplaced))
        self.optima.minimise(unplaced)
        self.optima.minimise(outside)

    @property
    def flow(self) -> Integers:
        return self.optima.point[: self.optima.width]


def most_within_lists(market: PreparedMarket) -> tuple[int, int]:
    """The most entrants who can be placed, and then the most of those within their lists."""
    search = _Search(market, pooled=True)
    arcs = np.flatnonzero(search.flow[: len(search.network.choices)]).tolist()
    choices = [search.network.choices[arc] for arc in arcs]
    return len(choices) - choices.count(UNPLACED), sum(choice > 0 for choice in choices)


def optimum(market: PreparedMarket, aims: Aims) -> Matching:
    """The entrants' places. Raises InfeasibleError if the rules can't be met."""
    size = len(market.entrants)
    small = size <= MOST_DOCTORS_ASKED and size * len(market.hospitals) <= MOST_PAIRS_ASKED
    search = _Search(market, pooled=not small)
    network, optima = search.network, search.optima
    for aim in aims(search.choices, lambda: int((search.choices * search.flow).max(initial=0))):
        optima.minimise(aim)
    if small and not optima.is_network:
        _ask_about_each(search)
    elif not optima.is_network:
        weights = np.zeros(optima.width, np.int64)
        for position, arcs in enumerate(network.options):
            weights[arcs.start : arcs.stop] = size - position
        optima.settle_side_rows(search.levels * weights)
    cycles = Cycles(network, optima.lower.tolist(), optima.upper.tolist(), optima.point.tolist())
    places = dict(zip(market.entrants, best_in_turn(network, cycles), strict=True))
    return [places.get(doctor) for doctor in range(len(market.doctors))]


def min_rank_matching(market: PreparedMarket) -> Matching:
    return optimum(market, lambda choices, _: [choices])


def _ask_about_each(search: _Search) -> None:
    optima = search.optima
    for costs in (search.levels, np.arange(optima.width)):
        for arcs in search.network.options:
            own = slice(arcs.start, arcs.stop)
            best = costs[own][optima.upper[own] > 0].min()
            if costs[own] @ search.flow[own] > best:
                aim = np.zeros(optima.width, np.int64)
                aim[own] = (costs[own] - best).clip(0)
                optima.improve(aim)
            optima.upper[own] *= costs[own] == costs[own] @ search.flow[own]
