"""A large program as arrays, and HiGHS at work on whichever of its columns are still free."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from floormatch.solver.highs import new_highs, run

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]


def integers(values: Any) -> Integers:
    return np.array(values, dtype=np.int64)


class Matrix:
    """Bounds and points have a figure for each column, then one for each row."""

    def __init__(
        self, width: int, height: int, entries: Integers, basis: Integers | None = None
    ) -> None:
        """`entries` has three lines: the rows, the columns and the weights.

        `basis` has, for the first rows, the column with which the simplex method starts, or -1.
        """
        self.width, self.height, self._basis = width, height, basis
        self.entries = entries[:, np.argsort(entries[1], kind="stable")]
        self._warm: tuple[Any, NDArray[np.bool_], Integers, Integers] | None = None

    def with_row(self, weights: Integers) -> "Matrix":
        (columns,) = np.nonzero(weights)
        row = np.stack([np.full_like(columns, self.height), columns, weights[columns]])
        return Matrix(self.width, self.height + 1, np.hstack([self.entries, row]), self._basis)

    def with_first_rows(self, height: int) -> "Matrix":
        return Matrix(self.width, height, self.entries[:, self.entries[0] < height], self._basis)

    def point(self, values: Integers) -> Integers:
        rows, columns, weights = self.entries
        totals = np.zeros(self.height, np.int64)
        np.add.at(totals, rows, weights * values[columns])
        return np.concatenate([values, totals])

    def reduced(self, cost: Integers, duals: Integers) -> Integers:
        """Weights under which every point has the same total as its columns have under `cost`."""
        rows, columns, weights = self.entries
        reduced = cost.copy()
        if duals.any():
            np.subtract.at(reduced, columns, weights * duals[rows])
        return np.concatenate([reduced, duals])

    def relaxed(
        self, cost: Integers, lower: Integers, upper: Integers
    ) -> tuple[Reals, Reals] | None:
        """The columns and duals of the linear optimum. Bounds may only narrow between calls."""
        free = lower[: self.width] < upper[: self.width]
        if self._warm and 2 * free.sum() > self._warm[1].sum():
            highs, free, *before = self._warm
            least, most = self._row_bounds(free, lower, upper)
            for row in np.flatnonzero((least != before[0]) | (most != before[1])).tolist():
                highs.changeRowBounds(row, least[row], most[row])
            size, columns = int(free.sum()), np.flatnonzero(free)
            every = np.arange(size, dtype=np.int32)
            highs.changeColsCost(size, every, cost[columns].astype(float))
            highs.changeColsBounds(size, every, *(b[columns].astype(float) for b in (lower, upper)))
        else:
            least, most = self._row_bounds(free, lower, upper)
            highs = self._loaded(cost, lower, upper, whole=False)
            highs.setOptionValue("presolve", "off")  # it finds little in a network, slowly
            if self._basis is not None:
                self._start(highs, self._basis, free)
        self._warm = highs, free, least, most
        if run(highs) == "infeasible":
            return None
        solution, values = highs.getSolution(), lower[: self.width].astype(float)
        values[free] = solution.col_value
        return values, np.array(solution.row_dual)

    def whole(
        self, cost: Integers, lower: Integers, upper: Integers, start: Integers
    ) -> Integers | None:
        """The columns of the optimum in whole numbers. `start` is a known point, or empty."""
        values = lower[: self.width].copy()
        if not (free := values < upper[: self.width]).any():
            point = self.point(values)
            return values if np.all((lower <= point) & (point <= upper)) else None
        highs = self._loaded(cost, lower, upper, whole=True)
        if start.size and np.all((lower <= start) & (start <= upper)):
            known = highspy.HighsSolution()
            known.col_value = start[: self.width][free].tolist()
            highs.setSolution(known)
        if run(highs) == "infeasible":
            return None
        values[free] = np.rint(highs.getSolution().col_value)
        return values

    def _start(self, highs: Any, columns: Integers, free: NDArray[np.bool_]) -> None:
        basic, usable = np.zeros(self.width, np.bool_), (columns >= 0) & free[columns]
        basic[columns[usable]] = True
        slack = np.append(~usable, np.ones(self.height - len(usable), np.bool_))
        states = highspy.HighsBasisStatus.kLower, highspy.HighsBasisStatus.kBasic
        basis = highspy.HighsBasis()
        basis.col_status = list(map(states.__getitem__, basic[free].tolist()))
        basis.row_status = list(map(states.__getitem__, slack.tolist()))
        basis.valid, basis.alien = True, False
        highs.setBasis(basis)
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # Devex costs no setting up

    def _row_bounds(
        self, free: NDArray[np.bool_], lower: Integers, upper: Integers
    ) -> tuple[Integers, Integers]:
        taken = self.point(np.where(free, 0, lower[: self.width]))[self.width :]
        return lower[self.width :] - taken, upper[self.width :] - taken

    def _loaded(self, cost: Integers, lower: Integers, upper: Integers, *, whole: bool) -> Any:
        free = lower[: self.width] < upper[: self.width]
        kept = np.flatnonzero(free)
        rows, columns, weights = self.entries[:, free[self.entries[1]]]
        highs = new_highs()
        status = highs.passModel(
            len(kept),
            self.height,
            len(rows),
            int(highspy.MatrixFormat.kColwise),
            int(highspy.ObjSense.kMinimize),
            0.0,
            *(figures[kept].astype(float) for figures in (cost, lower, upper)),
            *(bound.astype(float) for bound in self._row_bounds(free, lower, upper)),
            np.searchsorted(columns, kept).astype(np.int32),
            rows.astype(np.int32),
            weights.astype(float),
            np.full(len(kept), whole, np.int32),
        )
        if status == highspy.HighsStatus.kError:
            raise ArithmeticError("HiGHS refused a program")
        return highs
