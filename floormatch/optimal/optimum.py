"""What the optimal mechanisms share: their first aims, and their ties. `aims.py` has the aims.

Among equally good matchings the first doctor in priority gets the best choice number that she can,
then the second, and so on. Then each in turn gets her best hospital, with her ties broken. That is
exact in a pure flow problem, and in a small market. In a large one with side rows, one solve that
favours the early doctors first fixes what those rows count, and the turns settle the rest.

A market with posts or teams has an engine of its own, in `posts/`.
"""

from collections.abc import Iterable
from functools import partial

import numpy as np

from floormatch.market import Matching, PreparedMarket
from floormatch.market.parties import needs_parties
from floormatch.optimal import sizes
from floormatch.optimal.aims import Aim, Aims, least_sum_of_choices, shared_aims
from floormatch.optimal.columns import Columns
from floormatch.optimal.head_start import first_arcs, shortlist
from floormatch.optimal.lexicographic import Optima
from floormatch.optimal.network import Network
from floormatch.optimal.posts.engine import PartyEngine
from floormatch.optimal.pursuit import Engine, Fallback, pursue
from floormatch.optimal.ties import best_in_turn


def optimum(
    market: PreparedMarket,
    aims: Aims,
    fallback: Fallback | None = None,
    *,
    penalising: bool = False,
) -> Matching:
    """The best matching of the entrants by the shared aims, and then by these.

    Raises InfeasibleError if the rules can't be met, and BestFoundError if the time runs out with
    some matching known. `penalising` is `Optima.penalises_aims`. It suits aims whose sequence is
    the same whichever of the best matchings is at hand.
    """
    if needs_parties(market):  # that engine begins with a quick matching of its own
        return pursue(market, partial(PartyEngine, market), aims, fallback=None)
    pooled = not sizes.is_small(market)
    start = partial(_NetworkEngine, market, pooled=pooled, penalising=penalising)
    return pursue(market, start, aims, fallback)


def min_rank_matching(market: PreparedMarket) -> Matching:
    """The `optimum` whose own aim is the least sum of choice numbers."""
    return optimum(market, least_sum_of_choices)


def most_within_lists(market: PreparedMarket) -> tuple[int, int]:
    """How many entrants the shared aims place, and how many of those are within their lists."""
    engine: Engine
    engine = PartyEngine(market) if needs_parties(market) else _NetworkEngine(market, pooled=True)
    least = []
    for aim in shared_aims(market):
        engine.minimise(aim)
        least.append(engine.least_cost())
    *unplaced, outside = least
    placed = len(market.entrants) - sum(unplaced)
    return placed, placed - outside


class _NetworkEngine:
    """The `Engine` for one post each: the best matchings so far, as flows in a `Network`."""

    def __init__(self, market: PreparedMarket, *, pooled: bool, penalising: bool = False) -> None:
        self._market, self._pooled, self._penalising = market, pooled, penalising
        self._network = network = Network(market, pooled=pooled)
        self._columns = columns = Columns(network)
        off_the_list = columns.outside + 2 * columns.unplaced
        guide = columns.choices + 4 * columns.outside_level * off_the_list
        if network.side_rows:
            self._optima = Optima(network, guide)
        else:
            self._optima = Optima(network, guide, first_arcs(network), shortlist(network, columns))

    def minimise(self, aim: Aim) -> None:
        self._optima.minimise(aim.cost(self._columns))
        if aim.name == "within_lists":  # the mechanism's own aims come next
            self._optima.penalises_aims = self._penalising

    def worst_choice(self) -> int:
        return int((self._columns.choices * self._optima.flow).max(initial=0))

    def settle_ties(self) -> Matching:
        network, columns, optima = self._network, self._columns, self._optima
        if not optima.is_network:
            if self._pooled:
                earliness = columns.per_entrant(range(len(self._market.entrants), 0, -1))
                optima.remove_side_rows(columns.levels * earliness)
            else:
                _ask_about_each(network, columns, optima)
        return self._matching(best_in_turn(network, optima))

    def at_hand(self) -> Matching | None:
        flow = self._optima.flow
        return self._matching(self._network.places(flow)) if flow.size else None

    def least_cost(self) -> int:
        return self._optima.least

    def _matching(self, places: Iterable[int | None]) -> Matching:
        """The matching in which the entrants, in their order, have these places."""
        of_entrant = dict(zip(self._market.entrants, places, strict=True))
        return [of_entrant.get(doctor) for doctor in range(len(self._market.doctors))]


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
