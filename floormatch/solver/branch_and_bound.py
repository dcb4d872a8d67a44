"""The optimum in integers of a program over a `Matrix`, by HiGHS's branch and bound."""

import math
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from floormatch.solver.highs import run
from floormatch.solver.loading import loaded
from floormatch.solver.matrix import Integers, Mask, Matrix, Reals, integers, lies_within

_PENALTY_RATIO = 8
"""One doctor more under an aim seldom saves this many under the next."""
_MOST_PENALTIES = 6
"""With more, the largest penalty would be too large for HiGHS's tolerances."""
_SLACK = 1e-6
"""The share of itself, and of 1, by which HiGHS's dual bound is doubted before it is rounded up."""


@dataclass
class Progress:
    """What a search has come to so far. It is all that is left of one that runs out of time."""

    values: Integers | None = None
    """The columns' values in HiGHS's incumbent, rounded. They are still to be checked."""
    least: int | None = None
    """No solution within the search's bounds costs less, by HiGHS's dual bound."""


def integer_optimum(
    matrix: Matrix,
    cost: Integers,
    lower: Integers,
    upper: Integers,
    known: Integers,
    progress: Progress | None = None,
) -> Integers | None:
    """The columns' values at the optimum in integers; None if the program is infeasible.

    `known` is a point to start from, if it meets these bounds. It may be empty.
    """
    values = mixed_optimum(matrix, cost, lower, upper, known, progress=progress)
    return None if values is None else integers(np.rint(values))


def mixed_optimum(
    matrix: Matrix,
    cost: Integers,
    lower: Integers,
    upper: Integers,
    known: Integers,
    whole: Mask | None = None,
    progress: Progress | None = None,
) -> Reals | None:
    """The same, where only the `whole` columns need be integers. By default those are all."""
    at_lower, free = lower[: matrix.width], matrix.free(lower, upper)
    values = at_lower.astype(float)
    if not free.any():
        return values if lies_within(matrix.point(at_lower), lower, upper) else None
    highs = loaded(matrix, free, cost, lower, upper, free if whole is None else whole)
    _start_from(highs, known, free, lower, upper)
    if progress is not None:
        _report_to(progress, highs, cost, at_lower.copy(), free)
    if run(highs) == "infeasible":
        return None
    values[free] = highs.getSolution().col_value
    return values


def integer_optimum_by_penalties(
    matrix: Matrix,
    cost: Integers,
    lower: Integers,
    upper: Integers,
    known: Integers,
    rows: int,
    progress: Progress | None = None,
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
    return integer_optimum(matrix, cost, lower, upper, known, progress)


def least_whole(bound: float) -> int:
    """The least whole cost that a lower bound from HiGHS allows."""
    return math.ceil(bound - _SLACK * (1 + abs(bound)))


def _start_from(highs: Any, known: Integers, free: Mask, lower: Integers, upper: Integers) -> None:
    """Make the known point HiGHS's incumbent, if there is one and it meets the bounds."""
    if known.size and lies_within(known, lower, upper):
        incumbent = highspy.HighsSolution()
        incumbent.col_value = known[: len(free)][free].tolist()
        highs.setSolution(incumbent)


def _report_to(
    progress: Progress, highs: Any, cost: Integers, at_lower: Integers, free: Mask
) -> None:
    """Have HiGHS note each incumbent and bound as it goes, since a late run can't be asked."""
    cost_of_the_rest = int(cost[~free] @ at_lower[~free])

    def note_bound(event: Any) -> None:
        if math.isfinite(bound := event.data_out.mip_dual_bound):
            progress.least = cost_of_the_rest + least_whole(bound)

    def note_incumbent(event: Any) -> None:
        values = at_lower.copy()
        values[free] = np.rint(event.data_out.mip_solution)
        progress.values = values

    highs.cbMipInterrupt.subscribe(note_bound)
    highs.cbMipImprovingSolution.subscribe(note_incumbent)
