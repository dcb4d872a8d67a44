"""Lexicographic optimisation over the solutions of a `PartyProgram`.

As in `optimal/lexicographic.py`, each aim narrows the bounds by its reduced costs. The difference
is in finding a whole optimum. These programs are seldom flows, yet their linear optimum is nearly
always within a few units of the whole one. So the work goes into closing that gap: by cuts from
below, and by rounding from above. Branch and bound gets only what is then left.
"""

from typing import NoReturn

import numpy as np

from floormatch import clock
from floormatch.errors import InfeasibleError, OutOfTimeError
from floormatch.solver.branch_and_bound import Progress
from floormatch.solver.duals import DualBound
from floormatch.solver.matrix import Integers, Reals, integers, lies_within
from floormatch.solver.parties.program import PartyProgram
from floormatch.solver.parties.relaxation import Linear
from floormatch.solver.parties.solutions import Solutions

_ROUNDS_OF_CUTS = 12
_LEAST_RISE = 0.01
"""Cuts that raise the linear optimum by less have only moved it among equals."""
_LARGEST_GUIDED_COST = 10**7


class PartyOptima(Solutions):
    """The solutions that are best by each aim so far."""

    def __init__(self, program: PartyProgram, guide: Integers) -> None:
        """`guide` is a cost that seldom ties, and roughly agrees with the aims. It adds speed."""
        super().__init__(program)
        self._guide = guide
        self.preference = guide / max(1, guide.max(initial=0))
        self._aim = np.zeros(self.width, np.int64)
        self.least = 0
        """No solution costs less than this by the last aim, even if its search was cut short."""

    def minimise(self, aim: Integers) -> None:
        """Keep only the best by these costs of 0 or more. Raises InfeasibleError."""
        self._aim, self.least = aim, 0
        # Duals of 0 cost nothing to try, and often show that the point at hand is best already.
        bound = self._bound_by(np.zeros(self.matrix.height))
        clock.check()
        if not self.at_hand:
            self._offer(self.find_nearby(self.program.first_come()))
        if not self._is_best():
            bound = self._approach()
        if not self._is_best():
            self._search(bound)
        cost = self.least = self._cost_of(self.point)
        self.narrow(bound, cost)
        if bound.excess(cost):  # the bounds still allow worse points too
            used = np.flatnonzero(aim)
            self.add_rows([(list(zip(used.tolist(), aim[used].tolist(), strict=True)), 0, cost)])

    def _cost_of(self, point: Integers) -> int:
        return int(self._aim @ point[: self.width])

    def _is_best(self) -> bool:
        return self.at_hand and self._cost_of(self.point) <= self.least

    def _bound_by(self, duals: Reals) -> DualBound:
        """The bound on the aim that these duals give. It may raise `least`."""
        bound = self.bound(self._aim, duals)
        self.least = max(self.least, bound.least)
        return bound

    def _approach(self) -> DualBound:
        """The linear bound on the aim, with `point` brought near it.

        An aim of 0s and 1s is highly degenerate, so it is perturbed with a little of the guide.
        That also keeps `point` good for the aims to come.
        """
        room = _LARGEST_GUIDED_COST // int(self._aim.max(initial=1))
        weight = max(1, min(20 * int(self._guide.max(initial=1)), room))
        guided = weight * self._aim + self._guide
        linear = self._linear(guided)
        self._offer(self.find_nearby(integers(np.rint(linear.values))))
        linear = self._after_cuts(guided, linear)
        bound = self._bound_by(self._linear(self._aim).duals)
        if not self._is_best():
            self._offer(self.rounded(linear.values, guided))
        if not self._is_best() and self.leaves_undecided(linear.values):
            on_guided = self.bound(guided, linear.duals)
            self._cheapest_up_to(guided, on_guided, on_guided.least, Progress())
        return bound

    def _after_cuts(self, cost: Integers, linear: Linear) -> Linear:
        """The linear optimum after rounds of cuts, for as long as they raise it."""
        for _ in range(_ROUNDS_OF_CUTS):
            if not self.add_rows(self.program.cuts(linear.values.tolist())):
                break
            before, linear = linear, self._linear(cost)
            if cost @ linear.values < cost @ before.values + _LEAST_RISE:
                break
        return linear

    def _linear(self, cost: Integers) -> Linear:
        return self.relaxed_optimum(cost) or self._fail()

    def _search(self, bound: DualBound) -> None:
        """Move `point` to the optimum by branch and bound: at the bound's cost, and then at any."""
        self._search_up_to(bound, self.least)
        if not self.at_hand:
            self._search_up_to(bound, self._cost_of(self.upper))
        elif not self._is_best():
            self._search_up_to(bound, self._cost_of(self.point) - 1)
        if not self.at_hand:
            self._fail()

    def _search_up_to(self, bound: DualBound, most: int) -> None:
        """Find the optimum if it costs no more than this, and raise `least` in any case."""
        progress = Progress()
        try:
            found = self._cheapest_up_to(self._aim, bound, most, progress)
            progress.least = most + 1 if found is None else self._cost_of(found)
        finally:
            if progress.least is not None:  # what was left out of the search costs more than `most`
                self.least = max(self.least, min(progress.least, most + 1))

    def _cheapest_up_to(
        self, cost: Integers, bound: DualBound, most: int, progress: Progress
    ) -> Integers | None:
        """The cheapest solution within bounds that all of this cost or less meet. It is offered."""
        lower, upper = bound.narrowed(self.lower, self.upper, max(0, bound.excess(most)))
        try:
            found = self.cheapest(cost, lower, upper, progress)
        except OutOfTimeError:
            if (values := progress.values) is not None:
                self._offer(self.last_minute(values))
            raise
        self._offer(found)
        return found

    def _offer(self, point: Integers | None) -> None:
        """Make this `point`, if it is a solution and better than the one at hand."""
        if point is None or not lies_within(point, self.lower, self.upper):
            return
        if not self.at_hand or self._standing(point) < self._standing(self.point):
            self.point = point

    def _standing(self, point: Integers) -> tuple[int, int]:
        return self._cost_of(point), int(self._guide @ point[: self.width])

    def _fail(self) -> NoReturn:
        """Raise what it means that HiGHS found no solution."""
        if self.at_hand:
            raise ArithmeticError("HiGHS found no solution to a program that has one")
        raise InfeasibleError
