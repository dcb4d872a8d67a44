"""Whether the order of the doctors in the file decided a result, where no priority was given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from floormatch import clock
from floormatch.market import Market, Matching, Priority, ticket
from floormatch.preparation.posts import by_doctor
from floormatch.study.procedure import Procedure

OtherOrder = Literal["reversed", "lottery"]


@dataclass(frozen=True)
class Reordering:
    """Another priority order, and the doctors to whom it gives other places."""

    order: OtherOrder
    doctors: list[int]


def telling_reordering(
    market: Market, procedure: Procedure, matching: Matching
) -> Reordering | None:
    """The first of two other orders that changes the outcome. None doesn't prove that none does."""
    drawn = sorted(market.priority, key=lambda doctor: ticket(market.seed, market.doctors[doctor]))
    orders: dict[OtherOrder, Sequence[int]] = {"reversed": market.priority[::-1], "lottery": drawn}
    for name, order in orders.items():
        clock.check()
        other = procedure.run(_with_priority(market, order)).matching
        held = enumerate(zip(by_doctor(market, other), by_doctor(market, matching), strict=True))
        if moved := [doctor for doctor, (then, now) in held if then != now]:
            return Reordering(name, moved)
    return None


def _with_priority(market: Market, order: Sequence[int]) -> Market:
    """The market under another priority, which also breaks the ties in the rankings afresh."""
    priority = Priority(tuple(order), source="list")
    rankings = market.lists.rankings
    lists = list(rankings.lists)
    for hospital, tiers in rankings.tiers.items():
        tier_of = dict(zip(lists[hospital] or (), tiers, strict=True))
        lists[hospital] = _by_tier_then_priority(tier_of, priority)
    reranked = replace(rankings, lists=lists, earlier=rankings)
    return replace(market, lists=replace(market.lists, rankings=reranked, priority=priority))


def _by_tier_then_priority(tier_of: dict[int, int], priority: Priority) -> list[int]:
    return sorted(tier_of, key=lambda doctor: (tier_of[doctor], priority.position[doctor]))
