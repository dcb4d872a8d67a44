"""The feasible set as rows over cells, for the doctors whom a reserve adds to those held."""

import numpy as np
from numpy.typing import NDArray

from floormatch.market.tally import Tally
from floormatch.reach.crossing.plan import Plan
from floormatch.solver.feasible_set import Bound, feasible_set

Vector = NDArray[np.float64]
"""Floats, for HiGHS. Those that hold whole numbers are small enough for exact sums and products."""


class CellRows:
    """The system A y >= b, where y counts the doctors whom the reserve adds to each cell.

    There is a row for each floor, and then a negated row for each ceiling and capacity. A is
    constant, and b follows the doctors who are held. No switch is a variable: each entry of
    `any_of` is an *alternative* with a b of its own, and every hospital is taken to be open.
    """

    def __init__(self, held: Tally, plan: Plan) -> None:
        self._held = held
        self._feasible = feasible = feasible_set(held.constraints)
        bounds = feasible.bounds
        with_floor = [index for index, bound in enumerate(bounds) if bound.floor]
        with_ceiling = [index for index, bound in enumerate(bounds) if bound.ceiling is not None]
        self._bound_of_row = np.array(with_floor + with_ceiling, dtype=int)

        self.sign = np.array([1.0] * len(with_floor) + [-1.0] * len(with_ceiling))
        """For each row, the coefficient of the cells that it counts."""
        cells_of = self._cells_of_bounds(plan)
        self.cells = [cells_of[index] for index in with_floor + with_ceiling]
        """For each row, the cells that it counts."""
        floored = {cell for index in with_floor for cell in cells_of[index]}
        self.useful = [cell for cell in sorted(floored) if plan.willing[cell]]
        """The cells that count for a floor and that someone can go to. No other needs a doctor."""

        doctors = len(plan.class_of)
        ceilings = [-bounds[index].ceiling_among(doctors + 1) for index in with_ceiling]
        self._with_nobody_held = [
            np.array([self._floor(bounds[i], entry, doctors) for i in with_floor] + ceilings, float)
            for entry in feasible.entries or [None]
        ]

    def right_sides(self) -> list[Vector]:
        """The b of each alternative, given the doctors who are held now."""
        totals = np.array(self._feasible.totals(self._held), dtype=float)
        present = self.sign * totals[self._bound_of_row]
        return [side - present for side in self._with_nobody_held]

    def _cells_of_bounds(self, plan: Plan) -> list[list[int]]:
        """For each bound of the feasible set, the cells that it counts."""
        cells_of: list[list[int]] = [[] for _ in self._feasible.bounds]
        for profile, delegate in enumerate(plan.delegates):
            for hospital in range(plan.hospitals):
                for index in self._feasible.counting(hospital, delegate):
                    cells_of[index].append(plan.cell(profile, hospital))
        return cells_of

    def _floor(self, bound: Bound, chosen: int | None, doctors: int) -> int:
        """The bound's floor when the switch of this entry of `any_of` is on."""
        hangs_on_an_entry = bound.switch is not None and bound.switch in self._feasible.entries
        return 0 if hangs_on_an_entry and bound.switch != chosen else bound.floor_among(doctors)
