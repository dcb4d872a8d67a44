"""Rules as rows over cells, and proofs that a reserve can't meet them.

A *cell* is a hospital together with one combination of types. The reserve is to add y doctors to
the cells, with A y >= b: a row for each floor, ceiling and capacity. A proof gives each row a
weight, and so each cell a worth. If the reserved doctors, each in her worthiest cell, bring less
than the weighted b, nothing completes the matching. Only b and the reserve change from one
question to the next, so a proof goes on refuting later questions.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from floormatch.market.tally import Tally
from floormatch.reach.crossing.plan import Plan

Vector = NDArray[np.float64]
"""Whole numbers all the same, small enough to be added and multiplied exactly."""

_MOST_PROOFS = 128
_LARGEST_WEIGHT = 1 << 16


class Rows:
    def __init__(self, held: Tally, plan: Plan) -> None:
        self._held, constraints, most = held, held.constraints, len(plan.kind) + 1
        rules = constraints.rules
        self._floors = [index for index, rule in enumerate(rules) if rule.floor]
        self._ceilings = [index for index, rule in enumerate(rules) if rule.ceiling is not None]
        limits = [*(rules[index].ceiling or 0 for index in self._ceilings), *constraints.capacities]
        floors = [rules[index] for index in self._floors]
        self._bases = [
            np.array(
                [min(rule.floor, most) * (rule.entry in (0, entry)) for rule in floors]
                + [-min(limit, most) for limit in limits],
                dtype=float,
            )
            for entry in range(1, constraints.entries + 1) or [0]
        ]
        self.sign = np.array([1.0] * len(floors) + [-1.0] * len(limits))

        floor_row = {index: row for row, index in enumerate(self._floors)}
        ceiling_row = {index: row for row, index in enumerate(self._ceilings, len(floors))}
        self.members: list[list[int]] = [[] for _ in self.sign]
        """The cells that each row counts."""
        for cell in range(len(plan.willing)):
            types, hospital = divmod(cell, plan.size)
            self.members[hospital - plan.size].append(cell)
            for index in constraints.counting(hospital, plan.examples[types]):
                for row_of in (floor_row, ceiling_row):
                    if index in row_of:
                        self.members[row_of[index]].append(cell)
        floored = {cell for cells in self.members[: len(floors)] for cell in cells}
        self.useful = [cell for cell in sorted(floored) if plan.willing[cell]]

    def bounds(self) -> list[Vector]:
        """The b of what is held now, for each entry of `any_of`."""
        totals = np.array(self._held.totals, dtype=float)
        present = np.concatenate((totals[self._floors], totals[self._ceilings], self._held.counts))
        return [base - self.sign * present for base in self._bases]


class Proofs:
    def __init__(self, rows: Rows, plan: Plan) -> None:
        self._rows, self._cells = rows, len(plan.willing)
        self._row_of, self._cell_of = _entries(rows.members)
        self._kind_of, self._option = _entries(plan.cells)
        self.reserved = np.array([sum(posts.values()) for posts in plan.posts], dtype=float)
        """How many of each kind the reserve holds."""
        self._weights: NDArray[Any] = np.zeros((0, len(rows.sign)))
        self._worth: NDArray[Any] = np.zeros((0, self._cells))
        self._best: NDArray[Any] = np.zeros((0, len(self.reserved)))
        self.margins: NDArray[Any] = np.zeros((len(rows.bounds()), 0))
        """By entry of `any_of` and proof: the weighted b, less what the reserve brings."""

    def count_reserved(self, kind: int, by: int) -> None:
        self.reserved[kind] += by
        if self.margins.size:
            self.margins -= by * self._best[:, kind]

    def count_held(self, cell: int, by: int) -> None:
        if self.margins.size:
            self.margins -= by * self._worth[:, cell]

    def refuted(self) -> list[bool]:
        """For each entry of `any_of`, whether some proof holds now."""
        return [bool((margins > 0).any()) for margins in self.margins]

    def worth_freeing(self, among: Sequence[int]) -> list[int]:
        """Those of these cells in which one held doctor fewer might leave no proof standing."""
        cells, hopeful = np.array(among, dtype=int), np.zeros(len(among), dtype=bool)
        for margins in self.margins:
            broken = np.flatnonzero(margins > 0)
            hopeful |= (self._worth[np.ix_(broken, cells)] + margins[broken, None] <= 0).all(axis=0)
        return list(cells[hopeful].tolist())

    def learn(self, ray: Vector, bounds: Vector) -> bool:
        """Keep the solver's weights, made whole, if they then refute these bounds."""
        weights = _whole(np.abs(ray[: len(bounds)]))
        signed = weights * self._rows.sign
        worth = np.bincount(self._cell_of, signed[self._row_of], self._cells)
        best = np.zeros(len(self.reserved))
        np.maximum.at(best, self._kind_of, worth[self._option])
        if weights @ bounds <= best @ self.reserved:
            return False
        self._weights, self._worth, self._best = (
            np.vstack((new, old[: _MOST_PROOFS - 1]))
            for new, old in ((weights, self._weights), (worth, self._worth), (best, self._best))
        )
        self.margins = np.array(self._rows.bounds()) @ self._weights.T - self._best @ self.reserved
        return True


def _entries(members: Iterable[Iterable[int]]) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
    """Each (owner, member) pair, as two arrays."""
    pairs = [(owner, member) for owner, own in enumerate(members) for member in own]
    owners, listed = np.array(pairs, dtype=int).reshape(-1, 2).T
    return owners, listed


def _whole(ray: Vector) -> Vector:
    """The ray scaled to whole numbers; rounded, if small ones won't do."""
    shares = np.round(ray / (ray.max(initial=0) or 1), 9)
    fractions = (Fraction(share).limit_denominator(4096) for share in set(shares.tolist()))
    scale = lcm(*(fraction.denominator for fraction in fractions))
    return np.array(np.rint(shares * min(scale, _LARGEST_WEIGHT)))
