"""The matrix of a large flow problem with side rows, as arrays.

A *point* is a value for each column followed by the total of each row. Bounds have the same shape,
so a program is just `lower <= point <= upper`. A column is *free* while its two bounds differ.
`simplex.py` and `branch_and_bound.py` have HiGHS solve such programs.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from floormatch.solver.program import Terms

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]
Mask = NDArray[np.bool_]

Number = TypeVar("Number", np.int64, np.float64)


def integers(values: Any) -> Integers:
    """The values as a new array of 64-bit integers."""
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
        """These entries, followed by those."""
        return Entries(*(np.concatenate(pair) for pair in zip(self, more, strict=True)))


@dataclass(frozen=True, eq=False)
class Matrix:
    """A network's incidence matrix, with further rows and columns. All its weights are integers.

    The first rows are the nodes, and the first columns are the arcs. An arc has 1 in the row of its
    tail and -1 in that of its head, so a node's total is its outflow less its inflow.
    """

    width: int
    height: int
    tails: Integers
    heads: Integers
    side: Entries
    """The entries of the further rows, row by row."""

    def with_row(self, weights: Integers) -> "Matrix":
        """The matrix with one more row, which has these weights."""
        columns = np.flatnonzero(weights)
        row = Entries(np.full_like(columns, self.height), columns, weights[columns])
        return replace(self, height=self.height + 1, side=self.side.joined(row))

    def with_rows(self, rows: Sequence[Terms]) -> "Matrix":
        """The matrix with a further row for each of these linear expressions."""
        terms = integers([term for row in rows for term in row]).reshape(-1, 2)
        numbers = np.arange(self.height, self.height + len(rows))
        more = Entries(numbers.repeat([len(row) for row in rows]), terms[:, 0], terms[:, 1])
        return replace(self, height=self.height + len(rows), side=self.side.joined(more))

    def with_first_rows(self, height: int) -> "Matrix":
        """The matrix without its rows from `height` on. It keeps the nodes' rows."""
        return replace(self, height=height, side=self.side.at(self.side.rows < height))

    def entries(self, columns: Mask) -> Entries:
        """The entries in these columns: those of tails, then of heads, then of further rows."""
        arcs = np.flatnonzero(columns[: len(self.tails)])
        leaving = Entries(self.tails[arcs], arcs, np.ones_like(arcs))
        entering = Entries(self.heads[arcs], arcs, -np.ones_like(arcs))
        return leaving.joined(entering).joined(self.side.at(columns[self.side.columns]))

    def totals(self, values: Integers) -> Integers:
        """The totals that the columns' values give the rows."""
        rows, columns, weights = self.entries(values != 0)
        totals = np.zeros(self.height, np.int64)
        np.add.at(totals, rows, weights * values[columns])
        return totals

    def point(self, values: Integers) -> Integers:
        """The columns' values, followed by the totals that they give the rows."""
        return np.concatenate([values, self.totals(values)])

    def reduced_costs(self, cost: Integers, duals: NDArray[Number]) -> NDArray[Number]:
        """The cost restated on whole points: `cost - duals @ A` for the columns, then the duals.

        Whatever the duals are, `reduced_costs @ point(x)` equals `cost @ x`.
        """
        reduced = np.concatenate([cost, duals], dtype=duals.dtype)
        if duals.any():
            of_arcs = reduced[: len(self.tails)]
            of_arcs -= duals[self.tails]
            of_arcs += duals[self.heads]
            np.subtract.at(reduced, self.side.columns, self.side.weights * duals[self.side.rows])
        return reduced

    def free(self, lower: Integers, upper: Integers) -> Mask:
        """The columns to which these bounds leave more than one value."""
        return lower[: self.width] < upper[: self.width]
