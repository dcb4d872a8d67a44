"""Serial dictatorship under the rules: equation (4) of Akin (2021) for every doctor."""

from floormatch.market import Outcome, PreparedMarket
from floormatch.market.parties import needs_parties
from floormatch.mechanisms.running.mechanism import WITHOUT_RANKINGS, Mechanism
from floormatch.mechanisms.steps.choosing import choose_in_turn
from floormatch.reach.reserve import reserve_of


def serial_dictatorship(market: PreparedMarket) -> Outcome:
    """The outcome when each doctor in priority order takes the best that the rules leave her."""
    if needs_parties(market):
        from floormatch.mechanisms.steps.drafting import draft, feasible_matchings

        return Outcome(draft(feasible_matchings(market)), second_stage=market.entrants)
    nobody = [None] * len(market.doctors)
    matching = choose_in_turn(market, reserve_of(market), market.entrants, nobody)
    return Outcome(matching, second_stage=market.entrants)


MECHANISM = Mechanism(
    "serial-dictatorship",
    serial_dictatorship,
    promises=("pareto_efficient", "non_wasteful", "strategy_proof"),
    takes=WITHOUT_RANKINGS,
    losses={
        "outside options": ("strategy_proof",),
        "closing": ("strategy_proof",),
        "posts": ("strategy_proof",),
        "teams": ("pareto_efficient", "non_wasteful", "strategy_proof"),
    },
)
