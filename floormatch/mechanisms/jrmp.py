"""The Japanese residency match, as Kamada and Kojima (2015) state it: DA with targets as caps."""

from floormatch.market import Outcome, PreparedMarket
from floormatch.mechanisms.running.mechanism import LOSSES_TO_RESERVES, Mechanism
from floormatch.mechanisms.steps.deferred_acceptance import DeferredAcceptance
from floormatch.mechanisms.steps.targets import DISJOINT_CEILINGS, objection, targets_of


def jrmp(market: PreparedMarket) -> Outcome:
    """The outcome of DA in which no hospital takes more than its target."""
    da = DeferredAcceptance(market, targets_of(market))
    da.admit(market.entrants)
    return Outcome(da.matching)


MECHANISM = Mechanism(
    "jrmp",
    jrmp,
    ("fair", "strategy_proof"),
    DISJOINT_CEILINGS,
    {**LOSSES_TO_RESERVES, "closing": ("strategy_proof",)},
    objection=objection,
)
