"""Deferred acceptance where ceilings or typed rules cross. docs/theory.md states the step."""

from collections import defaultdict
from heapq import heappop, heappush

from floormatch import clock
from floormatch.market import PreparedMarket
from floormatch.mechanisms.steps.proposals import Proposals
from floormatch.reach.crossing.posting import PostingReserve


class CrossingAcceptance(Proposals):
    """DA that asks the reserve, at each step, whether the rules stay within reach.

    If they don't, the doctor who stands lowest among those whose rejection would help is rejected.
    Doctors in one *cell* count for the same rules, so only the lowest of each need be tried.
    """

    _thresholds_can_rise = True

    def __init__(self, market: PreparedMarket, reserve: PostingReserve) -> None:
        self._threshold = [
            market.vacancy_key(h) if q else 0 for h, q in enumerate(market.capacities)
        ]
        super().__init__(market, [self._threshold] * len(market.delegates))
        self._reserve = reserve
        self._held: list[defaultdict[int, list[tuple[int, int]]]]
        self._held = [defaultdict(list) for _ in market.hospitals]
        """At each hospital, for each cell, a heap of negated standings, each with its doctor."""
        self._free = list(market.capacities)

    def _hold(self, doctor: int, hospital: int, key: int) -> int | None:
        clock.check()
        reserve, standing = self._reserve, self._market.standing(hospital, doctor)
        own, rejected = reserve.cell(doctor, hospital), None
        if not (self._free[hospital] and reserve.hold(doctor, hospital)):
            for _, other, place, cell in self._below(standing, doctor, hospital):
                if cell == own or reserve.hold(doctor, hospital, instead_of=(other, place)):
                    _, rejected = heappop(self._held[place][cell])
                    self._seats_change(place, +1)
                    break
            else:
                return doctor
        heappush(self._held[hospital][own], (-standing, doctor))
        self._seats_change(hospital, -1)
        return rejected

    def _below(self, standing: int, doctor: int, hospital: int) -> list[tuple[int, int, int, int]]:
        """Those who stand below her and whose rejection might help, lowest first, one to a cell.

        Each is given as a negated standing, the doctor, her hospital and her cell.
        """
        if self._free[hospital]:
            cells = self._reserve.worth_freeing(doctor, hospital)
        else:
            cells = list(self._held[hospital])
        candidates = []
        for cell in cells:
            place = cell % len(self._free)
            heap = self._held[place].get(cell)
            if heap and -heap[0][0] > standing:
                candidates.append((*heap[0], place, cell))
        return sorted(candidates)

    def _seats_change(self, hospital: int, by: int) -> None:
        """Count free seats gained or lost. A full hospital's threshold is its worst doctor."""
        self._free[hospital] += by
        threshold = self._market.vacancy_key(hospital)
        if not self._free[hospital]:
            _, worst = min(heap[0] for heap in self._held[hospital].values() if heap)
            threshold = self._market.hospital_key(hospital, worst)
        self._set_threshold(self._threshold, hospital, threshold)
