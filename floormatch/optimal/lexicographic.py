"""The optima of one aim after another, with no aim weighed against the next.

Any duals give a bound, and say how far each column can stray from it at a given cost. That is
worked out here in integers, so it holds whatever the solver's tolerance. In a network the bound is
met: it proves the optimum, and narrows the columns' bounds to exactly the optimal flows.
Otherwise the aim also becomes a row, and the optimum rests on HiGHS's branch and bound.
"""

from dataclasses import dataclass
from operator import mul

import numpy as np

from floormatch import clock
from floormatch.errors import InfeasibleError
from floormatch.optimal.network import Network
from floormatch.solver.matrix import Integers, Matrix, Reals, integers

_UNIT = 55_440
"""Duals are counted in this many parts, which makes the common fractions whole."""
_LARGEST_DUAL = 2**40
_STALLS_FROM = 10_000
"""Free columns among which the simplex method can wander long, if most of them cost the same."""
_PREFERENCE_PROVED_UP_TO = 5_000
"""Free columns. Among more, proving a tie-break can take several times as long as all the aims."""


class TooWideError(Exception):
    """See `Optima.widest_search`."""


@dataclass(frozen=True)
class _Bound:
    """No point costs less than `value`. Both fields are in parts of `_UNIT`."""

    value: int
    reduced: Integers


