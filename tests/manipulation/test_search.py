from itertools import combinations
from math import factorial

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from floormatch import clock
from floormatch.answers.manipulations import find_manipulation
from floormatch.manipulation.doctors import Doctors
from floormatch.manipulation.hospitals import Hospitals
from floormatch.manipulation.search import find_manipulations
from floormatch.market import Outcome
from floormatch.mechanisms.running.registry import NAMES, mechanism_named
from tests.manipulation.markets import markets_for
from tests.markets import UNLISTED, models, ruled_models
from tests.support import answer, build, mechanism_for, named, solver, write
from tests.twins import manipulation as twin

SMALL = {"most_doctors": 3, "most_hospitals": 3}


def search(side, market, rule, group_size=1, jobs=1):
    agents = market.doctors if side is Doctors else market.hospitals
    with clock.limited_to(600):
        return find_manipulations(side(market, rule), range(len(agents)), group_size, jobs)


def boston(market):
    """Immediate acceptance: often manipulable, so the search has something to find."""
    matching, free = [None] * len(market.doctors), list(market.capacities)
    lists = [market.order(doctor) for doctor in range(len(matching))]
    for _ in market.hospitals:
        for doctor in market.priority:
            if matching[doctor] is None and free[h := next(lists[doctor])]:
                matching[doctor], free[h] = h, free[h] - 1
    return Outcome(matching)


def gainers(market, found):
    return {tuple(market.doctors[d] for d in group) for group in found}


@pytest.mark.parametrize(("name", "unlisted"), [("max-cutoff", ["last"]), ("two-stage", UNLISTED)])
@given(data=st.data())
def test_doctors_and_pairs_gain_exactly_where_some_report_pays(name, unlisted, data):
    model = data.draw(models(unlisted=unlisted, **SMALL))
    market = build(model.document)
    size = 2 if model.unlisted["doctors"] == "last" and not model.any_of else 1
    result = search(Doctors, market, mechanism_for(name, market).run, size)
    groups = [group for k in range(size) for group in combinations(model.doctors, k + 1)]
    assert result.complete
    assert gainers(market, result.found) == {
        group for group in groups if twin.doctors_can_gain(model, solver(name), group)
    }


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=settings.default.max_examples // 10)
@given(data=st.data())
def test_every_mechanism_and_rule_agrees_with_trying_every_report(name, data):
    model = data.draw(markets_for(name, closing=True, most_doctors=4, most_hospitals=3))
    market, mechanism, solve = build(model.document), mechanism_named(name), solver(name)
    short_lists = mechanism.optimises or bool(model.may_close)
    full = find_manipulation(market, mechanism, "doctors", (), 1, 1, 600)
    simple = find_manipulation(market, mechanism, "doctors", (), 1, 1, 600, reports="simple")
    assert full.complete
    assert simple.complete
    assert [lie.agent for lie in full.manipulations] == [
        d for d in model.doctors if twin.doctors_can_gain(model, solve, [d], short_lists)
    ]
    assert [lie.agent for lie in simple.manipulations] == [
        d for d in model.doctors if twin.gains_simply(model, solve, d, short_lists)
    ]
    assert full.simple_clear == simple.simple_clear == (not simple.manipulations)
    assert not (simple.ruled_out_by and full.manipulations)


@given(models(["own"], ["last"], most_doctors=4, most_hospitals=4))
def test_the_search_needs_only_a_function(model):
    def solve(document):
        reported = build(document)
        return named(reported, boston(reported).matching)

    market = build(model.document)
    expected = {(d,) for d in model.doctors if twin.doctors_can_gain(model, solve, [d])}
    assert gainers(market, search(Doctors, market, boston).found) == expected


@given(models(most_doctors=4), st.integers(1, 2))
def test_the_runs_cover_every_report_exactly_once(model, size):
    market = build(model.document)
    group = tuple(range(len(market.doctors)))[: size if market.doctors_accept_unlisted else 1]
    trials = Doctors(market, mechanism_for("da", market).run).trials(group)
    assert sum(trial.settled for trial in trials) == pytest.approx(1)


@given(models(unlisted=["last"], most_doctors=6))
def test_proposition_5_no_doctor_gains_when_everyone_is_acceptable(model):
    market = build(model.document)
    assert search(Doctors, market, mechanism_for("two-stage", market).run).verdict == "none"


@given(models(["own", "nested"], most_doctors=4, most_hospitals=3), st.data())
def test_a_hospital_gains_exactly_where_some_report_pays(model, data):
    market = build(model.document)
    hospital = data.draw(st.sampled_from(range(len(market.hospitals))))
    with clock.limited_to(600):
        trials = Hospitals(market, mechanism_for("two-stage", market).run)
        result = find_manipulations(trials, [hospital], 1)
    assert result.verdict == twin.hospital_verdict(
        model, solver("two-stage"), market.hospitals[hospital]
    )


def test_entries_that_no_run_reads_cost_no_runs():
    hospitals = [f"h{i}" for i in range(8)]
    lists = {"first": hospitals, "second": hospitals}
    market = build({"doctors": lists, "hospitals": {h: {"capacity": 1} for h in hospitals}})
    # max-cutoff reads a list twice, so it is searched by prefixes.
    result = search(Doctors, market, mechanism_for("max-cutoff", market).run)
    assert result.verdict == "none"
    assert 8 <= result.reports_tried < factorial(4)


@settings(max_examples=settings.default.max_examples // 4)
@given(ruled_models(**SMALL))
def test_both_sides_under_ceilings_types_and_pairs(model):
    market, solve = build(model.document), solver("two-stage")
    doctors = find_manipulation(market, mechanism_named("two-stage"), "doctors", (), 1, 1, 600)
    assert doctors.complete
    assert {lie.agent for lie in doctors.manipulations} == {
        d for d in model.doctors if twin.doctors_can_gain(model, solve, [d])
    }
    hospital = model.hospitals[0]
    result = find_manipulation(
        market, mechanism_named("two-stage"), "hospitals", [hospital], 1, 1, 600
    )
    assert result.verdict == twin.hospital_verdict(model, solve, hospital)


def test_no_capacity_above_the_number_of_doctors_is_tried(folder):
    hospitals = {"big": {"capacity": 10**9}, "small": {"capacity": 1}}
    market = {"doctors": {"a": ["small", "big"], "b": ["big", "small"]}, "hospitals": hospitals}
    result = answer("find-manipulation", write("m.json", market), "--hospital", "big")
    assert (result["verdict"], result["complete"]) == ("none", True)
    assert result["reports_tried"] <= 2 + 2 * 4  # two likely lies; two orders with four capacities


@settings(max_examples=settings.default.max_examples // 10)
@given(st.sampled_from(["min-rank", "two-stage"]), ruled_models(extras=["closing"], **SMALL))
def test_short_and_padded_lists_are_tried_where_choice_numbers_count(name, model):
    assume(model.may_close)
    result = find_manipulation(
        build(model.document), mechanism_named(name), "doctors", (), 1, 1, 600
    )
    assert {lie.agent for lie in result.manipulations} == {
        d for d in model.doctors if twin.doctors_can_gain(model, solver(name), [d], True)
    }


def test_under_min_rank_only_a_short_list_pays():
    hospitals = {"x": {"capacity": 1}, "y": {"capacity": 1}}
    market = build({"doctors": {"a": ["x", "y"], "b": ["x", "y"]}, "hospitals": hospitals})
    (lie,) = find_manipulation(
        market, mechanism_named("min-rank"), "doctors", (), 1, 1, 600
    ).manipulations
    assert (lie.agent, lie.report, lie.misreported) == ("b", ("x",), "x")
