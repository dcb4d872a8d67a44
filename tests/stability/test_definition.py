from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from floormatch.stability.definition import blocks, breaches, consenting
from tests.markets import models, ruled_models
from tests.stability.checking import ALL, ALL_EXTRAS, UNDER_RULES, a_third, moves_between, some
from tests.support import build, numbered
from tests.twins import stability as twin


@given(models(feasible=None), st.data())
def test_breaches_are_exactly_infeasibility_under_floors(model, data):
    market = build(model.document)
    matching = {d: data.draw(st.sampled_from([*model.hospitals, None])) for d in model.doctors}
    assert bool(breaches(market, numbered(market, matching))) == (matching not in model.feasible)


@given(ruled_models(feasible=None, extras=ALL_EXTRAS), st.data())
def test_breaches_are_exactly_infeasibility(model, data):
    market = build(model.document)
    anywhere = {d: data.draw(st.sampled_from([*model.hospitals, None])) for d in model.doctors}
    for matching in [anywhere, *some(data, model.matchings, 3)]:
        broken = breaches(market, numbered(market, matching))
        assert bool(broken) == (matching not in model.feasible)


@a_third
@given(ruled_models(extras=("ceilings", "types", "bars", "fixed")), st.data())
def test_a_change_is_judged_as_the_twin_judges_it(model, data):
    market = build(model.document)
    (old,) = some(data, model.feasible, 1)
    matching = numbered(market, old)
    for new, name in product(some(data, model.feasible, 20), UNDER_RULES):
        fired_from = {old[d] for d in old if new[d] is None} - {None}
        hiring = {new[d] for d in old if new[d] != old[d]}
        if not market.constraints.has_ceilings and not fired_from <= hiring:
            continue  # without ceilings the product lets such a firing pass, as merely needless
        block = consenting(matching, moves_between(market, old, new), ALL[name])
        certainty = blocks(market, matching, block, ALL[name])
        verdict = {"surely": "blocked", "perhaps": "depends", None: "stable"}[certainty]
        assert verdict == twin.verdict_against(model, old, new, name)
