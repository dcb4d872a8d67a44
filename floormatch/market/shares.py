"""A hospital's figures that were written as shares of its capacity, and that change with it."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from floormatch.market.constraints import DoctorType, Rule
from floormatch.market.market import Market

M = TypeVar("M", bound=Market)


def seats_in_share(share: str, capacity: int, key: str) -> int:
    """A share such as `15%`, in doctors. It is rounded down for a ceiling, and otherwise up."""
    exactly = Fraction(share.removesuffix("%")) * capacity / 100
    return math.floor(exactly) if key == "ceiling" else math.ceil(exactly)


def share_of(market: Market, rule: Rule, key: str) -> str | None:
    """The share as which the rule's `floor` or `ceiling` was written; None for a plain figure."""
    if rule.origin != "hospital":
        return None
    return market.shares.get((rule.hospitals[0], rule.type.name if rule.type else None, key))


def with_capacities(market: M, changed: Mapping[int, int]) -> M:
    """The market with these hospitals' capacities changed, and their shares worked out again."""
    changed = {h: seats for h, seats in changed.items() if seats != market.capacities[h]}
    if not changed:
        return market  # with all that was derived from it
    capacities = tuple(changed.get(h, seats) for h, seats in enumerate(market.capacities))
    constraints = replace(market.constraints, capacities=capacities)
    if not market.shares:
        return market.with_constraints(constraints)

    def anew(hospital: int, counted: DoctorType | None, key: str, figure: int) -> int:
        share = market.shares.get((hospital, counted.name if counted else None, key))
        return figure if share is None else seats_in_share(share, capacities[hospital], key)

    def rule_anew(rule: Rule) -> Rule:
        if rule.origin != "hospital" or rule.hospitals[0] not in changed:
            return rule
        hospital, ceiling = rule.hospitals[0], rule.ceiling
        return replace(
            rule,
            floor=anew(hospital, rule.type, "floor", rule.floor),
            ceiling=None if ceiling is None else anew(hospital, rule.type, "ceiling", ceiling),
        )

    reserves = tuple(
        replace(one, seats=anew(one.hospital, one.type, "reserve", one.seats))
        if one.hospital in changed
        else one
        for one in market.reserves.written
    )
    return replace(
        market,
        constraints=replace(constraints, rules=tuple(map(rule_anew, constraints.rules))),
        reserves=replace(market.reserves, written=reserves),
    )


def reserves_fit(market: Market, hospital: int) -> bool:
    """Whether the hospital's reserves fit in its capacity, as those of a market file must."""
    reserved = sum(one.seats for one in market.reserves.at.get(hospital, ()))
    return reserved <= market.capacities[hospital]
