"""The two stages when it matters who is who: with unacceptable pairs, types or crossing rules.

All doctors start in the reserve. It is swept in priority order, and a doctor leaves it for DA if
the others can still meet the rules. Those who never can leave then choose in turn. This extension
is floormatch's, not the paper's; docs/theory.md gives the argument.
"""

from collections.abc import Callable

from floormatch.market import Outcome, PreparedMarket
from floormatch.market.features import crosses
from floormatch.market.tree import nest
from floormatch.mechanisms.steps.choosing import choose_in_turn
from floormatch.mechanisms.steps.deferred_acceptance import acceptance_for
from floormatch.reach.reserve import named_reserve_of

_MOST_BEHIND = 100
"""How many doctors may have left the reserve before DA is run on them.

Each seat that DA fills frees a reserved doctor, and the more are free, the shorter the searches.
"""


def sweep(market: PreparedMarket, leaves_for_da: Callable[[int], bool]) -> list[int]:
    """The doctors who are still reserved once a whole sweep has let nobody leave."""
    reserved = list(market.entrants)
    while True:
        kept = [doctor for doctor in reserved if not leaves_for_da(doctor)]
        if len(kept) == len(reserved):
            return reserved
        reserved = kept


def two_stage_by_sweeps(market: PreparedMarket) -> Outcome:
    """The outcome of `two-stage` on any market."""
    if crosses(market):
        return _where_rules_cross(market)
    tree = nest(market.constraints)
    if tree and tree.consistent and not any(tree.minimum):
        return _where_there_are_no_floors(market)
    return _where_da_needs_no_reserve(market)


def _where_there_are_no_floors(market: PreparedMarket) -> Outcome:
    """The outcome where every doctor leaves the reserve at once, so that DA alone is run."""
    da = acceptance_for(market)
    da.admit(market.entrants)
    return Outcome(da.matching, second_stage=[])


def _where_da_needs_no_reserve(market: PreparedMarket) -> Outcome:
    """The outcome under nested rules or floors alone, where DA can run behind the sweep."""
    reserve, da = named_reserve_of(market), acceptance_for(market)
    released: list[int] = []
    # Older counts would give the solver harder questions.
    most_behind = _MOST_BEHIND if nest(market.constraints) else 1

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
            if len(released) >= most_behind:
                catch_up()
            return True
        return False

    reserved = sweep(market, leaves_for_da)
    catch_up()
    return Outcome(choose_in_turn(market, reserve, reserved, da.matching), second_stage=reserved)


def _where_rules_cross(market: PreparedMarket) -> Outcome:
    """The outcome where a stable matching may not exist, after blocking pairs have moved."""
    # Imported here, since they load numpy and HiGHS.
    from floormatch.mechanisms.steps.blocking_pairs import let_pairs_move
    from floormatch.mechanisms.steps.crossing_acceptance import CrossingAcceptance
    from floormatch.reach.crossing.posting import PostingReserve

    reserve = PostingReserve(market)
    da = CrossingAcceptance(market, reserve)

    def leaves_for_da(doctor: int) -> bool:
        if leaves := reserve.release(doctor):
            da.admit([doctor])
        return leaves

    reserved = sweep(market, leaves_for_da)
    matching = choose_in_turn(market, reserve, reserved, da.matching)
    return Outcome(let_pairs_move(market, matching), second_stage=reserved)
