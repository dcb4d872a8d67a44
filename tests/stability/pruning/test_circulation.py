from itertools import product

from hypothesis import given

from floormatch.stability.openings import Openings
from floormatch.stability.pruning.candidates import Candidates
from floormatch.stability.pruning.circulation import prune_by_cycles, pruned
from floormatch.stability.wanted_moves import WantedMoves
from tests.stability.checking import ALL, a_third, seeded
from tests.stability.districts import district
from tests.stability.pruning.surviving import (
    assert_minimal_blocks_survive,
    case_with_unwelcome_hires,
    small_cases,
)
from tests.support import run


@a_third
@given(seeded)
def test_every_minimal_block_survives(rng):
    for case, certainty in product(small_cases(rng), ("surely", "perhaps")):
        candidates = Candidates(case.openings, case.openings.listing(), certainty)
        assert_minimal_blocks_survive(case, candidates)
        prune_by_cycles(candidates)
        assert_minimal_blocks_survive(case, candidates)


def test_the_outcome_under_nested_floors_leaves_no_hospital_hiring():
    market = district("nested")
    wanted = WantedMoves(market, run("two-stage", market).matching)
    openings = Openings(wanted, ALL["floor-respecting"])
    assert any(move.welcome for move in openings.listing())
    assert not pruned(openings, "perhaps").hiring


def test_unwelcome_hires_survive_for_a_possible_block():
    case = case_with_unwelcome_hires()
    assert_minimal_blocks_survive(case, pruned(case.openings, "perhaps"))
