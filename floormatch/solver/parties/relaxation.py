"""The linear relaxation of a program whose bounds narrow and widen, and which gains rows.

HiGHS keeps the program and its basis between questions, and is told only what has changed.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from floormatch.solver.highs import run
from floormatch.solver.loading import loaded, row_bounds
from floormatch.solver.matrix import Integers, Mask, Matrix, Reals, lies_within

_DEVEX = 1
"""HiGHS's number for the pricing rule that needs no setting up from a given basis."""
_WORTH_RELOADING = 2_000
"""Columns. A larger program is loaded afresh once half of them are no longer free."""


class Linear(NamedTuple):
    """An optimum of the relaxation."""

    values: Reals
    duals: Reals


@dataclass
class _Held:
    """What HiGHS was last told. It has the `given` columns, and all the rows."""

    highs: Any
    given: Mask
    cost: Integers
    lower: Integers
    upper: Integers
    """The given columns' bounds, and then the bounds on their share of each row."""


class Relaxation:
    """One linear program in HiGHS, restated for each question."""

    def __init__(self) -> None:
        self._held: _Held | None = None

    def optimum(
        self, matrix: Matrix, cost: Integers, lower: Integers, upper: Integers
    ) -> Linear | None:
        """The linear optimum; None if there is no solution.

        The matrix may have gained rows since the last question.
        """
        free, held = matrix.free(lower, upper), self._held
        if not free.any():  # HiGHS solves no program without columns
            self._held, only = None, lower[: matrix.width]
            is_solution = lies_within(matrix.point(only), lower, upper)
            return Linear(only.astype(float), np.zeros(matrix.height)) if is_solution else None
        if held is None or _is_outgrown(held.given, free):
            held = self._held = _load(matrix, free, cost, lower, upper)
        else:
            _add_rows(held, matrix)
            _restate(held, matrix, cost, lower, upper)
        if run(held.highs) == "infeasible":
            return None
        solution = held.highs.getSolution()
        values = lower[: matrix.width].astype(float)
        values[held.given] = solution.col_value
        return Linear(values, np.array(solution.row_dual))

    def ray(self) -> Reals | None:
        """Duals that show why the last question had no solution (Farkas's lemma), if known."""
        if self._held is None:
            return None
        _, found, ray = self._held.highs.getDualRay()
        return np.array(ray) if found else None


def _is_outgrown(given: Mask, free: Mask) -> bool:
    """Whether a program with the `given` columns lacks a free one, or has far too many."""
    surplus = int(given.sum()) > max(_WORTH_RELOADING, 2 * int(free.sum()))
    return bool(surplus or (free & ~given).any())


def _load(matrix: Matrix, given: Mask, cost: Integers, lower: Integers, upper: Integers) -> _Held:
    highs = loaded(matrix, given, cost, lower, upper, whole=np.zeros_like(given))
    highs.setOptionValue("presolve", "off")  # it would leave no ray
    highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
    return _Held(highs, given, cost[given], *_bounds_as_held(matrix, given, lower, upper))


def _bounds_as_held(
    matrix: Matrix, given: Mask, lower: Integers, upper: Integers
) -> tuple[Integers, Integers]:
    row_lower, row_upper = row_bounds(matrix, given, lower, upper)
    return (
        np.concatenate([lower[: matrix.width][given], row_lower]),
        np.concatenate([upper[: matrix.width][given], row_upper]),
    )


def _add_rows(held: _Held, matrix: Matrix) -> None:
    """Give HiGHS the rows that it lacks. Their bounds are 0 until they are restated."""
    height = held.highs.getNumRow()
    if height == matrix.height:
        return
    side = matrix.side
    rows, columns, weights = side.at((side.rows >= height) & held.given[side.columns])
    starts = np.searchsorted(rows, np.arange(height, matrix.height)).astype(np.int32)
    as_numbered_there = (held.given.cumsum() - 1)[columns].astype(np.int32)
    zeros = np.zeros(len(starts))
    held.highs.addRows(
        len(starts), zeros, zeros, len(rows), starts, as_numbered_there, weights.astype(float)
    )
    held.lower = np.pad(held.lower, (0, len(starts)))
    held.upper = np.pad(held.upper, (0, len(starts)))


def _restate(held: _Held, matrix: Matrix, cost: Integers, lower: Integers, upper: Integers) -> None:
    """Tell HiGHS of each cost and bound that has changed."""
    highs, cost, width = held.highs, cost[held.given], len(held.cost)
    lower, upper = _bounds_as_held(matrix, held.given, lower, upper)
    repriced = np.flatnonzero(cost != held.cost).astype(np.int32)
    highs.changeColsCost(len(repriced), repriced, cost[repriced].astype(float))
    changed = np.flatnonzero((lower != held.lower) | (upper != held.upper)).astype(np.int32)
    columns = changed[changed < width]
    highs.changeColsBounds(
        len(columns), columns, lower[columns].astype(float), upper[columns].astype(float)
    )
    for total in changed[changed >= width].tolist():
        highs.changeRowBounds(total - width, lower[total], upper[total])
    held.cost, held.lower, held.upper = cost, lower, upper
