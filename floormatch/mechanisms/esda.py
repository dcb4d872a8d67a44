"""Extended-seat deferred acceptance (Fragiadakis, Iwasaki, Troyan, Ueda and Yokoo 2016)."""

from heapq import heappop, heappush

from floormatch.market import Outcome, PreparedMarket
from floormatch.mechanisms.running.mechanism import OWN_FLOORS, Mechanism
from floormatch.mechanisms.steps.deferred_acceptance import DeferredAcceptance
from floormatch.reach.reserve import need_of


def esda(market: PreparedMarket) -> Outcome:
    """The outcome of DA in which the seats above the floors hold only those whom floors spare.

    Those seats pick in turns. A hospital's floor seats and other seats share one ranking, so it
    needn't be split. While a floor is short the other seats hold too many, and the last pick is
    undone: that of the hospital furthest above its floor, and among equals the latest in the file.
    """
    floors = market.constraints.own_floors
    need, da = need_of(market), DeferredAcceptance(market)
    # A heap of each hospital's last pick, with the latest of all on top. Both figures are negated.
    last_picks: list[tuple[int, int]] = []

    def above_floor(hospital: int) -> int:
        return da.count(hospital) - floors[hospital]

    def note(gains: list[int]) -> None:
        for hospital in gains:
            need.fill(hospital)
        for hospital in set(gains):
            heappush(last_picks, (-above_floor(hospital), -hospital))

    note(da.admit(market.entrants))
    while need.value:
        picks, hospital = (-figure for figure in heappop(last_picks))
        if picks == above_floor(hospital):  # else the entry is out of date
            gains = da.lower_capacity(hospital, da.count(hospital) - 1)
            heappush(last_picks, (-(picks - 1), -hospital))
            note(gains)
    return Outcome(da.matching)


MECHANISM = Mechanism("esda", esda, ("fair", "strategy_proof"), OWN_FLOORS)
