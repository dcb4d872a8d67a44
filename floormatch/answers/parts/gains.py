"""Whether more doctors could be placed than a solution places, or placed within their lists."""

from contextlib import suppress

from floormatch import clock
from floormatch.answers.base.record import Record
from floormatch.answers.solution import Solution
from floormatch.errors import OutOfTimeError
from floormatch.market import Market
from floormatch.mechanisms.running.mechanism import Mechanism

_MOST_SECONDS = 10.0
"""Nobody asked, so a program that turns out hard is given up early."""


class Gain(Record):
    doctors: int
    more: int
    """How many more that is than in this result."""
    flags: str
    """What to give `solve` for it."""


class More(Record):
    """Each figure is given only if it is proved, and is above this result's."""

    placed: Gain | None = None
    within_lists: Gain | None = None


def more_than(
    market: Market, solution: Solution, mechanism: Mechanism | None, time_limit: float
) -> More | None:
    ranks = solution.ranks
    if solution.kept is not None:  # more would mean moving people
        return None
    if not (solution.feasible and ranks and (ranks.unassigned or ranks.outside_list)):
        return None
    if mechanism and mechanism.optimises:
        return None
    from floormatch.study.most_possible import most_possible

    placed = len(market.doctors) - ranks.unassigned
    within, most, listed = placed - ranks.outside_list, None, None
    with suppress(OutOfTimeError), clock.limited_to(min(time_limit, _MOST_SECONDS)):
        most, listed = most_possible(market, placed, within)
    flags = "--place most"
    if mechanism and (mechanism.ignores_rules or "shared floors" not in mechanism.takes):
        flags = "--mechanism two-stage --place most"
    more = More(
        placed=_gain(most, placed, flags),
        within_lists=_gain(listed, within, "--mechanism min-rank")
        if market.doctors_accept_unlisted
        else None,
    )
    return more if more.placed or more.within_lists else None


def _gain(possible: int | None, now: int, flags: str) -> Gain | None:
    if possible is None or possible <= now:
        return None
    return Gain(doctors=possible, more=possible - now, flags=flags)
