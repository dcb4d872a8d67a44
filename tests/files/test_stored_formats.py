"""Files stored by a release must open in every later one."""

import json
from pathlib import Path

import pytest

from tests.support import answer, market_in, matching_in, named

STORED = Path(__file__).with_name("format-1")
RESULT = json.loads((STORED / "result.json").read_text())


def test_the_stored_market_gives_the_stored_result():
    fresh = answer("solve", STORED / "market.yaml") | {"version": RESULT["version"]}
    assert {key: fresh[key] for key in RESULT} == RESULT


@pytest.mark.parametrize("ending", ["json", "yaml", "csv", "xlsx"])
def test_the_stored_results_open(ending):
    market = market_in(STORED / "market.yaml")
    assert named(market, matching_in(STORED / f"result.{ending}", market)) == RESULT["assignment"]
