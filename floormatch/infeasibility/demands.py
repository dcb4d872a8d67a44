"""What the search for a clash can drop, and the market that is left.

So that each can be dropped by itself, a floor, a ceiling and a fixed pair are each one `Rule` here.
A doctor's load is a floor like any other. A team is dropped as a whole, and at first so is a
`Wish`. That a doctor has each hospital at most once always holds, and is never dropped.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from floormatch.market import Constraints, DoctorType, Market, Rule
from floormatch.market.constraints import Team


@dataclass(frozen=True, eq=False)
class Wish:
    """The ceilings that one `per_doctor`, or one group `apart`, stands for.

    There is one for each doctor or each hospital, but whoever wrote them can drop them only all
    together. So a clash should need each wish that it names.
    """

    rules: tuple[Rule, ...]


Demand = Rule | Wish | Team

Kept = dict[Demand, None]
"""The demands that have not been dropped, as a set that keeps its order. They always clash."""


def wishes_of(constraints: Constraints) -> list[Wish]:
    """The groups `apart` and then the `per_doctor` regions, each in the order of its first rule."""
    grouped: dict[object, list[Rule]] = {}
    for rule in constraints.rules:
        if rule.origin == "apart":
            grouped.setdefault(rule.type, []).append(rule)
        elif rule.origin == "per_doctor":
            grouped.setdefault(rule.name, []).append(rule)
    return [Wish(tuple(rules)) for rules in grouped.values()]


def wishes_as_rules(kept: Kept) -> list[Rule]:
    """The rules of the kept wishes, which now take those wishes' places in `kept`."""
    wishes = [demand for demand in kept if isinstance(demand, Wish)]
    rules = rules_of(wishes)
    drop(wishes, kept)
    kept.update(dict.fromkeys(rules))
    return rules


def drop(demands: Iterable[Demand], kept: Kept) -> None:
    for demand in demands:
        del kept[demand]


def rules_of(demands: Iterable[Demand]) -> list[Rule]:
    """The rules among these demands, and those that the wishes among them stand for."""
    rules: list[Rule] = []
    for demand in demands:
        if isinstance(demand, Wish):
            rules += demand.rules
        elif isinstance(demand, Rule):
            rules.append(demand)
    return rules


def with_only(market: Market, demands: Sequence[Demand]) -> Market:
    """The market with these demands, and no others."""
    whole = market.constraints
    rules = rules_of(demands) + [rule for rule in whole.rules if rule.origin == "once"]
    teams = tuple(demand for demand in demands if isinstance(demand, Team))
    bounds = tuple(rule for rule in rules if rule.origin != "fixed")
    # A hospital whose own floors are all dropped has no reason to close.
    may_close = frozenset(
        rule.hospitals[0] for rule in bounds if rule.floor and whole.may_waive(rule)
    )
    entries = whole.entries if any(rule.entry for rule in bounds) else 0
    constraints = replace(whole, rules=bounds, entries=entries, may_close=may_close, teams=teams)
    return replace(market, constraints=constraints, fixed=_fixed_pairs_among(rules))


def with_fixed_pairs_listed(market: Market) -> Market:
    """The market in which each fixed doctor and her hospital accept each other.

    She may then still go there once her pair is dropped. Otherwise dropping it could break a floor
    that she serves, and the filter's argument would fail.
    """
    preferences: dict[int, Sequence[int]] = {}
    rankings: dict[int, Sequence[int]] = {}
    posts = market.posts
    pairs = (
        (doctor, hospital)
        for post, hospital in market.fixed.items()
        for doctor in (posts.of[posts.owner[post]] if posts else [post])  # her posts stay alike
    )
    for doctor, hospital in pairs:
        if not market.doctor_accepts(doctor, hospital):
            preferences[doctor] = (*preferences.get(doctor, market.preferences[doctor]), hospital)
        if not market.hospital_accepts(hospital, doctor):
            so_far = rankings.get(hospital, market.rankings[hospital] or ())
            rankings[hospital] = (*so_far, doctor)
    if not (preferences or rankings):
        return market
    return replace(market, lists=market.lists.with_preferences(preferences).with_rankings(rankings))


def fixed_pairs_as_rules(market: Market) -> list[Rule]:
    """For each fixed pair, a floor of 1 at the hospital, for a type that is the doctor alone."""
    return [
        Rule(
            market.doctors[doctor],
            (hospital,),
            floor=1,
            origin="fixed",
            type=DoctorType("", frozenset([doctor])),
        )
        for doctor, hospital in market.fixed.items()
    ]


def _fixed_pairs_among(rules: Iterable[Rule]) -> dict[int, int]:
    """The pairs that `fixed_pairs_as_rules` wrote as some of these rules."""
    fixed = {}
    for rule in rules:
        if rule.origin == "fixed" and rule.type:
            [doctor] = rule.type.doctors
            fixed[doctor] = rule.hospitals[0]
    return fixed


def with_fixed_pairs_as_floors(market: Market, rules: Iterable[Rule] | None = None) -> Market:
    """The market in which nobody is fixed, and each pair that was is a floor of `rules` instead."""
    pairs = [r for r in rules or fixed_pairs_as_rules(market) if r.origin == "fixed"]
    constraints = replace(market.constraints, rules=(*market.constraints.rules, *pairs))
    return replace(market, constraints=constraints, fixed={})
