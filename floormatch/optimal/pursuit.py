"""Taking an engine through a list of aims, and saving what it has if the time runs out."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Protocol

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.market import Matching, Outcome, PreparedMarket
from floormatch.optimal.aims import Aim, Aims, PlacesOf, shared_aims
from floormatch.optimal.best_found import Attained, BestFoundError


class Engine(Protocol):
    """The matchings of a market's entrants that are best by each aim so far."""

    def minimise(self, aim: Aim) -> None:
        """Keep only the best by this aim. Raises InfeasibleError."""

    def worst_choice(self) -> int:
        """The worst choice number in one of them."""

    def settle_ties(self) -> Matching:
        """The one of them that the priority prefers."""

    def at_hand(self) -> Matching | None:
        """The best of them that is known by the present aim, even in mid-search; None if none."""

    def least_cost(self) -> int:
        """A lower bound on the present aim's cost, even in mid-search."""


Fallback = Callable[[PreparedMarket], Matching | None]
"""A quick way to some feasible matching. It returns None if it finds none."""

_SECONDS_TO_FALL_BACK, _SECONDS_PER_DOCTOR, _SECONDS_PER_ENTRY = 0.3, 4e-5, 1e-5
"""About what a `Fallback` needs. The entries of the lists count only where hospitals may close."""


def pursue(
    market: PreparedMarket, start: Callable[[], Engine], aims: Aims, fallback: Fallback | None
) -> Matching:
    """The best matching by the shared aims and then by these, from the engine that `start` makes.

    If the time runs out once some feasible matching is known, the error is a BestFoundError. An
    engine has one after its first aim. So that aim has to end a little early, if there is a
    `fallback` that could use the rest of the time.
    """
    engine, met = None, []
    shared = shared_aims(market)
    present: Aim | None = (first := next(shared))
    try:
        with clock.limited_to(_all_but_a_margin(market) if fallback else clock.remaining()):
            engine = start()
            engine.minimise(first)
        met.append(first)
        for present in chain(shared, aims(market, engine.worst_choice)):
            engine.minimise(present)
            met.append(present)
        present = None
        return engine.settle_ties()
    except OutOfTimeError:
        matching, least = (engine.at_hand(), engine.least_cost()) if engine else (None, 0)
        if matching is None and fallback:
            matching = fallback(market)
        if matching is None:
            raise
        raise _best_found(market, matching, met, present, least) from None


def _all_but_a_margin(market: PreparedMarket) -> float:
    """The seconds that are left, less those for a `Fallback`, which may have up to half."""
    entries = sum(map(len, market.preferences)) if market.constraints.may_close else 0
    margin = _SECONDS_TO_FALL_BACK + _SECONDS_PER_DOCTOR * len(market.entrants)
    margin += _SECONDS_PER_ENTRY * entries
    left = clock.remaining()
    return max(left - margin, left / 2)


def _best_found(
    market: PreparedMarket, matching: Matching, met: Sequence[Aim], present: Aim | None, least: int
) -> BestFoundError:
    """The error for a matching that is best by the aims `met`. `least` bounds the `present` one."""
    of_entrants = [(entrant, matching[entrant]) for entrant in market.entrants]
    of_all = PlacesOf(market, [*of_entrants, *market.fixed.items()])
    proved = [Attained(aim.name, aim.value(of_all), bool(aim.gain)) for aim in met]
    if present is None:
        return BestFoundError(Outcome(matching), proved, None)
    gap = max(0, int(present.cost(PlacesOf(market, of_entrants)).sum()) - least)
    unproved = Attained(
        present.name, present.value(of_all), bool(present.gain), present.worth_of(gap)
    )
    return BestFoundError(Outcome(matching), proved, unproved)
