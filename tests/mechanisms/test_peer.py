"""Deferred acceptance against an independent implementation, PyPI's `matching`."""

import pytest
from matching.games import HospitalResident

from floormatch.files.markets.writer import market_data
from floormatch.study.generate import generate
from floormatch.study.settings import Settings
from tests.support import solver


@pytest.mark.parametrize("seed", range(12))
def test_da_agrees_with_the_matching_package(seed):
    settings = Settings(
        50, 8, 2 + seed % 6, 0.4, 0.1, shape="none", seats=0.9, unlisted="unacceptable"
    )
    data = market_data(generate(settings, seed))
    ranked = {h: spec for h, spec in data["hospitals"].items() if spec["ranking"]}
    game = HospitalResident.create_from_dictionaries(
        data["doctors"],
        {h: spec["ranking"] for h, spec in ranked.items()},
        {h: spec["capacity"] for h, spec in ranked.items()},
    )
    theirs = {d.name: h.name for h, staff in game.solve(optimal="resident").items() for d in staff}
    assert solver("da")(data) == dict.fromkeys(data["doctors"]) | theirs
