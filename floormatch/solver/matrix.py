"""A large program as arrays, which HiGHS solves again and again as its bounds narrow.

A *point* is a value for each column followed by the total of each row. Bounds have the same shape,
so a program is just `lower <= point <= upper`. A column is *free* while its two bounds differ.
HiGHS is given the free columns alone, with the others' share taken out of the rows' bounds.
"""

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from floormatch.solver.highs import new_highs, run

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]
Mask = NDArray[np.bool_]

_DEVEX = 1
"""HiGHS's number for the pricing rule that needs no setting up from a given basis."""


def integers(values: Any) -> Integers:
    """The values as an array of 64-bit integers."""
    return np.array(values, dtype=np.int64)


def lies_within(point: Integers, lower: Integers, upper: Integers) -> bool:
    """Whether the point meets the bounds."""
    return bool(np.all((lower <= point) & (point <= upper)))


@dataclass
class _Relaxation:
    """A linear program that HiGHS holds, along with the basis at which its last run ended."""

    highs: Any
    columns: Mask
    """The columns that it has: those that were free when it was loaded."""
    row_lower: Integers
    row_upper: Integers


class Matrix:
    """A sparse matrix of integers, and the programs over it."""

    def __init__(
        self, width: int, height: int, entries: Integers, basis: Integers | None = None
    ) -> None:
        """`entries` is three arrays in one: each entry's row, its column and its weight.

        `basis` is where the simplex method starts: for each of the first rows a column, or -1.
        """
        self.width = width
        self.height = height
        self.entries = entries[:, np.argsort(entries[1], kind="stable")]  # by column, for HiGHS
        self._basis = basis
        self._relaxation: _Relaxation | None = None

    def with_row(self, weights: Integers) -> "Matrix":
        """The matrix with one more row, which has these weights."""
        columns = np.flatnonzero(weights)
        row = np.stack([np.full_like(columns, self.height), columns, weights[columns]])
        return Matrix(self.width, self.height + 1, np.hstack([self.entries, row]), self._basis)

    def with_first_rows(self, height: int) -> "Matrix":
        """The matrix without its rows from `height` on."""
        return Matrix(self.width, height, self.entries[:, self.entries[0] < height], self._basis)

    def point(self, values: Integers) -> Integers:
        """The columns' values, followed by the totals that they give the rows."""
        rows, columns, weights = self.entries
        totals = np.zeros(self.height, np.int64)
        np.add.at(totals, rows, weights * values[columns])
        return np.concatenate([values, totals])

    def reduced_costs(self, cost: Integers, duals: Integers) -> Integers:
        """The cost restated on whole points: `cost - duals @ A` for the columns, then the duals.

        Whatever the duals are, `reduced_costs @ point(x)` equals `cost @ x`.
        """
        rows, columns, weights = self.entries
        reduced = cost.copy()
        if duals.any():
            np.subtract.at(reduced, columns, weights * duals[rows])
        return np.concatenate([reduced, duals])

    def relaxed_optimum(
        self, cost: Integers, lower: Integers, upper: Integers
    ) -> tuple[Reals, Reals] | None:
        """The columns' values and the rows' duals at the linear optimum; None if infeasible.

        The bounds may only narrow from one call to the next. The last program is then reused, for
        a warm start, until half of its columns are no longer free.
        """
        relaxation = self._relaxation
        if relaxation and 2 * self._free(lower, upper).sum() > relaxation.columns.sum():
            self._restate(relaxation, cost, lower, upper)
        else:
            relaxation = self._relaxation = self._new_relaxation(cost, lower, upper)
        if run(relaxation.highs) == "infeasible":
            return None
        solution = relaxation.highs.getSolution()
        values = lower[: self.width].astype(float)
        values[relaxation.columns] = solution.col_value
        return values, np.array(solution.row_dual)

    def integer_optimum(
        self, cost: Integers, lower: Integers, upper: Integers, known: Integers
    ) -> Integers | None:
        """The columns' values at the optimum in integers, by branch and bound; None if infeasible.

        `known` is a point to start from, if it meets these bounds. It may be empty.
        """
        values, free = lower[: self.width].copy(), self._free(lower, upper)
        if not free.any():
            return values if lies_within(self.point(values), lower, upper) else None
        highs = self._loaded(cost, lower, upper, integral=True)
        if known.size and lies_within(known, lower, upper):
            incumbent = highspy.HighsSolution()
            incumbent.col_value = known[: self.width][free].tolist()
            highs.setSolution(incumbent)
        if run(highs) == "infeasible":
            return None
        values[free] = np.rint(highs.getSolution().col_value)
        return values

    def _free(self, lower: Integers, upper: Integers) -> Mask:
        return lower[: self.width] < upper[: self.width]

    def _new_relaxation(self, cost: Integers, lower: Integers, upper: Integers) -> _Relaxation:
        free = self._free(lower, upper)
        highs = self._loaded(cost, lower, upper, integral=False)
        highs.setOptionValue("presolve", "off")  # it finds little in a network, slowly
        if self._basis is not None:
            highs.setBasis(self._starting_basis(self._basis, free))
            highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        return _Relaxation(highs, free, *self._row_bounds(free, lower, upper))

    def _restate(
        self, relaxation: _Relaxation, cost: Integers, lower: Integers, upper: Integers
    ) -> None:
        """Give a loaded program this cost and these bounds. It keeps its basis."""
        highs = relaxation.highs
        row_lower, row_upper = self._row_bounds(relaxation.columns, lower, upper)
        changed = (row_lower != relaxation.row_lower) | (row_upper != relaxation.row_upper)
        for row in np.flatnonzero(changed).tolist():
            highs.changeRowBounds(row, row_lower[row], row_upper[row])
        relaxation.row_lower, relaxation.row_upper = row_lower, row_upper
        kept = np.flatnonzero(relaxation.columns)
        every = np.arange(len(kept), dtype=np.int32)
        highs.changeColsCost(len(kept), every, cost[kept].astype(float))
        highs.changeColsBounds(
            len(kept), every, lower[kept].astype(float), upper[kept].astype(float)
        )

    def _starting_basis(self, columns: Integers, free: Mask) -> Any:
        """A `HighsBasis` that has each row's column if that is free, and else the row's slack."""
        usable = (columns >= 0) & free[columns]
        column_is_basic = np.zeros(self.width, np.bool_)
        column_is_basic[columns[usable]] = True
        slack_is_basic = np.ones(self.height, np.bool_)
        slack_is_basic[: len(usable)] = ~usable
        status = {True: highspy.HighsBasisStatus.kBasic, False: highspy.HighsBasisStatus.kLower}
        basis = highspy.HighsBasis()
        basis.col_status = [status[basic] for basic in column_is_basic[free].tolist()]
        basis.row_status = [status[basic] for basic in slack_is_basic.tolist()]
        basis.valid = True
        basis.alien = False  # it has one basic variable for each row, so HiGHS needn't repair it
        return basis

    def _row_bounds(
        self, kept: Mask, lower: Integers, upper: Integers
    ) -> tuple[Integers, Integers]:
        """The bounds on what the `kept` columns add to each row. The others are fixed."""
        fixed_share = self.point(np.where(kept, 0, lower[: self.width]))[self.width :]
        return lower[self.width :] - fixed_share, upper[self.width :] - fixed_share

    def _loaded(self, cost: Integers, lower: Integers, upper: Integers, *, integral: bool) -> Any:
        """A `highspy.Highs` that holds the program over the free columns."""
        free = self._free(lower, upper)
        kept = np.flatnonzero(free)
        rows, columns, weights = self.entries[:, free[self.entries[1]]]
        row_lower, row_upper = self._row_bounds(free, lower, upper)
        highs = new_highs()
        status = highs.passModel(
            len(kept),
            self.height,
            len(weights),
            int(highspy.MatrixFormat.kColwise),
            int(highspy.ObjSense.kMinimize),
            0.0,  # the objective's constant
            cost[kept].astype(float),
            lower[kept].astype(float),
            upper[kept].astype(float),
            row_lower.astype(float),
            row_upper.astype(float),
            np.searchsorted(columns, kept).astype(np.int32),  # where each column's entries start
            rows.astype(np.int32),
            weights.astype(float),
            np.full(len(kept), integral, np.int32),
        )
        if status == highspy.HighsStatus.kError:
            raise ArithmeticError("HiGHS refused a program")
        return highs
