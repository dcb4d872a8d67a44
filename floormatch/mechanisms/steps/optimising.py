"""What the optimal mechanisms declare. Their search is `optimal/optimum.py`."""

from functools import partial

from floormatch.market import Matching, Outcome, PreparedMarket
from floormatch.market.parties import has_too_many_pairs
from floormatch.mechanisms.running.mechanism import WITHOUT_RANKINGS, Mechanism, Property
from floormatch.mechanisms.steps.choosing import choose_in_turn
from floormatch.optimal.aims import Aims
from floormatch.optimal.optimum import optimum
from floormatch.reach.reserve import reserve_of
from floormatch.solver.parties.program import PartyProgram
from floormatch.solver.parties.solutions import Solutions

_EFFICIENT: tuple[Property, ...] = ("pareto_efficient", "non_wasteful")


def optimising(name: str, aims: Aims, *, penalising: bool = False) -> Mechanism:
    """The mechanism that gives the best matching by some aims, with ties settled by priority.

    It is efficient: a matching that is as good for all doctors and better for one would win by the
    aims, or win the tie. Where a large market overlaps, or has closing or teams, not
    every tie is tried.
    """
    return Mechanism(
        name,
        partial(_outcome, aims, penalising),
        _EFFICIENT,
        takes=WITHOUT_RANKINGS,
        losses={"overlap": _EFFICIENT, "closing": _EFFICIENT, "teams": _EFFICIENT},
        optimises=True,
    )


def _outcome(aims: Aims, penalising: bool, market: PreparedMarket) -> Outcome:
    return Outcome(optimum(market, aims, _quick_matching, penalising=penalising))


def _quick_matching(market: PreparedMarket) -> Matching | None:
    """Some feasible matching, for a search that has none when its time is nearly over.

    The doctors choose in turn. Where hospitals may close they do so without regard to the rules,
    and local search then mends the result.
    """
    if not market.constraints.may_close:
        nobody = [None] * len(market.doctors)
        return choose_in_turn(market, reserve_of(market), market.entrants, nobody)
    if has_too_many_pairs(market):
        return None
    program = PartyProgram(market)
    point = Solutions(program).find_nearby(program.first_come())
    return None if point is None else program.matching(point.tolist())
