"""Extended-seat deferred acceptance (Fragiadakis, Iwasaki, Troyan, Ueda and Yokoo 2016)."""

from heapq import heappop, heappush

from floormatch.market import Outcome, PreparedMarket
from floormatch.mechanisms.running.mechanism import OWN_FLOORS, Mechanism
from floormatch.mechanisms.steps.deferred_acceptance import DeferredAcceptance
from floormatch.reach.reserve import need_of


def esda(market: PreparedMarket) -> Outcome:
    """The seats above the floors pick in turns, and together hold only those whom floors spare.

    A hospital's floor seats and other seats share one ranking, so it needn't be split. While a
    floor is short the other seats hold too many, and the last pick is undone: that of the
    hospital furthest above its floor, and among equals the latest in the file.
    """
    floors, need, da = market.constraints.own_floors, need_of(market), DeferredAcceptance(market)
    last_picks: list[tuple[int, int]] = []
    gains = da.admit(market.priority)
    while True:
        for hospital in gains:
            need.fill(hospital)
        if not need.value:
            return Outcome(da.matching)
        for hospital in set(gains):
            heappush(last_picks, (floors[hospital] - da.count(hospital), -hospital))
        below, hospital = heappop(last_picks)
        hospital, gains = -hospital, []
        if below == floors[hospital] - da.count(hospital):  # else the entry is out of date
            gains = da.lower_capacity(hospital, da.count(hospital) - 1)
            heappush(last_picks, (below + 1, -hospital))


MECHANISM = Mechanism("esda", esda, ("fair", "strategy_proof"), OWN_FLOORS)
