"""The two-stage mechanism when it matters who is who: with unacceptable pairs, or with types.

This extension is floormatch's, not the paper's; docs/theory.md gives the argument.
"""

from collections.abc import Callable

from floormatch.market import Outcome, PreparedMarket
from floormatch.market.features import crosses
from floormatch.market.tree import nest
from floormatch.mechanisms.serial_dictatorship import choose_in_turn
from floormatch.mechanisms.steps.deferred_acceptance import acceptance_for
from floormatch.reach.reserve import named_reserve_of


def sweep(market: PreparedMarket, leaves_for_da: Callable[[int], bool]) -> list[int]:
    """Go through the reserve in priority order until nobody leaves it; return those who stay."""
    reserved = list(market.entrants)
    while len(kept := [d for d in reserved if not leaves_for_da(d)]) < len(reserved):
        reserved = kept
    return reserved


def two_stage_by_sweeps(market: PreparedMarket) -> Outcome:
    if crosses(market):
        from floormatch.mechanisms.steps.crossing_acceptance import two_stage_where_rules_cross

        return two_stage_where_rules_cross(market)
    reserve, da = named_reserve_of(market), acceptance_for(market)
    released: list[int] = []
    eager = not nest(market.constraints)  # older counts would give the solver harder questions

    def catch_up() -> bool:
        """Run DA on those released so far; say whether a head count grew."""
        gains = da.admit(released)
        released.clear()
        for seat in gains:
            reserve.fill(seat)
        return bool(gains)

    def leaves_for_da(doctor: int) -> bool:
        # DA never widens a gap, so a yes on older counts stands; only a no needs the latest.
        if reserve.release(doctor) or (released and catch_up() and reserve.release(doctor)):
            released.append(doctor)
            if eager:
                catch_up()
            return True
        return False

    reserved = sweep(market, leaves_for_da)
    catch_up()
    return Outcome(choose_in_turn(market, reserve, reserved, da.matching), second_stage=reserved)
