import json
import re

import pytest
from hypothesis import given, settings

from floormatch.mechanisms.running.registry import NAMES
from tests.markets import models
from tests.show.rounds import ROUND
from tests.support import EXAMPLES, command, write

pytestmark = pytest.mark.usefixtures("folder")

QUESTIONS = [
    ["solve"],
    ["validate"],
    ["explain", "--all"],
    ["check-stability", "--mechanism", "serial-dictatorship"],
    ["check-stability", "--mechanism", "da"],
    ["check-stability", "--notion", "no-consent"],
    ["check-pareto"],
    ["enumerate"],
    ["compare"],
    ["find-manipulation", "--side", "hospitals"],
    ["find-manipulation"],
]


@pytest.mark.parametrize("question", QUESTIONS, ids=" ".join)
def test_names_stay_text(question):
    text = (EXAMPLES / "example-4.yaml").read_text()
    for plain, awkward in (("d1", "[/b]:smile:"), ("d2", "\x1b[2J\n\u202e"), ("h3", "[red]\x9b")):
        text = text.replace(plain, json.dumps(awkward))
    result = command(*question, write("m.yaml", text))
    assert result.exit_code in (0, 1), result.stderr
    assert not set(result.output) & set("\x1b\x9b\u202e")
    if question == ["solve"]:
        assert "[/b]:smile:" in result.stdout
        assert "\\x1b[2J\\n\\u202e" in result.stdout


@settings(max_examples=settings().max_examples // 4)
@given(models(feasible=None, most_doctors=3, most_hospitals=3))
def test_tables_and_json_end_with_the_same_exit_code(model):
    path = write("m.json", model.document)
    for question in (*QUESTIONS[:-2], ["explain", "--hospital", "h0"]):
        tables, data = command(*question, path), command(*question, path, "--json")
        assert tables.exit_code == data.exit_code != 70, tables.stderr
        assert json.loads(data.stdout)["format"] == 1


@pytest.mark.parametrize("name", NAMES)
def test_a_market_of_nobody(name):
    path = write("m.yaml", "doctors: {}\nhospitals: {}\npoints: [1]")
    for question in ("solve", "check-stability", "find-manipulation"):
        assert command(question, path, "--mechanism", name).exit_code == 0
    assert command("report", path, "--mechanism", name, "-o", "r.html").exit_code == 0


@pytest.mark.parametrize("columns", [20, 40, 50, 80])
def test_a_narrow_terminal_loses_nothing(columns):
    text = command("compare", EXAMPLES / "cadets.yaml", env={"COLUMNS": str(columns)}).stdout
    assert max(map(len, text.splitlines())) <= columns
    assert "…" not in text
    assert "infeasible" in text
    assert all(re.search("Off", part) for part in text.split("\n\n") if "Mean" in part)


def test_a_large_market_gets_the_summary_unless_asked():
    assert command("generate", "--doctors", 400, "-o", "m.yaml").exit_code == 0
    assert len(command("solve", "m.yaml").stdout.splitlines()) < 50
    rows = [
        line
        for line in command("solve", "m.yaml", "--all").stdout.splitlines()
        if line.startswith("d")
    ]
    assert len(rows) == 400


def test_a_simulated_mean_rank_comes_with_those_whom_it_leaves_out():
    flags = "--doctors 20 --list-length 1 --seats 1,2 --replications 2 --mechanism da,acda -o r.csv"
    text = command("simulate", *flags.split(), env={"COLUMNS": "80"}).stdout
    (table,) = (part for part in text.split("\n\n") if "Mean" in part)
    assert table.split()[:2] == ["Seats", "Mechanism"]
    assert re.search("Off list +Unassigned +Mean rank", table)


def solved(document, *flags):
    return command("solve", write("m.json", document), *flags).stdout


def test_solve_tells_of_each_kind_of_rule():
    text = solved(ROUND)
    for line in ("Fixed in advance: fay.", "Ceilings that are full: Coast.", "Withdrawn: hal."):
        assert line in text.splitlines()
    assert "rests on how ties were broken and on unlisted universities following" in text
    assert re.search("fay +Far +1st choice +fixed", text)
    assert solved(ROUND, "--mechanism", "da").splitlines()[0] == (
        "da ignores the floors and ceilings and misses 2 floors: North (maths) and Hills; "
        "and exceeds 1 ceiling: Coast."
    )


def test_solve_says_when_placing_the_most_ignores_the_rankings():
    market = {"doctors": {"a": ["h"], "b": ["h"]}, "hospitals": {"h": {"capacity": 2}}}
    assert "rankings of the hospitals were ignored" in solved(market, "--place", "most")
    assert "ignored" not in solved(market)
    assert "rests on" not in solved(market)


def test_crossing_rules_point_to_the_audit():
    typed = {"hospitals": ["North", "Far"], "types": {"maths": {"floor": 1}}}
    assert "the result was audited" in solved(ROUND | {"regions": {"Inland": typed}})
    assert "check-stability" in command("validate", "m.json").stdout
    assert "audited" not in solved(ROUND)


def test_a_witness_says_when_it_rests_on_a_tie():
    def story(doctors, hospitals, matching):
        path = write("m.json", {"doctors": doctors, "hospitals": hospitals})
        return command("check-stability", path, "-", stdin=matching).stdout

    tied = {"h": {"capacity": 1, "ranking": [["a", "b"]]}}
    assert story({"a": ["h"], "b": ["h"]}, tied, "b: h").splitlines()[1:] == [
        "a moves up from no place to h (1st choice).",
        "b loses the place at h (1st choice).",
        "h agrees: it gains a (its 1st) and loses b (its 2nd).",
        "The floors still hold.",
        "It rests on a tie that was broken on loading, in the list of h.",
    ]
    assert "tie" not in story({"a": ["h"], "b": ["h"]}, {"h": {"capacity": 1}}, "b: h")
    free = {"x": {"capacity": 1}, "y": {"capacity": 1}}
    stories = [story({"a": [["x", "y"]]}, free, f"a: {h}") for h in "xy"]
    assert sorted("in the list of a" in text for text in stories) == [False, True]


def test_each_breach_is_told():
    market = {
        "doctors": {"a": ["x"], "b": []},
        "hospitals": {"x": {"capacity": 1}, "y": {"capacity": 1, "floor": 1}},
        "unlisted": "unacceptable",
    }
    result = command("check-pareto", write("m.json", market), "-", stdin="x: [a, b]")
    assert result.exit_code == 1
    assert result.stdout.splitlines()[1:] == [
        "y has 0 doctors, below its floor of 1.",
        "x has 2 doctors, above its capacity of 1.",
        "b is at x, and doesn't list it.",
    ]
