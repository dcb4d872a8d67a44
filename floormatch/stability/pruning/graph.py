"""The two graph searches that the audit needs, without recursion."""

from collections import deque
from collections.abc import Sequence

from floormatch import clock

Graph = Sequence[Sequence[int]]


def components(graph: Graph) -> list[int]:
    """A label for each node's strongly connected component (Kosaraju's algorithm)."""
    finished, seen = [], [False] * len(graph)
    reverse: list[list[int]] = [[] for _ in graph]
    for start in range(len(graph)):
        if seen[start]:
            continue
        seen[start] = True
        stack = [(start, iter(graph[start]))]
        while stack:
            node, successors = stack[-1]
            for other in successors:
                reverse[other].append(node)
                if not seen[other]:
                    seen[other] = True
                    stack.append((other, iter(graph[other])))
                    break
            else:
                clock.check()
                finished.append(stack.pop()[0])
    label = [-1] * len(graph)
    for start in reversed(finished):
        if label[start] < 0:
            label[start], pending = start, [start]
            while pending:
                for other in reverse[pending.pop()]:
                    if label[other] < 0:
                        label[other] = start
                        pending.append(other)
    return label


def shortest_cycle(graph: Graph, start: int, first: Sequence[int]) -> list[int]:
    """The nodes of a shortest cycle from `start` through one of `first`; empty if there is none."""
    previous, queue = {start: start}, deque([start])
    while queue:
        node = queue.popleft()
        for other in first if node == start else graph[node]:
            if other == start:
                cycle = [node]
                while cycle[-1] != start:
                    cycle.append(previous[cycle[-1]])
                return cycle[::-1]
            if other not in previous:
                previous[other] = node
                queue.append(other)
    return []
