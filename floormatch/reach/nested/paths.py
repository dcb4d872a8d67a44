"""Finding augmenting paths in `flow.py`, and remembering where there are none."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

Nodes = Collection[int]
_BATCH = 24
_LEAN = 12
"""How much harder the search from the goal works. It is usually the one that runs dry."""


class Direction(NamedTuple):
    """The residual graph, read along its arcs or against them, for many nodes at a time."""

    neighbours: Callable[[Nodes], Iterable[int]]
    """All but the nodes' parents."""
    parents: Callable[[Nodes], dict[int, int]]
    """Each parent that is a neighbour, with a child that leads to it."""
    size: Callable[[Nodes], int]
    """About how many neighbours there are."""


class Search:
    """A breadth-first search from one end of a path, which climbs the tree at once where it can.

    It follows a batch of nodes in a few operations on sets, and works out the steps at the end.
    """

    def __init__(self, origin: int, direction: Direction, labels: Mapping[int, int]) -> None:
        self.direction, self._labels, self._label = direction, labels, labels.get(origin)
        self.seen: set[int] = set()
        self._reached: list[tuple[Nodes, set[int]]] = []
        """Each batch that was followed, and the new nodes that it led to."""
        self._child: dict[int, int] = {}
        self._queue: list[int] = []
        self.batch: list[int] = []
        """The nodes to follow next; empty if the search has run dry."""
        self.work = 0
        """The neighbours of every batch so far, and of the next."""
        self._visit({origin})

    def _new(self, nodes: set[int]) -> set[int]:
        nodes -= self.seen
        if labels := self._labels:
            if self._label is None:
                return nodes.difference(labels)
            return {node for node in nodes if labels.get(node) == self._label}
        return nodes

    def _visit(self, nodes: set[int]) -> set[int]:
        self._reached.append((self.batch, found := set()))
        while nodes:
            found |= nodes
            self.seen |= nodes
            self._queue += nodes
            parents = self.direction.parents(nodes)
            nodes = self._new(set(parents))
            for node in nodes:
                self._child[node] = parents[node]
        self.batch, self._queue[:_BATCH] = self._queue[:_BATCH], ()
        self.work += self.direction.size(self.batch)
        return found

    def advance(self) -> set[int]:
        """Follow the batch, and return the new nodes."""
        return self._visit(self._new(set(self.direction.neighbours(self.batch))))

    def path(self, node: int) -> list[int]:
        """The nodes from this one to the origin."""
        path, neighbours = [node], self.direction.neighbours
        for batch, found in reversed(self._reached):
            if node in found:
                while node in self._child:
                    path.append(node := self._child[node])
                if batch:
                    path.append(node := next(one for one in batch if node in neighbours((one,))))
        return path


def path_between(ahead: Search, behind: Search) -> list[int]:
    """Empty if there is none. The two take turns, so a failure costs about its smaller side."""
    met = ahead.seen & behind.seen
    while not met:
        if not (ahead.batch and behind.batch):
            return []
        forward = _LEAN * ahead.work < behind.work
        search, other = (ahead, behind) if forward else (behind, ahead)
        met = search.advance() & other.seen
    node = min(met)
    first, second = ahead.path(node)[::-1], behind.path(node)
    # Both may have climbed past the node where they first touch.
    place = {node: index for index, node in enumerate(second)}
    end = next(index for index, node in enumerate(first) if node in place)
    return first[:end] + second[place[first[end]] :]


class Bottlenecks:
    """Sets of nodes whose floors need every reserved doctor who can go there.

    Proving such a set takes a whole search, so the proof is kept. Each outside doctor who lands
    in the set can spare at most one of those doctors; once as many have left, it is tight again.
    """

    _MOST_KEPT = 16

    def __init__(self) -> None:
        self.cut_off: dict[int, int] = {}
        """The nodes that no spare doctor can reach, as labels."""
        self._relieved: list[tuple[dict[int, int], int]] = []

    def add(self, nodes: Iterable[int]) -> None:
        self.cut_off.update(dict.fromkeys(nodes, 1))

    def relieve(self, node: int, doctors: int) -> None:
        if node in self.cut_off:
            self._relieved.append((self.cut_off, 0))
            self.cut_off = {}
        recent = self._relieved[-self._MOST_KEPT :]
        self._relieved = [(nodes, spare + doctors * (node in nodes)) for nodes, spare in recent]

    def tighten(self, places: Sequence[int]) -> None:
        """Note that a doctor who could go to these nodes has left the reserve."""
        relieved, self._relieved = self._relieved, []
        for nodes, spare in relieved:
            if spare := spare - (not nodes.keys().isdisjoint(places)):
                self._relieved.append((nodes, spare))
            else:
                self.cut_off.update(nodes)
