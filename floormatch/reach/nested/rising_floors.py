"""Nested floors that rise one doctor at a time, for as long as the rules can still be met."""

from collections.abc import Iterable
from dataclasses import replace

from floormatch.market import PreparedMarket
from floormatch.market.tree import Tree
from floormatch.reach.nested.flow import Flow


class RisingFloors:
    """Asks a count first, as `need.py` draws it, and then a flow, if it matters who is who."""

    def __init__(self, market: PreparedMarket, tree: Tree, from_zero: Iterable[int]) -> None:
        """The floors of the nodes `from_zero` start at 0. The rest must be within reach."""
        minimum = tree.minimum.copy()
        for node in from_zero:
            minimum[node] = 0
        self._tree = start = replace(tree, minimum=minimum)
        self._minimum, self._brought = minimum.copy(), start.brought.copy()
        self._most = [*start.most[:-1], len(market.entrants)]
        """What each node can hold. The root can hold no more than there are doctors."""
        self._flow = None
        if market.has_outside_options or market.constraints.counted_types:
            # A flow that is first aimed at the whole floors leaves few paths to be found later.
            self._flow = Flow(market, tree if tree.consistent else start)
            for node in start.order:
                self._flow.set_minimum(node, start.minimum[node])
            for node in start.order:
                self._flow.meet(node)

    def try_raising(self, node: int) -> bool:
        """Raise the node's floor by one if the rules can then be met; return whether it rose."""
        growing = self._requiring_more(node)
        if any(self._required(one) >= self._most[one] for one in growing):
            return False
        if self._flow and not self._flow.try_raising(node):
            return False
        self._minimum[node] += 1
        for one in growing:
            if one != self._tree.root:
                self._brought[self._tree.parent[one]] += 1
        return True

    def _required(self, node: int) -> int:
        return max(self._minimum[node], self._brought[node])

    def _requiring_more(self, node: int) -> list[int]:
        """The nodes that would require one more: from this one up, until a gap absorbs her."""
        if self._minimum[node] < self._brought[node]:
            return []
        growing, tree = [node], self._tree
        while node != tree.root:
            node = tree.parent[node]
            if self._brought[node] < self._minimum[node]:
                break
            growing.append(node)
        return growing
