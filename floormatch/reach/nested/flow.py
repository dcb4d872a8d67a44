"""Reach under nested rules when it matters who is who: each question is one augmenting path.

`residual.py` draws the graph. A question changes the flow by one unit, which leaves one node with
a doctor too many and another with one too few:

    The question                                 A path from    to
    -------------------------------------------  -------------  --------
    `meet`: can this node get one more?          its parent     the node
    `place`, `trade`: can she give up her post   the seat       her post
        while that seat is filled?
    `release`: can the others do without her?    `idle`         her post

The answers are exact. If any flow will do after the change, then by flow decomposition it differs
from the present one by such a path, and by cycles that can be left out.

A failed search costs the most, so the cut that it finds is remembered: in `Flow._component`
for `meet` and `place`, and in `bottlenecks.py` for `release` and `trade`.
"""

from collections.abc import Iterable

from floormatch.market import Market
from floormatch.market.tree import Tree
from floormatch.reach.nested.bottlenecks import Bottlenecks
from floormatch.reach.nested.paths import (
    LIKELY_TO_SUCCEED,
    MAY_FAIL,
    Labels,
    Pace,
    Search,
    path_between,
)
from floormatch.reach.nested.residual import ResidualGraph


class Flow(ResidualGraph):
    """A tentative posting of the reserved doctors, repaired by augmenting paths.

    Call `meet` on every node before `place`, `trade` or `release`, which keep the floors met.
    """

    def __init__(self, market: Market, tree: Tree) -> None:
        super().__init__(market, tree)
        self._component: Labels = {}
        """Labels that never part a strongly connected component: a cycle keeps to one label.

        Pushing flow round a cycle joins no components, and nor does removing a doctor, so the
        labels outlast both. A step that may add other arcs clears them.
        """
        self._last_label = 0
        self._bottlenecks = Bottlenecks()

    def meet(self, node: int) -> int:
        """Bring doctors to the node until its floor is met; return how many it still lacks.

        No other total falls below its floor, or further below. So a lack proves that the floors
        can't all be met, even while others are unmet.
        """
        while self.total[node] < self.minimum[node] and self._bring_one_to(node):
            self._change_total(node, +1)
        return max(0, self.minimum[node] - self.total[node])

    def reaching(self, node: int) -> Iterable[int]:
        """The nodes from which a residual path leads to this one."""
        search = Search(node, self._backward, {})
        while search.batch:
            search.advance()
        return search.seen

    def set_minimum(self, node: int, minimum: int) -> None:
        """Change the node's floor. After a rise, it is for the caller to `meet` it."""
        self.minimum[node] = minimum
        self._change_total(node, 0)
        self._component.clear()
        self._bottlenecks = Bottlenecks()

    def try_raising(self, node: int) -> bool:
        """Raise the node's floor by one if it can then be met; return whether it rose.

        A higher floor only takes arcs away, so the labels of the components still hold.
        """
        if self.total[node] == self.minimum[node]:
            at_ceiling = self.total[node] == self._maximum[node]
            if at_ceiling or not self._bring_one_to(node):
                return False
            self.total[node] += 1
        self.minimum[node] += 1
        self._change_total(node, 0)
        return True

    def add_outsiders(self, node: int, number: int) -> None:
        """Count doctors from outside the reserve at the node, which must have room for them.

        Room is meant as in `TreeNeed`: no node comes to require more than its ceiling. A node that
        overflows thus holds more than it requires, so a doctor under it can go to `idle` with no
        floor broken, and no search is needed.
        """
        self._change_totals_upward(node, number)
        self._component.clear()
        self._bottlenecks.relieve(node, number)
        for above in self._upward(node):
            while self.total[above] > self._maximum[above]:
                self._idle_one_under(above)
        if not self._mean_partners:
            # For speed alone. Through her hub, an idle doctor reaches any of her seats at once.
            # With short lists, paths are found sooner if spare doctors stay spread over the seats.
            for above in self._upward(node):
                while self._is_spare(above):
                    self._idle_one_under(above)

    def place(self, doctor: int, seat: int) -> bool:
        """Make the doctor an outsider at a seat that she can take; return whether that worked.

        Her move is an arc from her post to the seat, so the path closes a cycle.
        """
        if not self._close_cycle(seat, self.post[doctor]):
            return False
        self._remove(doctor)
        return True

    def trade(self, doctor: int, seat: int) -> bool:
        """Let the doctor go while an outsider fills the seat; return whether that worked.

        She may be unable to take the seat herself, so the path need not close a cycle.
        """
        post = self.post[doctor]
        cut_off = self._bottlenecks.cut_off
        if post in cut_off and seat not in cut_off:  # no arc enters a bottleneck
            return False
        if seat != post and self._augment_or_cut(seat, post, {}):
            return False
        self._component.clear()
        self._bottlenecks.relieve(seat, 1)
        self._let_go(doctor)
        return True

    def release(self, doctor: int) -> bool:
        """Let the doctor go if the others can meet the floors; return whether she went."""
        post = self.post[doctor]
        cut_off = self._bottlenecks.cut_off
        if post in cut_off:
            return False
        if self._is_spare(post):
            self._change_totals_upward(post, -1)
        elif dry_search := self._augment_or_cut(self.idle, post, cut_off):
            self._bottlenecks.add(self._beyond_idle(dry_search))
            return False
        else:
            self._change_total(self.idle, -1)
        self._let_go(doctor)
        return True

    def _let_go(self, doctor: int) -> None:
        self._bottlenecks.tighten((self._hub[doctor], *self._partners[doctor]))
        self._remove(doctor)

    def _beyond_idle(self, dry_search: Search) -> set[int]:
        """The side without `idle` of the cut that a search from or towards `idle` has found."""
        if self.idle in dry_search.seen:
            return set(range(len(self._parent))) - dry_search.seen
        return dry_search.seen

    def _bring_one_to(self, node: int) -> bool:
        """Augment from the node's parent to the node; return whether there was a path."""
        return self._close_cycle(self._parent[node], node, LIKELY_TO_SUCCEED)

    def _close_cycle(self, start: int, goal: int, pace: Pace = MAY_FAIL) -> bool:
        """Augment from `start` to `goal`, given an arc back; return whether there was a path.

        With that arc the path is a cycle, so only nodes of one label need be searched. A search
        that runs dry has seen a set that no arc leaves, or none enters, within that label. No cycle
        can cross its edge, so the set gets a label of its own.
        """
        if start == goal:
            return True
        if self._component.get(start) != self._component.get(goal):
            return False
        if dry_search := self._augment_or_cut(start, goal, self._component, pace):
            self._last_label += 1
            self._component.update(dict.fromkeys(dry_search.seen, self._last_label))
            return False
        return True

    def _augment_or_cut(
        self, start: int, goal: int, labels: Labels, pace: Pace = MAY_FAIL
    ) -> Search | None:
        """Push one unit from `start` to `goal` through nodes of their label, and return None.

        Where there is no path, return the search that ran dry: what it saw is one side of a cut.
        """
        for hub in self._hubs_into[goal]:
            if hub in self._held[start]:  # a single move does it, without a search
                self._push_along([start, hub, goal])
                return None
        ahead = Search(start, self._forward, labels, pace)
        behind = Search(goal, self._backward, labels, pace)
        path = path_between(ahead, behind)
        if not path:
            return ahead if behind.batch else behind
        self._push_along(path)
        return None
