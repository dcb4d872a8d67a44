"""Soft floors are settled first, and then are hard."""

import pytest
from hypothesis import given, settings

from floormatch.preparation import can_meet
from floormatch.preparation.soft import with_levels
from tests.markets import EXTRAS, varied_documents, with_soft_floors
from tests.support import build, solver
from tests.twins import manipulation
from tests.twins.model import Model
from tests.twins.soft import hardened

more = settings(max_examples=settings().max_examples * 2)


def floors_of(market):
    rules = market.constraints.rules
    return [(rule.name, rule.type and rule.type.name, rule.floor) for rule in rules if rule.floor]


def without_lists(doctors, hospitals):
    lists = {f"d{i}": [] for i in range(doctors)}
    return {"doctors": lists, "hospitals": hospitals, "unlisted": "last"}


@more
@given(varied_documents(with_soft_floors, extras=(*EXTRAS, "closing"), most_doctors=4))
def test_levels_and_outcomes_are_those_of_the_rule_taken_one_step_at_a_time(document):
    market, hard = build(document), hardened(document)
    assert can_meet(market) == (hard is not None)
    if hard:
        assert floors_of(with_levels(market)) == floors_of(build(hard))
    for name in ("two-stage", "serial-dictatorship", "min-rank"):
        assert solver(name)(document) == (hard and solver(name)(hard))


@given(
    varied_documents(
        with_soft_floors, [False], ["last"], extras=(), most_doctors=4, most_hospitals=3
    )
)
def test_nobody_gains_by_lying_where_everyone_is_acceptable(document):
    if hard := hardened(document):
        model = Model(hard)
        model.document = document
        solve = solver("two-stage")
        assert not any(manipulation.doctors_can_gain(model, solve, [d]) for d in model.doctors)


def test_a_shortfall_is_shared_in_proportion():
    hospitals = {
        "clinic": {"capacity": 5, "floor": 2, "soft": True},
        "general": {"capacity": 30, "floor": 20, "soft": True},
    }
    levelled = with_levels(build(without_lists(11, hospitals)))
    assert floors_of(levelled) == [("clinic", None, 1), ("general", None, 10)]


def test_equal_soft_floors_give_even_sizes_however_large_they_are():
    hospitals = {h: {"capacity": 10**9, "floor": 10**9, "soft": True} for h in "abc"}
    places = list(solver("two-stage")(without_lists(8, hospitals)).values())
    assert [places.count(h) for h in "abc"] == [3, 3, 2]


def test_floors_that_may_lapse_are_not_softened():
    hospitals = {
        "a": {"capacity": 3, "floor": 3, "may_close": True},
        "b": {"capacity": 3, "floor": 3},
    }
    document = without_lists(2, hospitals) | {"any_of": [{"r": {"hospitals": ["b"], "floor": 3}}]}
    market = build(document).with_soft_floors()
    assert [rule.soft for rule in market.constraints.rules] == [False, True, False]
    assert not can_meet(market)


def test_a_floor_that_a_fixed_doctor_meets_rises_after_others_have_frozen():
    nobody = {"floor": 1, "soft": True}
    document = without_lists(1, {h: {"capacity": 1, **nobody} for h in ("city", "coast")})
    document["hospitals"]["hills"] = {"capacity": 1, "types": {"local": nobody}}
    document["hospitals"]["moor"] = {"capacity": 1, "floor": 1, "may_close": True}
    document |= {"types": {"local": ["d0"]}, "fixed": {"d0": "hills"}}
    assert ("hills", "local", 1) in floors_of(with_levels(build(document)))


@pytest.mark.parametrize("local", ["d0", "d1"])
def test_a_floor_on_a_type_rises_after_others_have_frozen(local):
    nobody = {"floor": 1, "soft": True}
    document = without_lists(2, {h: {"capacity": 0, **nobody} for h in ("city", "coast")})
    document["hospitals"]["hills"] = {"capacity": 2, "types": {"local": nobody}}
    document["hospitals"]["moor"] = {"capacity": 1, "floor": 1, "may_close": True}
    document["types"] = {"local": [local]}
    assert ("hills", "local", 1) in floors_of(with_levels(build(document)))
