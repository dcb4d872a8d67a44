from random import Random
from unittest.mock import patch

from hypothesis import given

from floormatch.errors import OutOfTimeError
from floormatch.stability.audit import audit
from floormatch.stability.pruning.circulation import pruned
from floormatch.stability.pruning.seats import prune_by_seats
from floormatch.stability.search.seat_cycles import likely_blocks
from floormatch.stability.wanted_moves import WantedMoves
from tests.stability.checking import ALL, a_third, seeded
from tests.stability.districts import district
from tests.stability.pruning.surviving import small_cases
from tests.support import run


def test_a_cycle_is_found_before_all_moves_are_listed():
    market = district("nested")
    matching = Random(0).sample(list(run("two-stage", market).matching), 400)
    with (
        patch("floormatch.stability.audit._MANY", 2000),
        patch("floormatch.stability.audit.pruned", side_effect=OutOfTimeError),
    ):
        assert audit(WantedMoves(market, matching), ALL["pareto"]).verdict == "blocked"


@a_third
@given(seeded)
def test_with_one_profile_a_sure_pareto_improvement_shows_as_a_cycle(rng):
    """The audit relies on this to skip a program."""
    for case in small_cases(rng, ["pareto", "keep"], extras=("ceilings", "fixed")):
        candidates = pruned(case.openings, "surely")
        prune_by_seats(candidates)
        if case.minimal_blocks("surely"):
            assert next(likely_blocks(candidates, with_unassigned=True), None) is not None
