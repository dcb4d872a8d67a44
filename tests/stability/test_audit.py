import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch import clock
from floormatch.stability.audit import audit
from floormatch.stability.notions import NOTIONS, PARETO
from floormatch.stability.wanted_moves import WantedMoves
from tests.markets import EXTRAS, SHAPES, models, ruled_models
from tests.stability.checking import (
    ALL,
    ALL_EXTRAS,
    ON_FLOORS,
    UNDER_RULES,
    check,
    check_as_written,
    hard_and_easy,
    seeded,
    some,
    tight_market,
    with_ties,
)
from tests.support import build, numbered, run
from tests.twins import stability as twin
from tests.twins.model import Model

# Floors alone.


@pytest.mark.parametrize("notion", ON_FLOORS)
@pytest.mark.parametrize("shape", SHAPES)
@given(data=st.data())
def test_matchings_that_no_pair_blocks(notion, shape, data):
    model = data.draw(models([shape]))
    for old in some(data, twin.unblocked_by_pairs(model)):
        check(model, old, notion)


@pytest.mark.parametrize("notion", ON_FLOORS)
@given(data=st.data())
def test_any_feasible_matching(notion, data):
    model = data.draw(models())
    for old in some(data, model.feasible):
        check(model, old, notion)


@given(models(), st.data())
def test_proposition_1_stable_matchings_are_efficient(model, data):
    market = build(model.document)
    for old in some(data, twin.unblocked_by_pairs(model)):
        wanted = WantedMoves(market, numbered(market, old))
        if audit(wanted, NOTIONS["floor-respecting"]).verdict == "stable":
            assert audit(wanted, PARETO).verdict == "stable"


@given(models(feasible=True, most_doctors=6))
def test_proposition_4_the_audit_proves_the_mechanism_stable(model):
    market = build(model.document)
    wanted = WantedMoves(market, run("two-stage", market).matching)
    assert audit(wanted, NOTIONS["floor-respecting"]).verdict == "stable"


def test_an_audit_without_time_says_unknown():
    lists = {"d1": ["h2", "h1"], "d2": ["h1", "h2"]}
    hospitals = {"h1": {"capacity": 2, "floor": 1}, "h2": {"capacity": 1, "floor": 1}}
    market = build({"doctors": lists, "hospitals": hospitals})
    with clock.limited_to(0):
        assert audit(WantedMoves(market, [0, 1]), NOTIONS["floor-respecting"]).verdict == "unknown"


# Ceilings, types, barred and fixed pairs, `place: most` and closing.


@given(ruled_models(extras=ALL_EXTRAS), st.data())
def test_verdicts_and_witnesses(model, data):
    market = build(model.document)
    for old in hard_and_easy(data, model):
        for notion in UNDER_RULES:
            check(model, old, notion, market)


@settings(max_examples=settings.default.max_examples // 10)
@given(seeded, st.data())
def test_markets_in_which_coalitions_decide(rng, data):
    model = Model(tight_market(rng))
    for old in some(data, twin.unblocked_by_pairs(model), 3):
        for notion in ("floor-respecting", "strong", "pareto"):
            check(model, old, notion)


@given(ruled_models(extras=ALL_EXTRAS), seeded, st.data())
def test_pareto_with_ties_kept(model, rng, data):
    document = with_ties(rng, model.document)
    for old in hard_and_easy(data, model):
        check_as_written(model, document, old)


@given(ruled_models([False], extras=EXTRAS))
def test_the_mechanism_is_proved_stable_and_efficient_where_rules_nest(model):
    market = build(model.document)
    wanted = WantedMoves(market, run("two-stage", market).matching)
    assert audit(wanted, ALL["floor-respecting"]).verdict == "stable"
    assert market.place_most or audit(wanted, ALL["pareto"]).verdict == "stable"
