"""An index that finds the first large value in a list, so that no one scans every hospital."""

from collections.abc import Sequence
from typing import Any


class Lessened(Sequence[int]):
    """Values that the caller changes, each less a fixed amount, but not below 0."""

    def __init__(self, values: Sequence[int], amounts: Sequence[int]) -> None:
        self._values = values
        self._amounts = amounts

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, position: Any) -> Any:
        return max(0, self._values[position] - self._amounts[position])


class FirstAbove:
    """A segment tree of maxima over `values`, which are at least 0 and which the caller changes.

    The tree is an array: node 1 is the root, and node n has the children 2n and 2n + 1. The leaves
    are the values, padded with at least one 0 so that a search can start just past the end.

    A node holds an upper bound on the values under it, which is enough for a search to skip it
    safely. So a value may fall without notice: the search that finds the stale leaf corrects it.
    A rise must be reported with `raised`.
    """

    def __init__(self, values: Sequence[int]) -> None:
        self._values = values
        leaves = 1 << len(values).bit_length()
        tree = [0] * leaves + list(values) + [0] * (leaves - len(values))
        for node in range(leaves - 1, 0, -1):
            tree[node] = max(tree[2 * node], tree[2 * node + 1])
        self._leaves = leaves
        """The number of leaves, a power of two. It is also the first leaf's node."""
        self._tree = tree

    def raised(self, position: int) -> None:
        """Note that the value at this position has risen."""
        value = self._values[position]
        node = self._leaves + position
        while node and self._tree[node] < value:
            self._tree[node] = value
            node >>= 1

    def find(self, threshold: int, start: int = 0) -> int:
        """The first position from `start` with a value above `threshold`, else `len(values)`."""
        tree, leaves = self._tree, self._leaves
        while True:
            # Move right, to the first subtree whose bound is above the threshold.
            node = leaves + start if start else 1
            while tree[node] <= threshold:
                while node & 1:  # a right child: its parent is used up too
                    node >>= 1
                if not node:
                    return len(self._values)
                node += 1
            # Go down to the first such leaf in it.
            while node < leaves:
                node = 2 * node if tree[2 * node] > threshold else 2 * node + 1
            value = self._values[node - leaves]
            if value > threshold:
                return node - leaves
            # The value has fallen. Correct the leaf and its ancestors, and search again.
            tree[node] = value
            while node > 1:
                node >>= 1
                tree[node] = max(tree[2 * node], tree[2 * node + 1])
