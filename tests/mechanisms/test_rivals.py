import pytest
from hypothesis import given
from hypothesis import strategies as st

from floormatch.errors import NotApplicableError
from floormatch.mechanisms.running.registry import FOR_CEILINGS, NAMES
from tests.markets import SHAPES, UNLISTED, models
from tests.support import build, mechanism_for, solver
from tests.twins import mechanisms as twin
from tests.twins import promises

TAKES = {"dqda": ["own"], "esda": ["own"], "msda": ["own"], "plda": ["own", "nested"]}


@pytest.mark.parametrize("name", ["acda", "dqda", "esda", "msda", "plda"])
@given(data=st.data())
def test_each_rival_follows_its_definition(name, data):
    model = data.draw(models(TAKES.get(name, SHAPES), ["last"]))
    assert solver(name)(model.document) == getattr(twin, name)(model)


@pytest.mark.parametrize("name", [name for name in NAMES if name not in FOR_CEILINGS])
@given(data=st.data())
def test_each_mechanism_keeps_its_promises(name, data):
    unlisted = ["last"] if name in (*TAKES, "acda") else UNLISTED
    model = data.draw(models(TAKES.get(name, SHAPES), unlisted, most_doctors=4, most_hospitals=3))
    model.document["points"] = [5, 2, 2]
    market, matching = build(model.document), solver(name)(model.document)
    assert matching in (model.matchings if name in ("da", "hospital-da") else model.feasible)
    holds = promises.checks(model, matching, solver(name))
    assert [p for p in mechanism_for(name, market).guarantees(market) if not holds[p]()] == []


@given(models(["own"], ["last"]))
def test_nobody_does_worse_under_dqda_than_under_acda(model):
    fixed, dynamic = solver("acda")(model.document), solver("dqda")(model.document)
    assert not any(model.prefers(d, fixed[d], dynamic[d]) for d in model.doctors)


def test_dqda_takes_no_longer_for_a_huge_capacity():
    document = {
        "doctors": {"a": ["big", "small"], "b": ["big", "small"]},
        "hospitals": {"big": {"capacity": 10**9}, "small": {"capacity": 1, "floor": 1}},
    }
    assert solver("dqda")(document) == {"a": "big", "b": "small"}


BASE = {"doctors": {"d": ["a", "b", "c"]}, "hospitals": {h: {"capacity": 1} for h in "abc"}}
AB, BC = {"hospitals": ["a", "b"], "floor": 1}, {"hospitals": ["b", "c"], "floor": 1}


@pytest.mark.parametrize(
    ("names", "extra", "cause"),
    [
        ("acda dqda esda msda plda", {"unlisted": "unacceptable"}, "acceptable"),
        ("dqda esda msda", {"regions": {"north": AB}}, "north"),
        ("plda", {"regions": {"north": AB, "south": BC}}, "overlapping"),
        ("dqda esda msda plda", {"any_of": [{"north": AB}]}, "any_of"),
    ],
)
def test_a_mechanism_refuses_by_name_what_it_is_not_made_for(names, extra, cause):
    for name in names.split():
        with pytest.raises(NotApplicableError, match=f"^{name} .*{cause}"):
            mechanism_for(name, build(BASE | extra))
