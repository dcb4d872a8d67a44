"""Place the most doctors, then the most within their lists, then with the least sum of choices."""

from collections.abc import Callable

from floormatch.market import Matching, Outcome, PreparedMarket
from floormatch.market.features import EVERYTHING
from floormatch.mechanisms.running.mechanism import Mechanism, Property
from floormatch.optimal.optimum import min_rank_matching

_EFFICIENT: tuple[Property, ...] = ("pareto_efficient", "non_wasteful")


def optimising(name: str, matching: Callable[[PreparedMarket], Matching]) -> Mechanism:
    """No matching is as good for all doctors and better for one: it would win, or win the tie.

    Where a large market has side rows, not every tie is tried.
    """
    return Mechanism(
        name,
        lambda market: Outcome(matching(market)),
        _EFFICIENT,
        takes=EVERYTHING,
        losses={"overlap": _EFFICIENT, "closing": _EFFICIENT},
        optimises=True,
    )


MECHANISM = optimising("min-rank", min_rank_matching)
