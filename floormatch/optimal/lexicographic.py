"""Lexicographic optimisation over a network with side rows, by reduced-cost fixing.

Each aim is minimised among the optima of those before it. No aim is weighed against the next,
since the weights would outgrow the solver's precision. Instead the bounds narrow after each aim.
That is by reduced costs, and by a point's *excess* over their bound: see `solver/duals.py`.

In a pure flow problem the optimum has no excess. That proves it optimal, and the narrowed bounds
allow exactly the optimal flows (complementary slackness). With side rows an excess may remain. Then
the aim also becomes a row, and the optimum may rest on HiGHS's branch and bound.
"""

from typing import NoReturn

import numpy as np

from floormatch import clock
from floormatch.errors import InfeasibleError, OutOfTimeError
from floormatch.optimal.flow_problem import FlowProblem
from floormatch.solver.branch_and_bound import (
    Progress,
    integer_optimum,
    integer_optimum_by_penalties,
)
from floormatch.solver.duals import UNIT, DualBound
from floormatch.solver.matrix import Entries, Integers, Mask, Matrix, Reals, integers, lies_within
from floormatch.solver.simplex import Simplex

_STALLS_FROM = 10_000
"""Free columns among which the simplex method can wander long, if most of them cost the same."""
_PREFERENCE_PROVED_UP_TO = 5_000
"""Free columns. Among more, proving a tie-break can take several times as long as all the aims."""
_PENALTIES_FROM = 2_000
"""Free columns. Among fewer, branch and bound is quick even with the aims as rows."""


class TooWideError(Exception):
    """Branch and bound would need more free columns than `Optima.widest_search`."""


