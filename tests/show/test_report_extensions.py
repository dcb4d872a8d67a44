"""The report on rounds with soft floors, reserves, several posts and teams."""

import html
import re
from pathlib import Path

import jsonschema
import pytest

from floormatch.answers.base.registry import schema_of
from tests.study.test_explain_minimums import SCHOOL
from tests.study.test_explain_posts import CAMP
from tests.support import answer, write

pytestmark = pytest.mark.usefixtures("folder")

TEAM = CAMP | {"together": [["ada", "ben"]]}


def reported(document, *flags, exit_code=0):
    """The JSON, which must fit its schema, and the page's words without their markup."""
    path = write("m.json", document)
    result = answer("report", path, "-o", "page.html", *flags, exit_code=exit_code)
    jsonschema.validate(result, schema_of("report"))
    body = Path("page.html").read_text(encoding="utf-8").partition("<body>")[2]
    return result, " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def test_reserves_and_shortfalls_are_shown():
    hills = {"capacity": 6, "floor": 5, "soft": True}
    _, text = reported(SCHOOL)
    assert "Taken by that type Left to others city local 1 1 0" in text
    _, text = reported(SCHOOL | {"hospitals": SCHOOL["hospitals"] | {"hills": hills}})
    assert "hills 5 4 6 short by 1 (soft)" in text
    assert "a matching is held to its level: hills (4 of 5)" in text


def test_a_doctor_is_in_the_class_list_of_each_of_her_hospitals():
    result, text = reported(CAMP)
    assert result["audit"]["verdict"] == "stable"
    assert "Posts filled: 4 of 4, with 2 at a first choice" in text
    assert "kiln 2 of 2 ada 1st choice ben 1st choice loom 1 of 2 ada 2nd choice" in text


def test_the_audit_is_left_out_by_name():
    together = write("given.json", {"ada": ["kiln", "loom"], "ben": ["kiln", "loom"]})
    result, text = reported(TEAM, "--matching", together)
    assert "audit" not in result
    assert "`together`" in result["not_audited"]
    assert "The result keeps every rule." in text
    assert "None" not in text
    assert "doesn't take teams (together)" in text
    assert "floormatch validate m.json --matching given.json" in text


def test_a_matching_is_reported_though_no_mechanism_takes_its_market():
    kiln = {"capacity": 2, "types": {"new": {"reserve": 1}}}
    reserved = {"types": {"new": ["ada"]}, "hospitals": CAMP["hospitals"] | {"kiln": kiln}}
    together = write("given.json", {"ada": ["kiln"], "ben": ["kiln"]})
    result, text = reported(TEAM | reserved, "--matching", together)
    assert "comparison" not in result
    assert "No mechanism takes all of this round's rules" in text


def test_what_could_be_gained_is_tried_with_a_mechanism_that_takes_teams():
    together = write("given.json", {"ada": ["kiln"], "ben": ["kiln"]})
    result, _ = reported(TEAM, "--matching", together)
    assert result["more"]["placed"]["settings"] == {"mechanism": "min-rank", "place": "most"}


def test_without_an_audit_a_parted_team_is_still_a_breach():
    parted = write("given.json", {"ada": ["kiln", "loom"], "ben": ["kiln"]})
    _, text = reported(TEAM, "--matching", parted, exit_code=1)
    assert "The result breaks the rules. ada and ben are to be together" in text


def test_the_command_that_reproduces_a_result_moves_the_waiting_lists_too():
    answer("solve", write("m.json", SCHOOL), "--move-up", "-o", "result.json")
    _, text = reported(SCHOOL, "--matching", "result.json")
    assert "floormatch solve m.json --mechanism two-stage --move-up" in text
