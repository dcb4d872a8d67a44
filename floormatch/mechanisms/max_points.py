"""After the shared aims: the most points."""

from dataclasses import replace

from floormatch.market import Market, Matching, PreparedMarket
from floormatch.mechanisms.steps.optimising import optimising
from floormatch.optimal.aims import most_points
from floormatch.optimal.optimum import optimum


def _matching_with_most_points(market: PreparedMarket) -> Matching:
    return optimum(market, most_points)


def _objection(market: Market) -> str | None:
    if market.points is None:
        return "needs `points`, such as `points: [10, 6, 2]`, and this market has none"
    return None


MECHANISM = replace(optimising("max-points", _matching_with_most_points), objection=_objection)
