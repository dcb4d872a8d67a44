"""The wanted moves that a block might still use."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import takewhile

from floormatch import clock
from floormatch.market import Certainty
from floormatch.stability.openings import Move, Openings

Arc = tuple[int, int, bool]
"""The node that a doctor leaves, the node that she enters, and whether that is a welcome hire."""


class Candidates:
    """What the minimal blocks of one certainty might do. At first, that is every wanted move.

    A sure block is *minimal* if no part of its moves is a sure block, and likewise a possible one.
    Every block contains a minimal one, so only those need survive. The pruning steps narrow the
    attributes, and each keeps all of this true of every minimal block:

    - Each hospital that hires is in `hiring`.
    - Each hire is `listed`, or is a tail move of a doctor who is still in `tail_end`.
    - A hire who takes a free seat, or swaps with a worse leaver, still counts as welcome: she is
      listed as such, or hers is a tail move to a hospital in `vacant`.
    - A cell that adds a doctor to the staff has `room`, and nobody is fired unless `may_fire`.
    - The two ends of each move have the same `component`.
    - A hospital in `passed_once` has at most one hire and at most one leaver.

    Steps replace these collections and never change one that a copy or `Openings` may share.

    As a graph, the nodes are the cells, then `unassigned`, and then the nodes of *chains*. A chain
    has a node for each of some hospitals, with arcs to that hospital and to the node before. So
    one arc into a chain stands for a doctor's tail moves to all the earlier hospitals.
    """

    def __init__(self, openings: Openings, moves: Iterable[Move], certainty: Certainty) -> None:
        self.openings = openings
        self.wanted = openings.wanted
        self.notion = openings.notion
        self.certainty = certainty

        # In a sure block, a staff that can't grow keeps its size, and its hires dominate its
        # leavers. So each hire beats the worst leaver, and is welcome. Limits on types spoil
        # this, since they may forbid that those two swap.
        self._all_welcome = certainty == "surely" and not openings.limits.local
        self.listed = [move for move in moves if move.welcome or not self._all_welcome]
        self.tail_end = self.wanted.tail_end
        self.room = openings.room
        self.vacant = openings.vacant
        self.may_fire = self.notion.may_fire
        # Every hospital that hires makes a welcome hire, as `openings.py` shows.
        self.hiring = {move.hospital for move in self.listed if move.welcome}
        self.hiring.update(*self.vacant.values())
        self.passed_once: set[int] = set()
        """The hospitals with at most one hire and one leaver: see `bottlenecks.py`."""

        self.unassigned = len(self.room)
        """The node of having no place."""
        self.component = [0] * (self.unassigned + 1)
        """A label for each node's strong component in the latest round of pruning."""

    def only_welcome(self, hospital: int) -> bool:
        """Whether each of the hospital's hires must be welcome, and not just one of them."""
        return self._all_welcome or hospital in self.passed_once

    def may_leave(self, doctor: int) -> bool:
        """Whether the doctor's hospital might let her go.

        If all hospitals are consulted, one that loses a doctor and hires nobody is worse off.
        """
        hospital = self.wanted.matching[doctor]
        return not self.notion.consults_all or hospital is None or hospital in self.hiring

    def firings(self) -> Iterator[int]:
        """The doctors who might be fired: the movable ones at hospitals that might hire.

        Under ceilings, no other hospital may fire. Without them, its firing can be undone with no
        harm to a floor or a capacity, so the block would not be minimal.
        """
        if self.may_fire:
            for hospital in sorted(self.hiring):
                yield from self.wanted.movable[hospital]

    def movers(self) -> set[int]:
        """The doctors who might be hired somewhere."""
        return {move.doctor for move in self.listed}.union(self.tail_end)

    def options(self) -> Iterator[tuple[int, int | None]]:
        """Every move that survives, as a doctor and her new place. A firing has the place None."""
        yield from ((doctor, hospital) for doctor, hospital, _ in self.listed)
        yield from self.unlisted_tail_moves(self.tail_end)
        yield from ((doctor, None) for doctor in self.firings())

    # The graph.

    def source(self, doctor: int) -> int:
        """The node that the doctor would leave."""
        home = self.wanted.home(doctor)
        return self.unassigned if home is None else home

    def on_cycle(self, doctor: int, hospital: int | None) -> bool:
        """Whether the doctor's move to this place stays within one strong component."""
        target = self.unassigned if hospital is None else self.wanted.cell(doctor, hospital)
        return self.component[self.source(doctor)] == self.component[target]

    def arcs(self) -> Counter[Arc]:
        """The arcs of all moves and firings, each with the most doctors who can take it."""
        wanted = self.wanted
        source = self.source
        arcs = Counter[Arc]()
        for moves in clock.paced(self.listed):
            arcs.update((source(d), wanted.cell(d, h), welcome) for d, h, welcome in moves)
        arcs.update((source(doctor), self.unassigned, False) for doctor in self.firings())

        by_profile = defaultdict(list)
        for doctor in filter(self.may_leave, self.tail_end):
            by_profile[wanted.profile[doctor]].append(doctor)
        first_node = self.unassigned + 1
        for profile, doctors in by_profile.items():
            clock.check()
            for welcome in (True, False):
                exits = self._exits(profile, welcome=welcome)
                for doctor in doctors:
                    if exits_wanted := bisect_left(exits, self.tail_end[doctor]):
                        arcs[source(doctor), first_node + exits_wanted - 1, False] += 1
                for node, hospital in enumerate(exits, first_node):
                    arcs[node, profile * wanted.hospital_count + hospital, welcome] = len(doctors)
                    if node > first_node:
                        arcs[node, node - 1, False] = len(doctors)
                first_node += len(exits)
        return arcs

    def _exits(self, profile: int, *, welcome: bool) -> list[int]:
        """The hospitals of one of the profile's two chains, in file order.

        One chain leads to free seats, and the other to wherever an unwelcome hire might be made.
        Neither skips the hospitals that are `excluded` for a doctor, which only allows more.
        """
        if welcome:
            return [hospital for hospital in self.vacant[profile] if hospital in self.hiring]
        open_to = self.wanted.open_to[profile]
        return [h for h in open_to if h in self.hiring and not self.only_welcome(h)]

    # Tail moves, one by one.

    def tail_targets(self, doctors: Iterable[int]) -> Iterator[tuple[int, Iterator[int]]]:
        """Each of these doctors who may leave, with her chains' hospitals in her own component."""
        wanted = self.wanted
        exits = defaultdict(list)
        for profile in self.vacant:
            both = {*self._exits(profile, welcome=True), *self._exits(profile, welcome=False)}
            for hospital in sorted(both):
                cell = profile * wanted.hospital_count + hospital
                exits[profile, self.component[cell]].append(hospital)
        for doctor in filter(self.may_leave, doctors):
            clock.check()
            hospitals = exits[wanted.profile[doctor], self.component[self.source(doctor)]]
            yield doctor, _below(self.tail_end[doctor], hospitals)

    def unlisted_tail_moves(self, doctors: Iterable[int]) -> Iterator[tuple[int, int]]:
        """These doctors' surviving tail moves, but for the ones that are `listed` already."""
        listed = self.listed_by_tail_doctor()
        for doctor, hospitals in self.tail_targets(doctors):
            skipped = listed[doctor] | self.wanted.excluded(doctor)
            yield from ((doctor, h) for h in hospitals if h not in skipped)

    def listed_by_tail_doctor(self) -> defaultdict[int, set[int]]:
        """For each doctor in `tail_end`, the hospitals of her `listed` moves."""
        hospitals = defaultdict(set)
        for moves in clock.paced(self.listed):
            for doctor, hospital, _ in moves:
                if doctor in self.tail_end:
                    hospitals[doctor].add(hospital)
        return hospitals


def _below(end: int, ascending: list[int]) -> Iterator[int]:
    return takewhile(lambda hospital: hospital < end, ascending)
