"""Deferred acceptance on all doctors, ignoring the floors (Gale and Shapley 1962)."""

from floormatch.market import Outcome, PreparedMarket
from floormatch.market.features import EVERYTHING
from floormatch.mechanisms.running.mechanism import STABLE, Mechanism
from floormatch.mechanisms.steps.deferred_acceptance import DeferredAcceptance


def da(market: PreparedMarket) -> Outcome:
    """The doctor-optimal stable matching under the capacities alone."""
    proposals = DeferredAcceptance(market)
    proposals.admit(market.entrants)
    return Outcome(proposals.matching, second_stage=())


MECHANISM = Mechanism(
    "da",
    da,
    (*STABLE, "fair", "strategy_proof"),
    EVERYTHING,
    {"fixed": ("fair",)},
    ignores_rules=True,
)
