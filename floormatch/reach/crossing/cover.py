"""Overlapping floors and `any_of` when everyone is acceptable: a covering problem."""

from collections.abc import Sequence

from floormatch.errors import InfeasibleError
from floormatch.market import Constraints
from floormatch.market.derived import derived
from floormatch.market.tally import Tally
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.program import Program

_MOST_HOSPITALS_REMEMBERED, _MOST_COVERS_REMEMBERED = 64, 20_000


def cheapest_cover(
    constraints: Constraints, counts: Sequence[int], doctors: int
) -> tuple[int, ...] | None:
    """Feasible head counts, none below `counts`, with the fewest doctors; None if impossible.

    The answer is exact only if it has no more than `doctors`.
    """
    question, answers = (tuple(counts), doctors), _covers_found(constraints)
    if question in answers:
        return answers[question]
    cover = _solve(constraints, *question)
    if len(counts) <= _MOST_HOSPITALS_REMEMBERED and len(answers) < _MOST_COVERS_REMEMBERED:
        answers[question] = cover
    return cover


@derived
def _covers_found(
    constraints: Constraints,
) -> dict[tuple[tuple[int, ...], int], tuple[int, ...] | None]:
    """The answers so far. A search for lies asks the same small questions again and again."""
    return {}


def _solve(
    constraints: Constraints, counts: tuple[int, ...], doctors: int
) -> tuple[int, ...] | None:
    tally, program, added = Tally(constraints, counts), Program(), {}
    if tally.met:
        return counts
    for hospital, capacity in enumerate(constraints.capacities):
        useful = max(map(tally.lack, constraints.containing[hospital]), default=0)
        if most := min(useful, capacity - counts[hospital], doctors):
            added[hospital] = program.variable(most, cost=1)
    require_feasible(program, tally, [Change(h, v) for h, v in added.items()], doctors)
    values = program.solve()
    if values is None:
        return None
    return tuple(n + values[added[h]] if h in added else n for h, n in enumerate(counts))


class CoverNeed:
    """`Need` from an integer program. It keeps the last optimal plan, which answers most asks."""

    def __init__(self, constraints: Constraints, doctors: int) -> None:
        self._constraints, self._doctors = constraints, doctors
        size = len(constraints.capacities)
        self._now = Tally(constraints, [0] * size)
        self._useless: list[set[int]] = []
        """For hospitals proved not to lower the need, the floors that they count for."""
        self._adopt(self._cover(self._now.counts))

    def _cover(self, counts: Sequence[int]) -> tuple[int, ...]:
        plan = cheapest_cover(self._constraints, counts, self._doctors)
        if plan is None:
            raise InfeasibleError
        return plan

    def _adopt(self, plan: tuple[int, ...]) -> None:
        self._plan = Tally(self._constraints, plan)
        self._value: int | None = sum(plan) - sum(self._now.counts)

    @property
    def value(self) -> int:
        if self._value is None:
            self._adopt(self._cover(self._now.counts))
        assert self._value is not None
        return self._value

    def has_room(self, seat: int) -> bool:
        return self._now.has_room(seat)

    def _planned(self, hospital: int) -> bool:
        return self._plan.counts[hospital] > self._now.counts[hospital]

    def lowered_by(self, seat: int) -> bool:
        if not self.has_room(seat) or not self.value:
            return False
        if self._planned(seat):
            return True
        helped = set(filter(self._now.lack, self._constraints.containing[seat]))
        if not helped or any(helped <= floors for floors in self._useless):
            return False
        if self._swap_into_plan(seat, helped):
            return True
        counts = self._now.counts.copy()
        counts[seat] += 1
        plan = self._cover(counts)
        if sum(plan) > sum(self._plan.counts):
            self._useless.append(helped)
            return False
        self._adopt(plan)
        return True

    def _swap_into_plan(self, hospital: int, helped: set[int]) -> bool:
        for index in helped:
            for other in self._constraints.rules[index].hospitals:
                if self._planned(other) and self._plan.met_after(other, hospital):
                    self._plan.change(other, -1)
                    self._plan.change(hospital, +1)
                    return True
        return False

    def fill(self, seat: int) -> None:
        if not self._planned(seat):
            self._plan.change(seat, +1)
            self._value = None
            self._useless.clear()
        elif self._value is not None:
            self._value -= 1
        self._now.change(seat, +1)
