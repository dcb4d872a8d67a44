"""The search for lies under soft floors, reserves and shares."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.answers.manipulations import find_manipulation
from floormatch.files.markets.writer import market_data
from floormatch.manipulation.hospital_reports import reports_of
from floormatch.market.shares import reserves_fit, with_capacities
from floormatch.mechanisms.running.registry import NAMES, mechanism_named
from tests.minimums import bending_documents
from tests.support import build, solver
from tests.twins import manipulation as twin
from tests.twins.model import Model

SMALL = {"most_doctors": 3, "most_hospitals": 3}
fewer = settings(max_examples=settings.default.max_examples // 2)


def searched(document, name, side, agents=(), **more):
    return find_manipulation(
        build(document), mechanism_named(name), side, agents, 1, 1, 600, **more
    )


@fewer
@given(bending_documents(**SMALL), st.data())
def test_doctors_gain_exactly_where_some_report_pays_and_never_against_a_theorem(document, data):
    market, model = build(document), Model(document)
    takers = [name for name in NAMES if not mechanism_named(name).refusal(market)]
    name = data.draw(st.sampled_from(takers))
    short_lists = mechanism_named(name).optimises or bool(model.may_close)
    gaining = [
        d for d in model.doctors if twin.doctors_can_gain(model, solver(name), [d], short_lists)
    ]
    assert [lie.agent for lie in searched(document, name, "doctors").manipulations] == gaining
    assert not (gaining and "strategy_proof" in mechanism_named(name).guarantees(market))


@fewer
@given(bending_documents(**SMALL), st.data())
def test_a_hospital_gains_exactly_where_some_report_pays(document, data):
    model = Model(document)
    hospital = data.draw(st.sampled_from(model.hospitals))
    verdict = searched(document, "two-stage", "hospitals", [hospital]).verdict
    assert verdict == twin.hospital_verdict(model, solver("two-stage"), hospital)


@given(bending_documents(), st.integers(0, 7))
def test_shares_follow_a_capacity_as_they_would_in_the_file(document, capacity):
    def figures(market):
        rules = [(r.name, r.floor, r.ceiling) for r in market.constraints.rules if not r.idle]
        return market.capacities, rules, [one.seats for one in market.reserves.written]

    market = build(document)
    changed = with_capacities(market, {0: capacity})
    if market.capacities[0] and reserves_fit(changed, 0):
        document["hospitals"]["h0"]["capacity"] = capacity
        assert figures(changed) == figures(build(document)) == figures(build(market_data(changed)))


@pytest.mark.parametrize(
    ("keys", "capacities"),
    [
        ({"floor": 2}, [3, 2]),
        ({"floor": 2, "soft": True}, [3, 2, 1, 0]),
        ({"floor": "40%"}, [4, 3, 2, 1, 0]),
        ({"floor": 2, "types": {"local": {"reserve": 1}}}, [4, 3, 2]),
    ],
)
def test_the_capacities_that_a_hospital_of_five_seats_can_state_to_three_doctors(keys, capacities):
    document = {
        "doctors": {name: ["city"] for name in ("ada", "ben", "cem")},
        "hospitals": {"city": {"capacity": 5} | keys},
        "types": {"local": ["cem"]},
    }
    assert list(reports_of(build(document), 0, False).false_capacities) == capacities
