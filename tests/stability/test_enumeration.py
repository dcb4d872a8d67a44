import pytest
from hypothesis import given
from hypothesis import strategies as st

from floormatch.stability.enumeration import stable_matchings
from floormatch.stability.notions import NOTIONS
from tests.markets import models, ruled_models
from tests.stability.checking import ALL, ALL_EXTRAS, ON_FLOORS, UNDER_RULES, a_third
from tests.support import build, named
from tests.twins import stability as twin


@pytest.mark.parametrize("notion", ON_FLOORS[:-1])
@given(data=st.data())
def test_every_matching_that_is_not_blocked_is_listed_under_floors(notion, data):
    model = data.draw(models(most_doctors=4, most_hospitals=3))
    market = build(model.document)
    listed = [
        (named(market, m), verdict) for m, verdict in stable_matchings(market, NOTIONS[notion])
    ]
    expected = [
        (m, v) for m in model.feasible if (v := twin.verdict(model, m, notion)) != "blocked"
    ]
    assert sorted(listed, key=str) == sorted(expected, key=str)


@pytest.mark.parametrize("notion", UNDER_RULES[:3])
@a_third
@given(model=ruled_models(extras=ALL_EXTRAS, most_doctors=4, most_hospitals=3))
def test_every_matching_that_is_not_blocked_is_listed_under_any_rules(notion, model):
    market = build(model.document)
    listed = [(named(market, m), verdict) for m, verdict in stable_matchings(market, ALL[notion])]
    verdicts = ((m, twin.verdict(model, m, notion)) for m in model.feasible)
    expected = [(m, verdict) for m, verdict in verdicts if verdict != "blocked"]
    assert sorted(listed, key=str) == sorted(expected, key=str)
