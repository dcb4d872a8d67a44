"""The stage for hospitals that may close.

With closing, a stable matching may not exist, and deciding is NP-complete (Biró and others 2010).
So what closes is a stated decision, taken before a mechanism runs.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import TypeVar

from floormatch.errors import OutOfTimeError
from floormatch.market import Market, Matching, Rule
from floormatch.market.derived import derived
from floormatch.optimal.best_found import BestFoundError
from floormatch.preparation import fixed

M = TypeVar("M", bound=Market)


def left_empty(market: Market, matching: Matching) -> tuple[int, ...]:
    """The hospitals that may close and that the matching leaves empty, in file order."""
    may_close = market.constraints.may_close
    return tuple(sorted(may_close.difference(matching))) if may_close else ()


@derived
def closed_by_min_rank(market: Market) -> tuple[int, ...]:
    """The hospitals that close under every mechanism that doesn't decide that for itself."""
    if not market.constraints.may_close:
        return ()
    from floormatch.optimal.optimum import min_rank_matching

    prepared = fixed.seat(market)
    try:
        return left_empty(prepared, min_rank_matching(prepared))
    except BestFoundError as error:  # that matching is not the outcome that was asked for
        raise OutOfTimeError(*error.args) from None


def close(market: M, closed: Collection[int]) -> M:
    """The market in which these hospitals have no seats or floors, and no other may close.

    The rules keep their order, so an index means the same rule before and after.
    """
    constraints, shut = market.constraints, set(closed)
    if not constraints.may_close:
        return market

    def after_closing(rule: Rule) -> Rule:
        if rule.floor and constraints.may_waive(rule) and rule.hospitals[0] in shut:
            return replace(rule, floor=0, eased_from=rule.floor)
        return rule

    capacities = (0 if h in shut else seats for h, seats in enumerate(constraints.capacities))
    decided = replace(
        constraints,
        capacities=tuple(capacities),
        rules=tuple(map(after_closing, constraints.rules)),
        may_close=frozenset(),
        closed=tuple(sorted(shut)),
    )
    return market.with_constraints(decided)
