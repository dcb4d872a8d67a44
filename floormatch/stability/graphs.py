"""The two graph searches that the audit needs, without recursion."""

from collections import deque
from collections.abc import Sequence

from floormatch import clock

Graph = Sequence[Sequence[int]]
"""For each node, the nodes to which it has an arc."""


def strong_components(graph: Graph) -> list[int]:
    """A label for each node's strongly connected component, by Kosaraju's algorithm.

    An arc lies on a cycle exactly when its two ends have the same label.
    """
    finished, reverse = _depth_first(graph)
    label = [-1] * len(graph)
    for start in reversed(finished):
        if label[start] >= 0:
            continue
        label[start] = start
        pending = [start]
        while pending:
            for other in reverse[pending.pop()]:
                if label[other] < 0:
                    label[other] = start
                    pending.append(other)
    return label


def _depth_first(graph: Graph) -> tuple[list[int], Graph]:
    """The nodes in the order in which a depth-first search finishes them, and the reverse graph."""
    finished = []
    seen = [False] * len(graph)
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
                stack.pop()
                finished.append(node)
    return finished, reverse


def shortest_cycle(graph: Graph, start: int, first_steps: Sequence[int]) -> list[int]:
    """The nodes of a shortest cycle that goes from `start` to one of `first_steps` and back.

    It is found by breadth-first search. The list begins with `start`, or is empty if there is none.
    """
    previous = {start: start}
    queue = deque([start])
    while queue:
        node = queue.popleft()
        successors = first_steps if node == start else graph[node]
        for other in successors:
            if other == start:
                cycle = [node]
                while cycle[-1] != start:
                    cycle.append(previous[cycle[-1]])
                return cycle[::-1]
            if other not in previous:
                previous[other] = node
                queue.append(other)
    return []