class Optima:
    """The matchings that are best by each aim so far. `point` is one of them."""

    def __init__(self, network: Network, guide: Integers, start: Integers | None = None) -> None:
        """`guide` is a cost that seldom ties, and `start` an arc out of each node, or -1.

        They speed the solver, and decide nothing.
        """
        self._guide, self._arcs, self._nodes = guide, len(network.tails), network.nodes
        arcs, sides = np.arange(self._arcs), network.side_rows
        side = [(i, *term) for i, row in enumerate(sides, network.nodes) for term in row[0]]
        entries = [
            np.stack([integers(network.tails), arcs, np.ones_like(arcs)]),
            np.stack([integers(network.heads), arcs, -np.ones_like(arcs)]),
            integers([entry for entry in side if entry[2]]).reshape(-1, 3).T,
        ]
        self.width, doctors = len(network.upper), len(network.options)
        self._matrix = Matrix(self.width, network.nodes + len(sides), np.hstack(entries), start)
        supply = [-doctors] + [1] * doctors + [0] * (network.nodes - doctors - 1)
        self.lower = integers([*network.lower, *supply, *(least for _, least, _ in sides)])
        self.upper = integers([*network.upper, *supply, *(most for _, _, most in sides)])
        self.point = integers([])
        self._aims_in_rows: list[Integers] = []
        self.widest_search = self.width
        """The most free columns to give to branch and bound. More raise TooWideError."""

    def minimise(self, aim: Integers) -> None:
        """Keep the best by these costs of 0 or more. Raises InfeasibleError if there are none."""
        clock.check()
        bound = self._bound(aim, np.zeros(self._matrix.height))
        if not self.point.size or (self._free() >= _STALLS_FROM and not self._proves(bound, aim)):
            weight = min(100 * int(self._guide.max(initial=1)), 10**6)
            duals = self.improve(weight * aim + self._guide, exactly=False)
            if not self._proves(bound, aim):
                bound = self._bound(aim, np.rint(duals / weight))
        if self._excess(bound, aim):
            bound = self._bound(aim, self.improve(aim))
        excess = self._excess(bound, aim)
        self.lower, self.upper = self._within(bound, excess)
        if excess:
            self._aims_in_rows.append(aim)
            self._matrix = self._matrix.with_row(aim)
            self.point = self._matrix.point(self.point[: self.width])
            self.lower = np.append(self.lower, 0)
            self.upper = np.append(self.upper, self.point[-1])

    def settle_side_rows(self, preference: Integers) -> None:
        """Leave a plain network: take the `preference`'s optimum, and fix what side rows count."""
        self.improve(preference, exactly=self._free() <= _PREFERENCE_PROVED_UP_TO)
        point, lower, upper = self.point, self.lower, self.upper
        switches = slice(self._arcs, self.width)
        lower[switches] = upper[switches] = point[switches]
        aims, self._aims_in_rows = self._aims_in_rows, []
        rows, columns, _ = self._matrix.entries
        live = (rows >= self._nodes) & (rows < self._matrix.height - len(aims))
        live &= lower[columns] < upper[columns]
        rows, columns = rows[live], columns[live]
        alone, rows = np.bincount(rows)[rows] == 1, rows + self.width  # such a row is a bound
        np.maximum.at(lower, columns, point[columns] + alone * (lower[rows] - point[rows]))
        np.minimum.at(upper, columns, point[columns] + alone * (upper[rows] - point[rows]))
        self._matrix = self._matrix.with_first_rows(self._nodes)
        end = self.width + self._nodes
        self.point, self.lower, self.upper = point[:end], lower[:end], upper[:end]
        for aim in aims:
            self.minimise(aim)
        if not self.is_network:
            raise ArithmeticError("HiGHS returned duals that fail in integers")

    @property
    def is_network(self) -> bool:
        """Whether the bounds on the arcs are all that sets the optima apart."""
        return self._matrix.height == self._nodes

    def _free(self, *bounds: Integers) -> int:
        lower, upper = bounds or (self.lower, self.upper)
        return int(np.count_nonzero(lower[: self.width] < upper[: self.width]))

    def _bound(self, cost: Integers, duals: Reals) -> _Bound:
        parts = integers(np.rint(duals * _UNIT).clip(-_LARGEST_DUAL, _LARGEST_DUAL))
        reduced = self._matrix.reduced(cost * _UNIT, parts)
        cheapest = np.where(reduced > 0, self.lower, self.upper)
        used = (reduced != 0) & (cheapest != 0)
        return _Bound(sum(map(mul, reduced[used].tolist(), cheapest[used].tolist())), reduced)

    def _excess(self, bound: _Bound, cost: Integers) -> int:
        return int(cost @ self.point[: self.width]) * _UNIT - bound.value

    def _proves(self, bound: _Bound, cost: Integers) -> bool:
        return bool(self.point.size) and self._excess(bound, cost) < _UNIT

    def _within(self, bound: _Bound, excess: int) -> tuple[Integers, Integers]:
        """The narrower bounds of the points that cost no more than this above the bound."""
        reduced, lower, upper = bound.reduced, self.lower, self.upper
        reach = np.minimum(upper - lower, min(excess, 2**62) // np.maximum(1, np.abs(reduced)))
        return (
            np.where(reduced < 0, upper - reach, lower),
            np.where(reduced > 0, lower + reach, upper),
        )

    def _offer(self, values: Integers, cost: Integers) -> bool:
        """Whether these columns are feasible. They become `point` unless it costs less."""
        point = self._matrix.point(values)
        holds = bool(np.all((self.lower <= point) & (point <= self.upper)))
        if holds and (not self.point.size or cost @ values <= cost @ self.point[: self.width]):
            self.point = point
        return holds

    def improve(self, cost: Integers, *, exactly: bool = True) -> Reals:
        """Move `point` to the cost's optimum, or else near it. Returns the relaxation's duals."""
        if not self._free():
            relaxed = self.lower[: self.width].astype(float), np.zeros(self._matrix.height)
        else:
            relaxed = self._matrix.relaxed(cost, self.lower, self.upper) or self._nothing()
        self._offer(integers(np.rint(relaxed[0])), cost)
        bound = self._bound(cost, relaxed[1])
        # The optimum is seldom far above the bound, and few columns are free that near it.
        excess = -bound.value % _UNIT
        while not self._proves(bound, cost):
            lower, upper = self._within(bound, excess)
            if self.point.size and exactly:
                widest = self._within(bound, reach := self._excess(bound, cost))
                if 2 * self._free(lower, upper) > self._free(*widest):  # too little to be saved
                    (lower, upper), excess = widest, reach
            if self._free(lower, upper) > self.widest_search:
                raise TooWideError
            values = self._matrix.whole(cost, lower, upper, self.point)
            if values is not None and not self._offer(values, cost):
                raise ArithmeticError("HiGHS returned a solution that fails in integers")
            if np.array_equal(lower, self.lower) and np.array_equal(upper, self.upper):
                if values is None:
                    self._nothing()
                break
            wider = 4 * excess + _UNIT
            if self.point.size:
                better = self._excess(bound, cost) - _UNIT
                if better <= excess or (values is not None and not exactly):
                    break
                wider = min(better, wider) if values is None else better
            excess = wider
        return relaxed[1]

    def _nothing(self) -> tuple[Reals, Reals]:
        if self.point.size:
            raise ArithmeticError("HiGHS found no solution to a program that has one")
        raise InfeasibleError
