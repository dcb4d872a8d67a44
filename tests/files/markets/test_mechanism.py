"""A market that states its mechanism."""

import json
from pathlib import Path

import pytest

import floormatch
from floormatch.mechanisms.running.registry import NAMES
from tests.support import answer, command, refusal, write

pytestmark = pytest.mark.usefixtures("folder")

SILENT = {
    "doctors": {"a": ["X", "Y"], "b": ["X", "Z"]},
    "hospitals": {"X": {"capacity": 1}, "Y": {"capacity": 1}, "Z": {"capacity": 0}},
    "unlisted": "last",
}
STATED = SILENT | {"mechanism": "greedy"}
BY_TWO_STAGE, BY_GREEDY = {"a": "X", "b": "Y"}, {"a": "Y", "b": "X"}
COMMANDS = [
    ["solve"],
    ["explain", "--all"],
    ["what-if"],
    ["find-manipulation"],
    ["check-stability"],
    ["check-pareto"],
    ["report", "-o", "report.html"],
]


def mechanism_run(words, market, *flags):
    result = command(words[0], write("m.json", market), *words[1:], *flags, "--json")
    return json.loads(result.stdout)["mechanism"]


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: words[0])
def test_every_command_runs_it_unless_the_flag_names_another(words):
    assert mechanism_run(words, STATED) == "greedy"
    assert mechanism_run(words, STATED, "--mechanism", "two-stage") == "two-stage"
    assert mechanism_run(words, SILENT) == "two-stage"


def test_the_library_runs_it_unless_the_argument_names_another():
    market = floormatch.from_dict(STATED)
    assert floormatch.solve(market).assignment == BY_GREEDY
    assert floormatch.solve(market, "two-stage").assignment == BY_TWO_STAGE
    for question in (floormatch.explain, floormatch.what_if, floormatch.find_manipulation):
        assert question(market).mechanism == "greedy"
        assert question(market, mechanism="da").mechanism == "da"


def test_compare_includes_it():
    def compared(market):
        rows = floormatch.compare(floormatch.from_dict(market)).mechanisms
        return [row.mechanism for row in rows]

    assert compared(STATED) == [*compared(SILENT), "greedy"]
    assert compared(SILENT | {"mechanism": "plda"}) == compared(SILENT)


def test_it_is_written_back_only_if_it_was_stated():
    assert floormatch.from_dict(STATED).to_dict()["mechanism"] == "greedy"
    assert "mechanism" not in floormatch.from_dict(SILENT).to_dict()


@pytest.mark.parametrize(
    ("market", "edit", "after"),
    [(SILENT, "mechanism=greedy", BY_GREEDY), (STATED, "mechanism=null", BY_TWO_STAGE)],
)
def test_what_if_can_change_it(market, edit, after):
    (scenario,) = answer("what-if", write("m.json", market), "--set", edit)["scenarios"]
    assert {change["doctor"]: change["to"] for change in scenario["changes"]} == after


def test_another_edit_leaves_it_in_force():
    (scenario,) = answer("what-if", write("m.json", STATED), "--set", "seed=1")["scenarios"]
    assert scenario["changes"] == []


def test_the_schema_lists_the_names():
    stated = answer("schema")["properties"]["mechanism"]
    assert stated["anyOf"][0]["enum"] == list(NAMES)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("minrank", "there is no mechanism 'minrank'. Did you mean 'min-rank'?"),
        ("[da, plda]", "a list stands where one mechanism's name belongs."),
    ],
)
def test_an_unknown_name_is_refused_with_its_place_and_the_choices(value, cause):
    Path("m.yaml").write_text(f"doctors: {{}}\nhospitals: {{}}\nmechanism: {value}\n")
    assert f"m.yaml:3: mechanism: {cause} Choose from two-stage," in refusal("solve", "m.yaml")


def test_validate_names_it_and_refuses_one_that_does_not_take_the_market():
    assert answer("validate", write("m.json", STATED))["mechanism"] == "greedy"
    shared_floor = {"regions": {"R": {"hospitals": ["X", "Y"], "floor": 1}}, "mechanism": "esda"}
    assert "`mechanism: two-stage`" in refusal("validate", write("m.json", SILENT | shared_floor))
