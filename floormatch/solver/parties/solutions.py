"""The whole solutions of a `PartyProgram` within bounds that change, and one of them at hand.

Bounds and solutions are *points*, as in `solver/matrix.py`: a figure for each variable, and then
for each row's total. A *place* is an index into a point.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from floormatch import clock
from floormatch.solver.branch_and_bound import Progress, least_whole, mixed_optimum
from floormatch.solver.duals import DualBound
from floormatch.solver.matrix import Entries, Integers, Mask, Matrix, Reals, integers, lies_within
from floormatch.solver.parties.program import PartyProgram, Row
from floormatch.solver.parties.relaxation import Linear, Relaxation
from floormatch.solver.parties.repair import Failure, Repair

_PATIENCE = 400
"""How many steps of local search may bring no progress, in a large program."""
_LITTLE_PATIENCE = 40
"""The same, for a point that was a solution until one bound changed."""
_LEAST_PATIENCE = 12
"""The same, where a failure needn't be followed by a question to the solver."""
_NEIGHBOURS = 40
"""How many parties may move in a rounding, beyond those whose values are fractional."""
_FRACTION = 1e-6


class Solutions:
    """The points from `lower` to `upper`. Callers may change those bounds in place."""

    def __init__(self, program: PartyProgram) -> None:
        self.program = program
        self.matrix, self.lower, self.upper = _as_arrays(program)
        self.width = self.matrix.width
        self.point = self.matrix.point(self.lower[: self.width])
        """The last solution that was found. Until there is one, it is where the search starts."""
        self.preference: Reals | None = None
        """A cost from 0 to 1 for each variable, by which local search breaks its ties."""
        self._repair = Repair(self.matrix)
        self._patience = min(_PATIENCE, _LEAST_PATIENCE + self.width // 10)
        self._relaxation = Relaxation()
        self._has_ray = False
        """Whether it was the linear program that ended the last search."""
        self._any_cost = np.zeros(self.width, np.int64)
        """A cost for when any solution will do. With none at all, the simplex method wanders."""
        self._largest_party = max((len(party.members) for party in program.parties), default=1)
        self._party_of = np.full(self.width, -1)
        """For each variable, the number of its party; -1 if it has none."""
        self._decisions = np.zeros(self.width, np.bool_)
        """The switches and the teams' pairs. Once they are whole, the rest nearly is a flow."""
        self._decisions[program.switches] = True
        for number, party in enumerate(program.parties):
            own = [*program.pairs[party].values(), *program.unfilled.get(party, ())]
            self._party_of[own] = number
            self._any_cost[own] = np.arange(1, len(own) + 1)
            self._decisions[own] = len(party.members) > 1

    @property
    def values(self) -> Integers:
        """Each variable's value at `point`."""
        return self.point[: self.width]

    @property
    def at_hand(self) -> bool:
        """Whether `point` is a solution under the present bounds."""
        return lies_within(self.point, self.lower, self.upper)

    def place_of_row(self, row: int) -> int:
        """The place of the row's total."""
        return self.width + row

    def add_rows(self, rows: Sequence[Row]) -> range:
        """The places of the totals of these new rows."""
        first = len(self.point)
        if rows:
            self.matrix = self.matrix.with_rows([terms for terms, _, _ in rows])
            self.lower = np.append(self.lower, [least for _, least, _ in rows])
            self.upper = np.append(self.upper, [most for _, _, most in rows])
            self.point = self.matrix.point(self.values)
            self._repair = Repair(self.matrix)
        return range(first, len(self.point))

    # Whether there is a solution.

    def find(self) -> bool:
        """Whether there is a solution. If so, it is now `point`."""
        return self._decide(self._patience)

    def find_nearby(self, values: Sequence[int] | Integers) -> Integers | None:
        """A solution that local search reaches from these values, if it does."""
        mended = self._mended(self.matrix.point(integers(values)), self._patience)
        return None if isinstance(mended, str) else mended

    def last_minute(self, values: Integers) -> Integers | None:
        """The same with little patience, once the time has run out."""
        self._repair.heeds_clock = False
        mended = self._mended(self.matrix.point(values), _LITTLE_PATIENCE)
        return None if isinstance(mended, str) else mended

    def empty(self, totals: Iterable[int]) -> None:
        """Move `point`, as a start for the next search, to the lower bound in all of these rows."""
        for total in totals:
            columns, _ = self._repair.row(total)
            for column in columns[self.point[columns] > self.lower[columns]].tolist():
                self._repair.move(self.point, column, self.lower[column] - self.point[column])

    def places_in_proof(self) -> set[int] | None:
        """After `find` has failed: the places whose bounds alone allow no solution, if known."""
        bound = self._bound_by_ray()
        if bound is None or bound.value <= 0:
            return None
        return set(np.flatnonzero(bound.reduced).tolist())

    def raise_to(self, place: int, least: int, *, exactly: bool = True) -> bool:
        """Whether some solution has at least this much at the place. If so, all must from now on.

        If not, none may. A solution must be at hand, and one still is afterwards. Unless `exactly`,
        only local search is tried, and its failure is a no.
        """
        if least > self.upper[place]:
            return False
        before = self.lower[place]
        self.lower[place] = max(before, least)
        patience = _LITTLE_PATIENCE if exactly else _LEAST_PATIENCE
        try:
            found = self.point[place] >= least or self._decide(patience, exactly)
        finally:  # even if the time runs out, `point` must be left a solution
            if self.point[place] < least:
                self.lower[place] = before
        if found:
            self._shut_out_rivals(place)
            return True
        self._learn_from_ray()
        self.upper[place] = min(self.upper[place], least - 1)
        return False

    def lower_to(self, place: int, most: int) -> bool:
        """Whether some solution has at most this much at the place. Otherwise as `raise_to`."""
        if most < self.lower[place]:
            return False
        before = self.upper[place]
        self.upper[place] = min(before, most)
        if self.point[place] <= most or self._decide(_LITTLE_PATIENCE):
            return True
        self.upper[place] = before
        self._learn_from_ray()
        self.lower[place] = max(self.lower[place], most + 1)
        return False

    def _decide(self, patience: int, exactly: bool = True) -> bool:
        """Whether one of the means, each tried in turn, finds a solution. It becomes `point`."""
        clock.check()
        self._has_ray = False
        mended = self._mended(self.point, patience)
        if isinstance(mended, str):
            found = self._by_solver() if exactly and mended == "given up" else None
        else:
            found = mended
        if found is not None:
            self.point = found
        return found is not None

    def _by_solver(self) -> Integers | None:
        """A solution from the linear program, rounded, or else by branch and bound; or None."""
        linear = self.relaxed_optimum(self._any_cost)
        if linear is None:
            self._has_ray = True
            return None
        no_cost = np.zeros(self.width, np.int64)
        found = self.find_nearby(integers(np.rint(linear.values)))
        if found is None:
            found = self.rounded(linear.values, no_cost)
        if found is None:
            found = self.cheapest(no_cost, self.lower, self.upper, Progress())
        return found

    def _mended(self, start: Integers, patience: int) -> Integers | Failure:
        return self._repair.mended(start, self.lower, self.upper, patience, self.preference)

    def _shut_out_rivals(self, place: int) -> None:
        """Fix at 0 whatever no longer fits beside the variable at this place, if it is one."""
        if place >= self.width:
            return
        totals, _ = self._repair.column(place)
        lower, upper = self.lower, self.upper
        nearly_full = self.point[totals] + self._largest_party > upper[totals]
        for total in totals[nearly_full].tolist():
            columns, weights = self._repair.row(total)
            least = np.where(weights > 0, lower[columns], upper[columns]) @ weights
            shut = columns[weights > upper[total] - least]
            upper[shut] = lower[shut]

    def _learn_from_ray(self) -> None:
        """Narrow the bounds by the reason that HiGHS gave for the last refusal.

        A ray is duals for a cost of 0, and every solution has that cost. So each has the same
        excess over their bound. Where a floor has no doctor to spare, this rules out at one stroke
        every move that would take one from it.
        """
        if bound := self._bound_by_ray():
            self.narrow(bound, cost=0)

    def _bound_by_ray(self) -> DualBound | None:
        """The bound on a cost of 0 from the last search's ray, if the linear program ended it."""
        ray = self._relaxation.ray() if self._has_ray else None
        if ray is None or not ray.any():
            return None
        return self.bound(np.zeros(self.width, np.int64), ray / np.abs(ray).max())

    # The means of finding a cheap solution.

    def bound(self, cost: Integers, duals: Reals) -> DualBound:
        """The lower bound on the cost that these duals give."""
        return DualBound.of(self.matrix, cost, duals, self.lower, self.upper)

    def narrow(self, bound: DualBound, cost: int) -> None:
        """Narrow the bounds as far as is right for the solutions that cost no more than this."""
        self.lower, self.upper = bound.narrowed(self.lower, self.upper, bound.excess(cost))

    def relaxed_optimum(self, cost: Integers) -> Linear | None:
        """The optimum of the linear relaxation; None if even that has no solution."""
        return self._relaxation.optimum(self.matrix, cost, self.lower, self.upper)

    def leaves_undecided(self, values: Reals) -> bool:
        """Whether these values give some switch, or some team's pair, a fraction."""
        return bool((_fractions(values) & self._decisions).any())

    def rounded(self, values: Reals, cost: Integers) -> Integers | None:
        """A cheap solution near these values of a relaxation, if one is easily found.

        The parties whose values are whole stay as they are, but for a few, and branch and bound
        solves the small program that is left (relaxation enforced neighbourhood search). That
        seldom works while a decision is open, and isn't tried then.
        """
        nearest, fractional = integers(np.rint(values)), _fractions(values)
        if not fractional.any() or self.leaves_undecided(values):
            point = self.matrix.point(nearest)
            return point if lies_within(point, self.lower, self.upper) else None
        stride = max(1, len(self.program.parties) // _NEIGHBOURS)
        is_neighbour = (self._party_of % stride == 0) | (self._party_of < 0)
        moving = np.isin(self._party_of, self._party_of[fractional]) | is_neighbour
        staying = np.flatnonzero(~moving | self._decisions)
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[staying] = upper[staying] = nearest[staying]
        found = mixed_optimum(self.matrix, cost, lower, upper, self.point)
        return None if found is None else self._checked(found)

    def cheapest(
        self, cost: Integers, lower: Integers, upper: Integers, progress: Progress
    ) -> Integers | None:
        """A solution at least as cheap as any within these narrower bounds; None if there is none.

        With time slots, branch and bound first lets all but the decisions be fractional, which is
        far quicker. That optimum can nearly always be rounded at no cost.
        """
        matrix, known = self.matrix, self.point
        if self.program.clashes and (self._decisions & matrix.free(lower, upper)).any():
            relaxed = mixed_optimum(matrix, cost, lower, upper, known, self._decisions, progress)
            if relaxed is None:
                return None
            progress.values = integers(np.rint(relaxed))
            if (found := self.rounded(relaxed, cost)) is not None:
                if cost @ found[: self.width] <= least_whole(float(cost @ relaxed)):
                    return found
                known = found
        values = mixed_optimum(matrix, cost, lower, upper, known, progress=progress)
        return None if values is None else self._checked(values)

    def _checked(self, values: Reals) -> Integers:
        """The point of a whole solution that HiGHS returned."""
        point = self.matrix.point(integers(np.rint(values)))
        if not lies_within(point, self.lower, self.upper):
            raise ArithmeticError("HiGHS returned a solution that fails in integers")
        return point


def _fractions(values: Reals) -> Mask:
    """Which of the values are not whole."""
    return np.abs(values - np.rint(values)) > _FRACTION


def _as_arrays(program: PartyProgram) -> tuple[Matrix, Integers, Integers]:
    """The program's matrix and bounds. A row's are those that it can reach, if it states none."""
    nothing = integers([])
    no_rows = Matrix(len(program.lower), 0, nothing, nothing, Entries(nothing, nothing, nothing))
    matrix = no_rows.with_rows([terms for terms, _, _ in program.rows])
    rows, columns, weights = matrix.side
    ends = weights * integers([program.lower, program.upper])[:, columns]
    least = np.bincount(rows, ends.min(axis=0), matrix.height)
    most = np.bincount(rows, ends.max(axis=0), matrix.height)
    stated = np.array([bounds for _, *bounds in program.rows], float).reshape(-1, 2)
    row_lower = np.where(np.isfinite(stated[:, 0]), stated[:, 0], np.minimum(least, stated[:, 1]))
    row_upper = np.where(np.isfinite(stated[:, 1]), stated[:, 1], np.maximum(most, row_lower))
    return (
        matrix,
        integers(np.concatenate([program.lower, row_lower])),
        integers(np.concatenate([program.upper, row_upper])),
    )
