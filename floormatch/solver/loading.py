"""Handing HiGHS some columns of a `Matrix`, with the others' share taken out of the rows."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from floormatch.solver.highs import new_highs
from floormatch.solver.matrix import Integers, Mask, Matrix, Reals


def row_bounds(
    matrix: Matrix, given: Mask, lower: Integers, upper: Integers
) -> tuple[Integers, Integers]:
    """The bounds on what the `given` columns add to each row, if the others stay at `lower`."""
    others_share = matrix.totals(np.where(given, 0, lower[: matrix.width]))
    return lower[matrix.width :] - others_share, upper[matrix.width :] - others_share


def by_column(matrix: Matrix, given: Mask) -> tuple[NDArray[np.int32], NDArray[np.int32], Reals]:
    """The columns as HiGHS takes them: where each one's entries start, their rows and weights."""
    rows, columns, weights = matrix.entries(given)
    order = np.argsort(columns, kind="stable")
    starts = np.searchsorted(columns, np.flatnonzero(given), sorter=order)
    return starts.astype(np.int32), rows.astype(np.int32)[order], weights.astype(float)[order]


def loaded(
    matrix: Matrix, given: Mask, cost: Integers, lower: Integers, upper: Integers, whole: Mask
) -> Any:
    """A `highspy.Highs` that holds the program over the `given` columns.

    Those that are `whole` must take integers.
    """
    kept = np.flatnonzero(given)
    starts, rows, weights = by_column(matrix, given)
    row_lower, row_upper = row_bounds(matrix, given, lower, upper)
    highs = new_highs()
    status = highs.passModel(
        len(kept),
        matrix.height,
        len(weights),
        int(highspy.MatrixFormat.kColwise),
        int(highspy.ObjSense.kMinimize),
        0.0,  # the objective's constant
        cost[kept].astype(float),
        lower[kept].astype(float),
        upper[kept].astype(float),
        row_lower.astype(float),
        row_upper.astype(float),
        starts,
        rows,
        weights,
        whole[kept].astype(np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise ArithmeticError("HiGHS refused a program")
    return highs
