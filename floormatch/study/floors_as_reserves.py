"""A market with its hospitals' floors on types written as reserves, which send nobody anywhere."""

from collections.abc import Sequence
from dataclasses import replace

from floormatch.market import Market, Rule
from floormatch.market.reserves import ReservedSeats


def floors_that_could_be_reserves(market: Market) -> list[Rule]:
    """The typed floors of each hospital that has no reserve yet, if together they fit in it."""
    with_reserves = {one.hospital for one in market.reserves.written}
    by_hospital: dict[int, list[Rule]] = {}
    for rule in market.constraints.rules:
        if rule.origin == "hospital" and rule.type and rule.floor:
            by_hospital.setdefault(rule.hospitals[0], []).append(rule)
    return [
        floor
        for hospital, floors in by_hospital.items()
        if hospital not in with_reserves
        and sum(floor.floor for floor in floors) <= market.capacities[hospital]
        for floor in floors
    ]


def with_reserves_for(market: Market, floors: Sequence[Rule]) -> Market:
    """The market in which each of these floors is a reserve of the same size instead."""
    dropped = set(floors)
    rules = (
        replace(rule, floor=0, soft=False) if rule in dropped else rule
        for rule in market.constraints.rules
    )
    added = [
        ReservedSeats(rule.hospitals[0], rule.type, rule.floor) for rule in floors if rule.type
    ]
    written = sorted([*market.reserves.written, *added], key=lambda one: one.hospital)
    renamed = {(one.hospital, one.type.name, "floor") for one in added}
    return replace(
        market,
        constraints=replace(market.constraints, rules=tuple(rules)),
        reserves=replace(market.reserves, written=tuple(written)),
        shares={
            (*where[:2], "reserve") if where in renamed else where: share
            for where, share in market.shares.items()
        },
    )
