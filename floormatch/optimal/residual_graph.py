"""Moving among the flows that a network's bounds allow, by cycles of the residual graph.

Any two such flows differ by cycles of that graph. So some flow has more on an arc than the present
one exactly if a residual cycle passes through the arc.
"""

from collections import deque
from itertools import pairwise

import numpy as np

from floormatch.optimal.flow_problem import FlowProblem
from floormatch.solver.matrix import Integers

Steps = list[dict[int, int]]
"""For each node: some neighbours, each with the arc that joins the two, in either direction."""


class _Search:
    """One side of a bidirectional breadth-first search."""

    __slots__ = ("came_from", "queue", "steps", "work")

    def __init__(self, origin: int, steps: Steps) -> None:
        self.came_from = {origin: origin}
        self.queue = deque([origin])
        self.steps = steps
        self.work = 0
        """How many nodes and steps it has looked at."""

    def way_back(self, node: int) -> list[int]:
        """The nodes from this one, which the search has reached, to its origin."""
        way = [node]
        while self.came_from[node] != node:
            node = self.came_from[node]
            way.append(node)
        return way


class ResidualGraph:
    """A flow within bounds that only narrow, as units are kept on arcs and arcs are shut."""

    def __init__(
        self, network: FlowProblem, lower: Integers, upper: Integers, flow: Integers
    ) -> None:
        """The bounds and the flow begin with a figure for each arc. They are changed in place."""
        nodes, arcs = len(network.supply), len(network.tails)
        # A memoryview reads out plain integers as quickly as a list, and needs none to be made.
        self.tails, self.heads = network.tails.data, network.heads.data
        self.lower, self.upper, self.flow = lower.data, upper.data, flow.data
        self._onward: Steps = [{} for _ in range(nodes)]
        """For each node, those to which it can pass one more unit."""
        self._backward: Steps = [{} for _ in range(nodes)]
        """For each node, those that can pass one more unit to it."""
        self._kept: dict[int, int] = {}
        """For each arc, how many of its units are spoken for."""
        self._part = [0] * nodes
        """A number for each node, such that no cycle joins two parts.

        A part is thus a union of strongly connected components. Sending flow round a cycle leaves
        those as they are, and narrowing a bound can only split them, so parts never join again.
        """
        self._parts = 1
        for arc in np.flatnonzero(lower[:arcs] < upper[:arcs]).tolist():
            self._refresh(arc)

    def route_through(self, arc: int) -> bool:
        """Whether the arc can have a unit beyond those kept on it. If so, the flow now has one."""
        if self.flow[arc] > self._kept.get(arc, 0):
            return True
        if self.flow[arc] == self.upper[arc]:
            return False
        # All of the arc's units are kept, so the way round can't be the arc itself, backwards.
        path = self._path(self.heads[arc], self.tails[arc])
        if path is None:
            return False
        for start, end in pairwise(path):
            step = self._onward[start][end]
            self._add(step, 1 if self.tails[step] == start else -1)
        self._add(arc, 1)
        return True

    def keep(self, arc: int) -> None:
        """Never again take away the unit that `route_through` has found for the arc."""
        kept = self._kept[arc] = self._kept.get(arc, 0) + 1
        if kept > self.lower[arc]:
            self.lower[arc] = kept
            self._refresh(arc)

    def shut(self, arc: int) -> None:
        """Never again use this arc, which carries nothing."""
        self.upper[arc] = 0
        self._refresh(arc)

    def _add(self, arc: int, units: int) -> None:
        self.flow[arc] += units
        self._refresh(arc)

    def _refresh(self, arc: int) -> None:
        """Bring the arc's two residual steps into line with its flow and bounds."""
        tail, head, flow = self.tails[arc], self.heads[arc], self.flow[arc]
        for start, end, usable in (
            (tail, head, flow < self.upper[arc]),
            (head, tail, flow > self.lower[arc]),
        ):
            if usable:
                self._onward[start][end] = self._backward[end][start] = arc
            elif self._onward[start].pop(end, None) is not None:
                del self._backward[end][start]

    def _path(self, start: int, end: int) -> list[int] | None:
        """The nodes of a residual path, if any, by bidirectional breadth-first search.

        There must be a residual step from `end` to `start`. The path then closes a cycle, and so
        lies within one part.
        """
        part, within = self._part, self._part[start]
        if part[end] != within:
            return None
        ahead, behind = _Search(start, self._onward), _Search(end, self._backward)
        while ahead.queue and behind.queue:
            # The side that has done less goes on, so a failure costs what the smaller part does.
            work_ahead = ahead.work + len(ahead.steps[ahead.queue[0]])
            work_behind = behind.work + len(behind.steps[behind.queue[0]])
            side, opposite = (behind, ahead) if work_behind < work_ahead else (ahead, behind)
            side.work = min(work_ahead, work_behind) + 1
            node, came_from = side.queue.popleft(), side.came_from
            for other in side.steps[node]:
                if other not in came_from and part[other] == within:
                    came_from[other] = node
                    if other in opposite.came_from:
                        return ahead.way_back(other)[::-1] + behind.way_back(other)[1:]
                    side.queue.append(other)
        # Within the part, no step leaves what the exhausted side has reached (or, if it searched
        # backward, enters it). So no cycle joins those nodes to the rest.
        exhausted = behind if ahead.queue else ahead
        for node in exhausted.came_from:
            part[node] = self._parts
        self._parts += 1
        return None
