"""Moving among the flows that a network's bounds allow, by cycles of its residual graph."""

from collections import deque

from floormatch.optimal.network import Network


class Cycles:
    def __init__(
        self, network: Network, lower: list[int], upper: list[int], flow: list[int]
    ) -> None:
        self._tails, self._heads = network.tails, network.heads
        self.lower, self.upper, self.flow = lower, upper, flow
        self._onward: list[dict[int, int]] = [{} for _ in range(network.nodes)]
        """For each node, those to which it can pass one more unit, and by which arc."""
        self._backward: list[dict[int, int]] = [{} for _ in range(network.nodes)]
        self._kept = [0] * len(self._tails)
        self._part, self._parts = [0] * network.nodes, 1
        """No cycle joins two parts. Bounds only narrow, so none ever will."""
        for arc in range(len(self._tails)):
            if lower[arc] < upper[arc]:
                self._refresh(arc)

    def _refresh(self, arc: int) -> None:
        tail, head, flow = self._tails[arc], self._heads[arc], self.flow[arc]
        for start, end, usable in (
            (tail, head, flow < self.upper[arc]),
            (head, tail, flow > self.lower[arc]),
        ):
            if usable:
                self._onward[start][end] = self._backward[end][start] = arc
            elif self._onward[start].pop(end, None) is not None:
                del self._backward[end][start]

    def _add(self, arc: int, units: int) -> None:
        self.flow[arc] += units
        self._refresh(arc)

    def carries(self, arc: int) -> bool:
        """Whether the arc has a unit beyond those kept on it, or a cycle can give it one."""
        if self.flow[arc] > self._kept[arc]:
            return True
        if self.flow[arc] == self.upper[arc] or not self._send(self._heads[arc], self._tails[arc]):
            return False
        self._add(arc, 1)
        return True

    def keep(self, arc: int) -> None:
        """Never again take away one of the units that the arc `carries`."""
        self._kept[arc] += 1
        self.lower[arc] = max(self.lower[arc], self._kept[arc])
        self._refresh(arc)

    def shut(self, arc: int) -> None:
        """Never again use this arc, which carries nothing."""
        self.upper[arc] = 0
        self._refresh(arc)

    def _send(self, start: int, end: int) -> bool:
        """Pass a unit along some path, if there is one. An arc from `end` must close the cycle."""
        part = self._part
        if (within := part[start]) != part[end]:
            return False
        ahead = ({start: start}, deque([start]), self._onward)
        behind = ({end: end}, deque([end]), self._backward)
        work = [0, 0]
        while ahead[1] and behind[1]:
            # The side that has done less goes on, so a failure costs what the smaller part does.
            costs = [work[i] + len(s[2][s[1][0]]) for i, s in enumerate((ahead, behind))]
            side = costs[1] < costs[0]
            (seen, queue, arcs), others = (behind, ahead[0]) if side else (ahead, behind[0])
            node, work[side] = queue.popleft(), costs[side] + 1
            for other in arcs[node]:
                if other not in seen and part[other] == within:
                    seen[other] = node
                    if other in others:
                        self._push(other, ahead[0], behind[0])
                        return True
                    queue.append(other)
        for node in (behind if ahead[1] else ahead)[0]:
            part[node] = self._parts
        self._parts += 1
        return False

    def _push(self, middle: int, before: dict[int, int], after: dict[int, int]) -> None:
        path = deque([middle])
        while before[path[0]] != path[0]:
            path.appendleft(before[path[0]])
        while after[path[-1]] != path[-1]:
            path.append(after[path[-1]])
        start = path.popleft()
        for end in path:
            arc = self._onward[start][end]
            self._add(arc, 1 if self._tails[arc] == start else -1)
            start = end
