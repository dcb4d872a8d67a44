"""Dynamic quotas deferred acceptance (Fragiadakis and Troyan 2017)."""

from floormatch.market import Outcome, PreparedMarket
from floormatch.mechanisms.acda import artificial_caps
from floormatch.mechanisms.running.mechanism import OWN_FLOORS, Mechanism
from floormatch.mechanisms.steps.deferred_acceptance import DeferredAcceptance
from floormatch.reach.reserve import need_of


def dqda(market: PreparedMarket) -> Outcome:
    """The first outcome of DA that meets the floors, as the caps fall toward ACDA's.

    The hospitals lose a seat each in turn, in file order. DA is resumed, not run again.
    """
    lowest = artificial_caps(market)
    need, da = need_of(market), DeferredAcceptance(market)
    # No cap falls below its floor, so a hospital that loses a doctor never raises the need.
    for hospital in da.admit(market.entrants):
        need.fill(hospital)
    caps, turns = da.capacities, list(range(len(lowest)))
    while need.value:
        turns = [h for h in turns if caps[h] > lowest[h]]
        # Whole rounds that would reject nobody are taken in one step.
        idle_rounds = min(caps[h] - da.count(h) for h in turns if da.count(h) > lowest[h])
        for hospital in turns:
            cap = max(lowest[hospital], caps[hospital] - max(1, idle_rounds))
            for gainer in da.lower_capacity(hospital, cap):
                need.fill(gainer)
            if not need.value:
                break
    return Outcome(da.matching)


MECHANISM = Mechanism("dqda", dqda, ("fair", "strategy_proof"), OWN_FLOORS)
