"""Head counts that complete a partial matching, whatever the shape of the rules.

One linear program is kept, so that HiGHS starts each question from its last basis. It counts who
can go where only for the cells in which doctors have proved `scarce`, and so stays small.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from floormatch.market.tally import Tally
from floormatch.reach.crossing.plan import Plan
from floormatch.reach.crossing.proofs import Proofs, Rows, Vector
from floormatch.solver.highs import new_highs, run


class Completions:
    def __init__(self, held: Tally, plan: Plan) -> None:
        self._plan, self._rows = plan, Rows(held, plan)
        self.proofs = Proofs(self._rows, plan)
        self._column = {cell: column for column, cell in enumerate(self._rows.useful)}
        self._scarce: frozenset[int] = frozenset()
        self._highs: Any = None
        self.searched = False
        """Whether some "no" took a search among whole numbers, and so left no proof."""

    def add_scarce(self, cells: Iterable[int]) -> None:
        self._scarce |= self._column.keys() & cells
        self._highs = None

    def _build(self) -> None:
        """Columns: the cells, then the doctors sent to scarce cells. Each row has a lower bound."""
        plan, rows, column = self._plan, self._rows, self._column
        reserved = self.proofs.reserved
        groups: dict[frozenset[int], int] = {frozenset(): 0}
        self._group = np.zeros(len(reserved), dtype=int)
        for kind in plan.kinds_left():
            self._group[kind] = groups.setdefault(plan.cells[kind] & self._scarce, len(groups))
        self._built_for = reserved.sum() + 1  # with the one who is being asked about
        matrix = [
            {column[cell]: sign for cell in cells if cell in column}
            for cells, sign in zip(rows.members, rows.sign, strict=True)
        ]
        of_types: list[dict[int, float]] = [{} for _ in plan.examples]
        for cell in column:
            of_types[cell // plan.size][column[cell]] = -1.0
        matrix += of_types
        arrivals: defaultdict[int, dict[int, float]] = defaultdict(dict)
        size = len(column)
        for cells in groups:
            matrix.append(dict.fromkeys(range(size, size + len(cells)), -1.0))
            for sent, cell in enumerate(sorted(cells), size):
                arrivals[cell][sent] = 1.0
            size += len(cells)
        matrix += (arrivals[cell] | {column[cell]: -1.0} for cell in sorted(self._scarce))

        highs = self._highs = new_highs()
        highs.setOptionValue("presolve", "off")  # or there is no ray to make a proof of
        highs.addVars(size, np.zeros(size), np.full(size, self._built_for))
        # Of equally good plans, take one that spares the rarer types: any doctor may leave next.
        rarity = 1 + 0.01 * (1 - np.bincount(plan.types, reserved) / self._built_for)
        costs = rarity[np.array(rows.useful) // plan.size]
        highs.changeColsCost(len(column), np.arange(len(column)), costs)
        starts = np.cumsum([0, *map(len, matrix)])
        highs.addRows(
            len(matrix),
            np.zeros(len(matrix)),
            np.full(len(matrix), np.inf),
            starts[-1],
            starts[:-1],
            [index for row in matrix for index in row],
            [value for row in matrix for value in row.values()],
        )

    def _ask(self, bounds: Vector, spare: int | None = None) -> None:
        """State the question. `spare` is a combination of types of which one must be left over."""
        reserved = self.proofs.reserved
        if self._highs is None or reserved.sum() < self._built_for / 2:
            self._build()
        of_types = np.bincount(self._plan.types, reserved, len(self._plan.examples))
        if spare is not None:
            of_types[spare] -= 1
        lower = np.concatenate((bounds, -of_types, -np.bincount(self._group, reserved)))
        self._highs.changeRowsBounds(len(lower), np.arange(len(lower)), lower, lower + np.inf)

    def solve(self) -> dict[int, int] | None:
        """Doctors to add to each cell, and few of them; None if no counts will do."""
        for entry, bounds in enumerate(self._rows.bounds()):
            if (bounds <= 0).all():
                return {}
            if not self._column or self.proofs.refuted()[entry]:
                continue
            self._ask(bounds)
            if (values := self._relaxed()) is None:
                _, found, ray = self._highs.getDualRay()
                if found and self.proofs.learn(ray, bounds):
                    continue
            if (values := self._rounded_up(values)) is None and (values := self._whole()) is None:
                self.searched = True
                continue
            counts = zip(self._rows.useful, np.rint(values).astype(int).tolist(), strict=True)
            return {cell: count for cell, count in counts if count}
        return None

    def rules_out(self, types: int, hospital: int | None) -> bool:
        """True only if no reserved doctor of these types can be at the hospital, or be spared."""
        needed = None if hospital is None else self._column.get(types * self._plan.size + hospital)
        if hospital is not None and needed is None:
            return False
        for bounds in self._rows.bounds():
            self._ask(bounds, types if hospital is None else None)
            if self._whole(needed) is not None:
                return False
        return True

    def _counts(self, highs: Any) -> Vector | None:
        if run(highs) != "optimal":
            return None
        return np.array(highs.getSolution().col_value[: len(self._column)])

    def _relaxed(self) -> Vector | None:
        """None proves nothing by itself: a warm start may end in numerical doubt."""
        try:
            return self._counts(self._highs)
        except ArithmeticError:
            self._highs.clearSolver()
            return None

    def _rounded_up(self, values: Vector | None) -> Vector | None:
        """Round up one count after another, and solve again. It often spares a search."""
        raised = []
        while values is not None and (parts := (values + 1e-6) % 1).max() > 2e-6:
            raised.append(column := int(parts.argmax()))
            self._highs.changeColBounds(column, np.ceil(values[column]), self._built_for)
            values = self._relaxed()
        for column in raised:
            self._highs.changeColBounds(column, 0.0, self._built_for)
        return values

    def _whole(self, needed: int | None = None) -> Vector | None:
        highs, size = new_highs(), len(self._column)
        highs.setOptionValue("mip_rel_gap", 1.0)  # any solution will do
        highs.passModel(self._highs.getLp())
        highs.changeColsIntegrality(size, np.arange(size), np.ones(size, np.uint8))
        if needed is not None:
            highs.changeColBounds(needed, 1.0, max(1.0, self._built_for))
        return self._counts(highs)
