"""A hospital's details."""

import pytest

import floormatch

DETAILS = {"teacher": "Ms Oak", "room": "007", "floor": "2nd"}


def market_with(details):
    hospitals = {"kiln": {"capacity": 1, "details": details}, "loom": {"capacity": 1}}
    return floormatch.from_dict({"doctors": {"ada": ["kiln", "loom"]}, "hospitals": hospitals})


def test_they_are_written_back_as_text():
    written = market_with(DETAILS | {"lift": True, "note": None}).to_dict()["hospitals"]
    assert written == {
        "kiln": {"capacity": 1, "details": DETAILS | {"lift": "true", "note": ""}},
        "loom": {"capacity": 1},
    }


def test_a_detail_that_is_named_like_a_figure_is_edited_as_text():
    edit = {"hospitals.kiln.details.floor": "3rd"}
    assert floormatch.what_if(market_with(DETAILS), edit).scenarios[0].set == edit


def test_bare_text_is_shown_the_shape():
    with pytest.raises(floormatch.InputError, match=r"kiln.details: .* like `\{room: B12\}`"):
        market_with("B12")
