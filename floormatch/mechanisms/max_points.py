"""After the shared aims: the most points."""

from dataclasses import replace

from floormatch.market import Market
from floormatch.mechanisms.steps.optimising import optimising
from floormatch.optimal.aims import most_points


def _objection(market: Market) -> str | None:
    if market.points is None:
        return "needs `points`, such as `points: [10, 6, 2]`, and this market has none"
    return None


MECHANISM = replace(optimising("max-points", most_points), objection=_objection)