class Optima:
    """The matchings that are best by each aim so far: the points from `lower` to `upper`.

    The rows are flow conservation at each node, the network's side rows, and then any aims that
    have become rows.
    """

    def __init__(
        self,
        network: FlowProblem,
        guide: Integers,
        start: Integers | None = None,
        shortlist: Mask | None = None,
    ) -> None:
        """The last three arguments speed the solver. None affects which matchings are optimal.

        `guide` is a cost that seldom ties. `start` is an arc out of each node, or -1, and
        `shortlist` the columns that the solver is shown first: see `head_start.py`.
        """
        self._guide = guide
        self._arcs = len(network.tails)
        self._nodes = len(network.supply)
        self.width = len(network.upper)
        """How many columns there are."""
        side_rows = network.side_rows
        height = self._nodes + len(side_rows)
        self._start = start
        self._use(
            Matrix(self.width, height, network.tails, network.heads, _side_entries(network)),
            shortlist,
        )
        least = integers([least for _, least, _ in side_rows])
        most = integers([most for _, _, most in side_rows])
        self.lower = np.concatenate([network.lower, network.supply, least])
        self.upper = np.concatenate([network.upper, network.supply, most])
        self._point = integers([])
        """One of the optima; empty until the first aim."""
        self._aim = integers([])
        self.least = 0
        """No flow costs less than this by the last aim, even if its search was cut short."""
        self._aims_in_rows: list[Integers] = []
        self.widest_search = self.width
        """The most free columns to give to branch and bound. More raise TooWideError."""
        self.penalises_aims = False
        """Whether wide searches try the earlier aims as penalties before they try them as rows.

        The optima are the same, but `flow` may be another of them.
        """

    @property
    def flow(self) -> Integers:
        """Each column's value in one of the optima."""
        return self._point[: self.width]

    @property
    def is_network(self) -> bool:
        """Whether this is a pure flow problem: the arcs' bounds alone set the optima apart."""
        return self._matrix.height == self._nodes

    def minimise(self, aim: Integers) -> None:
        """Keep only the best by these costs of 0 or more. Raises InfeasibleError."""
        self._aim, self.least = aim, 0
        # Duals of 0 cost nothing to try, and often show that the present flow is best already.
        bound = self._dual_bound(aim, np.zeros(self._matrix.height))
        clock.check()
        may_stall = _free_columns(self.lower, self.upper, self.width) >= _STALLS_FROM
        if not self._point.size or (may_stall and not self._proves(bound, aim)):
            duals = self._improve_with_guide(aim)
            if not self._proves(bound, aim):
                bound = self._dual_bound(aim, duals)
        if self._excess(bound, aim):
            bound = self._dual_bound(aim, self.improve(aim))
        # The flow is now optimal, so every optimum has this same excess.
        excess = self._excess(bound, aim)
        self.least = int(aim @ self.flow)
        self.lower, self.upper = self._narrowed(bound, excess)
        if excess:  # the bounds still allow worse points too
            self._add_row(aim)

    def improve(self, cost: Integers, *, exactly: bool = True) -> Reals:
        """Move `flow` to the cost's optimum, and return the duals of the linear relaxation.

        No bound changes. Unless `exactly`, a flow near the optimum will do.
        """
        values, duals = self._relaxed_optimum(cost)
        self._offer(values, cost)
        self._search(cost, self._dual_bound(cost, duals), exactly)
        return duals

    def remove_side_rows(self, preference: Integers) -> None:
        """Give up some optima, so that a pure flow problem remains.

        Solves for the cost `preference`, then fixes what the side rows involve at that solution.
        """
        free = _free_columns(self.lower, self.upper, self.width)
        self.improve(preference, exactly=free <= _PREFERENCE_PROVED_UP_TO)
        self._imply_side_rows_by_bounds()
        self._use(self._matrix.with_first_rows(self._nodes))
        end = self.width + self._nodes
        self._point, self.lower, self.upper = self._point[:end], self.lower[:end], self.upper[:end]
        # The aims' rows went too. What is left is feasible and holds an optimum, so minimising
        # them again reaches the same values, and this time bounds alone keep them.
        aims, self._aims_in_rows = self._aims_in_rows, []
        for aim in aims:
            self.minimise(aim)
        if not self.is_network:
            raise ArithmeticError("HiGHS returned duals that fail in integers")

    def free_solver(self) -> None:
        """Give back the memory that HiGHS holds. A later aim would be solved from the start."""
        self._use(self._matrix)

    def _imply_side_rows_by_bounds(self) -> None:
        """Narrow the columns' bounds around `flow`, until they imply the network's side rows."""
        point, lower, upper = self._point, self.lower, self.upper
        switches = slice(self._arcs, self.width)
        lower[switches] = upper[switches] = point[switches]

        rows, columns, _ = self._matrix.side
        in_side_row = rows < self._matrix.height - len(self._aims_in_rows)
        live = in_side_row & (lower[columns] < upper[columns])
        rows, arcs = rows[live], columns[live]
        # An arc's weight in a side row is 1. So a row's only free arc may move as far as the row's
        # total may. Where a row has several, they are all fixed.
        alone = np.bincount(rows)[rows] == 1
        totals = rows + self.width
        may_fall = np.where(alone, point[totals] - lower[totals], 0)
        may_rise = np.where(alone, upper[totals] - point[totals], 0)
        np.maximum.at(lower, arcs, point[arcs] - may_fall)
        np.minimum.at(upper, arcs, point[arcs] + may_rise)

    def _add_row(self, aim: Integers) -> None:
        """Require that the aim costs no more than it does now."""
        self._aims_in_rows.append(aim)
        self._use(self._matrix.with_row(aim))
        self._point = self._matrix.point(self.flow)
        self.lower = np.append(self.lower, 0)
        self.upper = np.append(self.upper, self._point[-1])

    def _use(self, matrix: Matrix, shortlist: Mask | None = None) -> None:
        self._matrix = matrix
        self._simplex = Simplex(matrix, self._start, shortlist)

    # Bounds from duals, in exact arithmetic.

    def _dual_bound(self, cost: Integers, duals: Reals) -> DualBound:
        """The lower bound on the cost that these duals give, once they are rounded."""
        bound = DualBound.of(
            self._matrix, cost, duals, self.lower, self.upper, is_aim=cost is self._aim
        )
        self._note_least(cost, bound.least)
        return bound

    def _note_least(self, cost: Integers, least: int) -> None:
        """Note that no flow costs less than this, if the cost is the present aim."""
        if cost is self._aim:
            self.least = max(self.least, least)

    def _excess(self, bound: DualBound, cost: Integers) -> int:
        """How far the cost of `flow` is above the bound, in parts of `UNIT`."""
        return bound.excess(int(cost @ self.flow))

    def _proves(self, bound: DualBound, cost: Integers) -> bool:
        """Whether the bound shows that `flow` is optimal. A cheaper one would save a whole 1."""
        return bool(self._point.size) and self._excess(bound, cost) < UNIT

    def _narrowed(self, bound: DualBound, excess: int) -> tuple[Integers, Integers]:
        """Lower and upper bounds that hold for every point with no more than this excess."""
        return bound.narrowed(self.lower, self.upper, excess)

    # Finding flows.

    def _improve_with_guide(self, aim: Integers) -> Reals:
        """Move `flow` near the aim's optimum, and return a guess at the aim's duals.

        An aim of 0s and 1s is highly degenerate, so it is perturbed with a little of the guide.
        """
        weight = min(100 * int(self._guide.max(initial=1)), 10**6)
        if aim.max(initial=0) > self._guide.max(initial=0):  # points, which are fine-grained as is
            weight = max(1, min(weight, 10**7 // int(aim.max())))
        duals = self.improve(weight * aim + self._guide, exactly=False)
        return np.rint(duals / weight)

    def _relaxed_optimum(self, cost: Integers) -> tuple[Integers, Reals]:
        """The rounded values and the rows' duals at the optimum of the linear relaxation."""
        if not _free_columns(self.lower, self.upper, self.width):
            return self.lower[: self.width].copy(), np.zeros(self._matrix.height)
        solution = self._simplex.optimum(cost, self.lower, self.upper)
        if solution is None:
            self._fail()
        return solution

    def _search(self, cost: Integers, bound: DualBound, exactly: bool) -> None:
        """Move `flow` to the optimum in integers, by branch and bound within a widening excess.

        The optimum is seldom far above the bound, and few columns are free that near it.
        """
        allowed = -bound.value % UNIT  # the least excess that a whole cost can have
        while not self._proves(bound, cost):
            if self._point.size and exactly:
                allowed = self._worth_searching(bound, allowed, self._excess(bound, cost))
            lower, upper = self._narrowed(bound, allowed)
            found = self._branch_and_bound(cost, lower, upper, (bound.value + allowed) // UNIT)
            if np.array_equal(lower, self.lower) and np.array_equal(upper, self.upper):
                if not found:
                    self._fail()
                return  # nothing was left out of the search
            wider = 4 * allowed + UNIT
            if not self._point.size:
                allowed = wider
                continue
            # A cheaper flow has at most this excess. If that was allowed, it would have been found.
            if_cheaper = self._excess(bound, cost) - UNIT
            if if_cheaper <= allowed or (found and not exactly):
                return
            allowed = if_cheaper if found else min(if_cheaper, wider)

    def _worth_searching(self, bound: DualBound, narrow: int, decisive: int) -> int:
        """The excess to allow: `decisive`, unless `narrow` leaves at most half as many columns."""
        few = _free_columns(*self._narrowed(bound, narrow), self.width)
        many = _free_columns(*self._narrowed(bound, decisive), self.width)
        return narrow if 2 * few <= many else decisive

    def _branch_and_bound(
        self, cost: Integers, lower: Integers, upper: Integers, most: int
    ) -> bool:
        """Whether some point in integers lies within these bounds. The cheapest is offered.

        The bounds must leave out no point that costs `most` or less.
        """
        if _free_columns(lower, upper, self.width) > self.widest_search:
            raise TooWideError
        program, progress = (self._matrix, cost, lower, upper, self._point), Progress()
        try:
            if self.penalises_aims and self._suits_penalties(cost, lower, upper):
                rows = len(self._aims_in_rows)
                values = integer_optimum_by_penalties(*program, rows=rows, progress=progress)
            else:
                values = integer_optimum(*program, progress)
        except OutOfTimeError:
            if progress.values is not None:
                self._offer(progress.values, cost)
            if progress.least is not None:
                self._note_least(cost, min(progress.least, most + 1))
            raise
        if values is not None and not self._offer(values, cost):
            raise ArithmeticError("HiGHS returned a solution that fails in integers")
        self._note_least(cost, most + 1 if values is None else min(int(cost @ values), most + 1))
        return values is not None

    def _suits_penalties(self, cost: Integers, lower: Integers, upper: Integers) -> bool:
        """Whether this is a wide search for a count of doctors, and is sure to find a point."""
        is_wide = _free_columns(lower, upper, self.width) >= _PENALTIES_FROM
        has_a_point = bool(self._point.size) and lies_within(self._point, lower, upper)
        return is_wide and has_a_point and cost.max() == 1

    def _offer(self, values: Integers, cost: Integers) -> bool:
        """Whether these columns' values are feasible. They become `flow` unless it costs less."""
        point = self._matrix.point(values)
        feasible = lies_within(point, self.lower, self.upper)
        if feasible and (not self._point.size or cost @ values <= cost @ self.flow):
            self._point = point
        return feasible

    def _fail(self) -> NoReturn:
        """Raise what it means that HiGHS found no solution."""
        if self._point.size:
            raise ArithmeticError("HiGHS found no solution to a program that has one")
        raise InfeasibleError


def _free_columns(lower: Integers, upper: Integers, width: int) -> int:
    """How many columns these bounds leave more than one value."""
    return int(np.count_nonzero(lower[:width] < upper[:width]))


def _side_entries(network: FlowProblem) -> Entries:
    """The entries of the network's side rows, which follow the nodes' rows."""
    entries = [
        (row, column, weight)
        for row, (terms, _, _) in enumerate(network.side_rows, len(network.supply))
        for column, weight in terms
        if weight
    ]
    return Entries(*integers(entries).reshape(-1, 3).T)
