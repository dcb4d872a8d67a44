from unittest.mock import patch

import pytest
from hypothesis import given

from floormatch.stability.audit import audit
from floormatch.stability.pruning.bottlenecks import prune_by_bottlenecks
from floormatch.stability.pruning.circulation import pruned
from floormatch.stability.pruning.seats import prune_by_seats
from floormatch.stability.wanted_moves import WantedMoves
from tests.stability.checking import ALL, a_third, seeded
from tests.stability.districts import district, without_programs
from tests.stability.pruning.surviving import (
    assert_minimal_blocks_survive,
    case_with_unwelcome_hires,
    small_cases,
)
from tests.support import run


@a_third
@given(seeded)
def test_every_minimal_block_survives(rng):
    for case in small_cases(rng):
        candidates = pruned(case.openings, "perhaps")
        prune_by_seats(candidates)
        prune_by_bottlenecks(candidates)
        assert_minimal_blocks_survive(case, candidates)


@pytest.mark.parametrize(("one", "other"), [(387, 220), (366, 287), (374, 28)])
def test_a_swap_that_needs_the_argument_from_bottlenecks(one, other):
    market = district("nested")
    matching = list(run("two-stage", market).matching)
    matching[one], matching[other] = matching[other], matching[one]
    wanted = WantedMoves(market, matching)
    with without_programs():
        assert audit(wanted, ALL["pareto"]).verdict == "stable"
        with patch("floormatch.stability.audit.prune_by_bottlenecks"):
            assert audit(wanted, ALL["pareto"]).verdict == "unknown"


def test_a_block_of_two_useful_cycles_survives():
    case = case_with_unwelcome_hires()
    candidates = pruned(case.openings, "perhaps")
    prune_by_seats(candidates)
    prune_by_bottlenecks(candidates)
    assert_minimal_blocks_survive(case, candidates)
