"""The paper's examples and other worked cases, with results found by enumeration."""

import json

import pytest
import yaml

from tests.support import EXAMPLES, SHARED, answer, needs_shared, refusal, write

pytestmark = pytest.mark.usefixtures("folder")


def places(assignment):
    return " ".join(hospital or "-" for hospital in assignment.values())


def located(rows):
    """Each row on the project's own example, and on the public case of that name."""
    for name, *rest in rows:
        own = EXAMPLES / f"{name.replace('depends', 'incomparable-staffs')}.yaml"
        if own.exists():
            yield pytest.param(own, *rest, id=f"examples/{name}")
        yield pytest.param(SHARED / f"cases/{name}.yaml", *rest, marks=needs_shared, id=name)


OUTCOMES = [
    ("example-1", ("h2 h3", 1), ("h2 h3", 1), {"h2 h3", "h3 h1"}),
    ("example-2a", ("h1 h3", 0), ("h1 h3", 2), {"h1 h3"}),
    ("example-2b", ("h1 h3", 0), ("h1 h3", 2), {"h1 h3"}),
    ("example-3", ("h3 h1", 1), ("h3 h1", 1), {"h3 h1", "h1 h2"}),
    ("example-4", ("h2 h3", 1), None, {"h2 h3", "h3 h1"}),
    ("shared-hospital", ("west centre", 1), ("west centre", 1), {"west centre", "centre north"}),
    ("fractional", ("city h1 h3", 1), ("city h1 h3", 1), 6),
    ("only-volunteer", ("rural - city", 2), None, {"rural - city"}),
    ("false-cycle", ("h2 h1", 0), ("h2 h1", 2), {"h2 h1", "h1 h2"}),
]


@pytest.mark.parametrize(("path", "two_stage", "max_cutoff", "stable"), list(located(OUTCOMES)))
def test_outcomes_and_stable_matchings(path, two_stage, max_cutoff, stable):
    for mechanism, expected in (("two-stage", two_stage), ("max-cutoff", max_cutoff)):
        if expected:
            result = answer("solve", path, "--mechanism", mechanism)
            assert (places(result["assignment"]), result["cutoff"]) == expected
    listed = answer("enumerate", path)
    found = {places(entry["assignment"]) for entry in listed["matchings"]}
    assert listed["complete"]
    assert stable in (found, len(found))


@pytest.mark.parametrize("notion", ["no-consent", "no-firing"])
def test_example_1_has_no_stable_matching_without_condition_iv(notion):
    listed = answer("enumerate", EXAMPLES / "example-1.yaml", "--notion", notion)
    assert (listed["complete"], listed["matchings"]) == (True, [])


AUDITS = [
    ("example-1", "h1 h3", "blocked blocked efficient", "d1 h2"),
    ("example-2a", "h3 h1", "blocked stable dominated", "d1 d2 h1 h3"),
    ("example-2b", "h2 h1", "blocked stable efficient", "d1 d2 h1 h3"),
    ("false-cycle", "h1 h2", "stable stable efficient", None),
    ("depends", "h1 h1 h2 h3 h3 -", "depends stable efficient", None),
]
EXITS = {"stable": 0, "efficient": 0, "blocked": 1, "dominated": 1, "depends": 3}


@pytest.mark.parametrize(("path", "matching", "verdicts", "coalition"), list(located(AUDITS)))
def test_audits(path, matching, verdicts, coalition):
    doctors = yaml.safe_load(path.read_text())["doctors"]
    given = json.dumps({d: h for d, h in zip(doctors, matching.split(), strict=True) if h != "-"})
    checks = [["check-stability"], ["check-stability", "--notion", "pairwise"], ["check-pareto"]]
    results = []
    for check, verdict in zip(checks, verdicts.split(), strict=True):
        results.append(answer(*check, path, "-", stdin=given, exit_code=EXITS[verdict]))
        assert results[-1]["verdict"] == verdict
    if coalition:
        members = results[0]["witness"]["coalition"]
        assert members["doctors"] + members["hospitals"] == coalition.split()
    if verdicts.startswith("depends"):
        assert [needed["hospital"] for needed in results[0]["witness"]["comparisons"]] == [
            "h1",
            "h3",
        ]


def gains(path, mechanism, exit_code):
    result = answer("find-manipulation", path, "--mechanism", mechanism, exit_code=exit_code)
    assert result["complete"]
    return [
        (m["agent"], m["report"], m["truthful"], m["misreported"]) for m in result["manipulations"]
    ]


def test_the_manipulations_of_examples_3_and_4():
    third = EXAMPLES / "example-3.yaml"
    assert gains(third, "two-stage", 0) == gains(EXAMPLES / "example-1.yaml", "two-stage", 0) == []
    assert gains(third, "max-cutoff", 1) == [("d2", ["h3", "h2", "h1"], "h1", "h3")]
    changed = yaml.safe_load(third.read_text())
    changed["doctors"]["d2"] = ["h3", "h2", "h1"]
    assert gains(write("m.json", changed), "max-cutoff", 1) == [
        ("d1", ["h3", "h2", "h1"], "h1", "h3")
    ]
    assert gains(EXAMPLES / "example-4.yaml", "two-stage", 1) == [("d2", ["h1", "h2"], "h3", "h1")]


@pytest.mark.parametrize(
    ("path", "expected"),
    list(
        located([("no-strongly-stable", "- h1"), ("room-for-a-floor", "hills away away town city")])
    ),
)
def test_two_stage_under_ceilings(path, expected):
    assert places(answer("solve", path)["assignment"]) == expected


CAMP = EXAMPLES / "camp.yaml"
NEVER_STABLE = EXAMPLES / "no-stable-with-types.yaml"


def test_no_stability_is_claimed_where_rules_cross():
    result = answer("solve", NEVER_STABLE)
    assert result["feasible"]
    assert not result["guarantees"]["floor_respecting_stable"]


@needs_shared
def test_everyone_is_placed_on_the_real_market_with_the_greatest_cutoff():
    market = [SHARED / "data/wpi-2019/market.yaml", "--unlisted", "unacceptable", "--place", "most"]
    assert answer("solve", *market)["cutoff"] == 0
    result = answer("solve", *market, "--mechanism", "max-cutoff")
    assert (result["cutoff"], result["ranks"]["unassigned"]) == (722, 0)
    assert answer("check-stability", *market, "--mechanism", "max-cutoff")["verdict"] == "stable"


@pytest.mark.parametrize(
    "path", sorted({*EXAMPLES.glob("*.yaml")} - {NEVER_STABLE, CAMP}), ids=lambda path: path.stem
)
def test_every_example_solves_to_a_stable_and_efficient_matching(path):
    assert answer("check-stability", path)["verdict"] == "stable"
    assert answer("check-pareto", path)["verdict"] == "efficient"


def test_the_camp_meets_its_rules_and_has_no_audit_since_it_has_teams():
    assert answer("solve", CAMP)["feasible"]
    assert "doesn't take teams" in refusal("check-stability", CAMP)


@needs_shared
def test_the_real_market_of_1126_students():
    folder = SHARED / "data/wpi-2019"
    expected = json.loads((folder / "expected.json").read_text())
    result = answer("solve", folder / "market.yaml")
    assert {key: result[key] for key in expected} == expected
    assert answer("check-stability", folder / "market.yaml")["verdict"] == "stable"
