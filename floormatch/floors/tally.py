"""Head counts held against the floors."""

from collections.abc import Iterable, Sequence

from floormatch.market import Constraints


class Tally:
    """Each floor's count, kept up to date as doctors come and go. It doesn't police capacities."""

    def __init__(self, constraints: Constraints, counts: Sequence[int]) -> None:
        self.constraints = constraints
        self.counts = list(counts)
        self.totals = [sum(map(counts.__getitem__, f.hospitals)) for f in constraints.floors]
        self._short: list[set[int]] = [set() for _ in range(constraints.entries + 1)]
        for index, floor in enumerate(constraints.floors):
            if self.totals[index] < floor.minimum:
                self._short[floor.entry].add(index)

    def change(self, hospital: int | None, by: int) -> None:
        if hospital is None:
            return
        self.counts[hospital] += by
        for index in self.constraints.containing[hospital]:
            floor = self.constraints.floors[index]
            self.totals[index] += by
            if self.totals[index] < floor.minimum:
                self._short[floor.entry].add(index)
            else:
                self._short[floor.entry].discard(index)

    def has_room(self, hospital: int) -> bool:
        return self.counts[hospital] < self.constraints.capacities[hospital]

    def lack(self, index: int) -> int:
        return max(0, self.constraints.floors[index].minimum - self.totals[index])

    @property
    def met(self) -> bool:
        return not self._short[0] and self._any_of_met

    @property
    def _any_of_met(self) -> bool:
        return len(self._short) == 1 or not all(self._short[1:])

    def entry_met(self, entry: int) -> bool:
        return not self._short[entry]

    def unmet(self) -> list[int]:
        """The floors that stand in the way; those of `any_of` only if no entry is met."""
        return sorted(self._short[0] if self._any_of_met else set().union(*self._short))

    def mends(self) -> Iterable[set[int]]:
        """The alternative sets of floors, one of which must be lifted to meet the constraints."""
        if self._any_of_met:
            return [self._short[0].copy()]
        return [self._short[0] | short for short in self._short[1:]]

    def met_after(self, source: int | None, target: int | None) -> bool:
        """Whether the floors are met once one doctor has gone from `source` to `target`."""
        self.change(source, -1)
        self.change(target, +1)
        met = self.met
        self.change(target, -1)
        self.change(source, +1)
        return met
