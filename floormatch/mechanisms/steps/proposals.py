"""The doctors' side of deferred acceptance: who proposes where next (McVitie and Wilson 1971)."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from functools import partial
from heapq import heappop, heappush
from itertools import filterfalse

from floormatch.market import PreparedMarket
from floormatch.market.first_above import FirstAbove


class Proposals(ABC):
    """Doctor-proposing DA that can be resumed with more doctors. Subclasses say whom to hold."""

    def __init__(self, market: PreparedMarket, bars: list[list[int]]) -> None:
        self._market = market
        self.matching: list[int | None] = [None] * len(market.doctors)
        self._bars = bars
        """For each group: a hospital refuses at once those whose key is not below its bar."""
        self._untried: list[Iterator[int]] = list(map(iter, market.preferences))
        if market.has_bars:
            self._untried = [
                filterfalse(partial(market.barred, doctor), listed)
                for doctor, listed in enumerate(self._untried)
            ]
        self._tail: dict[int, tuple[int, int]] = {}
        """Past her list: the next hospital of the file, and the next of her suitors, to try."""
        self._indexes: dict[int, FirstAbove] = {}
        self._gains: list[int] = []

    @abstractmethod
    def _hold(self, doctor: int, hospital: int, key: int) -> int | None:
        """Hold her, and return whom that rejects, perhaps herself; or add her seat to `_gains`."""

    def _set_bar(self, bars: list[int], hospital: int, bar: int) -> None:
        rose, bars[hospital] = bar > bars[hospital], bar
        if rose and (index := self._indexes.get(id(bars))):
            index.raised(hospital)

    def admit(self, doctors: Iterable[int]) -> list[int]:
        """Let these doctors propose, and those whom they displace, until nobody is rejected.

        Returns the seats that took a doctor and rejected nobody, once for each such gain.
        """
        market, matching, untried = self._market, self.matching, self._untried
        ranks, position, size = market.listed_rank, market.position, len(matching)
        bars, group, hold = self._bars, market.group, self._hold
        self._gains = []
        proposers = list(doctors)[::-1]
        # Past their lists, doctors go last, in sweeps by priority. Otherwise each one displaced
        # from an early hospital would push another out of every later one.
        past_list: list[tuple[int, int]] = []
        sweep = reached = 0
        while proposers or past_list:
            if proposers:
                doctor = proposers.pop()
                bar, unlisted_key = bars[group[doctor]], size + position[doctor]
                for hospital in untried[doctor]:
                    key = ranks[hospital].get(doctor, unlisted_key)
                    if key < bar[hospital]:
                        break
                else:
                    if market.doctors_accept_unlisted:
                        late = position[doctor] < reached
                        heappush(past_list, (sweep + late, position[doctor]))
                    continue
            else:
                sweep, reached = heappop(past_list)
                doctor = market.priority[reached]
                hospital = self._next_unlisted(doctor)
                if hospital == len(ranks):
                    continue
                key = market.hospital_key(hospital, doctor)
            matching[doctor] = hospital
            if (rejected := hold(doctor, hospital, key)) is not None:
                matching[rejected] = None
                proposers.append(rejected)
        return self._gains

    def _next_unlisted(self, doctor: int) -> int:
        """The next hospital of the file, not on her list, whose bar she passes; else H."""
        market = self._market
        bars, listed = self._bars[market.group[doctor]], market.preferences[doctor]
        if len(listed) == len(bars):
            return len(bars)
        if not (index := self._indexes.get(id(bars))):
            index = self._indexes[id(bars)] = FirstAbove(bars)
        suitors, key = market.suitors[doctor], len(self.matching) + market.position[doctor]
        start, tried = self._tail.get(doctor, (0, 0))
        while True:
            first = index.find(key, start)
            while tried < len(suitors) and (suitor := suitors[tried]) <= first:
                if market.listed_rank[suitor][doctor] < bars[suitor]:
                    first = suitor
                tried += 1
            start = min(first + 1, len(bars))
            if first == len(bars) or not (first in listed or market.barred(doctor, first)):
                self._tail[doctor] = start, tried
                return first
