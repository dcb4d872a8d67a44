import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.markets import SHAPES, UNLISTED, models
from tests.support import build, named, run
from tests.twins import mechanisms as twin
from tests.twins import stability


def outcome(name, model):
    market = build(model.document)
    result = run(name, market)
    return named(market, result.matching), len(market.doctors) - len(result.second_stage)


@pytest.mark.parametrize("shape", SHAPES)
@given(data=st.data())
def test_equations_3_to_5(shape, data):
    model = data.draw(models([shape], ["last"]))
    assert outcome("two-stage", model) == twin.two_stage(model)
    assert outcome("max-cutoff", model) == twin.max_cutoff(model)
    assert outcome("serial-dictatorship", model) == twin.serial_dictatorship(model)


@pytest.mark.parametrize("shape", SHAPES)
@given(data=st.data())
def test_outside_options(shape, data):
    model = data.draw(models([shape], UNLISTED[1:], most_doctors=6))
    assert outcome("two-stage", model) == twin.two_stage_with_outside_options(model)
    assert outcome("serial-dictatorship", model) == twin.serial_dictatorship(model)


@given(models(unlisted=["last"]))
def test_the_extension_is_the_papers_mechanism_when_everyone_is_acceptable(model):
    assert twin.two_stage_with_outside_options(model) == twin.two_stage(model)


@given(models(unlisted=["last"]))
def test_proposition_3_slack_floors_give_da(model):
    slack = model.meets_floors(twin.da(model, model.priority[:-1]))
    matching, cutoff = outcome("two-stage", model)
    assert (cutoff == len(model.doctors)) == slack
    assert not slack or matching == twin.da(model)


@given(models())
def test_proposition_4_the_outcome_is_floor_respecting_stable(model):
    matching, _ = outcome("two-stage", model)
    assert matching in model.feasible
    assert stability.verdict(model, matching) == "stable"


@given(models(feasible=None, most_doctors=12, most_hospitals=9))
def test_da_is_algorithm_1(model):
    assert outcome("da", model)[0] == twin.da(model)
