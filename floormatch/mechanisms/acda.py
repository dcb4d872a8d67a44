"""Artificial caps deferred acceptance: DA under caps that guarantee the floors."""

from heapq import heapify, heappop, heapreplace

from floormatch.market import Outcome, PreparedMarket
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.mechanisms.steps.deferred_acceptance import DeferredAcceptance
from floormatch.reach.reserve import reserve_of


def artificial_caps(market: PreparedMarket) -> list[int]:
    """Caps that meet the floors, sum to min(N, seats), and are nearly proportional to capacity.

    Seats go out one at a time by Sainte-Laguë's rule, ties to the earlier hospital, passing over
    any hospital whose next seat would put the floors out of reach. No list is read.
    """
    reserve, capacities = reserve_of(market), market.capacities
    caps = [0] * len(capacities)
    scale = max(capacities, default=0) ** 2  # keeps distinct quotients apart in integers
    claims = [(scale // capacity, h) for h, capacity in enumerate(capacities) if capacity]
    heapify(claims)
    for doctor in market.entrants:  # each stands for one seat
        while claims and not reserve.place(doctor, claims[0][1]):
            heappop(claims)
        if claims:
            hospital = claims[0][1]
            caps[hospital] += 1
            quotient = (2 * caps[hospital] + 1) * scale // capacities[hospital]
            heapreplace(claims, (quotient, hospital))
    return caps


def acda(market: PreparedMarket) -> Outcome:
    """The outcome of DA under the artificial caps."""
    da = DeferredAcceptance(market, artificial_caps(market))
    da.admit(market.entrants)
    return Outcome(da.matching)


MECHANISM = Mechanism("acda", acda, ("fair", "strategy_proof"))
