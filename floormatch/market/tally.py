"""Head counts held against the floors and ceilings."""

from collections.abc import Iterable, Sequence

from floormatch.market import Constraints, Market, Matching


class Tally:
    """Each rule's count, kept up to date as doctors come and go. It doesn't police capacities.

    A rule is named by its index in `constraints.rules`. Every floor is taken to hold, so decide
    what is closed first. Where a `doctor` is left out, one of no type is meant, and the `counts`
    that a tally starts from are of such doctors.
    """

    def __init__(self, constraints: Constraints, counts: Sequence[int] = ()) -> None:
        self.constraints = constraints
        self.counts = list(counts) or [0] * len(constraints.capacities)
        """The doctors at each hospital."""
        self.totals = [
            0 if rule.type else sum(map(self.counts.__getitem__, rule.hospitals))
            for rule in constraints.rules
        ]
        """The doctors whom each rule counts."""
        self._short: list[set[int]] = [set() for _ in range(constraints.entries + 1)]
        """The rules that are below their floors, by `Rule.entry`: 0 for those that always hold."""
        self.exceeded: set[int] = set()
        """The rules whose ceiling is broken."""
        self._add(range(len(self.totals)), 0)  # fills those two in

    @classmethod
    def of(cls, market: Market, matching: Matching) -> "Tally":
        """The tally of a matching, in which each doctor counts for her types."""
        constraints = market.constraints
        tally = cls(constraints, market.head_counts(matching))
        for one in constraints.counted_types:
            for doctor in one.doctors:
                if (hospital := matching[doctor]) is not None:
                    tally._add(constraints.over(hospital, one), +1)
        return tally

    def _add(self, indexes: Iterable[int], by: int) -> None:
        """Add to these rules' totals, and note whether each is short or exceeded."""
        rules, totals = self.constraints.rules, self.totals
        for index in indexes:
            rule = rules[index]
            total = totals[index] + by
            totals[index] = total
            if total < rule.floor:
                self._short[rule.entry].add(index)
            else:
                self._short[rule.entry].discard(index)
            if rule.ceiling is not None:
                if total > rule.ceiling:
                    self.exceeded.add(index)
                else:
                    self.exceeded.discard(index)

    def change(self, hospital: int | None, by: int, doctor: int | None = None) -> None:
        """Count `by` more doctors like this one at the hospital. The unassigned count nowhere."""
        if hospital is not None:
            self.counts[hospital] += by
            self._add(self.constraints.counting(hospital, doctor), by)

    def has_room(self, hospital: int) -> bool:
        """Whether the hospital has a free seat, whatever the ceilings say."""
        return self.counts[hospital] < self.constraints.capacities[hospital]

    def lack(self, index: int) -> int:
        """The number of doctors by which the rule is below its floor."""
        return max(0, self.constraints.rules[index].floor - self.totals[index])

    def full(self, index: int) -> bool:
        """Whether the rule has a ceiling, and is at it or above."""
        ceiling = self.constraints.rules[index].ceiling
        return ceiling is not None and self.totals[index] >= ceiling

    @property
    def met(self) -> bool:
        """Whether every rule that must always hold does, and some entry of `any_of` if any."""
        return not self._short[0] and not self.exceeded and self.any_of_met

    @property
    def any_of_met(self) -> bool:
        """Whether there is no `any_of`, or it has an entry with no floor short."""
        return not self.constraints.entries or not all(self._short[1:])

    def entry_met(self, entry: int) -> bool:
        """Whether the floors of this entry of `any_of` are met; 0 is those outside `any_of`."""
        return not self._short[entry]

    def unmet(self) -> list[int]:
        """The floors that stand in the way; those of `any_of` only if no entry is met."""
        if self.any_of_met:
            return sorted(self._short[0])
        return sorted(set().union(*self._short))

    def mends(self) -> Iterable[set[int]]:
        """Sets of unmet floors: the floors hold once all those of any one set are met."""
        if self.any_of_met:
            return [self._short[0].copy()]
        return [self._short[0] | short for short in self._short[1:]]

    def met_after(self, source: int | None, target: int | None, doctor: int | None = None) -> bool:
        """Whether the rules would be met if the doctor went from `source` to `target`."""
        self.change(source, -1, doctor)
        self.change(target, +1, doctor)
        met = self.met
        self.change(target, -1, doctor)
        self.change(source, +1, doctor)
        return met
