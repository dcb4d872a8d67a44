"""The two-stage mechanism: equations (3) to (5) in Section 5.2 of Akin (2021)."""

from floormatch.market import Outcome, PreparedMarket
from floormatch.market.features import POSTS_ONE_BY_ONE
from floormatch.mechanisms.running.mechanism import STABLE, Mechanism
from floormatch.mechanisms.steps.choosing import choose_in_turn
from floormatch.mechanisms.steps.deferred_acceptance import acceptance_for
from floormatch.mechanisms.steps.sweeps import two_stage_by_sweeps
from floormatch.reach.reserve import CountedReserve, need_of, only_numbers_matter


def two_stage(market: PreparedMarket) -> Outcome:
    """The outcome of DA among the first doctors, after which the rest choose in turn."""
    if not only_numbers_matter(market):
        return two_stage_by_sweeps(market)
    doctors, need, da = market.entrants, need_of(market), acceptance_for(market)

    # (5) The cutoff is the least n at which the floors need all N - n remaining doctors.
    # A doctor uses up at most one unit of slack, so a slack of s admits s doctors at once.
    # Only a search for lies keeps anyone waiting. Until she proposes, the slack is understated.
    cutoff = 0
    while (slack := len(doctors) - cutoff - need.value) or da.waiting:
        # (3) Stage 1 is DA on the doctors up to the cutoff.
        for hospital in da.admit_or_keep_waiting(doctors[cutoff : cutoff + slack]):
            need.fill(hospital)
        cutoff += slack

    # (4) In stage 2 each of the rest takes her best hospital that keeps the floors within reach.
    rest = doctors[cutoff:]
    matching = choose_in_turn(market, CountedReserve(need, len(rest)), rest, da.matching)
    return Outcome(matching, second_stage=rest)


# Propositions 4 and 5, and Section 7.3.
MECHANISM = Mechanism("two-stage", two_stage, (*STABLE, "strategy_proof"), takes=POSTS_ONE_BY_ONE)
