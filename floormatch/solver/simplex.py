"""The linear programs over a `Matrix`, which HiGHS solves again and again as the bounds narrow.

HiGHS is given the free columns alone. Where there are far more columns than rows, it may be given
just a *shortlist* of them. The others wait at their lower bounds, and those whose reduced costs
turn out negative join the shortlist, until none does. That is *sifting*: column generation with
every column at hand.
"""

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from floormatch.solver.highs import run
from floormatch.solver.loading import by_column, loaded, row_bounds
from floormatch.solver.matrix import Integers, Mask, Matrix, Reals

_DEVEX = 1
"""HiGHS's number for the pricing rule that needs no setting up from a given basis."""
_DUAL_TOLERANCE = 1e-7
"""HiGHS's own: a reduced cost that is less negative than this counts as 0."""


@dataclass
class _Program:
    """A linear program that HiGHS holds, along with the basis at which its last run ended."""

    highs: Any
    columns: Integers
    """The columns that it has, in its own order."""
    row_lower: Integers
    row_upper: Integers
    free_columns: int
    """How many columns were free when it was loaded, on the shortlist or off it."""


class Simplex:
    """The linear relaxations over one matrix, each solved from where the last one ended."""

    def __init__(
        self, matrix: Matrix, start: Integers | None = None, shortlist: Mask | None = None
    ) -> None:
        """`start` is a basis to begin from: for each of the first rows a column, or -1.

        Without a `shortlist`, HiGHS is given every free column.
        """
        self._matrix = matrix
        self._start = start
        self._shortlist = np.ones(matrix.width, np.bool_) if shortlist is None else shortlist.copy()
        self._program: _Program | None = None

    def optimum(
        self, cost: Integers, lower: Integers, upper: Integers
    ) -> tuple[Integers, Reals] | None:
        """The linear optimum's values, rounded, and the rows' duals; None if there is no solution.

        The bounds may only narrow from one call to the next. The last program is then reused, for
        a warm start, until half of its columns are no longer free.
        """
        free = self._matrix.free(lower, upper)
        if not (free & self._shortlist).any():  # HiGHS solves no program without columns
            self._shortlist |= free
        program = self._program
        if program and 2 * np.count_nonzero(free) > program.free_columns:
            self._restate(program, cost, lower, upper)
        else:
            program = self._program = self._loaded(cost, lower, upper)
        while True:
            waiting = free & ~self._shortlist
            if run(program.highs) == "infeasible":
                if not waiting.any():
                    return None
                # The floors may need any column, and the last basis is far from an optimum.
                self._shortlist |= waiting
                program = self._program = self._loaded(cost, lower, upper)
                continue
            solution = program.highs.getSolution()
            duals = np.array(solution.row_dual)
            entering = self._with_negative_reduced_cost(waiting, cost, duals)
            if not entering.any():
                values = lower[: self._matrix.width].copy()
                values[program.columns] = np.rint(solution.col_value)
                return values, duals
            self._shortlist |= entering
            self._add_columns(program, entering, cost, lower, upper)

    def _with_negative_reduced_cost(self, columns: Mask, cost: Integers, duals: Reals) -> Mask:
        if not columns.any():
            return columns
        reduced = self._matrix.reduced_costs(cost, duals)[: self._matrix.width]
        return columns & (reduced < -_DUAL_TOLERANCE)

    def _loaded(self, cost: Integers, lower: Integers, upper: Integers) -> _Program:
        """A new program over the shortlist's free columns."""
        matrix = self._matrix
        free = matrix.free(lower, upper)
        given = free & self._shortlist
        highs = loaded(matrix, given, cost, lower, upper, whole=np.zeros_like(given))
        highs.setOptionValue("presolve", "off")  # it finds little in a network, slowly
        if self._start is not None:
            highs.setBasis(self._starting_basis(self._start, given))
            highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        rows = row_bounds(matrix, given, lower, upper)
        return _Program(highs, np.flatnonzero(given), *rows, int(np.count_nonzero(free)))

    def _restate(self, program: _Program, cost: Integers, lower: Integers, upper: Integers) -> None:
        """Give a loaded program this cost and these bounds. It keeps its basis."""
        self._restate_rows(program, lower, upper)
        highs, kept = program.highs, program.columns
        every = np.arange(len(kept), dtype=np.int32)
        highs.changeColsCost(len(kept), every, cost[kept].astype(float))
        highs.changeColsBounds(
            len(kept), every, lower[kept].astype(float), upper[kept].astype(float)
        )

    def _restate_rows(self, program: _Program, lower: Integers, upper: Integers) -> None:
        given = np.zeros(self._matrix.width, np.bool_)
        given[program.columns] = True
        row_lower, row_upper = row_bounds(self._matrix, given, lower, upper)
        changed = (row_lower != program.row_lower) | (row_upper != program.row_upper)
        for row in np.flatnonzero(changed).tolist():
            program.highs.changeRowBounds(row, row_lower[row], row_upper[row])
        program.row_lower, program.row_upper = row_lower, row_upper

    def _add_columns(
        self, program: _Program, entering: Mask, cost: Integers, lower: Integers, upper: Integers
    ) -> None:
        """Give a loaded program these columns too. It keeps its basis."""
        columns = np.flatnonzero(entering)
        starts, rows, weights = by_column(self._matrix, entering)
        cost_and_bounds = (figures[columns].astype(float) for figures in (cost, lower, upper))
        program.highs.addCols(len(columns), *cost_and_bounds, len(weights), starts, rows, weights)
        program.columns = np.concatenate([program.columns, columns])
        self._restate_rows(program, lower, upper)

    def _starting_basis(self, columns: Integers, given: Mask) -> Any:
        """A `HighsBasis` that has each row's column if that is given, and else the row's slack."""
        usable = (columns >= 0) & given[columns]
        column_is_basic = np.zeros(self._matrix.width, np.bool_)
        column_is_basic[columns[usable]] = True
        slack_is_basic = np.ones(self._matrix.height, np.bool_)
        slack_is_basic[: len(usable)] = ~usable
        status = {True: highspy.HighsBasisStatus.kBasic, False: highspy.HighsBasisStatus.kLower}
        basis = highspy.HighsBasis()
        basis.col_status = [status[basic] for basic in column_is_basic[given].tolist()]
        basis.row_status = [status[basic] for basic in slack_is_basic.tolist()]
        basis.valid = True
        basis.alien = False  # it has one basic variable for each row, so HiGHS needn't repair it
        return basis
