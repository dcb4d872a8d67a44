"""What a release printed with `--json` is still printed: keys may be added, and none may change.

Each `answers-*.jsonl` was recorded from that release on `inputs/`, by `record.py`.
Neither is ever edited.
"""

import json
import shlex
import shutil
from functools import cache
from pathlib import Path

import jsonschema
import pytest

from floormatch.answers.base.registry import ANSWERS, schema_of
from tests.support import answer

HERE = Path(__file__).parent
CASES = [
    json.loads(line)
    for path in sorted(HERE.glob("answers-*.jsonl"))
    for line in path.read_text(encoding="utf-8").splitlines()
]
BY_NAME = {"assignment", "stage", "rank", "moves", "hires", "loses", "by_choice", "turned_away"}
"""Mappings whose keys are data, so that a new one is a change."""


@cache
def validator_of(name):
    return jsonschema.Draft202012Validator(schema_of(name))


def differences(old, new, path=()):
    key = path[-1] if path else None
    if key in ("version", "text") or (key == "reason" and "mechanisms" in path):
        same = isinstance(new, str) and bool(new)
    elif key in ("understood", "repairs") or path == ("init", "size"):
        same = type(new) is type(old)
    elif path == ("find-manipulation", "reports_tried") and old:
        same = type(new) is int and new > 0  # a measure of effort, which varies with the search
    elif key == "mechanisms":
        rows = {row["mechanism"]: row for row in new}
        # A mechanism may come to take a market that it refused.
        old = [r for r in old if r["status"] == "ok" or rows[r["mechanism"]]["status"] != "ok"]
        return [d for r in old for d in differences(r, rows.get(r["mechanism"]), (*path, 0))]
    elif isinstance(old, dict) and isinstance(new, dict) and key not in BY_NAME:
        return [d for k in old for d in differences(old[k], new.get(k, "absent"), (*path, k))]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [d for i in range(len(old)) for d in differences(old[i], new[i], (*path, i))]
    else:
        same = json.dumps(old) == json.dumps(new)
    return [] if same else [(path, old, new)]


def without_floors_that_closed(what_if):
    """Up to 0.2.0, `what-if` overlooked the floors that closed a hospital. The rest stands."""
    if "binding" not in what_if:
        return what_if
    others = [scenario for scenario in what_if["scenarios"] if not scenario.get("closed")]
    overlooked = len(what_if["scenarios"]) - len(others)
    return what_if | {"scenarios": others, "binding": what_if["binding"] - overlooked}


def without_adaptive_da(simulation):
    """Since 0.2.0, `adaptive-da` has joined the usual rivals under ceilings. The rest stands."""
    own = [row for row in simulation["summary"] if row["mechanism"] == "adaptive-da"]
    runs = sum(row["runs"] for row in own if row["measure"] == "feasible")
    others = [row for row in simulation["summary"] if row not in own]
    return simulation | {"summary": others, "runs": simulation["runs"] - runs}


def with_shared_ceilings_blamed(explanations):
    """Up to 0.2.0, a free seat under a full ceiling that counts her already was put down to it.

    Only `capped.yaml` has such doctors. One of them would rather be at x.
    """
    for doctor in explanations["doctors"]:
        for missed in doctor["preferred"]:
            if missed["reason"] == "free-seat" and "shared_ceilings" in missed:
                missed.update(reason="ceiling", free_seat=True, ceilings=missed["shared_ceilings"])
    for hospital in explanations["hospitals"]:
        if hospital["turned_away"] == {"ceiling": 2, "free-seat": 1}:
            hospital["turned_away"] = {"ceiling": 3}
    return explanations


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["command"])
def test_a_released_answer_stands_and_fits_its_schema(case, folder):
    shutil.copytree(HERE / "inputs", folder, dirs_exist_ok=True)
    name, *arguments = shlex.split(case["command"])
    now = answer(name, *arguments, stdin=case["stdin"], exit_code=case["exit"])
    if name == "what-if":
        now = without_floors_that_closed(now)
    if name == "simulate":
        now = without_adaptive_da(now)
    if case["command"].startswith("explain capped.yaml"):
        now = with_shared_ceilings_blamed(now)
    assert differences(case["json"], now, (name,)) == []
    for telling in ("verdict", "conflict"):
        assert (telling in now) == (telling in case["json"])
    if name != "generate" or "-o" in arguments:
        validator_of(name).validate(now)


def test_a_changed_or_missing_value_is_noticed():
    old = {"cutoff": 1, "floors": [{"met": True}], "assignment": {"a": None}}
    assert differences(old, old | {"more": 1}) == []
    for change in ({"cutoff": True}, {"floors": [{}]}, {"assignment": {"a": None, "b": None}}):
        assert differences(old, old | change)


@pytest.mark.parametrize("name", ANSWERS)
def test_each_schema_is_sound_and_refuses_a_wrong_answer(name):
    schema = answer("schema", "--of", name)
    jsonschema.Draft202012Validator.check_schema(schema)
    assert not jsonschema.Draft202012Validator(schema).is_valid({"format": 1})
