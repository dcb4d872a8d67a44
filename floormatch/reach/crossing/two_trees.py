"""Floors that form two laminar families, such as regions and specialties: a minimum flow.

Doctors flow from the root of one tree down to a hospital, and up the other tree to its root. Each
region is an arc whose lower bound is its floor, so the need is the value of a minimum flow.
Hospitals that lie in the same regions share one arc, so the graph has only the regions for nodes.
"""

from collections import Counter, defaultdict, deque
from dataclasses import replace
from itertools import combinations

from floormatch import clock
from floormatch.errors import InfeasibleError
from floormatch.market import Constraints
from floormatch.market.derived import derived
from floormatch.market.tree import Tree, nest

Arc = tuple[int, int]
"""From one node to another. Node n of the first tree is n, and node n of the second is ~n."""


@derived
def two_trees(constraints: Constraints) -> tuple[Tree, Tree] | None:
    """The regions' floors as two trees; None if there is an `any_of`, or it takes more trees.

    Regions that overlap must be in different trees, so this is a two-colouring of their graph.
    """
    if constraints.entries:
        return None
    rules = constraints.rules
    regions = {i for i, rule in enumerate(rules) if rule.floor and len(rule.hospitals) != 1}
    overlapping = _overlapping(constraints, regions)
    in_second: dict[int, bool] = {}
    for start in sorted(regions):
        pending = [(start, False)]
        while pending:
            region, colour = pending.pop()
            if region not in in_second:
                in_second[region] = colour
                pending += ((other, not colour) for other in overlapping[region])

    def tree_of(colour: bool) -> Tree | None:
        """None if two of these regions overlap, as they do if the graph has an odd cycle."""
        family = tuple(rules[region] for region, own in in_second.items() if own == colour)
        return nest(replace(constraints, rules=family))

    first, second = tree_of(False), tree_of(True)
    return (first, second) if first and second else None


def _overlapping(constraints: Constraints, regions: set[int]) -> defaultdict[int, list[int]]:
    """For each of these rules, the others that share a hospital with it and don't nest with it."""
    rules = constraints.rules
    hospitals_by_regions = Counter(
        tuple(index for index in over if index in regions) for over in constraints.containing
    )
    shared: Counter[tuple[int, int]] = Counter()
    for over, hospitals in hospitals_by_regions.items():
        shared.update(dict.fromkeys(combinations(over, 2), hospitals))
    overlapping = defaultdict(list)
    for (one, other), hospitals in shared.items():
        if hospitals < min(len(rules[one].hospitals), len(rules[other].hospitals)):
            overlapping[one].append(other)
            overlapping[other].append(one)
    return overlapping


class TwoTreesNeed:
    """`Need` from a minimum flow that meets the floors. Raises InfeasibleError if none does.

    Only the flow's residual graph is kept. A doctor who is counted at a hospital raises the lower
    bound of its arc, and `value` is the flow beyond such doctors.
    """

    def __init__(self, constraints: Constraints, trees: tuple[Tree, Tree]) -> None:
        first, second = self._trees = trees
        self._free = list(constraints.capacities)
        """For each hospital, its free seats."""
        self._lacking = constraints.own_floors.copy()
        """For each hospital, what its own floor still asks for."""
        if any(floor > seats for floor, seats in zip(self._lacking, self._free, strict=True)):
            raise InfeasibleError
        if not (first.consistent and second.consistent):
            raise InfeasibleError
        self._arc_of = [(first.parent[h], ~second.parent[h]) for h in range(len(self._free))]
        self._room: defaultdict[int, dict[int, int]] = defaultdict(dict)
        """What more each arc of the residual graph can carry; absent if nothing."""
        self._useless: set[Arc] = set()
        """Hospitals' arcs on which no minimum flow has more than the lower bound."""

        # Taking every seat meets the floors. Sending back a maximum flow leaves a minimum one.
        self.value = sum(self._free)
        self._take_every_seat()
        while path := self._path(~second.root, first.root):
            clock.check()
            amount = min(self._room[source][target] for source, target in path)
            self._send(path, amount)
            self.value -= amount

    def _take_every_seat(self) -> None:
        """Set up the residual graph of the flow that fills every hospital."""
        first, second = self._trees
        unlimited = sum(self._free)
        for hospital, (source, target) in enumerate(self._arc_of):
            self._widen(target, source, self._free[hospital] - self._lacking[hospital])
        for node in range(first.hospitals, first.root):
            self._widen(first.parent[node], node, unlimited)
            self._widen(node, first.parent[node], first.most[node] - first.minimum[node])
        for node in range(second.hospitals, second.root):
            self._widen(~node, ~second.parent[node], unlimited)
            self._widen(~second.parent[node], ~node, second.most[node] - second.minimum[node])

    def has_room(self, seat: int) -> bool:
        return self._free[seat] > 0

    def lowered_by(self, seat: int) -> bool:
        """Whether some minimum flow has a further doctor for the hospital. If so, this one now has.

        Minimum flows differ by residual cycles, so it takes a cycle through the hospital's arc.
        """
        if not self._free[seat]:
            return False
        source, target = arc = self._arc_of[seat]
        above_lower_bound = source in self._room[target]
        if self._lacking[seat] or above_lower_bound:
            return True
        if arc in self._useless:
            return False
        way_round = self._path(target, source)
        if not way_round:
            self._useless.add(arc)
            return False
        self._send([arc, *way_round], 1)
        return True

    def fill(self, seat: int) -> None:
        source, target = self._arc_of[seat]
        if self.lowered_by(seat):
            self.value -= 1
        else:  # she is one more than the flow had, from root to root
            first, second = self._trees
            down = [(first.parent[node], node) for node in first.upward(source)]
            up = [(~node, ~second.parent[node]) for node in second.upward(~target)]
            self._send([*down, (source, target), *up], 1)
            self._useless.clear()
        self._free[seat] -= 1
        if self._lacking[seat]:  # the arc's lower bound counted her already
            self._lacking[seat] -= 1
        else:
            self._widen(target, source, -1)

    def _widen(self, source: int, target: int, by: int) -> None:
        """Add to what this arc of the residual graph can carry."""
        if room := self._room[source].pop(target, 0) + by:
            self._room[source][target] = room

    def _send(self, path: list[Arc], amount: int) -> None:
        for source, target in path:
            self._widen(source, target, -amount)
            self._widen(target, source, +amount)

    def _path(self, start: int, goal: int) -> list[Arc]:
        """The arcs of a residual path, last first, by breadth-first search; empty if none."""
        room, previous, queue = self._room, {start: start}, deque([start])
        while goal not in previous and queue:
            node = queue.popleft()
            for other in room[node].keys() - previous.keys():
                previous[other] = node
                queue.append(other)
                if goal in room[other]:  # looking one step ahead saves a whole layer
                    previous.setdefault(goal, other)
                    break
        if goal not in previous:
            return []
        path, node = [], goal
        while node != start:
            path.append((previous[node], node))
            node = previous[node]
        return path
