"""Multistage deferred acceptance (Fragiadakis, Iwasaki, Troyan, Ueda and Yokoo 2016)."""

from floormatch.market import Outcome, PreparedMarket
from floormatch.mechanisms.running.mechanism import OWN_FLOORS, Mechanism
from floormatch.mechanisms.steps.deferred_acceptance import DeferredAcceptance
from floormatch.reach.reserve import need_of


def msda(market: PreparedMarket) -> Outcome:
    """The outcome of DA in stages, each of which holds back as many doctors as the floors lack.

    Each stage's places are final. Once all who remain are held back, a last DA gives them just the
    seats that the floors lack.
    """
    doctors = market.entrants
    need, da = need_of(market), DeferredAcceptance(market)
    lacking = market.constraints.own_floors.copy()
    done = 0
    while free := len(doctors) - done - need.value:
        for hospital in da.admit(doctors[done : done + free]):
            need.fill(hospital)
            lacking[hospital] = max(0, lacking[hospital] - 1)
            da.make_final(hospital)
        done += free
    last = DeferredAcceptance(market, lacking)
    last.admit(doctors[done:])
    for doctor in doctors[done:]:
        da.matching[doctor] = last.matching[doctor]
    return Outcome(da.matching)


MECHANISM = Mechanism("msda", msda, ("non_wasteful", "strategy_proof"), OWN_FLOORS)
