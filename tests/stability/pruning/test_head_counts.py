from itertools import product

from hypothesis import given

from floormatch.stability.pruning.circulation import pruned
from floormatch.stability.pruning.head_counts import prune_by_all_rules
from tests.stability.checking import a_third, seeded
from tests.stability.pruning.surviving import assert_minimal_blocks_survive, small_cases


@a_third
@given(seeded)
def test_every_minimal_block_survives(rng):
    for case, certainty in product(small_cases(rng), ("surely", "perhaps")):
        candidates = pruned(case.openings, certainty)
        prune_by_all_rules(candidates)
        assert_minimal_blocks_survive(case, candidates)
