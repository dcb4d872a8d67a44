"""The one description of the feasible set, read literally and held against the definition."""

from collections import Counter
from itertools import product

from hypothesis import given

from floormatch.market.tally import Tally
from floormatch.solver.feasible_set import feasible_set
from tests.markets import ruled_models
from tests.support import build, numbered


def settings_of_switches(feasible):
    """Each allowed set of the switches that are on."""
    chosen = [{entry} for entry in feasible.entries] or [set()]
    opened = [({switch}, set()) for switch in feasible.openings]
    return [set().union(*parts) for parts in product(chosen, *opened)]


def meets(feasible, matching, totals, on):
    if any(hospital in matching for s, hospital in feasible.openings.items() if s not in on):
        return False
    for bound, total in zip(feasible.bounds, totals, strict=True):
        if total < bound.floor and bound.switch in (None, *on):
            return False
        if bound.ceiling is not None and total > bound.ceiling:
            return False
    return True


@given(ruled_models(feasible=None, extras=("ceilings", "types", "closing"), most_doctors=4))
def test_the_bounds_and_switches_allow_exactly_the_feasible_matchings(model):
    market = build(model.document)
    feasible = feasible_set(market.constraints)
    settings = settings_of_switches(feasible)
    allowed = []
    for named in model.matchings:
        matching = numbered(market, named)
        placed = [(d, hospital) for d, hospital in enumerate(matching) if hospital is not None]
        counted = Counter(index for d, h in placed for index in feasible.counting(h, d))
        totals = feasible.totals(Tally.of(market, matching))
        for index, bound in enumerate(feasible.bounds):
            if bound.floor or bound.ceiling is not None:
                literally = sum(h in bound.hospitals and bound.counts(d) for d, h in placed)
                assert counted[index] == totals[index] == literally
        if any(meets(feasible, matching, totals, on) for on in settings):
            allowed.append(named)
    assert allowed == model.feasible
