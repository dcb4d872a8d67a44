"""A quick search for blocks: cycles in which each doctor takes a free seat or a worse one's seat.

A cycle need not be a block, and a block need not be such a cycle. So this only proposes, and the
definition decides.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from floormatch import clock
from floormatch.market import Moves
from floormatch.stability.pruning.candidates import Candidates
from floormatch.stability.pruning.graph import components, shortest_cycle

_TRIES = 40


class _SeatGraph:
    """Nodes: the doctors, the tree, a seat for each doctor, and chains of vacant hospitals.

    Seats run down each cell from better to worse, so that one arc offers a newcomer the seat of
    anyone of her kind whom the hospital likes less.
    """

    def __init__(self, candidates: Candidates) -> None:
        self._candidates, wanted, openings = candidates, candidates.wanted, candidates.openings
        self._tree = len(wanted.matching)
        self._seats = self._tree + len(openings.tree.parent)
        self.arcs: list[list[int]] = [[] for _ in range(self._seats + len(wanted.matching))]
        self._gainful: defaultdict[int, list[int]] = defaultdict(list)
        """Where ties are kept: the arcs by which the doctor or the hospital is better off."""
        self._staffs: defaultdict[int, list[int]] = defaultdict(list)
        self._keys: defaultdict[int, list[int]] = defaultdict(list)
        for hospital, staff in enumerate(wanted.movable):
            for doctor in staff:
                cell, seat = wanted.cell(doctor, hospital), self._seats + doctor
                self.arcs[seat].append(doctor)
                if better := self._staffs[cell]:
                    self.arcs[self._seats + better[-1]].append(seat)
                better.append(doctor)
                self._keys[cell].append(wanted.market.hospital_key(hospital, doctor))
        self._chain_vacancies()
        for doctor, hospital, welcome in candidates.listed:
            cell = wanted.cell(doctor, hospital)
            if welcome and candidates.room[cell]:
                self.arcs[doctor].append(self._tree + hospital)
            self._offer_seats(doctor, cell)

    def _chain_vacancies(self) -> None:
        candidates, chains = self._candidates, {}
        for kind, hospitals in candidates.vacant.items():
            vacant, chain = [h for h in hospitals if h in candidates.hiring], len(self.arcs)
            chains[kind] = vacant, chain
            for place, hospital in enumerate(vacant):
                self.arcs.append([self._tree + hospital, *[chain + place - 1] * bool(place)])
        for doctor, reach in candidates.reach.items():
            vacant, chain = chains[candidates.wanted.kind[doctor]]
            if place := bisect_left(vacant, reach):
                self.arcs[doctor].append(chain + place - 1)

    def _offer_seats(self, doctor: int, cell: int) -> None:
        clock.check()
        wanted, staff, keys = self._candidates.wanted, self._staffs[cell], self._keys[cell]
        hospital = cell % wanted.size
        key = wanted.market.hospital_key(hospital, doctor)
        if (place := bisect_left(keys, key)) < len(staff):
            self.arcs[doctor].append(self._seats + staff[place])
            if wanted.keeps_ties:
                if not wanted.market.prefers(doctor, hospital, wanted.matching[doctor]):
                    place = bisect_right(keys, key)
                self._gainful[doctor] += [self._seats + worse for worse in staff[place : place + 1]]

    def allow_changed_counts(self) -> None:
        """Let a free seat be taken where, by the tree of rules, another can be left empty."""
        candidates = self._candidates
        size, tree = candidates.wanted.size, candidates.openings.tree
        best: defaultdict[int, list[int]] = defaultdict(list)
        for cell, staff in self._staffs.items():
            if staff and candidates.openings.may_shrink(cell):
                best[cell % size].append(self._seats + staff[0])
        for node, limit in enumerate(tree.limits):
            parent = self._tree + tree.parent[node]
            if limit.may_rise and not limit.type:
                self.arcs[self._tree + node].append(parent)
            if limit.may_fall and not limit.type:
                shrinking = () if candidates.notion.consults_all else best[node]
                self.arcs[parent] += shrinking if node < size else [self._tree + node]

    def admit_the_unassigned(self) -> None:
        """Let a chain that ends at a free seat begin with a doctor who has none."""
        root = self._tree + self._candidates.openings.tree.root
        self.arcs[root] += [d for d, h in enumerate(self._candidates.wanted.matching) if h is None]

    def moves(self, cycle: list[int]) -> Moves:
        moves: dict[int, int | None] = {}
        for node in cycle:
            if node < self._tree:
                doctor = node
            elif doctor not in moves and node < self._seats:
                moves[doctor] = node - self._tree
            elif doctor not in moves and node < self._seats + self._tree:
                moves[doctor] = self._candidates.wanted.matching[node - self._seats]
        return {d: h for d, h in moves.items() if h != self._candidates.wanted.matching[d]}

    def cycles(self) -> Iterator[Moves]:
        label = components(self.arcs)
        wanted = self._candidates.wanted
        first = [
            self._gainful[d] if wanted.keeps_ties and place is not None else self.arcs[d]
            for d, place in enumerate(wanted.matching)
        ]
        starts = [d for d in range(self._tree) if any(label[n] == label[d] for n in first[d])]
        for doctor in islice(starts, 0, None, len(starts) // _TRIES + 1):
            clock.check()
            yield self.moves(shortest_cycle(self.arcs, doctor, first[doctor]))


def likely_blocks(candidates: Candidates, with_chains: bool = False) -> Iterator[Moves]:
    if not candidates.hiring:
        return
    graph = _SeatGraph(candidates)
    yield from graph.cycles()
    if with_chains:
        graph.admit_the_unassigned()
    if with_chains or not candidates.notion.consults_all:
        graph.allow_changed_counts()
        yield from graph.cycles()
