"""The wanted moves that a block might still use."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import takewhile

from floormatch import clock
from floormatch.market import Certainty
from floormatch.stability.openings import Move, Openings
from floormatch.stability.pruning.head_counts import Arc


class Candidates:
    """At first every wanted move; `prune.py` narrows each attribute.

    Its arcs join the cells, one node for being unassigned, and chains, through which a doctor with
    a reach gets to all earlier hospitals by a single arc.
    """

    def __init__(self, openings: Openings, moves: Iterable[Move], certainty: Certainty) -> None:
        self.openings, self.wanted, self.notion = openings, openings.wanted, openings.notion
        self.certainty = certainty
        self.single = set[int]()
        """The hospitals that need take part in a block only once."""
        # A staff that dominates has no other hires, unless limits on types make them unwelcome.
        self._all_welcome = certainty == "surely" and not openings.limits.local
        self.listed = [move for move in moves if move.welcome or not self._all_welcome]
        self.reach, self.room, self.vacant = self.wanted.reach, openings.room, openings.vacant
        self.hiring = {move.hospital for move in self.listed if move.welcome}
        self.hiring.update(*self.vacant.values())
        self.may_fire = self.notion.may_fire
        self.unassigned = len(self.room)
        self.component = [0] * (self.unassigned + 1)
        """A label for each cell and for being unassigned. No move joins different labels."""

    def only_welcome(self, hospital: int) -> bool:
        return self._all_welcome or hospital in self.single

    def _exits(self, kind: int, welcome: bool) -> list[int]:
        """Where a chain leads: to the vacant hospitals, or to all that take unwelcome hires."""
        if welcome:
            return [hospital for hospital in self.vacant[kind] if hospital in self.hiring]
        hiring = filter(self.hiring.__contains__, self.wanted.open_to[kind])
        return [hospital for hospital in hiring if not self.only_welcome(hospital)]

    def source(self, doctor: int) -> int:
        home = self.wanted.home(doctor)
        return self.unassigned if home is None else home

    def may_leave(self, doctor: int) -> bool:
        hospital = self.wanted.matching[doctor]
        return not self.notion.consults_all or hospital is None or hospital in self.hiring

    def on_cycle(self, doctor: int, hospital: int | None) -> bool:
        target = self.unassigned if hospital is None else self.wanted.cell(doctor, hospital)
        return self.component[self.source(doctor)] == self.component[target]

    def firings(self) -> Iterator[int]:
        for hospital in sorted(self.hiring) if self.may_fire else ():
            yield from self.wanted.movable[hospital]

    def arcs(self) -> Counter[Arc]:
        """The arcs of moves and firings, each with the most doctors who can take it."""
        wanted, source, arcs = self.wanted, self.source, Counter[Arc]()
        for moves in clock.paced(self.listed):
            arcs.update((source(d), wanted.cell(d, h), welcome) for d, h, welcome in moves)
        arcs.update((source(doctor), self.unassigned, False) for doctor in self.firings())
        reaching = defaultdict(list)
        for doctor in filter(self.may_leave, self.reach):
            reaching[wanted.kind[doctor]].append(doctor)
        chain = self.unassigned + 1
        for kind, doctors in reaching.items():
            clock.check()
            for welcome in (True, False):
                exits = self._exits(kind, welcome)
                for doctor in doctors:
                    if place := bisect_left(exits, self.reach[doctor]):
                        arcs[source(doctor), chain + place - 1, False] += 1
                for node, hospital in enumerate(exits, chain):
                    arcs[node, kind * wanted.size + hospital, welcome] = len(doctors)
                    if node > chain:
                        arcs[node, node - 1, False] = len(doctors)
                chain += len(exits)
        return arcs

    def within_reach(self, doctors: Iterable[int]) -> Iterator[tuple[int, Iterator[int]]]:
        """Each of these doctors, with the hospitals that her chain leads to and back from."""
        wanted, nearby = self.wanted, defaultdict(list)
        for kind in self.vacant:
            for hospital in sorted({*self._exits(kind, True), *self._exits(kind, False)}):
                nearby[kind, self.component[kind * wanted.size + hospital]].append(hospital)
        for doctor in filter(self.may_leave, doctors):
            clock.check()
            hospitals = nearby[wanted.kind[doctor], self.component[self.source(doctor)]]
            yield doctor, takewhile(self.reach[doctor].__gt__, hospitals)

    def implied(self, doctors: Iterable[int]) -> Iterator[tuple[int, int]]:
        """These doctors' surviving moves that `listed` leaves out."""
        known = self.listed_with_reach()
        for doctor, hospitals in self.within_reach(doctors):
            skipped = known[doctor] | self.wanted.excluded(doctor)
            yield from ((doctor, h) for h in hospitals if h not in skipped)

    def listed_with_reach(self) -> defaultdict[int, set[int]]:
        known = defaultdict(set)
        for moves in clock.paced(self.listed):
            for doctor, hospital, _ in moves:
                if doctor in self.reach:
                    known[doctor].add(hospital)
        return known

    def options(self) -> Iterator[tuple[int, int | None]]:
        """Every move that survives, firings among them."""
        yield from ((doctor, hospital) for doctor, hospital, _ in self.listed)
        yield from self.implied(self.reach)
        yield from ((doctor, None) for doctor in self.firings())
