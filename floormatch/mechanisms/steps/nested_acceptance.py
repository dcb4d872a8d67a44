"""Deferred acceptance under nested ceilings and types. docs/theory.md states the step."""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import tee

from floormatch.market import PreparedMarket
from floormatch.market.tree import NO_CEILING, Tree
from floormatch.mechanisms.steps.proposals import Proposals

_NOBODY = -1


class NestedAcceptance(Proposals):
    """DA that holds every proposer until a node of the tree requires more than its ceiling.

    Then the doctors whose rejection helps are those under that node with no floor in between that
    needs them, and the one who stands lowest goes. Whom the reserve holds plays no part.

    To find her quickly the tree is a tournament of heaps: each node *offers* its parent the lowest
    standing that it could do without. An entry whose child now offers another is skipped when it
    comes to the top (lazy deletion).
    """

    def __init__(self, market: PreparedMarket, tree: Tree, most_in_all: int = NO_CEILING) -> None:
        """`most_in_all` is a ceiling for the root."""
        self._seats = list(map(tree.seats_of, market.delegates))
        """For each group, its node at each hospital. Groups with one list share thresholds."""
        vacant = [market.vacancy_key(h) for h in range(tree.hospitals)]
        thresholds = {id(seats): vacant.copy() for seats in self._seats}
        super().__init__(market, [thresholds[id(seats)] for seats in self._seats])
        self._minimum, self._maximum = tree.minimum, [*tree.maximum[:-1], most_in_all]
        self._brought = tree.brought.copy()
        """The doctors who sit at a node, and all that its children require."""
        self._above: list[int | None] = [*tree.parent[:-1], None]
        self._watched = [ceiling != NO_CEILING for ceiling in self._maximum]
        """Whether a ceiling at or above the node may have to reject."""
        for node in reversed(tree.order):
            self._watched[node] |= self._watched[tree.parent[node]]
        self._heaps: list[list[tuple[int, int]]] = [[] for _ in tree.parent]
        """For each node, negated standings. With each is the child that offers it, or else the
        doctor who sits at the node, as the negative number `~doctor`."""
        self._offer = [_NOBODY] * len(tree.parent)
        """The lowest standing among the doctors whom the node could do without."""

    def _hold(self, doctor: int, hospital: int, key: int) -> int | None:
        full = self._add(doctor, hospital)
        if full is None:
            self._gains.append(self._seats[self._market.group[doctor]][hospital])
            return None
        while (below := self._heaps[full][0][1]) >= 0:  # follow the offers down to a doctor
            full = below
        rejected, market = ~below, self._market
        place = self.matching[rejected]
        assert place is not None
        self._remove(rejected, place)
        # Whoever counts alike there and is ranked lower will be rejected too.
        thresholds = self._thresholds[market.group[rejected]]
        thresholds[place] = min(thresholds[place], market.hospital_key(place, rejected))
        return rejected

    def _add(self, doctor: int, hospital: int) -> int | None:
        """Count her; return the lowest node that then requires more than its ceiling."""
        seat = self._seats[self._market.group[doctor]][hospital]
        heappush(self._heaps[seat], (-self._market.standing(hospital, doctor), ~doctor))
        return self._recount(seat, +1)

    def _remove(self, doctor: int, hospital: int) -> None:
        seat = self._seats[self._market.group[doctor]][hospital]
        heap = self._heaps[seat]
        if heap[0][1] == ~doctor:
            heappop(heap)
        else:
            heap[:] = (entry for entry in heap if entry[1] != ~doctor)
            heapify(heap)
        self._recount(seat, -1)

    def _recount(self, node: int | None, by: int) -> int | None:
        """Pass a change of one up from the node; return the lowest node that is then overfull."""
        brought, minimum, offers = self._brought, self._minimum, self._offer
        full = None
        while node is not None and self._watched[node]:
            heap, above = self._heaps[node], self._above[node]
            count = brought[node] = brought[node] + by
            if full is None and count > self._maximum[node]:
                full = node
            while heap and heap[0][1] >= 0 and offers[heap[0][1]] != -heap[0][0]:
                heappop(heap)
            offer = -heap[0][0] if heap and count > minimum[node] else _NOBODY
            if max(count, count - by) <= minimum[node]:
                break  # it requires its floor as before, and offers nobody
            if offer != offers[node]:
                offers[node] = offer
                if offer != _NOBODY and above is not None and self._watched[above]:
                    heappush(self._heaps[above], (-offer, node))
            node = above
        return full


class UndoableAcceptance(NestedAcceptance):
    """The same, with a way to take back the last doctor's admission."""

    _thresholds_can_rise = True

    def attempt(self, doctor: int) -> int | None:
        """Admit the doctor; return the seat that gained by it, if any."""
        self._steps: list[tuple[int, int, int, int]] = []
        """A doctor, a hospital, +1 if held there or -1 if rejected, and the threshold before."""
        self._before = [self._progress(doctor)]
        return next(iter(self.admit([doctor])), None)

    def _progress(self, doctor: int) -> tuple[int, Iterator[int], tuple[int, int]]:
        """The doctor, with how far she has come down her list and past it."""
        self._untried[doctor], untried = tee(self._untried[doctor])
        return doctor, untried, self._tail.get(doctor, (0, 0))

    def _hold(self, doctor: int, hospital: int, key: int) -> int | None:
        self._steps.append((doctor, hospital, +1, 0))
        return super()._hold(doctor, hospital, key)

    def _remove(self, doctor: int, hospital: int) -> None:
        threshold = self._thresholds[self._market.group[doctor]][hospital]
        self._steps.append((doctor, hospital, -1, threshold))
        self._before.append(self._progress(doctor))
        super()._remove(doctor, hospital)

    def undo(self) -> None:
        """Put everything back as it was before the last `attempt`."""
        for doctor, hospital, by, threshold in reversed(self._steps):
            self.matching[doctor] = None if by > 0 else hospital
            if by > 0:
                super()._remove(doctor, hospital)
            else:
                self._add(doctor, hospital)
                self._set_threshold(
                    self._thresholds[self._market.group[doctor]], hospital, threshold
                )
        for doctor, untried, tail in reversed(self._before):
            self._untried[doctor], self._tail[doctor] = untried, tail
