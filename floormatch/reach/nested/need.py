"""The need under nested rules, where only the number of doctors matters."""

from floormatch.errors import InfeasibleError
from floormatch.market.tree import NO_CEILING, Tree


class TreeNeed:
    """`Need` as the sum of the tree's gaps: a new doctor narrows the nearest gap above her.

    Each node on the way there then requires one more, which its ceiling must allow.
    """

    def __init__(self, tree: Tree) -> None:
        if not tree.consistent:
            raise InfeasibleError
        self._gap = tree.gaps()
        required = map(max, tree.minimum, tree.brought)
        self._room = [most - least for most, least in zip(tree.maximum, required, strict=True)]
        self._root, self._maximum = tree.root, tree.maximum
        self._room[tree.root] = 0
        self._above = tree.parent.copy()
        self.value = sum(self._gap)

    def stop(self, node: int) -> int:
        """The nearest gap or full ceiling, from the node up; else the root."""
        gap, room, above = self._gap, self._room, self._above
        while room[node] and not gap[node]:
            up = above[node]
            if not gap[up] and self._maximum[up] == NO_CEILING:  # a closed gap never opens again
                above[node] = above[up]
            node = above[node]
        return node

    def has_room(self, seat: int) -> bool:
        stop = self.stop(seat)
        return stop == self._root or self._gap[stop] > 0

    def lowered_by(self, seat: int) -> bool:
        return self._gap[self.stop(seat)] > 0

    def fill(self, seat: int) -> None:
        stop = self.stop(seat)
        while seat != stop:
            self._room[seat] -= 1
            seat = self._above[seat]
        if stop != self._root:
            self._gap[stop] -= 1
            self.value -= 1
