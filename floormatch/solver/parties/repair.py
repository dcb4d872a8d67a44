"""Mending a point that breaks a few rows, by local search.

Each step takes the row that broke last, and moves one of its columns by 1 in the direction that
helps it: the column that does least harm to the other rows (min-conflicts). So a doctor who joins a
full hospital pushes another out, who then takes a place elsewhere (an ejection chain). Two things
keep that from going round in circles. A column that has just moved is left alone (tabu search), and
a row counts for more each time it is taken (constraint weighting).

Nothing here is random or timed, so the same point is always mended in the same way.
"""

from typing import Literal

import numpy as np

from floormatch import clock
from floormatch.solver.matrix import Integers, Matrix, Reals

Failure = Literal["impossible", "given up"]
"""`impossible` is proved: some row is broken even with each of its columns at its best bound."""

_TABU_STEPS, _TABU_HARM = 6, 1e6
_MOST_CANDIDATES = 400
"""Of a longer row, only so many columns are weighed at each step."""
_STEPS_BETWEEN_LOOKS = 200


class Repair:
    """The local search over one matrix, which must have no arcs."""

    def __init__(self, matrix: Matrix) -> None:
        self.heeds_clock = True
        self._width = matrix.width
        rows, columns, weights = matrix.side
        self._row_starts = np.searchsorted(rows, np.arange(matrix.height + 1))
        self._columns, self._weights_by_row = columns, weights
        by_column = np.argsort(columns, kind="stable")
        self._column_starts = np.searchsorted(columns[by_column], np.arange(matrix.width + 1))
        self._totals, self._weights = rows[by_column] + matrix.width, weights[by_column]
        """For each entry, column by column: where its row's total is in a point, and its weight."""

    def row(self, total: int) -> tuple[Integers, Integers]:
        """The columns and the weights of the row whose total is at this place in a point."""
        entries = slice(*self._row_starts[total - self._width : total - self._width + 2])
        return self._columns[entries], self._weights_by_row[entries]

    def column(self, column: int) -> tuple[Integers, Integers]:
        """The places in a point of the totals to which the column adds, and its weights there."""
        entries = slice(*self._column_starts[column : column + 2])
        return self._totals[entries], self._weights[entries]

    def mended(
        self, start: Integers, lower: Integers, upper: Integers, patience: int, cost: Reals | None
    ) -> Integers | Failure:
        """A point within the bounds, if the search reaches one. `start` is left as it is.

        The search ends once `patience` steps in a row have brought it no nearer. Between moves that
        are equally harmful the `cost` decides, which must lie between 0 and 1.
        """
        point = start.copy()
        for column in _outside(point[: self._width], lower, upper):
            within = min(max(point[column], lower[column]), upper[column])
            self.move(point, column, within - point[column])
        outside = _outside(point, lower, upper)
        distances = _distance(point[outside], lower[outside], upper[outside])
        broken = dict(zip(outside, distances.tolist(), strict=True))
        breach = least_breach = sum(broken.values())
        importance = np.ones(len(point))
        moved_at = np.full(self._width, -_TABU_STEPS)
        step = last_progress = 0
        while broken:
            if step - last_progress >= patience:
                return "given up"
            step += 1
            if self.heeds_clock and step % _STEPS_BETWEEN_LOOKS == 0:
                clock.check()
            total = next(reversed(broken))
            columns, moves = self._helpful_moves(total, point, lower, upper, step)
            if not columns.size:
                return "impossible"
            harm = self._harm(columns, moves, point, lower, upper, importance)
            harm += _TABU_HARM * (step - moved_at[columns] < _TABU_STEPS)
            harm += _scatter(columns, step) / 1000
            if cost is not None:
                harm += moves * cost[columns] / 4
            best = harm.argmin()
            importance[total] += 1
            moved_at[columns[best]] = step
            changed = self.move(point, columns[best], moves[best])
            breach += _note(
                broken, changed, _distance(point[changed], lower[changed], upper[changed])
            )
            if breach < least_breach:
                least_breach, last_progress = breach, step
        return point

    def move(self, point: Integers, column: int, by: int) -> Integers:
        """Add to the column's value in the point; return the places of the totals that change."""
        totals, weights = self.column(column)
        point[column] += by
        point[totals] += by * weights
        return totals

    def _helpful_moves(
        self, total: int, point: Integers, lower: Integers, upper: Integers, step: int
    ) -> tuple[Integers, Integers]:
        """Columns that can move so as to help the broken row, and for each +1 or -1."""
        columns, weights = self.row(total)
        moves = np.sign(weights if point[total] < lower[total] else -weights)
        after = point[columns] + moves
        allowed = np.flatnonzero((lower[columns] <= after) & (after <= upper[columns]))
        if len(allowed) > _MOST_CANDIDATES:
            stride = len(allowed) // _MOST_CANDIDATES + 1
            allowed = allowed[step % stride :: stride]
        return columns[allowed], moves[allowed]

    def _harm(
        self,
        columns: Integers,
        moves: Integers,
        point: Integers,
        lower: Integers,
        upper: Integers,
        importance: Reals,
    ) -> Reals:
        """For each move, how much further it takes the rows from their bounds, by importance."""
        starts = self._column_starts[columns]
        sizes = self._column_starts[columns + 1] - starts
        # All these columns' entries in one array, in which each column's begin at its offset.
        offsets = sizes.cumsum() - sizes
        entries = np.arange(offsets[-1] + sizes[-1]) + (starts - offsets).repeat(sizes)
        totals = self._totals[entries]
        least, most, before = lower[totals], upper[totals], point[totals]
        after = before + self._weights[entries] * moves.repeat(sizes)
        further = _distance(after, least, most) - _distance(before, least, most)
        harm: Reals = np.add.reduceat(further * importance[totals], offsets)
        return harm


def _note(broken: dict[int, int], totals: Integers, distances: Integers) -> int:
    """Note how far these totals now are outside their bounds; return by how much the sum rose."""
    rise = 0
    for total, distance in zip(totals.tolist(), distances.tolist(), strict=True):
        rise += distance - broken.get(total, 0)
        if distance:
            broken[total] = distance
        else:
            broken.pop(total, None)
    return rise


def _outside(values: Integers, lower: Integers, upper: Integers) -> list[int]:
    """The places of the values that break their bounds."""
    size = len(values)
    places: list[int] = np.flatnonzero((values < lower[:size]) | (values > upper[:size])).tolist()
    return places


def _distance(values: Integers, lower: Integers, upper: Integers) -> Integers:
    """How far each value is outside its bounds."""
    distance: Integers = np.maximum(np.maximum(lower - values, values - upper), 0)
    return distance


def _scatter(columns: Integers, step: int) -> Reals:
    """For each column, a figure from 0 to 1 that looks random, by multiplicative hashing."""
    return (columns + 1) * (2 * step + 1) * 40_503 % 65_521 / 65_521
