"""Flexible deferred acceptance (Kamada and Kojima 2015)."""

from heapq import heappop, heappush

from floormatch.market import Outcome, PreparedMarket
from floormatch.mechanisms.running.mechanism import LOSSES_TO_RESERVES, STABLE, Mechanism
from floormatch.mechanisms.steps.deferred_acceptance import DeferredAcceptance
from floormatch.mechanisms.steps.targets import (
    DISJOINT_CEILINGS,
    ceilings_of,
    objection,
    targets_of,
)


class _Flexible(DeferredAcceptance):
    """Hospitals keep their best up to their targets, then take turns until the region is full.

    It is the same to hold all that the capacities allow and, when a region goes over its ceiling,
    undo its last turn: that of the hospital furthest above its target, and among equals the latest
    in the file. A full region stays full, so that turn never comes again.
    """

    def __init__(self, market: PreparedMarket) -> None:
        super().__init__(market)
        self._targets = targets_of(market)
        self._regions: dict[int, tuple[int, list[tuple[int, int]]]] = {}
        """A hospital's ceiling, and its region's heap of turns taken, with the last on top."""
        for rule, ceiling in ceilings_of(market):
            self._regions |= dict.fromkeys(rule.hospitals, (ceiling, []))

    def _hold(self, doctor: int, hospital: int, key: int) -> int | None:
        rejected = super()._hold(doctor, hospital, key)
        if rejected is not None or hospital not in self._regions:
            return rejected
        ceiling, turns = self._regions[hospital]
        heappush(turns, (self._targets[hospital] - self.count(hospital), -hospital))
        if len(turns) <= ceiling:
            return None
        last = -heappop(turns)[1]
        self.capacities[last] = self.count(last) - 1
        return self._let_worst_go(last)


def fda(market: PreparedMarket) -> Outcome:
    """The outcome of DA in which a region's hospitals share its ceiling flexibly."""
    da = _Flexible(market)
    da.admit(market.entrants)
    return Outcome(da.matching)


# It is fair, and leaves a wanted seat free only under a full ceiling, so no hire is welcome.
MECHANISM = Mechanism(
    "fda",
    fda,
    (*STABLE, "fair", "strategy_proof"),
    DISJOINT_CEILINGS,
    {**LOSSES_TO_RESERVES, "ceilings": ("non_wasteful",), "closing": ("strategy_proof",)},
    objection=objection,
)
