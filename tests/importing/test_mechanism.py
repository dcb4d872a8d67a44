"""An import writes a mechanism that takes its market, so that `solve` needs no flag."""

import pytest

from tests.importing.support import PEOPLE, line, read
from tests.support import answer

pytestmark = pytest.mark.usefixtures("folder")


def solved(*given):
    """The sentence about the mechanism, and the result of the market as it was imported."""
    _, account = read(line(*given))
    assert not account["warnings"]
    return account["understood"][-1], answer("solve", "market.json")


def test_a_grid_gives_each_doctor_a_post_a_day_and_no_activity_twice():
    said, result = solved(PEOPLE, "Activity,Mon,Tue\nKiln,2,1\nLoom,1,2\nMill,,3\n")
    assert said.startswith("The mechanism is min-rank, since two-stage doesn't take `per_doctor`")
    for own in result["posts"].values():
        assert sum("Mon" in name for name in own) == 1
        assert len({name[:4] for name in own}) == 2


def test_a_team_stays_together():
    said, result = solved("Name,Choice 1,Choice 2,Together\nIvo,Kiln,Loom,Jo\nJo,Mill,Loom,\n")
    assert "since two-stage doesn't take teams" in said
    assert result["assignment"] == {"Ivo": "Loom", "Jo": "Loom"}


def test_points_bring_max_points():
    scores = "Name,Score [Kiln],Score [Loom]\nIvo,5,4\nJo,9,1\n"
    said, result = solved(scores, "Project,Seats\nKiln,1\nLoom,1\n", "--points scores")
    assert said.startswith("The mechanism is max-points, since there are points")
    assert result["total_points"] == 13
