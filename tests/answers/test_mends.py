"""The mends that come with a conflict: each does what it says, when made in the file."""

import json
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import floormatch
from floormatch.errors import OutOfTimeError
from floormatch.study import mends as search
from tests.markets import EXTRAS, models, ruled_models
from tests.support import answer, command, solver, write
from tests.twins.amendments import ranks, with_settings
from tests.twins.model import Model
from tests.twins.soft import hardened

pytestmark = pytest.mark.usefixtures("folder")
ONE_SCHOLAR = Path(__file__).parent / "markets" / "one-scholar.yaml"
SMALL = {"feasible": False, "most_doctors": 4, "most_hospitals": 3}
CLASHING = models(**SMALL) | ruled_models(extras=(*EXTRAS, "closing"), **SMALL)


def mends_of(document, mechanism="two-stage"):
    conflict = floormatch.solve(floormatch.from_dict(document), mechanism).to_dict()["conflict"]
    assert "mends_left_out" not in conflict
    return conflict["mends"]


def can_be_met(model, settings):
    return bool(Model(with_settings(model.document, settings)).feasible)


@given(CLASHING, st.sampled_from(["two-stage", "serial-dictatorship", "min-rank"]))
def test_each_mend_meets_the_rules_at_the_cost_that_it_states(model, mechanism):
    mends = mends_of(model.document, mechanism)
    assert mends
    for mend in mends:
        mended = Model(hardened(with_settings(model.document, mend["set"])))
        matching = solver(mechanism)(mended.document)
        assert matching in mended.feasible
        assert ranks(mended, matching).items() <= mend["ranks"].items()
        assert (mend["mechanism"], mend["closed"]) == (mechanism, mended.closed(matching))
        scenario = floormatch.what_if(
            floormatch.from_dict(model.document), mend["set"], mechanism=mechanism
        )
        assert scenario.to_dict()["scenarios"][0]["ranks"] == mend["ranks"]
    unplaced = [mend["ranks"]["unassigned"] for mend in mends]
    assert unplaced == sorted(unplaced)


@given(CLASHING)
def test_no_mend_asks_for_more_than_it_needs(model):
    for mend in mends_of(model.document):
        for path, change in zip(mend["set"], mend["amended"], strict=True):
            rest = {other: value for other, value in mend["set"].items() if other != path}
            if change["key"] == "soft":
                continue  # `test_minimums.py` holds these to their levels
            if "to" in change:
                assert mend["set"][path] == change["to"]
                assert not can_be_met(model, rest | {path: change["from"]})
                nearer = change["to"] + (1 if change["key"] == "floor" else -1)
                assert not can_be_met(model, rest | {path: nearer})
            elif change["key"] != "may_close":
                assert not can_be_met(model, rest)


def test_a_fixed_doctor_who_stays_can_spare_a_floor():
    document = {
        "doctors": {"ada": ["city"], "ben": [], "cem": []},
        "hospitals": {"city": {"capacity": 1, "floor": 1}, "hills": {"capacity": 1}},
        "any_of": [{"both": {"hospitals": ["city", "hills"], "floor": 2}}],
        "regions": {"country": {"hospitals": ["hills"], "ceiling": 1}},
        "fixed": {"ben": "hills", "cem": "hills"},
        "unlisted": "unacceptable",
    }
    released = [mend["set"] for mend in mends_of(document) if "fixed." in str(mend["set"])]
    assert [len(changes) for changes in released] == [1]


@given(CLASHING)
def test_seats_and_longer_lists_are_offered_just_where_they_would_do(model):
    offered = {change["key"] for mend in mends_of(model.document) for change in mend["amended"]}
    seats = {f"hospitals.{h}.capacity": 9 for h in model.hospitals}
    assert ("capacity" in offered) == can_be_met(model, seats)
    assert ("unlisted" in offered) == can_be_met(model, {"unlisted": "last"})


def test_closing_is_not_advised_where_it_leaves_everyone_out():
    lower, soften, close = answer("solve", ONE_SCHOLAR, exit_code=1)["conflict"]["mends"]
    assert lower["set"] == {"hospitals.academy.types.scholar.floor": 1}
    assert (lower["ranks"]["unassigned"], close["ranks"]["unassigned"]) == (1, 5)
    assert soften["set"] == {"hospitals.academy.types.scholar.soft": True}
    assert command("solve", ONE_SCHOLAR).stdout.splitlines()[-3:] == [
        "- Lower the floor of academy (scholar) from 2 to 1. "
        "Then 4 doctors get a first choice and 1 has no place.",
        "- Go ahead with --soft-floors, short at academy for scholar (1 of 2). "
        "Then 4 doctors get a first choice and 1 has no place.",
        "It is no use to allow academy to be cancelled (`may_close: true`): "
        "no doctor would have a place.",
    ]


TWO_CLASHES = {
    "unlisted": "unacceptable",
    "doctors": {"ada": ["a"], "ben": ["a"], "cem": ["b"]},
    "hospitals": {"a": {"capacity": 1}, "b": {"capacity": 3, "floor": 3}},
    "fixed": {"ada": "a", "ben": "a"},
}


def test_a_mend_covers_the_clashes_that_the_conflict_does_not_name():
    text = command("validate", write("m.json", TWO_CLASHES)).stdout
    assert "- Take ben out of `fixed`, and lower the floor of b from 3 to 1. Then 2 " in text


def test_mends_are_tried_with_the_published_places_kept():
    market = {
        "doctors": {"ada": ["a", "b"], "ben": ["a", "b"]},
        "hospitals": {"a": {"capacity": 3, "floor": 1}, "b": {"capacity": 3, "floor": 2}},
        "regions": {"all": {"hospitals": ["a", "b"], "ceiling": 2}},
    }
    market["hospitals"]["a"]["ranking"] = ["ada", "ben"]
    market["doctors"]["ben"] = ["b", "a"]
    files = write("m.json", market), "--keep", write("p.json", {"ada": "b", "ben": "a"})
    kept = answer("solve", *files, exit_code=1)["conflict"]["mends"][0]
    afresh = answer("solve", "m.json", exit_code=1)["conflict"]["mends"][0]
    assert kept["set"] == afresh["set"] == {"hospitals.b.floor": 1}
    assert (kept["ranks"]["by_choice"], afresh["ranks"]["by_choice"]) == ({"2": 2}, {"1": 2})


@pytest.mark.parametrize(
    ("hindrance", "reason", "sentence"),
    [
        (patch.object(search, "WORK", 0), "size", "The search for other mends is too long here."),
        (
            patch.object(search, "can_meet", side_effect=OutOfTimeError),
            "time",
            "The time ran out in looking for mends.",
        ),
    ],
)
def test_nothing_is_advised_untried(hindrance, reason, sentence):
    with hindrance:
        conflict = answer("solve", ONE_SCHOLAR, exit_code=1)["conflict"]
        text = command("solve", ONE_SCHOLAR).stdout
    offered = [one["key"] for mend in conflict["mends"] for one in mend["amended"]]
    assert offered == (["soft"] if reason == "size" else [])  # soft floors need no search
    assert conflict["mends_left_out"] == reason
    assert sentence in text
    assert "Lower" not in text


def test_a_huge_floor_takes_few_trials():
    market = {"doctors": {"a": ["x"]}, "hospitals": {"x": {"capacity": 10**9, "floor": 10**9}}}
    conflict = answer("solve", "-", stdin=json.dumps(market), exit_code=1)["conflict"]
    assert conflict["mends"][0]["set"] == {"hospitals.x.floor": 1}
