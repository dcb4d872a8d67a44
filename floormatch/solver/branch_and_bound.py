"""The optimum in integers of a program over a `Matrix`, by HiGHS's branch and bound."""

from typing import Any

import highspy
import numpy as np

from floormatch.solver.highs import run
from floormatch.solver.loading import loaded
from floormatch.solver.matrix import Integers, Mask, Matrix, lies_within

_PENALTY_RATIO = 8
"""One doctor more under an aim seldom saves this many under the next."""
_MOST_PENALTIES = 6
"""With more, the largest penalty would be too large for HiGHS's tolerances."""


def integer_optimum(
    matrix: Matrix, cost: Integers, lower: Integers, upper: Integers, known: Integers
) -> Integers | None:
    """The columns' values at the optimum in integers; None if the program is infeasible.

    `known` is a point to start from, if it meets these bounds. It may be empty.
    """
    values, free = lower[: matrix.width].copy(), matrix.free(lower, upper)
    if not free.any():
        return values if lies_within(matrix.point(values), lower, upper) else None
    highs = loaded(matrix, free, cost, lower, upper, whole=free)
    _start_from(highs, known, free, lower, upper)
    if run(highs) == "infeasible":
        return None
    values[free] = np.rint(highs.getSolution().col_value)
    return values


def integer_optimum_by_penalties(
    matrix: Matrix, cost: Integers, lower: Integers, upper: Integers, known: Integers, rows: int
) -> Integers | None:
    """An optimum of the same cost, sought first with the last `rows` rows as penalties instead.

    Those rows must each have one total in every solution, as an earlier aim has at its optimum.
    Adding multiples of them to the cost then ranks the solutions as before. So if the optimum
    without the rows (a Lagrangian relaxation) happens to meet them, it is the optimum with them.
    Where it breaks some, the rows up to the first of those are put back, and the search repeated.

    Such rows are dense, and HiGHS is several times quicker without them.
    """
    height = matrix.height - min(rows, _MOST_PENALTIES)
    while height < matrix.height:
        # A penalty is a negative dual. Each is so many times the next, and the last the cost.
        duals = np.zeros(matrix.height, np.int64)
        duals[height:] = -(_PENALTY_RATIO ** np.arange(matrix.height - height, 0, -1))
        penalised = matrix.reduced_costs(cost, duals)[: matrix.width]
        end = matrix.width + height
        relaxed = matrix.with_first_rows(height)
        values = integer_optimum(relaxed, penalised, lower[:end], upper[:end], known[:end])
        if values is None:
            return None
        point = matrix.point(values)
        broken = np.flatnonzero((point < lower) | (point > upper))
        if not broken.size:
            return values
        height = max(height, int(broken[0]) - matrix.width) + 1
    return integer_optimum(matrix, cost, lower, upper, known)


def _start_from(highs: Any, known: Integers, free: Mask, lower: Integers, upper: Integers) -> None:
    """Make the known point HiGHS's incumbent, if there is one and it meets the bounds."""
    if known.size and lies_within(known, lower, upper):
        incumbent = highspy.HighsSolution()
        incumbent.col_value = known[: len(free)][free].tolist()
        highs.setSolution(incumbent)
