"""Head counts held against the floors and ceilings."""

from collections.abc import Iterable, Sequence

from floormatch.market import Constraints, Market, Matching


class Tally:
    """Each rule's count, kept up to date as doctors come and go. It doesn't police capacities.

    Every floor is taken to hold, so decide what is closed first. Where a `doctor` is left out,
    one of no type is meant.
    """

    def __init__(self, constraints: Constraints, counts: Sequence[int] = ()) -> None:
        self.constraints = constraints
        self.counts = list(counts) or [0] * len(constraints.capacities)
        self.totals = [
            0 if rule.type else sum(map(self.counts.__getitem__, rule.hospitals))
            for rule in constraints.rules
        ]
        self._short: list[set[int]] = [set() for _ in range(constraints.entries + 1)]
        self.exceeded: set[int] = set()
        """The rules whose ceiling is broken."""
        self._add(range(len(self.totals)), 0)

    @classmethod
    def of(cls, market: Market, matching: Matching) -> "Tally":
        constraints = market.constraints
        tally = cls(constraints, market.head_counts(matching))
        for one in constraints.counted_types:
            for doctor in one.doctors:
                if (hospital := matching[doctor]) is not None:
                    over = constraints.containing[hospital]
                    tally._add((i for i in over if constraints.rules[i].type is one), +1)
        return tally

    def _add(self, indexes: Iterable[int], by: int) -> None:
        rules, totals = self.constraints.rules, self.totals
        for index in indexes:
            rule = rules[index]
            total = totals[index] = totals[index] + by
            if total < rule.floor:
                self._short[rule.entry].add(index)
            else:
                self._short[rule.entry].discard(index)
            if rule.ceiling is not None:
                (self.exceeded.add if total > rule.ceiling else self.exceeded.discard)(index)

    def change(self, hospital: int | None, by: int, doctor: int | None = None) -> None:
        if hospital is not None:
            self.counts[hospital] += by
            self._add(self.constraints.counting(hospital, doctor), by)

    def has_room(self, hospital: int) -> bool:
        """Whether the hospital has a free seat, whatever the ceilings say."""
        return self.counts[hospital] < self.constraints.capacities[hospital]

    def lack(self, index: int) -> int:
        return max(0, self.constraints.rules[index].floor - self.totals[index])

    def full(self, index: int) -> bool:
        ceiling = self.constraints.rules[index].ceiling
        return ceiling is not None and self.totals[index] >= ceiling

    @property
    def met(self) -> bool:
        return not self._short[0] and not self.exceeded and self._any_of_met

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

    def met_after(self, source: int | None, target: int | None, doctor: int | None = None) -> bool:
        """Whether the rules are met once the doctor has gone from `source` to `target`."""
        self.change(source, -1, doctor)
        self.change(target, +1, doctor)
        met = self.met
        self.change(target, -1, doctor)
        self.change(source, +1, doctor)
        return met
