"""Deferred acceptance on all doctors, ignoring the floors (Gale and Shapley 1962)."""

from floormatch.market import Outcome, PreparedMarket
from floormatch.market.features import POSTS_ONE_BY_ONE, crosses
from floormatch.mechanisms.running.mechanism import LOSSES_TO_RESERVES, STABLE, Mechanism
from floormatch.mechanisms.steps.deferred_acceptance import acceptance_for
from floormatch.mechanisms.steps.sweeps import two_stage_by_sweeps


def da(market: PreparedMarket) -> Outcome:
    """The doctor-optimal stable matching under the capacities alone."""
    if crosses(market):
        # Only `once` is left of the rules, and it spans the parts of a hospital with reserves.
        # With no floors nobody is held back, so the sweeps are DA that keeps those ceilings.
        return two_stage_by_sweeps(market)
    proposals = acceptance_for(market)
    proposals.admit(market.entrants)
    return Outcome(proposals.matching, second_stage=())


MECHANISM = Mechanism(
    "da",
    da,
    (*STABLE, "fair", "strategy_proof"),
    POSTS_ONE_BY_ONE,
    {**LOSSES_TO_RESERVES, "fixed": ("fair",), "posts": ("fair", "strategy_proof")},
    ignores_rules=True,
)
