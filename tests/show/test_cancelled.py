"""What the commands say where a hospital is cancelled."""

import re

import pytest

from tests.support import command, write

pytestmark = pytest.mark.usefixtures("folder")

CLUBS = {
    "doctors": {"ada": ["chess", "garden"], "ben": ["chess", "garden"], "cem": ["garden", "chess"]},
    "hospitals": {
        "chess": {"capacity": 3, "floor": 2, "may_close": True},
        "garden": {"capacity": 3, "floor": 2, "may_close": True},
    },
    "mechanism": "min-rank",
}


def said(name, *flags):
    return " ".join(command(name, write("m.json", CLUBS), *flags).stdout.split())


def test_an_optimum_says_what_is_proved_and_why_a_hospital_is_cancelled():
    text = said("solve")
    assert text.startswith("All floors are met, except where cancelled.")
    assert "Cancelled: garden. No result that runs it is better." in text
    assert "Guaranteed: the best result within the rules, by the aims of min-rank." in text
    assert "Not guaranteed" not in text


def test_no_optimum_is_claimed_of_another_mechanism_or_of_kept_places():
    by_stages = said("solve", "--mechanism", "two-stage")
    assert "Cancelled: garden. That was settled first" in by_stages
    kept = said("solve", "--keep", write("r.json", dict.fromkeys(CLUBS["doctors"], "garden")))
    assert "Cancelled, with nobody placed there: chess." in kept
    for text in (by_stages, kept):
        assert "is better" not in text
        assert "the best result" not in text


def test_what_if_counts_the_floor_that_cancels():
    assert said("what-if").startswith("Under min-rank, 1 rule cancels a hospital. It was eased")


@pytest.mark.parametrize(
    "arguments", ["solve", "check-stability", "enumerate", "explain --hospital garden"]
)
def test_people_read_cancelled_where_the_json_says_closed(arguments):
    text = said(*arguments.split()).lower()
    assert "cancelled" in text
    assert not re.search(r"\bclos(e|es|ed|ing)\b", text)
    assert '"closed"' in said(*arguments.split(), "--json")
