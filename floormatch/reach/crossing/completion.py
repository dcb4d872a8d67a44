"""Head counts that complete a partial matching, whatever the shape of the rules.

The program is `CellRows`, with no more doctors of each profile than the reserve holds. That is a
relaxation, since it forgets who can go where. So its "no" is final, and its counts are only a
proposal. When they can't be staffed, the cells at fault are declared *scarce*, and the program
gains a transportation problem that says who can go to those (row and column generation). Few cells
are ever scarce, so it stays small.

One linear program is kept, so that HiGHS starts each question from its last basis.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from floormatch.market.tally import Tally
from floormatch.reach.crossing.cell_rows import CellRows, Vector
from floormatch.reach.crossing.certificates import Certificates
from floormatch.reach.crossing.plan import Plan
from floormatch.solver.highs import new_highs, run

Row = dict[int, float]
"""A coefficient for each of some columns. Every row has a lower bound, and no upper one."""

_TOLERANCE = 1e-6
"""A value this near a whole number counts as that number."""


class Completions:
    """The program for the doctors who are `held` and reserved at the time of each question.

    Its first columns count the doctors added to each useful cell. The others count those sent to
    each scarce cell from each *source*: the classes that can go to the same scarce cells.
    """

    def __init__(self, held: Tally, plan: Plan) -> None:
        self._plan = plan
        self._rows = CellRows(held, plan)
        self.certificates = Certificates(self._rows, plan)
        self._column_of = {cell: column for column, cell in enumerate(self._rows.useful)}
        self._scarce: frozenset[int] = frozenset()
        self._highs: Any = None
        """The linear program; None if it is yet to be built."""
        self._source_of = np.zeros(0, dtype=int)
        """For each class, its source in that program."""
        self._most = 0.0
        """Every column's upper bound in it: the reserve, with the doctor who was asked about."""
        self.searched = False
        """Whether some "no" took branch and bound, and so left no certificate."""

    def add_scarce(self, cells: Iterable[int]) -> None:
        """From now on, count who can go to these cells."""
        self._scarce |= self._column_of.keys() & cells
        self._highs = None

    def solve(self) -> dict[int, int] | None:
        """How many doctors to add to each cell, and few in all; None if no counts will do."""
        for alternative, right_side in enumerate(self._rows.right_sides()):
            if (right_side <= 0).all():
                return {}
            if not self._column_of or self.certificates.refuted()[alternative]:
                continue
            values = self._solve_alternative(right_side)
            if values is not None:
                counts = zip(self._rows.useful, np.rint(values).astype(int).tolist(), strict=True)
                return {cell: count for cell, count in counts if count}
        return None

    def rules_out(self, profile: int, hospital: int | None) -> bool:
        """True only if no completion has a reserved doctor of this profile at the hospital.

        With None for the hospital: only if no completion leaves such a doctor over.
        """
        spared, needed = None, None
        if hospital is None:
            spared = profile
        else:
            needed = self._column_of.get(self._plan.cell(profile, hospital))
            if needed is None:  # the program has nothing to say of that cell
                return False
        for right_side in self._rows.right_sides():
            self._state(right_side, spared)
            if self._branch_and_bound(needed) is not None:
                return False
        return True

    # Stating the program.

    def _state(self, right_side: Vector, spared: int | None = None) -> None:
        """Set the rows' bounds for a question. One doctor of the `spared` profile is held back."""
        reserved, plan = self.certificates.reserved, self._plan
        if self._highs is None or reserved.sum() < self._most / 2:  # many classes may have gone
            self._build()
        of_profile = np.bincount(plan.profile_of, reserved, len(plan.delegates))
        if spared is not None:
            of_profile[spared] -= 1
        of_source = np.bincount(self._source_of, reserved)
        lower = np.concatenate((right_side, -of_profile, -of_source))
        upper = np.full(len(lower), np.inf)
        self._highs.changeRowsBounds(len(lower), np.arange(len(lower)), lower, upper)

    def _build(self) -> None:
        """Load the linear program for the present reserve and scarce cells. Every row is >= 0."""
        plan, reserved = self._plan, self.certificates.reserved
        sources: dict[frozenset[int], int] = {frozenset(): 0}
        self._source_of = np.zeros(len(reserved), dtype=int)
        for class_ in plan.classes_left():
            reached = plan.cells_of[class_] & self._scarce
            self._source_of[class_] = sources.setdefault(reached, len(sources))
        self._most = reserved.sum() + 1
        counts = len(self._column_of)
        width = counts + sum(map(len, sources))

        highs = self._highs = new_highs()
        highs.setOptionValue("presolve", "off")  # or there is no ray to make a certificate of
        highs.addVars(width, np.zeros(width), np.full(width, self._most))
        # Of equally small plans, take one that spares the rarer profiles: anyone may leave next.
        rarity = 1 - np.bincount(plan.profile_of, reserved) / self._most
        profile_of_column = np.array(self._rows.useful) // plan.hospitals
        highs.changeColsCost(counts, np.arange(counts), 1 + 0.01 * rarity[profile_of_column])
        _add_rows(highs, [*self._rule_rows(), *self._profile_rows(), *self._scarce_rows(sources)])

    def _rule_rows(self) -> list[Row]:
        """The A of `CellRows`, over the useful cells."""
        column_of = self._column_of
        return [
            {column_of[cell]: sign for cell in cells if cell in column_of}
            for cells, sign in zip(self._rows.cells, self._rows.sign, strict=True)
        ]

    def _profile_rows(self) -> list[Row]:
        """For each profile, minus the doctors who are added to its cells."""
        rows: list[Row] = [{} for _ in self._plan.delegates]
        for cell, column in self._column_of.items():
            rows[cell // self._plan.hospitals][column] = -1.0
        return rows

    def _scarce_rows(self, sources: Iterable[frozenset[int]]) -> list[Row]:
        """Minus what each source sends; then what each scarce cell receives, less its count."""
        sent: list[Row] = []
        received: dict[int, Row] = {cell: {} for cell in sorted(self._scarce)}
        column = len(self._column_of)
        for cells in sources:
            sent.append({})
            for cell in sorted(cells):
                sent[-1][column] = -1.0
                received[cell][column] = 1.0
                column += 1
        for cell, row in received.items():
            row[self._column_of[cell]] = -1.0
        return [*sent, *received.values()]

    # Solving it.

    def _solve_alternative(self, right_side: Vector) -> Vector | None:
        """Whole counts for this b, by the cheapest means that settles it; None if none exist."""
        self._state(right_side)
        values = self._relaxed()
        if values is None:
            _, has_ray, ray = self._highs.getDualRay()
            if has_ray and self.certificates.learn(ray, right_side):
                return None
        else:
            values = self._dive(values)
        if values is None:
            values = self._branch_and_bound()
        if values is None:
            self.searched = True
        return values

    def _counts(self, highs: Any) -> Vector | None:
        """The cells' counts after a run of this program; None if it is infeasible."""
        if run(highs) == "infeasible":
            return None
        return np.array(highs.getSolution().col_value[: len(self._column_of)])

    def _relaxed(self) -> Vector | None:
        """The counts of the linear optimum. None proves nothing: a warm start may end in doubt."""
        try:
            return self._counts(self._highs)
        except ArithmeticError:
            self._highs.clearSolver()
            return None

    def _dive(self, relaxed: Vector) -> Vector | None:
        """Whole counts, by a diving heuristic: round up the largest fraction, and solve again.

        It often spares branch and bound. None proves nothing.
        """
        values: Vector | None = relaxed
        raised = []
        while values is not None:
            fractions = (values + _TOLERANCE) % 1
            column = int(fractions.argmax())
            if fractions[column] <= 2 * _TOLERANCE:
                break
            raised.append(column)
            self._highs.changeColBounds(column, np.ceil(values[column]), self._most)
            values = self._relaxed()
        for column in raised:
            self._highs.changeColBounds(column, 0.0, self._most)
        return values

    def _branch_and_bound(self, needed: int | None = None) -> Vector | None:
        """Any whole counts, with at least 1 in the `needed` column; None if there are none.

        What the sources send needn't be whole: given whole counts, that is a flow problem.
        """
        highs, counts = new_highs(), len(self._column_of)
        highs.setOptionValue("mip_rel_gap", 1.0)  # any solution will do
        highs.passModel(self._highs.getLp())
        highs.changeColsIntegrality(counts, np.arange(counts), np.ones(counts, np.uint8))
        if needed is not None:
            highs.changeColBounds(needed, 1.0, max(1.0, self._most))
        return self._counts(highs)


def _add_rows(highs: Any, rows: Sequence[Row]) -> None:
    """Add these rows to a `highspy.Highs`, each with a lower bound of 0."""
    starts = np.cumsum([0, *map(len, rows)])
    highs.addRows(
        len(rows),
        np.zeros(len(rows)),
        np.full(len(rows), np.inf),
        starts[-1],
        starts[:-1],
        [column for row in rows for column in row],
        [coefficient for row in rows for coefficient in row.values()],
    )
