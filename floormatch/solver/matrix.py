"""A large program as arrays, which HiGHS solves again and again as its bounds narrow.

A *point* is a value for each column followed by the total of each row. Bounds have the same shape,
so a program is just `lower <= point <= upper`. A column is *free* while its two bounds differ.
HiGHS is given the free columns alone, with the others' share taken out of the rows' bounds.

Where a program has far more columns than rows, HiGHS may be given just a *shortlist* of them. The
others wait at their lower bounds, and those whose reduced costs turn out negative are added, until
none is. That is *sifting*, or column generation with every column at hand.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from floormatch.solver.highs import new_highs, run

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]
Mask = NDArray[np.bool_]

_DEVEX = 1
"""HiGHS's number for the pricing rule that needs no setting up from a given basis."""
_DUAL_TOLERANCE = 1e-7
"""HiGHS's own: a reduced cost that is less negative than this counts as 0."""


def integers(values: Any) -> Integers:
    """The values as an array of 64-bit integers."""
    return np.array(values, dtype=np.int64)


def lies_within(point: Integers, lower: Integers, upper: Integers) -> bool:
    """Whether the point meets the bounds."""
    return bool(np.all((lower <= point) & (point <= upper)))


class Entries(NamedTuple):
    """A sparse matrix in coordinate form: three arrays, with a figure for each entry."""

    rows: Integers
    columns: Integers
    weights: Integers

    def at(self, chosen: Mask | Integers) -> "Entries":
        """The entries that this mask or these indexes choose."""
        return Entries(self.rows[chosen], self.columns[chosen], self.weights[chosen])

    def joined(self, more: "Entries") -> "Entries":
        """The entries of both, in the order of their columns."""
        both = Entries(*(np.concatenate(pair) for pair in zip(self, more, strict=True)))
        return both.at(np.argsort(both.columns, kind="stable"))


@dataclass
class _Relaxation:
    """A linear program that HiGHS holds, along with the basis at which its last run ended."""

    highs: Any
    columns: Integers
    """The columns that it has, in its own order."""
    row_lower: Integers
    row_upper: Integers
    free_when_loaded: int
    """How many columns were free then, on the shortlist or off it."""


