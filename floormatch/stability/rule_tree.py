"""Which counts may rise and which may fall, for a set of rules that nest.

Leaving a rule out only allows more, so whatever a tree rules out is ruled out in the market.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from floormatch.market import DoctorType
from floormatch.stability.notions import Notion
from floormatch.stability.wanted_moves import WantedMoves


class Limit(NamedTuple):
    """How the count of one type, or of all doctors, may change at some hospitals."""

    hospitals: Sequence[int]
    type: DoctorType | None
    may_rise: bool
    may_fall: bool


class RuleTree:
    """The nodes are the hospitals, then the other limits from small to large, then the root.

    A limit that crosses a larger one is `left_out`. `node_of` gives each cell's lowest node.
    """

    def __init__(self, wanted: WantedMoves, hospitals: list[Limit], others: list[Limit]) -> None:
        size, kinds = wanted.size, wanted.kinds
        starts = {
            one: [kind * size for kind, types in enumerate(kinds) if not one or one in types]
            for one in {None, *(limit.type for limit in others)}
        }

        def extent(limit: Limit) -> tuple[int, bool]:
            return len(limit.hospitals) * len(starts[limit.type]), not limit.type

        self.limits = limits = hospitals + sorted(others, key=extent)
        self.root = root = len(limits)
        self.parent = [root] * (root + 1)
        self.node_of = [root] * (size * len(kinds))
        self.left_out: list[Limit] = []
        for node in sorted(
            range(root), key=lambda node: (extent(limits[node]), node), reverse=True
        ):
            limit = limits[node]
            cells = [start + h for start in starts[limit.type] for h in limit.hospitals]
            if len(around := set(map(self.node_of.__getitem__, cells))) > 1:
                self.left_out.append(limit)
                continue
            self.parent[node] = around.pop() if around else root
            for cell in cells:
                self.node_of[cell] = node

    def arcs(self) -> Iterator[tuple[int, int]]:
        """Upward where a count may rise, and downward where it may fall."""
        for node, limit in enumerate(self.limits):
            if limit.may_rise:
                yield node, self.parent[node]
            if limit.may_fall:
                yield self.parent[node], node


class Limits:
    """The limits that the capacities, the rules and the notion set on any change to a matching."""

    def __init__(self, wanted: WantedMoves, notion: Notion) -> None:
        self._wanted, tally = wanted, wanted.tally
        may_rise = list(map(tally.has_room, range(wanted.size)))
        may_fall = list(map(bool, wanted.movable))
        self.local: list[Limit] = []
        """Those on a type at one hospital."""
        self.wider: list[Limit] = []
        for index, rule in enumerate(tally.constraints.rules):
            if rule.idle or rule.entry:
                continue
            full, above_floor = tally.full(index), tally.totals[index] > rule.floor
            alone = len(rule.hospitals) == 1
            if rule.origin == "hospital" and not rule.type:
                may_fall[rule.hospitals[0]] &= above_floor
            else:
                limit = Limit(rule.hospitals, rule.type, not full, above_floor)
                (self.local if alone and rule.type else self.wider).append(limit)
            for hospital in rule.hospitals if full and (alone or notion.keeps_shares) else ():
                if not rule.type:
                    may_rise[hospital] = False
                elif not alone:
                    self.local.append(Limit((hospital,), rule.type, False, True))
        self.hospitals = [Limit((h,), None, may_rise[h], may_fall[h]) for h in range(wanted.size)]

    def hospitals_tree(self) -> tuple[RuleTree, bool]:
        """A tree that leaves out no hospital, and whether it holds every rule."""
        regions = [limit for limit in self.wider if not limit.type]
        tree = RuleTree(self._wanted, self.hospitals, self.local + regions)
        if any(not limit.type for limit in tree.left_out):
            alone = [limit for limit in regions if len(limit.hospitals) == 1]
            return RuleTree(self._wanted, self.hospitals, self.local + alone), False
        whole = len(regions) == len(self.wider) and not self._wanted.market.constraints.entries
        return tree, whole and not tree.left_out

    def binding_trees(self) -> Iterator[RuleTree]:
        """Trees that, between them, hold every wider rule that binds."""
        left = [limit for limit in self.wider if not (limit.may_rise and limit.may_fall)]
        while left:
            yield (tree := RuleTree(self._wanted, self.hospitals, self.local + left))
            skipped = set(tree.left_out)
            if len(still := [limit for limit in left if limit in skipped]) == len(left):
                return
            left = still
