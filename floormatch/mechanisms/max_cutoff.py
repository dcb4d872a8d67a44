"""Section 7.2 of Akin (2021): the two stages with the greatest cutoff that keeps the floors."""

from floormatch import clock
from floormatch.market import Constraints, Outcome, PreparedMarket
from floormatch.market.features import ONE_POST
from floormatch.market.tree import nest
from floormatch.mechanisms.running.mechanism import STABLE, Mechanism
from floormatch.mechanisms.steps.choosing import choose_in_turn
from floormatch.mechanisms.steps.deferred_acceptance import acceptance_for
from floormatch.mechanisms.steps.nested_acceptance import UndoableAcceptance
from floormatch.mechanisms.steps.proposals import Proposals
from floormatch.mechanisms.steps.sweeps import sweep
from floormatch.reach.reserve import (
    CountedReserve,
    Need,
    named_reserve_of,
    need_of,
    only_numbers_matter,
)


def _greatest_cutoff(market: PreparedMarket) -> int:
    """The greatest n at which the N - n remaining doctors can still meet the floors.

    n + need never falls, so the search stops at the first doctor who takes it past N. It grows by
    at most one a doctor, so a slack of s admits s doctors at once.
    """
    doctors, need, da = market.entrants, need_of(market), acceptance_for(market)
    cutoff = 0
    while cutoff < len(doctors):
        step = max(1, len(doctors) - cutoff - need.value)
        _admit(da, need, doctors[cutoff : cutoff + step])
        if need.value > len(doctors) - cutoff - step:
            break
        cutoff += step
    return cutoff


def _admit(da: Proposals, need: Need, doctors: tuple[int, ...]) -> None:
    """Let the doctors into DA, and count the seats that they fill toward the floors."""
    for hospital in da.admit(doctors):
        need.fill(hospital)


def _by_sweeps(market: PreparedMarket) -> Outcome:
    """The outcome where it matters who is reserved.

    A doctor leaves the reserve if the rules are within reach once DA has taken her in. Otherwise
    her admission is undone.
    """
    constraints, reserve = market.constraints, named_reserve_of(market)
    # Floors alone never make DA reject, and they may overlap, so its tree leaves them out.
    tree = nest(Constraints(market.capacities) if constraints.floors_only else constraints)
    assert tree
    da = UndoableAcceptance(market, tree)

    def leaves_for_da(doctor: int) -> bool:
        clock.check()
        gain = da.attempt(doctor)
        leaves = reserve.release(doctor) if gain is None else reserve.trade(doctor, gain)
        if not leaves:
            da.undo()
        return leaves

    reserved = sweep(market, leaves_for_da)
    return Outcome(choose_in_turn(market, reserve, reserved, da.matching), second_stage=reserved)


def max_cutoff(market: PreparedMarket) -> Outcome:
    """The outcome of the two stages, with as many doctors in the first as the floors allow."""
    if not only_numbers_matter(market):
        return _by_sweeps(market)
    cutoff = _greatest_cutoff(market)
    need, da, rest = need_of(market), acceptance_for(market), market.entrants[cutoff:]
    _admit(da, need, market.entrants[:cutoff])
    matching = choose_in_turn(market, CountedReserve(need, len(rest)), rest, da.matching)
    return Outcome(matching, second_stage=rest)


MECHANISM = Mechanism("max-cutoff", max_cutoff, STABLE, takes=ONE_POST - {"crossing"})