class Matrix:
    """A sparse matrix of integers, and the programs over it."""

    def __init__(
        self,
        width: int,
        height: int,
        entries: Entries,
        basis: Integers | None = None,
        shortlist: Mask | None = None,
    ) -> None:
        """The entries must be in the order of their columns.

        `basis` is where the simplex method starts: for each of the first rows a column, or -1.
        `shortlist` is the columns that it is given first; by default, all.
        """
        self.width = width
        self.height = height
        self.entries = entries
        self._basis = basis
        self._shortlist = np.ones(width, np.bool_) if shortlist is None else shortlist.copy()
        """It grows by every column that sifting adds."""
        self._relaxation: _Relaxation | None = None

    def with_row(self, weights: Integers) -> "Matrix":
        """The matrix with one more row, which has these weights."""
        columns = np.flatnonzero(weights)
        row = Entries(np.full_like(columns, self.height), columns, weights[columns])
        return self._with(self.height + 1, self.entries.joined(row))

    def with_first_rows(self, height: int) -> "Matrix":
        """The matrix without its rows from `height` on."""
        return self._with(height, self.entries.at(self.entries.rows < height))

    def _with(self, height: int, entries: Entries) -> "Matrix":
        return Matrix(self.width, height, entries, self._basis, self._shortlist)

    def point(self, values: Integers) -> Integers:
        """The columns' values, followed by the totals that they give the rows."""
        return np.concatenate([values, self._totals(values)])

    def reduced_costs(self, cost: Integers, duals: Integers) -> Integers:
        """The cost restated on whole points: `cost - duals @ A` for the columns, then the duals.

        Whatever the duals are, `reduced_costs @ point(x)` equals `cost @ x`.
        """
        reduced = np.concatenate([cost, duals])
        if duals.any():
            rows, columns, weights = self.entries
            np.subtract.at(reduced, columns, weights * duals[rows])
        return reduced

    def relaxed_optimum(
        self, cost: Integers, lower: Integers, upper: Integers
    ) -> tuple[Reals, Reals] | None:
        """The columns' values and the rows' duals at the linear optimum; None if infeasible.

        The bounds may only narrow from one call to the next. The last program is then reused, for
        a warm start, until half of its columns are no longer free.
        """
        free, relaxation = self._free(lower, upper), self._relaxation
        if relaxation and 2 * np.count_nonzero(free) > relaxation.free_when_loaded:
            self._restate(relaxation, cost, lower, upper)
        else:
            relaxation = self._relaxation = self._new_relaxation(cost, lower, upper)
        while True:
            waiting = free & ~self._shortlist
            if run(relaxation.highs) == "infeasible":
                if not waiting.any():
                    return None
                entering = waiting
            else:
                solution = relaxation.highs.getSolution()
                duals = np.array(solution.row_dual)
                entering = self._underpriced(waiting, cost, duals)
                if not entering.any():
                    values = lower[: self.width].astype(float)
                    values[relaxation.columns] = solution.col_value
                    return values, duals
            self._add_columns(relaxation, entering, cost, lower, upper)

    def integer_optimum(
        self, cost: Integers, lower: Integers, upper: Integers, known: Integers
    ) -> Integers | None:
        """The columns' values at the optimum in integers, by branch and bound; None if infeasible.

        `known` is a point to start from, if it meets these bounds. It may be empty.
        """
        values, free = lower[: self.width].copy(), self._free(lower, upper)
        if not free.any():
            return values if lies_within(self.point(values), lower, upper) else None
        highs = self._loaded(np.flatnonzero(free), cost, lower, upper, integral=True)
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

    def _totals(self, values: Integers) -> Integers:
        """The totals that these columns' values give the rows."""
        rows, columns, weights = self._entries_of(values != 0)
        totals = np.zeros(self.height, np.int64)
        np.add.at(totals, rows, weights * values[columns])
        return totals

    def _entries_of(self, columns: Mask) -> Entries:
        return self.entries.at(np.flatnonzero(columns[self.entries.columns]))

    def _new_relaxation(self, cost: Integers, lower: Integers, upper: Integers) -> _Relaxation:
        free = self._free(lower, upper)
        if not (free & self._shortlist).any():  # HiGHS solves no program without columns
            self._shortlist |= free
        given = free & self._shortlist
        columns = np.flatnonzero(given)
        highs = self._loaded(columns, cost, lower, upper, integral=False)
        highs.setOptionValue("presolve", "off")  # it finds little in a network, slowly
        if self._basis is not None:
            highs.setBasis(self._starting_basis(self._basis, given))
            highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        row_lower, row_upper = self._row_bounds(columns, lower, upper)
        return _Relaxation(highs, columns, row_lower, row_upper, int(np.count_nonzero(free)))

    def _restate(
        self, relaxation: _Relaxation, cost: Integers, lower: Integers, upper: Integers
    ) -> None:
        """Give a loaded program this cost and these bounds. It keeps its basis."""
        highs, kept = relaxation.highs, relaxation.columns
        self._restate_rows(relaxation, lower, upper)
        every = np.arange(len(kept), dtype=np.int32)
        highs.changeColsCost(len(kept), every, cost[kept].astype(float))
        highs.changeColsBounds(
            len(kept), every, lower[kept].astype(float), upper[kept].astype(float)
        )

    def _restate_rows(self, relaxation: _Relaxation, lower: Integers, upper: Integers) -> None:
        row_lower, row_upper = self._row_bounds(relaxation.columns, lower, upper)
        changed = (row_lower != relaxation.row_lower) | (row_upper != relaxation.row_upper)
        for row in np.flatnonzero(changed).tolist():
            relaxation.highs.changeRowBounds(row, row_lower[row], row_upper[row])
        relaxation.row_lower, relaxation.row_upper = row_lower, row_upper

    def _underpriced(self, waiting: Mask, cost: Integers, duals: Reals) -> Mask:
        """Those of the waiting columns whose reduced costs are negative."""
        if not waiting.any():
            return waiting
        rows, columns, weights = self.entries
        worth = np.bincount(columns, weights * duals[rows], minlength=self.width)
        return waiting & (cost < worth - _DUAL_TOLERANCE)

    def _add_columns(
        self,
        relaxation: _Relaxation,
        entering: Mask,
        cost: Integers,
        lower: Integers,
        upper: Integers,
    ) -> None:
        """Give a loaded program these columns too. It keeps its basis."""
        columns = np.flatnonzero(entering)
        starts, rows, weights = self._by_column(columns)
        relaxation.highs.addCols(
            len(columns),
            cost[columns].astype(float),
            lower[columns].astype(float),
            upper[columns].astype(float),
            len(weights),
            starts,
            rows,
            weights,
        )
        relaxation.columns = np.concatenate([relaxation.columns, columns])
        self._shortlist |= entering
        self._restate_rows(relaxation, lower, upper)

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
        self, kept: Integers, lower: Integers, upper: Integers
    ) -> tuple[Integers, Integers]:
        """The bounds on what the `kept` columns add to each row. The others stay at `lower`."""
        others = lower[: self.width].copy()
        others[kept] = 0
        their_share = self._totals(others)
        return lower[self.width :] - their_share, upper[self.width :] - their_share

    def _by_column(self, kept: Integers) -> tuple[NDArray[np.int32], NDArray[np.int32], Reals]:
        """These columns as HiGHS takes them: where each starts, then the rows and the weights."""
        is_kept = np.zeros(self.width, np.bool_)
        is_kept[kept] = True
        rows, columns, weights = self._entries_of(is_kept)
        starts = np.searchsorted(columns, kept)
        return starts.astype(np.int32), rows.astype(np.int32), weights.astype(float)

    def _loaded(
        self, kept: Integers, cost: Integers, lower: Integers, upper: Integers, *, integral: bool
    ) -> Any:
        """A `highspy.Highs` that holds the program over the `kept` columns, in rising order."""
        starts, rows, weights = self._by_column(kept)
        row_lower, row_upper = self._row_bounds(kept, lower, upper)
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
            starts,
            rows,
            weights,
            np.full(len(kept), integral, np.int32),
        )
        if status == highspy.HighsStatus.kError:
            raise ArithmeticError("HiGHS refused a program")
        return highs
