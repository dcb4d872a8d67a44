"""What `min-rank`, `greedy` and `generous` share: their first two aims, and their ties.

All three place the most doctors, and then the most within their lists. Their own aims come next.

Among equally good matchings the first doctor in priority gets the best choice number that she can,
then the second, and so on. Then each in turn gets her best hospital, with her ties broken. That is
exact in a pure flow problem, and in a small market. In a large one with side rows, one solve that
favours the early doctors first fixes what those rows count, and the turns settle the rest.
"""

from collections.abc import Callable, Iterable

import numpy as np

from floormatch.market import Matching, PreparedMarket
from floormatch.optimal.columns import Columns
from floormatch.optimal.head_start import first_arcs, shortlist
from floormatch.optimal.lexicographic import Optima
from floormatch.optimal.network import Network
from floormatch.optimal.ties import best_in_turn
from floormatch.solver.matrix import Integers

Aims = Callable[[Integers, Callable[[], int]], Iterable[Integers]]
"""Gives the costs to minimise in turn, each with a figure for every column. Its arguments are each
column's choice number (0 if it has none), and a function that returns the worst choice number in
one of the best matchings so far."""

MOST_DOCTORS_ASKED, MOST_PAIRS_ASKED = 100, 10_000
"""Up to this size, ties under side rows are settled by asking the solver about each doctor."""


def optimum(market: PreparedMarket, aims: Aims, *, penalising: bool = False) -> Matching:
    """The best matching of the entrants by the two shared aims, and then by these.

    Raises InfeasibleError if the rules can't be met. `penalising` is `Optima.penalises_aims`. It
    suits aims whose sequence is the same whichever of the best matchings is at hand.
    """
    size = len(market.entrants)
    small = size <= MOST_DOCTORS_ASKED and size * len(market.hospitals) <= MOST_PAIRS_ASKED
    network = Network(market, pooled=not small)
    columns = Columns(network)
    optima = _after_shared_aims(network, columns)
    optima.penalises_aims = penalising

    def worst_choice() -> int:
        return int((columns.choices * optima.flow).max(initial=0))

    for aim in aims(columns.choices, worst_choice):
        optima.minimise(aim)
    if not optima.is_network:
        if small:
            _ask_about_each(network, columns, optima)
        else:
            optima.remove_side_rows(columns.levels * columns.per_entrant(range(size, 0, -1)))
    places = dict(zip(market.entrants, best_in_turn(network, optima), strict=True))
    return [places.get(doctor) for doctor in range(len(market.doctors))]


def min_rank_matching(market: PreparedMarket) -> Matching:
    """The `optimum` whose own aim is the least sum of choice numbers."""
    return optimum(market, lambda choices, _: [choices])


def most_within_lists(market: PreparedMarket) -> tuple[int, int]:
    """The most entrants who can be placed, and then the most of those within their lists."""
    network = Network(market, pooled=True)
    columns = Columns(network)
    flow = _after_shared_aims(network, columns).flow
    placed = len(market.entrants) - int(columns.unplaced @ flow)
    return placed, placed - int(columns.outside @ flow)


def _after_shared_aims(network: Network, columns: Columns) -> Optima:
    """The matchings that place the most doctors, and then the most within their lists."""
    guide = columns.choices + 4 * columns.outside_level * (columns.outside + 2 * columns.unplaced)
    if network.side_rows:
        optima = Optima(network, guide)
    else:
        optima = Optima(network, guide, first_arcs(network), shortlist(network, columns))
    optima.minimise(columns.unplaced)
    optima.minimise(columns.outside)
    return optima


def _ask_about_each(network: Network, columns: Columns, optima: Optima) -> None:
    """Narrow the optima to one matching, by serial dictatorship with a solve for each doctor.

    The first round settles choice numbers. The second settles ties, by the order of her arcs.
    """
    for costs in (columns.levels, np.arange(optima.width)):
        for arcs in network.options:
            own = slice(arcs.start, arcs.stop)
            best_conceivable = costs[own][optima.upper[own] > 0].min()
            if costs[own] @ optima.flow[own] > best_conceivable:
                aim = np.zeros(optima.width, np.int64)
                aim[own] = (costs[own] - best_conceivable).clip(0)
                optima.improve(aim)
            attained = costs[own] @ optima.flow[own]
            optima.upper[own] = np.where(costs[own] == attained, optima.upper[own], 0)
