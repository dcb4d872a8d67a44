"""Cuts of the residual graph that prove doctors indispensable, kept to spare later searches."""

from collections.abc import Iterable, Sequence

from floormatch.reach.nested.paths import Labels

_MOST_KEPT = 16
"""How many relieved bottlenecks are watched. To forget one costs a search, never exactness."""


class Bottlenecks:
    """Sets of nodes whose floors need every reserved doctor who can go there.

    A bottleneck is a set without `idle` that no residual arc enters: a tight set, in the sense of
    Hall's theorem. No augmenting path can replace a doctor who is posted inside it.

    Finding one takes a whole search, so it is followed through later changes. Its *slack* is the
    reserved doctors who can go there less those whom its floors need, and starts at 0. An outsider
    who lands inside adds at most one to the slack, and a doctor who could go there takes one from
    it when she leaves the reserve. So once as many have left as have landed, it is tight again.
    """

    def __init__(self) -> None:
        self.cut_off: Labels = {}
        """The union of the bottlenecks that are tight now, in the form that a `Search` avoids."""
        self._relieved: list[tuple[Labels, int]] = []
        """Former bottlenecks, oldest first, each with an upper bound on its slack."""

    def add(self, nodes: Iterable[int]) -> None:
        """Note that no path leads from `idle` to these nodes."""
        self.cut_off.update(dict.fromkeys(nodes, 1))

    def relieve(self, node: int, outsiders: int) -> None:
        """Note that this many doctors from outside the reserve have landed at the node."""
        if node in self.cut_off:
            self._relieved.append((self.cut_off, 0))
            self.cut_off = {}
        self._relieved = [
            (nodes, slack + outsiders if node in nodes else slack)
            for nodes, slack in self._relieved[-_MOST_KEPT:]
        ]

    def tighten(self, places: Sequence[int]) -> None:
        """Note that a doctor who could go to these nodes has left the reserve."""
        still_relieved = []
        for nodes, slack in self._relieved:
            if not nodes.keys().isdisjoint(places):
                slack -= 1
            if slack:
                still_relieved.append((nodes, slack))
            else:
                self.cut_off.update(nodes)
        self._relieved = still_relieved
