"""The class of simple reports, and what an unfinished search says."""

from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import floormatch
from floormatch.errors import OutOfTimeError
from floormatch.manipulation.doctor_reports import reports_of
from floormatch.manipulation.doctors import Doctors
from tests.markets import models
from tests.support import EXAMPLES, SHARED, answer, build, command, needs_shared, refusal
from tests.twins import manipulation as twin

PLAIN = EXAMPLES / "regions-hub.yaml"
PROPOSITION_5 = "Proposition 5 of Akin (2021)"
THREE = {
    "doctors": {"ada": ["x", "y", "z"], "ben": ["x", "y", "z"], "cem": ["x", "y", "z"]},
    "hospitals": {name: {"capacity": 1} for name in "xyz"},
}


@given(models(), st.data())
def test_the_class_is_the_stated_one(model, data):
    market, name = build(model.document), model.doctors[0]
    place = data.draw(st.sampled_from([None, *model.lists[name]]))
    number = None if place is None else market.hospitals.index(place)
    reports = reports_of(market, 0, number, literal=True)
    ours = list(reports.simple())
    assert len(set(map(tuple, ours))) == len(ours) == reports.count_simple()
    stated = [*twin.simple_reports(model, name, place, length_counts=True), model.lists[name]]
    assert {tuple(market.hospitals[h] for h in one) for one in ours} == set(map(tuple, stated))


def test_none_names_the_class_and_exits_0():
    result = answer("find-manipulation", PLAIN, "--reports", "simple")
    assert (result["verdict"], result["reports"], result["complete"]) == ("none", "simple", True)
    assert (result["simple_clear"], result["ruled_out_by"]) == (True, PROPOSITION_5)
    text = command("find-manipulation", PLAIN, "--reports", "simple").stdout
    assert text.startswith("None: no doctor gains by a simple lie under two-stage.")
    library = floormatch.find_manipulation(floormatch.load(PLAIN), reports="simple", jobs=2)
    assert library.to_dict() == result


def test_a_complete_search_cites_no_theorem():
    result = answer("find-manipulation", PLAIN)
    assert (result["verdict"], result["reports"], result["simple_clear"]) == ("none", "all", True)
    assert "ruled_out_by" not in result


def test_a_lie_outside_the_class_is_left_to_the_full_search():
    def rewards_one_order(market):
        return {"ada": "x" if market.preferences["ada"] == ("z", "y", "x") else "y"}

    market = floormatch.from_dict(THREE)
    simple = floormatch.find_manipulation(market, rewards_one_order, reports="simple")
    assert (simple.verdict, simple.ruled_out_by) == ("none", None)
    assert "Other lies were not searched." in simple._repr_html_()
    full = floormatch.find_manipulation(market, rewards_one_order)
    assert (full.verdict, full.simple_clear) == ("found", True)


@pytest.mark.parametrize(
    ("arguments", "theorem"),
    [
        ([PLAIN], PROPOSITION_5),
        ([PLAIN, "--mechanism", "acda"], "the strategy-proofness of acda"),
        ([PLAIN, "--group-size", 2], None),
        ([EXAMPLES / "example-1.yaml", "--mechanism", "max-cutoff"], None),
        (
            [PLAIN, "--unlisted", "unacceptable", "--mechanism", "da"],
            "the strategy-proofness of da",
        ),
    ],
)
def test_a_search_that_ends_after_the_class_stays_unknown(arguments, theorem):
    def out_of_time(*_):
        raise OutOfTimeError
        yield

    with patch.object(Doctors, "trials", out_of_time):
        result = answer("find-manipulation", *arguments, exit_code=3)
        text = " ".join(command("find-manipulation", *arguments).stdout.split())
    assert (result["verdict"], result["simple_clear"]) == ("unknown", True)
    assert result.get("ruled_out_by") == theorem
    assert text.startswith("Unknown: no doctor gains by a simple lie under")
    assert (f"ruled out by {theorem}" in text) if theorem else ("ruled out" not in text)


@pytest.mark.parametrize("reports", ["all", "simple"])
def test_a_search_that_ends_within_the_class_claims_nothing(reports):
    with patch.object(Doctors, "simple_trials", side_effect=OutOfTimeError):
        result = answer("find-manipulation", PLAIN, "--reports", reports, exit_code=3)
    assert (result["verdict"], result["simple_clear"]) == ("unknown", False)
    assert "ruled_out_by" not in result


@pytest.mark.parametrize("other", ["--side hospitals", "--group-size 2"])
def test_the_class_is_refused_for_hospitals_and_groups(other):
    message = refusal("find-manipulation", PLAIN, "--reports", "simple", *other.split())
    assert f"can't go with {other}." in " ".join(message.split())


def test_an_unknown_class_is_refused():
    with pytest.raises(floormatch.InputError, match="Did you mean 'simple'"):
        floormatch.find_manipulation(floormatch.from_dict(THREE), reports="simpel")


@pytest.mark.parametrize("rules", [{}, {"shape": "overlapping"}, {"ceilings": 0.8}, {"types": 2}])
def test_a_hundred_doctors_reach_a_verdict_in_few_runs(rules):
    market = floormatch.generate(doctors=100, hospitals=10, **rules)
    result = floormatch.find_manipulation(market, time_limit=600)
    assert result.verdict == "none"
    assert result.reports_tried < 1000


@needs_shared
def test_a_real_round_is_clear_of_simple_lies_and_its_last_student_of_all():
    market = floormatch.load(SHARED / "data" / "wpi-2019" / "market.yaml")
    simple = floormatch.find_manipulation(market, reports="simple", time_limit=600)
    assert simple.verdict == "none"
    assert simple.reports_tried < len(market.doctors)
    last = floormatch.find_manipulation(market, agents=[market.priority[-1]], time_limit=600)
    assert last.verdict == "none"
    assert 1 <= last.reports_tried <= len(market.hospitals)
