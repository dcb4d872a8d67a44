"""Earlier aims as penalties, held against enumeration."""

from itertools import product
from random import Random
from unittest.mock import patch

import numpy as np
import pytest

from floormatch.solver import branch_and_bound
from floormatch.solver.matrix import Entries, Matrix, integers

WIDTH = 8


@pytest.mark.parametrize("ratio", [1, 8])  # penalties of 1 are often too small to keep the rows
@pytest.mark.parametrize("seed", range(25))
def test_penalties_reach_the_optimum_of_the_program_with_its_rows(seed, ratio):
    rng, nothing = Random(seed), integers([])

    def weights():
        return integers([rng.randint(0, 5) for _ in range(WIDTH)])

    size = weights() + 1
    matrix = Matrix(WIDTH, 0, nothing, nothing, Entries(nothing, nothing, nothing)).with_row(size)
    lower, upper = [0] * WIDTH + [size.sum() // 2], [1] * WIDTH + [size.sum()]
    best = [x for x in map(integers, product((0, 1), repeat=WIDTH)) if size @ x >= lower[-1]]
    earlier_aims = [weights() // 4 for _ in range(rng.randint(0, 8))]
    for aim in earlier_aims:
        least = min(aim @ x for x in best)
        best = [x for x in best if aim @ x == least]
        matrix, lower, upper = matrix.with_row(aim), [*lower, 0], [*upper, least]

    cost = weights()
    program = matrix, cost, integers(lower), integers(upper), matrix.point(best[0])
    with patch.object(branch_and_bound, "_PENALTY_RATIO", ratio):
        found = branch_and_bound.integer_optimum_by_penalties(*program, rows=len(earlier_aims))
    assert any(np.array_equal(found, x) for x in best)
    assert cost @ found == min(cost @ x for x in best)
