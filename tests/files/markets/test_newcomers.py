"""A doctor who is added to a market, by any way, and not to its `priority`."""

import json
import re
import shlex

import pytest

import floormatch
from tests.support import answer, refusal, write

pytestmark = pytest.mark.usefixtures("folder")

MARKET = {
    "doctors": {"ada": ["city"], "ben": ["city"], "cem": ["city"]},
    "hospitals": {"city": {"capacity": 5}},
    "priority": [["ben", "ada"]],
    "withdrawn": ["cem"],
}
WITH_ZOE = MARKET | {"doctors": MARKET["doctors"] | {"zoe": ["city"]}}


def test_in_the_file_or_the_data():
    mend = "priority: it leaves out 'zoe'. Add that name to this list where it ranks"
    assert mend in refusal("solve", write("m.json", WITH_ZOE))
    with pytest.raises(floormatch.InputError, match=mend):
        floormatch.from_dict(WITH_ZOE)


@pytest.mark.parametrize(
    ("edits", "newcomers"),
    [
        (["doctors.zoe=[city]"], ["zoe"]),
        (["doctors.null=[city]"], ["null"]),
        (["doctors.zoe=[city]", 'doctors."O\'Neil, J."=[city]'], ["zoe", "O'Neil, J."]),
        (["withdrawn-=cem"], ["cem"]),
    ],
)
def test_by_an_edit_the_advised_flag_mends_it(edits, newcomers):
    words = ["what-if", write("m.json", MARKET), *(f"--set={edit}" for edit in edits)]
    advice = re.search(r"add (--set .*), or set it whole", refusal(*words))[1]
    (scenario,) = answer(*words, *shlex.split(advice))["scenarios"]
    assert [change["doctor"] for change in scenario["changes"]] == newcomers


def test_in_the_library_the_advised_entry_mends_it():
    market, edits = floormatch.from_dict(MARKET), {"doctors.zoe": ["city"]}
    with pytest.raises(floormatch.InputError) as raised:
        floormatch.what_if(market, edits)
    advice = json.loads("{" + re.search(r"add (.*) in `set`", str(raised.value))[1] + "}")
    (change,) = floormatch.what_if(market, edits | advice).scenarios[0].changes
    assert (change.doctor, change.to) == ("zoe", "city")


@pytest.mark.parametrize(
    ("priority", "cause"), [(None, "the order of `doctors`"), ("lottery", "drawn by lottery")]
)
def test_a_priority_that_is_no_list_needs_no_adding_to(priority, cause):
    words = [
        "what-if",
        write("m.json", MARKET | {"priority": priority}),
        "--set=doctors.zoe=[city]",
    ]
    assert answer(*words)["scenarios"][0]["changes"][0]["doctor"] == "zoe"
    assert f"{cause}, which takes in every doctor" in refusal(*words, "--set=priority+=zoe")


def test_a_ranking_that_the_newcomer_makes_partial_names_the_newcomer():
    hospitals = {"city": {"capacity": 5, "ranking": ["ada", "ben"]}}
    market = write("m.json", WITH_ZOE | {"hospitals": hospitals})
    assert "this list is partial: it leaves out 'zoe'. Complete it" in refusal("solve", market)
