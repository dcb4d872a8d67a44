"""Deferred acceptance on all doctors, ignoring the floors (Gale and Shapley 1962)."""

from floormatch.market import Market, Outcome
from floormatch.mechanisms.deferred_acceptance import DeferredAcceptance
from floormatch.mechanisms.mechanism import STABLE, Mechanism, Property


def da(market: Market) -> Outcome:
    proposals = DeferredAcceptance(market)
    proposals.admit(market.priority)
    return Outcome(proposals.matching, second_stage=())


_PROMISES: tuple[Property, ...] = (*STABLE, "fair", "strategy_proof")
MECHANISM = Mechanism(da, _PROMISES, floors="ignored", promises_with_outside_options=_PROMISES)
