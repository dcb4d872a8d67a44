"""A quick search for blocks: cycles in which each doctor takes a free seat or a worse one's seat.

A cycle need not be a block, and a block need not be such a cycle. So this only proposes, and the
definition decides.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator

from floormatch import clock
from floormatch.market import Moves
from floormatch.stability.graphs import shortest_cycle, strong_components
from floormatch.stability.pruning.candidates import Candidates

_TRIES = 40
"""The most cycles that are proposed from one graph."""


def likely_blocks(candidates: Candidates, *, with_unassigned: bool = False) -> Iterator[Moves]:
    """The moves of some short cycles: first those that change no count, and then the others.

    At least one is given if the graph has a cycle on which someone gains. `with_unassigned` lets a
    doctor who has no place take part.
    """
    if not candidates.hiring:
        return
    graph = _SeatGraph(candidates)
    yield from graph.cycles()
    if with_unassigned:
        graph.admit_the_unassigned()
    elif candidates.notion.consults_all:
        return  # no hospital would shrink, so without newcomers no count can change
    graph.allow_changed_counts()
    yield from graph.cycles()


class _SeatGraph:
    """A graph in which a doctor points to the seats that she could take, and a seat to its holder.

    The nodes are, in order: the doctors; the tree of rules, where an arc into a hospital's node
    takes a free seat; a seat for each doctor; and chains of vacant hospitals, as in `Candidates`.

    Each seat also points to the next worse one of its cell. So one arc offers a newcomer the seat
    of anyone of her profile whom the hospital likes no better.
    """

    def __init__(self, candidates: Candidates) -> None:
        self._candidates = candidates
        self._wanted = candidates.wanted
        doctors = len(self._wanted.matching)
        self._first_tree_node = doctors
        self._first_seat = self._first_tree_node + len(candidates.openings.tree.parent)
        self._first_chain_node = self._first_seat + doctors
        self._arcs: list[list[int]] = [[] for _ in range(self._first_chain_node)]
        self._seats: defaultdict[int, list[int]] = defaultdict(list)
        """For each cell, the nodes of its seats, from that of the best doctor down."""
        self._keys: defaultdict[int, list[int]] = defaultdict(list)
        """For each cell, the keys of the doctors in those seats."""
        self._gainful: defaultdict[int, list[int]] = defaultdict(list)
        """Where ties are kept: each doctor's arcs by which she or the hospital is better off."""

        self._add_seats()
        self._add_chains()
        for doctor, hospital, welcome in candidates.listed:
            cell = self._wanted.cell(doctor, hospital)
            if welcome and candidates.room[cell]:
                self._arcs[doctor].append(self._first_tree_node + hospital)
            self._offer_seats(doctor, hospital, cell)

    def _add_seats(self) -> None:
        wanted = self._wanted
        for hospital, staff in enumerate(wanted.movable):
            for doctor in staff:
                cell = wanted.cell(doctor, hospital)
                seat = self._first_seat + doctor
                self._arcs[seat].append(doctor)
                if better_seats := self._seats[cell]:
                    self._arcs[better_seats[-1]].append(seat)
                self._seats[cell].append(seat)
                self._keys[cell].append(wanted.market.hospital_key(hospital, doctor))

    def _add_chains(self) -> None:
        """Add the tail moves to free seats."""
        candidates = self._candidates
        chains = {}
        for profile, hospitals in candidates.vacant.items():
            exits = [hospital for hospital in hospitals if hospital in candidates.hiring]
            first_node = len(self._arcs)
            chains[profile] = exits, first_node
            for node, hospital in enumerate(exits, first_node):
                self._arcs.append([self._first_tree_node + hospital])
                if node > first_node:
                    self._arcs[node].append(node - 1)
        for doctor, end in candidates.tail_end.items():
            exits, first_node = chains[self._wanted.profile[doctor]]
            if exits_wanted := bisect_left(exits, end):
                self._arcs[doctor].append(first_node + exits_wanted - 1)

    def _offer_seats(self, doctor: int, hospital: int, cell: int) -> None:
        """Add the doctor's arc to the best seat of the cell whose holder is no better than she."""
        clock.check()
        wanted = self._wanted
        seats = self._seats[cell]
        key = wanted.market.hospital_key(hospital, doctor)
        first_no_better = bisect_left(self._keys[cell], key)
        if first_no_better == len(seats):
            return
        self._arcs[doctor].append(seats[first_no_better])
        if not wanted.keeps_ties:
            return
        if wanted.market.prefers(doctor, hospital, wanted.matching[doctor]):
            self._gainful[doctor].append(seats[first_no_better])
        elif (first_worse := bisect_right(self._keys[cell], key)) < len(seats):
            self._gainful[doctor].append(seats[first_worse])

    def allow_changed_counts(self) -> None:
        """Let a free seat be taken where, by the tree of rules, another can be left empty."""
        tree = self._candidates.openings.tree
        seats_to_empty = self._seats_to_empty()
        for node, limit in enumerate(tree.limits):
            if limit.type:  # `room` and `may_shrink` have allowed for these
                continue
            parent = self._first_tree_node + tree.parent[node]
            if limit.may_rise:
                self._arcs[self._first_tree_node + node].append(parent)
            if limit.may_fall and node < self._wanted.hospital_count:
                self._arcs[parent] += seats_to_empty[node]
            elif limit.may_fall:
                self._arcs[parent].append(self._first_tree_node + node)

    def _seats_to_empty(self) -> defaultdict[int, list[int]]:
        """For each hospital, the best seat of each cell that may shrink. It leads to the rest."""
        best: defaultdict[int, list[int]] = defaultdict(list)
        if self._candidates.notion.consults_all:  # a smaller staff never dominates
            return best
        for cell, seats in self._seats.items():
            if seats and self._candidates.openings.may_shrink(cell):
                best[self._wanted.hospital_of(cell)].append(seats[0])
        return best

    def admit_the_unassigned(self) -> None:
        """Let a path that ends at a free seat begin with a doctor who has no place."""
        root = self._first_tree_node + self._candidates.openings.tree.root
        self._arcs[root] += [d for d, place in enumerate(self._wanted.matching) if place is None]

    def cycles(self) -> Iterator[Moves]:
        """The moves of a shortest cycle through each of a few doctors, evenly spread."""
        wanted = self._wanted
        labels = strong_components(self._arcs)
        # Someone must gain. Without ties every move does that, as does any move from no place.
        first_steps = [
            self._gainful[doctor] if wanted.keeps_ties and place is not None else self._arcs[doctor]
            for doctor, place in enumerate(wanted.matching)
        ]
        on_cycles = [
            doctor
            for doctor, steps in enumerate(first_steps)
            if any(labels[step] == labels[doctor] for step in steps)
        ]
        stride = len(on_cycles) // _TRIES + 1
        for doctor in on_cycles[::stride]:
            clock.check()
            yield self._moves(shortest_cycle(self._arcs, doctor, first_steps[doctor]))

    def _moves(self, cycle: list[int]) -> Moves:
        """Each doctor's new hospital: that of the first seat, free or held, that follows her."""
        matching = self._wanted.matching
        moves: dict[int, int | None] = {}
        doctor = cycle[0]
        for node in cycle:
            if node < self._first_tree_node:
                doctor = node
            elif node < self._first_seat:
                moves.setdefault(doctor, node - self._first_tree_node)
            elif node < self._first_chain_node:
                moves.setdefault(doctor, matching[node - self._first_seat])
        return {doctor: place for doctor, place in moves.items() if place != matching[doctor]}
