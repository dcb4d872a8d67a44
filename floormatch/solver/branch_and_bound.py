"""The optimum in integers of a program over a `Matrix`, by HiGHS's branch and bound."""

from typing import Any

import highspy
import numpy as np

from floormatch.solver.highs import run
from floormatch.solver.loading import loaded
from floormatch.solver.matrix import Integers, Mask, Matrix, lies_within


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


def _start_from(highs: Any, known: Integers, free: Mask, lower: Integers, upper: Integers) -> None:
    """Make the known point HiGHS's incumbent, if there is one and it meets the bounds."""
    if known.size and lies_within(known, lower, upper):
        incumbent = highspy.HighsSolution()
        incumbent.col_value = known[: len(free)][free].tolist()
        highs.setSolution(incumbent)
