"""Tightening rows of the form "at most one of these variables", such as a doctor's time slots.

Two variables *clash* if one such row has both. Whole solutions are the independent sets of that
graph, so no set of variables can sum to more than its largest independent subset has members (a
rank inequality). Saying so cuts off fractional solutions, such as half of each of three lessons
that clash in pairs, or of five that clash in a ring.

A set of variables is held as an integer, with a bit for each.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

Rows = Sequence[Sequence[int]]
"""Sets of variables, of each of which at most one may be 1."""

_CLIQUES_PER_ROW = 4
"""A graph can have exponentially many maximal cliques. Timetables have about one for each slot."""
_LARGEST_RANKED = 24
"""Variables. Finding the largest independent set among more could take long."""
_FRACTION = 0.01


class _Graph:
    """The variables of some rows, and which of them clash."""

    def __init__(self, rows: Rows) -> None:
        self._variables = sorted({variable for row in rows for variable in row})
        self.bit_of = {variable: 1 << place for place, variable in enumerate(self._variables)}
        self.everything = (1 << len(self._variables)) - 1
        self.neighbours: defaultdict[int, int] = defaultdict(int)
        for row in rows:
            members = sum(map(self.bit_of.__getitem__, row))
            for variable in row:
                bit = self.bit_of[variable]
                self.neighbours[bit] |= members & ~bit
        self.rank = cache(self._rank)

    def variables(self, members: int) -> list[int]:
        return [self._variables[bit.bit_length() - 1] for bit in _bits(members)]

    def _rank(self, members: int) -> int:
        """The size of the largest independent set among these members."""
        if not members:
            return 0
        first = members & -members
        with_it = 1 + self.rank(members & ~first & ~self.neighbours[first])
        return max(with_it, self.rank(members & ~first))

    def components(self, members: int) -> Iterator[int]:
        """The connected components of the graph on these members."""
        while members:
            component, reached = 0, members & -members
            while reached != component:
                new, component = reached & ~component, reached
                for bit in _bits(new):
                    reached |= self.neighbours[bit] & members
            yield component
            members &= ~component


def strengthened(rows: Rows) -> Rows:
    """The maximal cliques, which allow just what the rows do; the rows, if those are too many."""
    graph = _Graph(rows)
    if len(graph.bit_of) == sum(map(len, rows)):  # the rows are disjoint
        return rows
    most = _CLIQUES_PER_ROW * len(rows)
    cliques = list(islice(_maximal_cliques(graph.neighbours, graph.everything), most + 1))
    return rows if len(cliques) > most else list(map(graph.variables, cliques))


def broken_limits(rows: Rows, values: Sequence[float]) -> Iterator[tuple[list[int], int]]:
    """Sets of variables whose values sum to more than whole ones could, each with that limit.

    Each connected set of fractional variables is tried. A broken one then takes in every further
    variable that doesn't raise its limit (lifting).
    """
    fractional = {v for row in rows for v in row if _FRACTION < values[v] < 1 - _FRACTION}
    if not fractional:
        return
    graph = _Graph(rows)
    for members in graph.components(sum(map(graph.bit_of.__getitem__, fractional))):
        if members.bit_count() > _LARGEST_RANKED:
            continue
        limit = graph.rank(members)
        if sum(values[variable] for variable in graph.variables(members)) > limit + _FRACTION:
            for bit in _bits(graph.everything & ~members):
                has_room = members.bit_count() < _LARGEST_RANKED
                if has_room and graph.rank(members & ~graph.neighbours[bit]) < limit:
                    members |= bit
            yield graph.variables(members), limit


def _maximal_cliques(neighbours: dict[int, int], vertices: int) -> Iterator[int]:
    """The maximal cliques of a graph, by the algorithm of Bron and Kerbosch, with pivots."""
    # Each entry is a clique, the vertices that could join it, and those that were tried before.
    stack = [(0, vertices, 0)]
    while stack:
        clique, candidates, tried = stack.pop()
        if not candidates:
            if not tried:
                yield clique
            continue
        covered = {bit: candidates & neighbours[bit] for bit in _bits(candidates | tried)}
        for bit in _bits(candidates & ~max(covered.values(), key=int.bit_count)):
            stack.append((clique | bit, candidates & neighbours[bit], tried & neighbours[bit]))
            candidates ^= bit
            tried |= bit


def _bits(members: int) -> Iterator[int]:
    """Each bit that is set, as a power of two, lowest first."""
    while members:
        lowest = members & -members
        yield lowest
        members ^= lowest
