"""Each hospital's share of its region's ceiling, which `fda` and `jrmp` start from."""

from floormatch.errors import quote
from floormatch.market import Market, Rule
from floormatch.market.features import Feature

DISJOINT_CEILINGS: frozenset[Feature] = frozenset(
    {"ceilings", "outside options", "closing", "reserves"}
)


def ceilings_of(market: Market) -> list[tuple[Rule, int]]:
    """Each rule that has a ceiling, with that figure."""
    return [(rule, rule.ceiling) for rule in market.constraints.rules if rule.ceiling is not None]


def objection(market: Market) -> str | None:
    """Why the ceilings can't be shared out, if they can't."""
    if both := sorted(market.targets.keys() & market.reserves.at.keys()):
        name = quote(market.hospitals[both[0]])
        return f"can't share a `target` among reserves, and {name} has both"
    under: dict[int, Rule] = {}
    for rule, ceiling in ceilings_of(market):
        for hospital in rule.hospitals:
            if (other := under.setdefault(hospital, rule)) is not rule:
                return (
                    f"takes only disjoint ceilings, and {quote(market.hospitals[hospital])} is "
                    f"under those of {quote(other.name)} and {quote(rule.name)}"
                )
        if (total := sum(_stated(market, rule).values())) > ceiling:
            return (
                f"needs targets that fit under their ceiling, and those in {quote(rule.name)} "
                f"sum to {total:,}, over its {ceiling:,}"
            )
    return None


def _stated(market: Market, rule: Rule) -> dict[int, int]:
    """The targets that the rule's hospitals state, none above its capacity."""
    targets, capacities = market.targets, market.capacities
    return {h: min(targets[h], capacities[h]) for h in rule.hospitals if h in targets}


def targets_of(market: Market) -> list[int]:
    """Each hospital's target: its own, or else a share of what is left of its ceiling.

    Shares go by capacity, by the largest remainder method, and ties to the earliest in the file.
    """
    capacities = market.capacities
    targets = [min(seats, market.targets.get(h, seats)) for h, seats in enumerate(capacities)]
    for rule, ceiling in ceilings_of(market):
        stated = _stated(market, rule)
        others = sorted(h for h in rule.hospitals if h not in stated)
        seats, left = sum(capacities[h] for h in others), ceiling - sum(stated.values())
        if seats > left:
            odd = left - sum(left * capacities[h] // seats for h in others)
            others.sort(key=lambda h: -(left * capacities[h] % seats))
            for place, hospital in enumerate(others):
                targets[hospital] = left * capacities[hospital] // seats
                if place < odd:
                    targets[hospital] += 1
    return targets
