"""What the optimal mechanisms declare. Their search is `optimal/optimum.py`."""

from collections.abc import Callable
from functools import partial

from floormatch.market import Matching, Outcome, PreparedMarket
from floormatch.mechanisms.running.mechanism import WITHOUT_RANKINGS, Mechanism, Property

_EFFICIENT: tuple[Property, ...] = ("pareto_efficient", "non_wasteful")


def optimising(name: str, best_matching: Callable[[PreparedMarket], Matching]) -> Mechanism:
    """The mechanism that gives the best matching by some aims, with ties settled by priority.

    It is efficient: a matching that is as good for all doctors and better for one would win by the
    aims, or win the tie. Where a large market overlaps, or has closing or teams, not
    every tie is tried.
    """
    return Mechanism(
        name,
        partial(_outcome, best_matching),
        _EFFICIENT,
        takes=WITHOUT_RANKINGS,
        losses={"overlap": _EFFICIENT, "closing": _EFFICIENT, "teams": _EFFICIENT},
        optimises=True,
    )


def _outcome(
    best_matching: Callable[[PreparedMarket], Matching], market: PreparedMarket
) -> Outcome:
    return Outcome(best_matching(market))
