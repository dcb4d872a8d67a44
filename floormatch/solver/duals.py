"""Lower bounds on a cost from a linear program's duals, and reduced-cost fixing.

Take any duals, and restate the cost as reduced costs on a *point*: the columns and the rows' totals
(see `matrix.py`). Putting each coordinate at its cheaper bound gives a lower bound on the cost
(weak duality). A point's *excess* over that is the sum of |reduced cost| x distance from the
cheaper bound. So in a point whose excess is at most E, no coordinate is further from its cheaper
bound than E / |reduced cost|. All this is worked out here in integers, and holds for any duals,
whatever the solver's tolerance.
"""

from dataclasses import dataclass
from operator import mul

import numpy as np

from floormatch.solver.matrix import Integers, Matrix, Reals, integers

UNIT = 55_440
"""Duals are rounded to so many parts of 1. Every number up to 12 divides it."""
_LARGEST_DUAL = 2**40
"""In parts of `UNIT`. Clipping keeps the reduced costs within 64 bits, and any duals are valid."""
_LARGEST_DUAL_OF_AN_AIM = 2**54
"""The same, for a bound that has to be tight: an aim of points can have costs of nine digits."""
_LARGEST_PRODUCT = 2**59
"""Of a dual and a weight in its row."""


@dataclass(frozen=True)
class DualBound:
    """No point costs less than `value`, by these reduced costs. Both are in parts of `UNIT`."""

    value: int
    reduced: Integers

    @classmethod
    def of(
        cls,
        matrix: Matrix,
        cost: Integers,
        duals: Reals,
        lower: Integers,
        upper: Integers,
        *,
        is_aim: bool = True,
    ) -> "DualBound":
        """The bound that these duals give, once they are rounded."""
        largest = np.full(matrix.height, _LARGEST_DUAL_OF_AN_AIM if is_aim else _LARGEST_DUAL)
        rows, _, weights = matrix.side.at(np.abs(matrix.side.weights) > 1)
        np.minimum.at(largest, rows, _LARGEST_PRODUCT // np.abs(weights))
        parts = integers(np.rint(duals * UNIT).clip(-largest, largest))
        reduced = matrix.reduced_costs(cost * UNIT, parts)
        cheaper = np.where(reduced > 0, lower, upper)
        used = (reduced != 0) & (cheaper != 0)
        # Python's integers can't overflow.
        return cls(sum(map(mul, reduced[used].tolist(), cheaper[used].tolist())), reduced)

    @property
    def least(self) -> int:
        """The least whole cost that the bound allows."""
        return -(-self.value // UNIT)

    def excess(self, cost: int) -> int:
        """How far this cost is above the bound, in parts of `UNIT`."""
        return cost * UNIT - self.value

    def narrowed(self, lower: Integers, upper: Integers, excess: int) -> tuple[Integers, Integers]:
        """Lower and upper bounds that hold for every point with no more than this excess."""
        reduced = self.reduced
        distance = np.minimum(upper - lower, min(excess, 2**62) // np.maximum(1, np.abs(reduced)))
        return (
            np.where(reduced < 0, upper - distance, lower),
            np.where(reduced > 0, lower + distance, upper),
        )
