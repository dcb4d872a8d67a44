"""How many doctors could be placed, and placed within their lists. Each figure is proved or None.

A market's size decides what is tried, so that the same market gets the same answer.
"""

from contextlib import suppress
from dataclasses import replace

from floormatch.errors import InfeasibleError
from floormatch.market import Market
from floormatch.market.tree import nest
from floormatch.preparation import levelled, most_placed, prepare

_MOST_ENTRIES_FOR_A_PROGRAM = 50_000


def most_possible(market: Market, placed: int, within: int) -> tuple[int | None, int | None]:
    """What `min-rank` would place, and place within lists, if a feasible matching has these."""
    market = levelled(market)  # or else shorter lists, below, would lower the soft floors
    if market.posts or market.constraints.teams:  # `min-rank` then shares posts out first
        return (placed if placed == len(market.doctors) else most_placed(market)), None
    fixed_outside = sum(market.choice(*pair) is None for pair in market.fixed.items())
    most = placed if placed == len(market.doctors) or market.place_most else None
    if not market.constraints.may_close and nest(market.constraints):
        most = most_placed(market) if most is None else most
        if not market.doctors_accept_unlisted or within == most - fixed_outside:
            return most, most - fixed_outside
        if (listed := _most_within_lists_by_flow(market, most)) is not None:
            return most, listed - fixed_outside
    if most is not None and within == most - fixed_outside:
        return most, within
    if sum(map(len, market.preferences)) + len(market.doctors) > _MOST_ENTRIES_FOR_A_PROGRAM:
        return most, None
    from floormatch.optimal.optimum import most_within_lists

    most, listed = most_within_lists(prepare(market, leaving=("most", "closing")))
    return most + len(market.fixed), listed + len(market.fixed) - fixed_outside


def _most_within_lists_by_flow(market: Market, most: int) -> int | None:
    """The most who can be placed within their lists, if a flow settles it; otherwise None.

    The flow places the most as if unlisted hospitals were unacceptable. That is the answer if it is
    all who can be placed. So it is under floors alone with everyone acceptable, since there
    no floor keeps anyone out, and the rest can then take any free seats.
    """
    with suppress(InfeasibleError):
        preferences = replace(market.lists.preferences, accept_unlisted=False)
        strict = replace(market, lists=replace(market.lists, preferences=preferences))
        listed = most_placed(strict)
        if listed == most or (market.constraints.floors_only and not market.has_outside_options):
            return listed
    return None
