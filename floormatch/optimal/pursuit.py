"""Taking an engine through a list of aims, and saving what it has if the time runs out."""

from collections.abc import Sequence
from itertools import chain
from typing import Protocol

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


def pursue(market: PreparedMarket, engine: Engine, aims: Aims) -> Matching:
    """The engine's best matching by the shared aims, and then by these.

    If the time runs out once some feasible matching is known, the error is a BestFoundError.
    """
    met: list[Aim] = []
    present = None
    try:
        for present in chain(shared_aims(market), aims(market, engine.worst_choice)):
            engine.minimise(present)
            met.append(present)
        present = None
        return engine.settle_ties()
    except OutOfTimeError:
        if (matching := engine.at_hand()) is None:
            raise
        raise best_found(market, matching, met, present, engine.least_cost()) from None


def best_found(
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
