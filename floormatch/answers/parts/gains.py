"""Whether more doctors could be placed than a solution places, or placed within their lists."""

from floormatch import clock
from floormatch.answers.base.record import Record
from floormatch.answers.parts.figures import Ranks
from floormatch.errors import OutOfTimeError
from floormatch.market import Market
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.messages import Setting, as_flag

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
    market: Market, ranks: Ranks, mechanism: Mechanism | None, time_limit: float
) -> More | None:
    """What could be gained over a feasible matching with these ranks; None if nothing is proved."""
    if not (ranks.unassigned or ranks.outside_list):
        return None
    if mechanism and mechanism.optimises:
        return None
    from floormatch.study.most_possible import most_possible

    placed = len(market.doctors) - ranks.unassigned
    within = placed - ranks.outside_list
    try:
        with clock.limited_to(min(time_limit, _MOST_SECONDS)):
            most_placed, most_within = most_possible(market, placed, within)
    except OutOfTimeError:
        return None
    to_place_most = [Setting("place", "most")]
    if mechanism and (mechanism.ignores_rules or "shared floors" not in mechanism.takes):
        to_place_most.insert(0, Setting("mechanism", "two-stage"))
    if not market.doctors_accept_unlisted:  # all who are placed are within their lists
        most_within = None
    more = More(
        placed=_gain(most_placed, placed, to_place_most),
        within_lists=_gain(most_within, within, [Setting("mechanism", "min-rank")]),
    )
    return more if more.placed or more.within_lists else None


def _gain(possible: int | None, now: int, settings: list[Setting]) -> Gain | None:
    if possible is None or possible <= now:
        return None
    return Gain(doctors=possible, more=possible - now, flags=" ".join(map(as_flag, settings)))
