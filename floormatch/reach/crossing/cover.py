"""Overlapping floors and `any_of` when everyone is acceptable: a set multicover problem.

A *cover* is feasible head counts that are nowhere below the present ones. Finding the smallest is
NP-hard, so it is an integer program. The rules must count all doctors, and `CoverNeed` takes
only floors.
"""

from collections.abc import Sequence

from floormatch.errors import InfeasibleError
from floormatch.market import Constraints
from floormatch.market.derived import derived
from floormatch.market.tally import Tally
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.program import Program

Counts = tuple[int, ...]
"""How many doctors each hospital has."""

_MOST_HOSPITALS_REMEMBERED, _MOST_COVERS_REMEMBERED = 64, 20_000


def smallest_cover(constraints: Constraints, counts: Sequence[int], doctors: int) -> Counts | None:
    """The cover of these counts that has the fewest doctors; None if there is no cover.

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
def _covers_found(constraints: Constraints) -> dict[tuple[Counts, int], Counts | None]:
    """The answers so far. A search for lies asks the same small questions again and again."""
    return {}


def _solve(constraints: Constraints, counts: Counts, doctors: int) -> Counts | None:
    """`smallest_cover`, by a program with a variable for the doctors added to each hospital."""
    tally = Tally(constraints, counts)
    if tally.met:
        return counts
    program = Program()
    added: list[Change] = []
    for hospital, capacity in enumerate(constraints.capacities):
        # So many would meet every floor over the hospital by themselves.
        useful = max(map(tally.lack, constraints.containing[hospital]), default=0)
        if most := min(useful, capacity - counts[hospital], doctors):
            added.append(Change(hospital, program.variable(most, cost=1)))
    require_feasible(program, tally, added, doctors)
    values = program.solve()
    if values is None:
        return None
    cover = list(counts)
    for change in added:
        cover[change.hospital] += values[change.variable]
    return tuple(cover)


class CoverNeed:
    """`Need` from an integer program. Raises InfeasibleError if no head counts meet the floors.

    A doctor lowers the need exactly if some smallest cover adds one at her hospital. One smallest
    cover is kept, and it answers most questions without the solver.
    """

    def __init__(self, constraints: Constraints, doctors: int) -> None:
        self._constraints, self._doctors = constraints, doctors
        self._now = Tally(constraints)
        self._value: int | None = None
        """The need; None while the kept cover isn't known to be a smallest one."""
        self._useless: list[set[int]] = []
        """For each hospital shown not to lower the need, the short floors that it counts for."""
        self._adopt(self._smallest_cover(self._now.counts))

    @property
    def value(self) -> int:
        if self._value is None:
            self._adopt(self._smallest_cover(self._now.counts))
        assert self._value is not None
        return self._value

    def has_room(self, seat: int) -> bool:
        return self._now.has_room(seat)

    def lowered_by(self, seat: int) -> bool:
        if not self.has_room(seat) or not self.value:  # `value` makes the kept cover a smallest one
            return False
        if self._cover_adds_to(seat):
            return True
        # Were this hospital in a smallest cover, its doctor could go instead to any with room that
        # counts for the same short floors. So if such a one is useless, this one is too.
        helped = set(filter(self._now.lack, self._constraints.containing[seat]))
        if not helped or any(helped <= floors for floors in self._useless):
            return False
        if self._swap_into_cover(seat, helped):
            return True
        counts = self._now.counts.copy()
        counts[seat] += 1
        cover = self._smallest_cover(counts)
        if sum(cover) > sum(self._cover.counts):
            self._useless.append(helped)
            return False
        self._adopt(cover)
        return True

    def fill(self, seat: int) -> None:
        if not self._cover_adds_to(seat):
            # It is still a cover, but there may now be a smaller one, or new ones of its size.
            self._cover.change(seat, +1)
            self._value = None
            self._useless.clear()
        elif self._value is not None:
            self._value -= 1
        self._now.change(seat, +1)

    def _smallest_cover(self, counts: Sequence[int]) -> Counts:
        cover = smallest_cover(self._constraints, counts, self._doctors)
        if cover is None:
            raise InfeasibleError
        return cover

    def _adopt(self, cover: Counts) -> None:
        self._cover = Tally(self._constraints, cover)
        self._value = sum(cover) - sum(self._now.counts)

    def _cover_adds_to(self, hospital: int) -> bool:
        return self._cover.counts[hospital] > self._now.counts[hospital]

    def _swap_into_cover(self, hospital: int, helped: set[int]) -> bool:
        """Move one of the cover's doctors here from within these floors, if it stays a cover."""
        for index in helped:
            for other in self._constraints.rules[index].hospitals:
                if self._cover_adds_to(other) and self._cover.met_after(other, hospital):
                    self._cover.change(other, -1)
                    self._cover.change(hospital, +1)
                    return True
        return False
