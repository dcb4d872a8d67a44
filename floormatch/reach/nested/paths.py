"""The search for an augmenting path: bidirectional, and breadth first in batches of nodes.

Any path will do, so neither the size of a batch nor the order of turns affects an answer.
"""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

Nodes = Collection[int]

Labels = dict[int, int]
"""A partition of the nodes, by a number for each. Those without a number form one more part."""


class Pace(NamedTuple):
    """How the two ends of a search share the work."""

    batch: int
    """How many nodes an end expands at once, so that operations on sets do the looping."""
    lean: int
    """How many times harder the search from the goal works."""


MAY_FAIL = Pace(batch=24, lean=12)
"""For searches that often run dry, which usually happens at the goal's end."""
LIKELY_TO_SUCCEED = Pace(batch=3, lean=1)
"""For searches that nearly all find a path. Two ends of equal size meet the soonest."""


class Direction(NamedTuple):
    """The residual graph, read along its arcs or against them, for many nodes at a time."""

    neighbours: Callable[[Nodes], Iterable[int]]
    """The nodes one arc away, perhaps with repeats, but not by the arc to a parent."""
    parents: Callable[[Nodes], dict[int, int]]
    """The parents that are one arc away, each with a child that leads to it."""
    size: Callable[[Nodes], int]
    """About how many neighbours there are: the cost of expanding these nodes."""


class Search:
    """A breadth-first search from one end of a path, within the origin's part of `labels`.

    From each new node it climbs the tree at once, as far as the arcs allow: that is cheap, and the
    two ends often meet high up. Most nodes are on no path, so it records only which batch led to
    each, and `path` works out the single steps.
    """

    def __init__(
        self, origin: int, direction: Direction, labels: Labels, pace: Pace = MAY_FAIL
    ) -> None:
        self.pace = pace
        self._direction = direction
        self._labels = labels
        self._own_label = labels.get(origin)
        self.seen: set[int] = set()
        self._rounds: list[tuple[Nodes, set[int]]] = []
        """Each batch that was expanded, with the new nodes that it led to."""
        self._climbed_from: dict[int, int] = {}
        """For each node that was found by climbing, the child that led to it."""
        self._queue: list[int] = []
        self.batch: list[int] = []
        """The nodes to expand next. Empty if the search has *run dry*: `seen` is then complete."""
        self.work = 0
        """The cost of every batch so far, and of the next."""
        self._visit({origin})

    def advance(self) -> set[int]:
        """Expand the batch, and return the new nodes."""
        return self._visit(self._unseen(set(self._direction.neighbours(self.batch))))

    def path(self, node: int) -> list[int]:
        """The nodes from this one, which has been seen, back to the origin."""
        neighbours = self._direction.neighbours
        path = [node]
        for batch, found in reversed(self._rounds):
            if node not in found:
                continue
            while node in self._climbed_from:
                node = self._climbed_from[node]
                path.append(node)
            if batch:  # the first round, which found the origin, has none
                node = next(earlier for earlier in batch if node in neighbours((earlier,)))
                path.append(node)
        return path

    def _unseen(self, nodes: set[int]) -> set[int]:
        """Those of the nodes that are new, and in the origin's part. Consumes the given set."""
        nodes -= self.seen
        labels = self._labels
        if not labels:
            return nodes
        if self._own_label is None:
            return nodes.difference(labels)
        return {node for node in nodes if labels.get(node) == self._own_label}

    def _visit(self, nodes: set[int]) -> set[int]:
        """Queue these new nodes and the ancestors that they lead to, and return them all."""
        found: set[int] = set()
        self._rounds.append((self.batch, found))
        while nodes:
            found |= nodes
            self.seen |= nodes
            self._queue += nodes
            parents = self._direction.parents(nodes)
            nodes = self._unseen(set(parents))
            for node in nodes:
                self._climbed_from[node] = parents[node]
        self.batch = self._queue[: self.pace.batch]
        del self._queue[: self.pace.batch]
        self.work += self._direction.size(self.batch)
        return found


def path_between(ahead: Search, behind: Search) -> list[int]:
    """A simple path from the origin of `ahead` to the origin of `behind`; empty if there is none.

    The two take turns by the work that they have done. Either proves that there is no path by
    running dry, so a failure costs in proportion to the smaller side of the cut.
    """
    common = ahead.seen & behind.seen
    while not common:
        if not (ahead.batch and behind.batch):
            return []
        if behind.pace.lean * ahead.work < behind.work:
            common = ahead.advance() & behind.seen
        else:
            common = behind.advance() & ahead.seen
    meeting = min(common)
    first_half = ahead.path(meeting)[::-1]
    second_half = behind.path(meeting)
    # Both may have climbed past the node where they first touch. Join them there, without the loop.
    index_in_second = {node: index for index, node in enumerate(second_half)}
    touch = next(index for index, node in enumerate(first_half) if node in index_in_second)
    return first_half[:touch] + second_half[index_in_second[first_half[touch]] :]
