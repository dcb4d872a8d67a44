"""The doctors' side of deferred acceptance: who proposes where next (McVitie and Wilson 1971)."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from heapq import heappop, heappush
from itertools import filterfalse

from floormatch.market import PreparedMarket
from floormatch.market.first_above import FirstAbove, Lessened
from floormatch.market.parts import Parts
from floormatch.market.watched import open_entries, watched_lists


class Proposals(ABC):
    """Doctor-proposing DA that can be resumed with more doctors. Subclasses say whom to hold.

    Doctors propose one at a time, and a rejected doctor goes on at once. Each hospital shows a
    *threshold*: the key that a proposer must beat to be considered. Most refusals are thus settled
    by one comparison, and `_hold` hears only of the proposals that pass.
    """

    _thresholds_can_rise = False
    """If they can't, a hospital that refuses a doctor once would refuse her ever after."""

    def __init__(self, market: PreparedMarket, thresholds: list[list[int]]) -> None:
        self._market = market
        self.matching: list[int | None] = [None] * len(market.doctors)
        self._thresholds = thresholds
        """For each group: a hospital refuses at once those whose key is not below its threshold."""
        self._untried: list[Iterator[int]] = list(map(iter, market.preferences))
        """For each doctor, the rest of her list."""
        if market.has_bars:
            self._untried = [
                filterfalse(partial(market.barred, doctor), listed)
                for doctor, listed in enumerate(self._untried)
            ]
        self._tail: dict[int, tuple[int, int]] = {}
        """Past her list: the next hospital of the file, and the next of her suitors, to try."""
        self._indexes: defaultdict[int, dict[int, FirstAbove]] = defaultdict(dict)
        """By the `id`s of some thresholds and handicaps: an index of the next that one passes."""
        self._gains: list[int] = []
        self._watched_lists = watched_lists(market.lists.of_whole_hospitals.preferences.lists)
        """The lists that a search for lies is watching. An ordinary run has none."""
        self.waiting: list[int] = []
        """The watched doctors who have been admitted and have yet to propose."""
        if not self._thresholds_can_rise:
            for doctor in self._watched_lists:
                listed = market.preferences[doctor]
                self._untried[doctor] = open_entries(listed, partial(self._passes, doctor))

    def _passes(self, doctor: int, hospital: int) -> bool:
        """Whether the hospital would consider a proposal from the doctor now."""
        market = self._market
        threshold = self._thresholds[market.group[doctor]][hospital]
        key = market.hospital_key(hospital, doctor)
        return key < threshold and not market.barred(doctor, hospital)

    @abstractmethod
    def _hold(self, doctor: int, hospital: int, key: int) -> int | None:
        """Hold her, and return whom that rejects, perhaps herself; or add her seat to `_gains`."""

    def _set_threshold(self, thresholds: list[int], hospital: int, threshold: int) -> None:
        """Set a threshold that may have risen, in which case its index must be told."""
        rose, thresholds[hospital] = threshold > thresholds[hospital], threshold
        if rose:
            for index in self._indexes[id(thresholds)].values():
                index.raised(hospital)

    def admit(self, doctors: Sequence[int]) -> list[int]:
        """Let these doctors propose, and those whom they displace, until nobody is rejected.

        Returns the seats that took a doctor and rejected nobody, once for each such gain.
        """
        gains = self.admit_or_keep_waiting(doctors)
        if self.waiting:
            gains += self.admit_or_keep_waiting(())
        return gains

    def admit_or_keep_waiting(self, doctors: Sequence[int]) -> list[int]:
        """As `admit`, but watched doctors wait for a call that brings no doctors.

        DA's outcome doesn't depend on the order of the proposals. The later a doctor starts, the
        fewer hospitals hold her for a while, and the fewer of her lies need a run of their own.
        """
        if not doctors:
            doctors, self.waiting = self.waiting, []
        elif self._watched_lists:
            self.waiting += [doctor for doctor in doctors if doctor in self._watched_lists]
            doctors = [doctor for doctor in doctors if doctor not in self._watched_lists]
        return self._propose(doctors)

    def _propose(self, doctors: Sequence[int]) -> list[int]:
        """The seats that gain from these doctors' proposals, and from all that follow."""
        market, matching, untried = self._market, self.matching, self._untried
        ranks, position, size = market.listed_rank, market.position, len(matching)
        thresholds, group, hold = self._thresholds, market.group, self._hold
        handicaps = market.handicaps
        self._gains = []
        proposers = list(doctors)[::-1]
        # Past their lists, doctors go last, in sweeps by priority. Otherwise each one displaced
        # from an early hospital would push another out of every later one.
        past_list: list[tuple[int, int]] = []
        sweep = reached = 0  # the number of the present sweep, and its place in the priority
        while proposers or past_list:
            if proposers:
                doctor = proposers.pop()
                threshold, unlisted_key = thresholds[group[doctor]], size + position[doctor]
                handicap = handicaps[doctor]
                for hospital in untried[doctor]:
                    key = ranks[hospital].get(doctor, unlisted_key) + handicap[hospital]
                    if key < threshold[hospital]:
                        break
                else:
                    if market.doctors_accept_unlisted:
                        her_sweep = sweep + 1 if position[doctor] < reached else sweep
                        heappush(past_list, (her_sweep, position[doctor]))
                    continue
            else:
                sweep, reached = heappop(past_list)
                doctor = market.priority[reached]
                hospital = self._next_unlisted(doctor)
                if hospital == len(ranks):
                    continue
                if market.lists.parts:
                    self._turn_to_whole_hospital(doctor, hospital, market.lists.parts)
                    proposers.append(doctor)
                    continue
                key = market.hospital_key(hospital, doctor)
            matching[doctor] = hospital
            if (rejected := hold(doctor, hospital, key)) is not None:
                matching[rejected] = None
                proposers.append(rejected)
        return self._gains

    def _next_unlisted(self, doctor: int) -> int:
        """The next hospital of the file, not on her list, whose threshold she passes; else H."""
        market = self._market
        thresholds, listed = self._thresholds[market.group[doctor]], market.preferences[doctor]
        if len(listed) == len(thresholds):
            return len(thresholds)
        handicap = market.handicaps[doctor]
        index = self._index(thresholds, handicap)
        suitors, key = market.suitors[doctor], len(self.matching) + market.position[doctor]
        start, tried = self._tail.get(doctor, (0, 0))
        while True:
            # The index knows only her key where she is unlisted. Her suitors give her a better one.
            first = index.find(key, start)
            while tried < len(suitors) and (suitor := suitors[tried]) <= first:
                her_key = market.listed_rank[suitor][doctor] + handicap[suitor]
                if suitor >= start and her_key < thresholds[suitor]:
                    first = suitor
                tried += 1
            start = min(first + 1, len(thresholds))
            if first == len(thresholds) or not (first in listed or market.barred(doctor, first)):
                self._tail[doctor] = start, tried
                return first

    def _index(self, thresholds: list[int], handicap: list[int]) -> FirstAbove:
        """An index of the thresholds, as they are to the doctors who have these handicaps."""
        indexes = self._indexes[id(thresholds)]
        if id(handicap) not in indexes:
            values = Lessened(thresholds, handicap) if any(handicap) else thresholds
            indexes[id(handicap)] = FirstAbove(values)
        return indexes[id(handicap)]

    def _turn_to_whole_hospital(self, doctor: int, part: int, parts: Parts) -> None:
        """Have the doctor try all the parts of this one's hospital, in her order, as if listed."""
        self._untried[doctor] = iter(parts.tried_by(doctor)[parts.whole[part]])
        self._tail[doctor] = parts.siblings(part).stop, self._tail[doctor][1]
