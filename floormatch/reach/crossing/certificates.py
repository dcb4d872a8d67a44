"""Farkas certificates that a reserve can't meet the rules, kept to answer later questions.

The reserve must add y doctors to the cells, with A y >= b (see `CellRows`). A certificate gives
each row a weight w >= 0, and so each cell a *worth*, w A. Every solution has w A y >= w b. A
reserved doctor brings at most the worth of her worthiest cell, or 0 if she stays out. So there is
no solution if the *margin*, w b less all that the reserve can bring, is above 0.

That holds for any weights, and is worked out here in whole numbers, so it doesn't rest on the
solver that suggests them. Only b and the reserve change from one question to the next, and the
margins follow them.

A *class* is interchangeable doctors, and a *cell* is a profile at a hospital. An *alternative* is
an entry of `any_of`, each with a b of its own; without `any_of` there is one. A ceiling's row is
negated, by its `sign` and in b, so that every row is a lower bound.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from floormatch.reach.crossing.cell_rows import CellRows, Vector
from floormatch.reach.crossing.plan import Plan

_MOST_KEPT = 128
_LARGEST_DENOMINATOR = 4096
_LARGEST_WEIGHT = 1 << 16
"""It keeps every margin a whole number that a float holds exactly."""


class Certificates:
    """The latest certificates, and their margins for what is held and reserved now."""

    def __init__(self, rows: CellRows, plan: Plan) -> None:
        self._rows = rows
        self._cells = len(plan.willing)
        self._rows_and_cells = _pairs(rows.cells)
        self._classes_and_cells = _pairs(plan.cells_of)
        self.reserved = np.array([sum(posts.values()) for posts in plan.posts], dtype=float)
        """How many of each class the reserve holds."""

        # Each of these has a line for each certificate, the newest first.
        self._weights: NDArray[Any] = np.zeros((0, len(rows.sign)))
        self._worth: NDArray[Any] = np.zeros((0, self._cells))
        self._brings: NDArray[Any] = np.zeros((0, len(self.reserved)))
        """The most that one doctor of each class can bring."""

        self._margins: NDArray[Any] = np.zeros((len(rows.right_sides()), 0))
        """By alternative, and then by certificate."""

    def count_reserved(self, class_: int, by: int) -> None:
        """Note that the reserve holds so many more of this class."""
        self.reserved[class_] += by
        if self._margins.size:
            self._margins -= by * self._brings[:, class_]

    def count_held(self, cell: int, by: int) -> None:
        """Note that so many more are held in this cell. The caller tells `CellRows` the same."""
        if self._margins.size:
            self._margins -= by * self._worth[:, cell]

    def refuted(self) -> list[bool]:
        """For each alternative, whether some certificate shows that it is out of reach now."""
        return [bool((margins > 0).any()) for margins in self._margins]

    def worth_freeing(self, among: Sequence[int]) -> list[int]:
        """Those of these cells in which one held doctor fewer leaves an alternative unrefuted.

        Only the certificates that refute it now are consulted, so this may return too many.
        """
        cells = np.array(among, dtype=int)
        hopeful = np.zeros(len(cells), dtype=bool)
        for margins in self._margins:
            refuting = np.flatnonzero(margins > 0)
            margins_after = margins[refuting, None] + self._worth[np.ix_(refuting, cells)]
            hopeful |= (margins_after <= 0).all(axis=0)
        return list(cells[hopeful].tolist())

    def learn(self, ray: Vector, right_side: Vector) -> bool:
        """Whether the solver's dual ray, made whole, refutes this b. If so, it is kept.

        The ray's first figures are for the rows of `CellRows`, and only those are used.
        """
        weights = _in_whole_numbers(np.abs(ray[: len(right_side)]))
        rows, cells = self._rows_and_cells
        worth = np.bincount(cells, (weights * self._rows.sign)[rows], self._cells)
        classes, cells = self._classes_and_cells
        brings = np.zeros(len(self.reserved))
        np.maximum.at(brings, classes, worth[cells])
        if weights @ right_side <= brings @ self.reserved:
            return False
        self._weights = _with_first(weights, self._weights)
        self._worth = _with_first(worth, self._worth)
        self._brings = _with_first(brings, self._brings)
        required = np.array(self._rows.right_sides()) @ self._weights.T
        self._margins = required - self._brings @ self.reserved
        return True


def _with_first(line: NDArray[Any], older: NDArray[Any]) -> NDArray[Any]:
    """The new line, and then as many of the older lines as are kept."""
    return np.vstack((line, older[: _MOST_KEPT - 1]))


def _pairs(members: Iterable[Iterable[int]]) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
    """Each pair (i, a member of the i-th collection), as two parallel arrays."""
    pairs = [(owner, member) for owner, own in enumerate(members) for member in own]
    owners, listed = np.array(pairs, dtype=int).reshape(-1, 2).T
    return owners, listed


def _in_whole_numbers(ray: Vector) -> Vector:
    """The ray scaled by the common denominator of its figures; rounded, if that is too large."""
    shares = np.round(ray / (ray.max(initial=0) or 1), 9)
    denominators = (
        Fraction(share).limit_denominator(_LARGEST_DENOMINATOR).denominator
        for share in set(shares.tolist())
    )
    return np.array(np.rint(shares * min(lcm(*denominators), _LARGEST_WEIGHT)))
