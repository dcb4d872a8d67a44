r"""The need under nested rules, by counting in the tree.

A node *requires* the greater of its floor and what is brought to it: the doctors who sit there,
and what its children require. Its *gap* is the part of its floor that is not brought.

              region: floor 5             brought 3, gap 2
              /             \
        a: floor 2       b: floor 0       a: brought 0, gap 2
        nobody           1 doctor         b: brought 1, gap 0

Every feasible completion puts under each node at least what the node requires. One puts exactly
that under the root, provided that no node requires more than it can hold. So the need is what the
root requires less the doctors who are seated, which is the sum of the gaps: here 4.
"""

from floormatch.errors import InfeasibleError
from floormatch.market.tree import NO_CEILING, Tree


class TreeNeed:
    """A `Need` that is the sum of the tree's gaps.

    A new doctor narrows the nearest gap at or above her seat. Each node below that gap then
    requires one more, which its ceiling must allow. No node above it notices her.
    """

    def __init__(self, tree: Tree) -> None:
        if not tree.consistent:
            raise InfeasibleError
        self._root = tree.root
        self._maximum = tree.maximum
        self._gap = tree.gaps()
        self._room = [most - least for most, least in zip(tree.maximum, tree.required, strict=True)]
        """How many more each node could require. The root has 0, so that every climb ends there."""
        self._room[tree.root] = 0
        self._above = tree.parent.copy()
        """Each node's parent, or a higher ancestor if no node between can end a climb."""
        self.value = sum(self._gap)

    def stop(self, node: int) -> int:
        """The nearest node at or above this one with a gap or a full ceiling; else the root.

        A gap never opens again, so a node with no gap and no ceiling can be skipped for good.
        That is path compression, as in a disjoint-set forest, and it keeps deep trees quick.
        """
        gap, room, above = self._gap, self._room, self._above
        while room[node] and not gap[node]:
            up = above[node]
            if not gap[up] and self._maximum[up] == NO_CEILING:
                above[node] = above[up]
            node = above[node]
        return node

    def has_room(self, seat: int) -> bool:
        """Whether a climb from the seat comes to a gap, or the root, before any full ceiling."""
        stop = self.stop(seat)
        return stop == self._root or self._gap[stop] > 0

    def lowered_by(self, seat: int) -> bool:
        """Whether a climb from the seat comes to a gap before any full ceiling."""
        return self._gap[self.stop(seat)] > 0

    def fill(self, seat: int) -> None:
        """Count one more doctor at the seat, which must have room."""
        stop = self.stop(seat)
        node = seat
        while node != stop:
            self._room[node] -= 1
            node = self._above[node]
        if stop != self._root:
            self._gap[stop] -= 1
            self.value -= 1
