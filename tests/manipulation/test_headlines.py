"""A verdict's first line claims what the search proved, of the agents whom it searched."""

import json
import re
from itertools import combinations
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import floormatch
from floormatch.errors import OutOfTimeError
from floormatch.manipulation.doctors import Doctors
from tests.manipulation.markets import markets_for
from tests.support import EXAMPLES, command, solver
from tests.twins import manipulation as twin

CLAIM = re.compile(
    r"(?P<verdict>Found|None): "
    r"(?:(?P<number>no|\d+) doctors?(?: of the (?P<named>\d+) named)?|(?P<name>\w+))"
    r"(?:, alone or in a group of up to (?P<size>\d+)(?: of them)?,)? "
    r"(?P<verb>can gain|gains|doesn't gain) by (?P<means>lying|a simple lie) under (?P<rule>\S+)\."
)


def first_line(*arguments, stdin=None):
    result = command("find-manipulation", *arguments, stdin=stdin, env={"COLUMNS": "300"})
    return result.stdout.splitlines()[0]


def gainers_by_enumeration(model, claim, doctors):
    """Those of the doctors who gain in the way of which the sentence speaks."""
    solve, short_lists = solver(claim["rule"]), claim["rule"] == "min-rank"
    if claim["means"] == "a simple lie":
        return {d for d in doctors if twin.gains_simply(model, solve, d, short_lists)}
    sizes = range(1, int(claim["size"] or 1) + 1)
    groups = (group for size in sizes for group in combinations(doctors, size))
    return {d for g in groups if twin.doctors_can_gain(model, solve, g, short_lists) for d in g}


@pytest.mark.parametrize("name", ["two-stage", "max-cutoff", "hospital-da", "min-rank"])
@settings(max_examples=settings.default.max_examples // 5)
@given(data=st.data())
def test_the_first_line_read_literally_is_true(name, data):
    model = data.draw(markets_for(name, most_doctors=3, most_hospitals=3))
    named = data.draw(st.lists(st.sampled_from(model.doctors), unique=True))
    ways = [[], ["--reports", "simple"]]
    if len(named) != 1 and name != "min-rank":
        ways.append(["--group-size", 2])
    flags = [*data.draw(st.sampled_from(ways)), *(f"--doctor={d}" for d in named)]
    claim = CLAIM.fullmatch(
        first_line("-", "--mechanism", name, *flags, stdin=json.dumps(model.document))
    )
    spoken_of = [claim["name"]] if claim["name"] else named if claim["named"] else model.doctors
    assert sorted(spoken_of) == sorted(named or model.doctors)
    gainers = gainers_by_enumeration(model, claim, spoken_of)
    assert bool(gainers) == (claim["verdict"] == "Found") == (claim["verb"] == "can gain")
    if claim["number"]:
        assert claim["number"] == str(len(gainers) or "no")


def test_a_count_from_an_unfinished_search_is_a_lower_bound():
    market = json.dumps(floormatch.generate(doctors=100, hospitals=10).to_dict())
    with patch.object(Doctors, "trials", side_effect=OutOfTimeError):
        line = first_line("-", "--mechanism", "max-cutoff", stdin=market)
    assert re.fullmatch(r"Found: at least \d+ doctors? can gain by lying under max-cutoff\.", line)


def test_a_search_that_ends_within_the_simple_lies_clears_nobody():
    line = first_line(EXAMPLES / "regions-hub.yaml", "--time-limit", 0)
    assert line.startswith("Unknown: no profitable lie was proved, but the time ran out.")


def test_a_named_hospital_is_cleared_alone():
    market = {"doctors": {"a": ["x", "y"]}, "hospitals": {h: {"capacity": 1} for h in "xy"}}
    line = first_line("-", "--hospital", "y", stdin=json.dumps(market))
    assert line == "None: y doesn't gain by lying under two-stage."
