"""The two-stage mechanism where ceilings or typed rules cross, and stability isn't guaranteed."""

from collections import defaultdict
from heapq import heappop, heappush

from floormatch import clock
from floormatch.market import Outcome, PreparedMarket
from floormatch.mechanisms.serial_dictatorship import choose_in_turn
from floormatch.mechanisms.steps.blocking_pairs import settle
from floormatch.mechanisms.steps.proposals import Proposals
from floormatch.mechanisms.steps.sweeps import sweep
from floormatch.reach.crossing.posting import PostingReserve


class CrossingAcceptance(Proposals):
    """DA that asks the reserve, at each step, whether the rules stay within reach."""

    def __init__(self, market: PreparedMarket, reserve: PostingReserve) -> None:
        self._bar = [market.vacancy_key(h) if q else 0 for h, q in enumerate(market.capacities)]
        super().__init__(market, [self._bar] * len(market.delegates))
        self._reserve = reserve
        self._held: list[defaultdict[int, list[tuple[int, int]]]]
        self._held = [defaultdict(list) for _ in market.hospitals]
        """At each hospital, for each cell, a heap with the lowest standing on top."""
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
        """Those who stand below her and whose rejection might help, lowest first, one to a cell."""
        size, cells = len(self._free), list(self._held[hospital])
        if self._free[hospital]:
            cells = self._reserve.worth_freeing(doctor, hospital)
        heaps = ((self._held[cell % size].get(cell), cell) for cell in cells)
        return sorted((*h[0], cell % size, cell) for h, cell in heaps if h and -h[0][0] > standing)

    def _seats_change(self, hospital: int, by: int) -> None:
        self._free[hospital] += by
        bar = self._market.vacancy_key(hospital)
        if not self._free[hospital]:
            _, worst = min(heap[0] for heap in self._held[hospital].values() if heap)
            bar = self._market.hospital_key(hospital, worst)
        self._set_bar(self._bar, hospital, bar)


def two_stage_where_rules_cross(market: PreparedMarket) -> Outcome:
    reserve = PostingReserve(market)
    da = CrossingAcceptance(market, reserve)

    def leaves_for_da(doctor: int) -> bool:
        if leaves := reserve.release(doctor):
            da.admit([doctor])
        return leaves

    reserved = sweep(market, leaves_for_da)
    matching = choose_in_turn(market, reserve, reserved, da.matching)
    return Outcome(settle(market, matching), second_stage=reserved)
