from itertools import product

import pytest
from hypothesis import given

from floormatch.stability.audit import audit
from floormatch.stability.pruning.circulation import pruned
from floormatch.stability.pruning.seats import prune_by_seats
from floormatch.stability.wanted_moves import WantedMoves
from tests.stability.checking import ALL, a_third, seeded
from tests.stability.districts import district, without_programs
from tests.stability.pruning.surviving import assert_minimal_blocks_survive, small_cases
from tests.support import run


@a_third
@given(seeded)
def test_every_minimal_block_survives(rng):
    for case, certainty in product(small_cases(rng), ("surely", "perhaps")):
        candidates = pruned(case.openings, certainty)
        prune_by_seats(candidates)
        assert_minimal_blocks_survive(case, candidates)


@pytest.mark.parametrize("shape", ["crossed", "capped", "typed"])
def test_the_outcome_is_proved_without_a_program(shape):
    market = district(shape)
    wanted = WantedMoves(market, run("two-stage", market).matching)
    with without_programs():
        assert audit(wanted, ALL["floor-respecting"]).verdict == "stable"
        assert audit(wanted, ALL["pareto"]).verdict == "stable"
