"""Algorithm 1 of Akin (2021): each hospital holds its best proposers, up to its capacity."""

from collections.abc import Sequence
from heapq import heappop, heappush, heapreplace

from floormatch.market import PreparedMarket
from floormatch.market.tree import nest
from floormatch.mechanisms.steps.nested_acceptance import NestedAcceptance
from floormatch.mechanisms.steps.proposals import Proposals


def acceptance_for(market: PreparedMarket) -> Proposals:
    """Stage 1's DA for a market whose rules don't cross. Under floors alone, Algorithm 1."""
    tree = None if market.constraints.floors_only else nest(market.constraints)
    return NestedAcceptance(market, tree) if tree else DeferredAcceptance(market)


class DeferredAcceptance(Proposals):
    """DA under capacities alone. It can be resumed with more doctors, or with fewer seats.

    Each method that moves doctors returns the hospitals that gained one, once for each gain.
    """

    def __init__(self, market: PreparedMarket, capacities: Sequence[int] | None = None) -> None:
        self.capacities = list(market.capacities if capacities is None else capacities)
        self._held: list[list[int]] = [[] for _ in self.capacities]
        """For each hospital, a heap of its doctors' negated keys: the worst is on top."""
        self._threshold = [market.vacancy_key(h) if q else 0 for h, q in enumerate(self.capacities)]
        super().__init__(market, [self._threshold] * len(market.delegates))

    def count(self, hospital: int) -> int:
        """The number of doctors whom the hospital holds."""
        return len(self._held[hospital])

    def _doctor_of(self, hospital: int, key: int) -> int:
        """The inverse of `Market.hospital_key`."""
        size, ranking = len(self.matching), self._market.rankings[hospital]
        key %= 2 * size  # without any handicap
        return ranking[key] if ranking and key < size else self._market.priority[key - size]

    def _hold(self, doctor: int, hospital: int, key: int) -> int | None:
        held, rejected = self._held[hospital], None
        if len(held) < self.capacities[hospital]:
            heappush(held, -key)
            self._gains.append(hospital)
        else:
            rejected = self._doctor_of(hospital, -heapreplace(held, -key))
        if len(held) == self.capacities[hospital]:
            self._threshold[hospital] = -held[0]
        return rejected

    def _let_worst_go(self, hospital: int) -> int:
        """The hospital's worst doctor, who is now rejected, as is anyone whom it likes less."""
        held = self._held[hospital]
        doctor = self._doctor_of(hospital, -held[0])
        self._threshold[hospital] = -heappop(held)
        if len(held) == self.capacities[hospital]:
            self._threshold[hospital] = -held[0] if held else 0
        self.matching[doctor] = None
        return doctor

    def lower_capacity(self, hospital: int, capacity: int) -> list[int]:
        """Lower the capacity, to no less than one below the hospital's count."""
        self.capacities[hospital], held = capacity, self._held[hospital]
        if len(held) > capacity:
            return self.admit([self._let_worst_go(hospital)])
        if len(held) == capacity:
            self._threshold[hospital] = -held[0] if held else 0
        return []

    def make_final(self, hospital: int) -> None:
        """Let no later doctor displace those whom the hospital holds."""
        seats_left = self.capacities[hospital] - self.count(hospital)
        self._held[hospital].clear()
        self.lower_capacity(hospital, seats_left)
