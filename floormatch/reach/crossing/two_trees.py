"""Floors that form two nested families, such as regions and specialties: a least flow.

Doctors flow down one tree to a hospital and up the other. Hospitals that lie in the same regions
share one arc, so the graph has a node for each region and no more.
"""

from collections import Counter, defaultdict, deque
from dataclasses import replace
from itertools import combinations

from floormatch import clock
from floormatch.errors import InfeasibleError
from floormatch.market import Constraints
from floormatch.market.derived import derived
from floormatch.market.tree import Tree, nest


@derived
def two_trees(constraints: Constraints) -> tuple[Tree, Tree] | None:
    """The regions' floors as two trees; None if there is an `any_of`, or it takes more trees."""
    if constraints.entries:
        return None
    rules = constraints.rules
    wide = {i for i, rule in enumerate(rules) if rule.floor and len(rule.hospitals) != 1}
    alike = Counter(tuple(filter(wide.__contains__, over)) for over in constraints.containing)
    shared: Counter[tuple[int, int]] = Counter()
    for over, hospitals in alike.items():
        shared.update(dict.fromkeys(combinations(over, 2), hospitals))
    crossing = defaultdict(list)
    for (one, other), hospitals in shared.items():
        if hospitals < min(len(rules[one].hospitals), len(rules[other].hospitals)):
            crossing[one].append(other)
            crossing[other].append(one)
    family: dict[int, bool] = {}
    for start in sorted(wide):
        pending = [(start, False)]
        while pending:
            index, side = pending.pop()
            if index not in family:
                family[index] = side
                pending += ((other, not side) for other in crossing[index])
    first, second = (
        nest(replace(constraints, rules=tuple(rules[i] for i in family if family[i] == side)))
        for side in (False, True)
    )
    return (first, second) if first and second else None


class TwoTreesNeed:
    """`Need` from a least flow that meets the floors. Nodes of the second tree are negated."""

    def __init__(self, constraints: Constraints, trees: tuple[Tree, Tree]) -> None:
        first, second = trees
        self._free, self._lacking = list(constraints.capacities), constraints.own_floors.copy()
        if not all(map(int.__le__, self._lacking, self._free)):
            raise InfeasibleError
        if not (first.consistent and second.consistent):
            raise InfeasibleError
        self._trees = trees
        self._arc = [(first.parent[h], ~second.parent[h]) for h in range(len(self._free))]
        self._room: defaultdict[int, dict[int, int]] = defaultdict(dict)
        """What more each arc of the residual graph can carry; absent if nothing."""
        self._useless: set[tuple[int, int]] = set()

        # Begin with every seat taken, and send back all that can be.
        for (source, target), seats, least in zip(
            self._arc, self._free, self._lacking, strict=True
        ):
            self._widen(target, source, seats - least)
        self.value = sum(self._free)
        for node in range(first.hospitals, first.root):
            self._widen(first.parent[node], node, self.value)
            self._widen(node, first.parent[node], first.most[node] - first.minimum[node])
        for node in range(second.hospitals, second.root):
            self._widen(~node, ~second.parent[node], self.value)
            self._widen(~second.parent[node], ~node, second.most[node] - second.minimum[node])
        while path := self._path(~second.root, first.root):
            clock.check()
            amount = min(self._room[source][target] for source, target in path)
            self._send(path, amount)
            self.value -= amount

    def _widen(self, source: int, target: int, by: int) -> None:
        if room := self._room[source].pop(target, 0) + by:
            self._room[source][target] = room

    def _send(self, path: list[tuple[int, int]], amount: int) -> None:
        for source, target in path:
            self._widen(source, target, -amount)
            self._widen(target, source, +amount)

    def _path(self, start: int, goal: int) -> list[tuple[int, int]]:
        room, previous, queue = self._room, {start: start}, deque([start])
        while goal not in previous and queue:
            node = queue.popleft()
            for other in room[node].keys() - previous.keys():
                previous[other] = node
                queue.append(other)
                if goal in room[other]:
                    previous.setdefault(goal, other)
                    break
        path = []
        while goal in previous and goal != start:
            path.append((previous[goal], goal))
            goal = previous[goal]
        return path

    def has_room(self, seat: int) -> bool:
        return self._free[seat] > 0

    def lowered_by(self, seat: int) -> bool:
        """If so, the flow is turned until it has a doctor for the hospital."""
        if not self._free[seat]:
            return False
        source, target = arc = self._arc[seat]
        if self._lacking[seat] or source in self._room[target]:
            return True
        if arc in self._useless or not (path := self._path(target, source)):
            self._useless.add(arc)
            return False
        self._send([arc, *path], 1)
        return True

    def fill(self, seat: int) -> None:
        source, target = self._arc[seat]
        if self.lowered_by(seat):
            self.value -= 1
        else:
            first, second = self._trees
            down = [(first.parent[node], node) for node in first.upward(source)]
            up = [(~node, ~second.parent[node]) for node in second.upward(~target)]
            self._send([*down, (source, target), *up], 1)
            self._useless.clear()
        self._free[seat] -= 1
        if self._lacking[seat]:
            self._lacking[seat] -= 1
        else:
            self._widen(target, source, -1)
