"""The stage for fixed doctors, who are seated before anything else and count for every rule."""

from floormatch.errors import InfeasibleError
from floormatch.market import Constraints, Market, Matching, PreparedMarket


def seat(market: Market) -> PreparedMarket:
    """The market that the entrants face. Raises InfeasibleError if the fixed break a rule."""
    left = market.constraints.after_seating(market.fixed)
    if market.fixed and _is_overfull(left):
        raise InfeasibleError
    return PreparedMarket.of(market, constraints=left, place_most=False)


def with_fixed(market: Market, matching: Matching) -> Matching:
    """The entrants' matching, with the fixed doctors at their hospitals."""
    if not market.fixed:
        return matching
    return [market.fixed.get(doctor, place) for doctor, place in enumerate(matching)]


def _is_overfull(left: Constraints) -> bool:
    return min(left.capacities) < 0 or any((rule.ceiling or 0) < 0 for rule in left.rules)
