"""Priority list deferred acceptance (Goto, Iwasaki, Kawasaki, Kurata, Yasuda and Yokoo 2016)."""

from floormatch.market import Outcome, PreparedMarket
from floormatch.market.tree import nest
from floormatch.mechanisms.running.mechanism import ANY_FLOORS, LOSSES_TO_RESERVES, Mechanism
from floormatch.mechanisms.steps.nested_acceptance import NestedAcceptance
from floormatch.reach.reserve import need_of


def plda(market: PreparedMarket) -> Outcome:
    """The outcome of DA that reads all offers in one order, keeping each that the rules allow.

    The sets of offers that can be completed to the rules form a matroid, so it is the same to hold
    every offer and reject the last-read one whose rejection helps. The number of doctors is one
    more ceiling, over all hospitals.
    """
    need_of(market)  # refuses rules that can't be met
    tree = nest(market.constraints)
    assert tree
    da = NestedAcceptance(market, tree, most_in_all=len(market.entrants))
    da.admit(market.entrants)
    return Outcome(da.matching)


MECHANISM = Mechanism(
    "plda",
    plda,
    promises=("fair", "strategy_proof"),
    takes=ANY_FLOORS - {"overlap"} | {"ceilings"},
    losses={**LOSSES_TO_RESERVES, "closing": ("strategy_proof",)},
)
