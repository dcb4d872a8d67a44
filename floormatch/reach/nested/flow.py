"""Nested rules when it matters who is who: each question is a path in `residual.py`."""

from collections.abc import Iterable

from floormatch.market import Market
from floormatch.market.tree import Tree
from floormatch.reach.nested.paths import Bottlenecks, Search, path_between
from floormatch.reach.nested.residual import ResidualGraph


class Flow(ResidualGraph):
    def __init__(self, market: Market, tree: Tree) -> None:
        super().__init__(market, tree)
        self._part: dict[int, int] = {}
        """Labels such that no cycle joins two nodes whose labels differ."""
        self._parts = 0
        self._bottlenecks = Bottlenecks()

    def _augment(self, start: int, goal: int, labels: dict[int, int]) -> Search | None:
        """Pass one doctor from `start` to `goal`, through nodes that share their label.

        Where no path exists, return the one of the two searches that ran dry.
        """
        for hub in self._hubs_into[goal]:
            if hub in self._held[start]:
                self._follow([start, hub, goal])
                return None
        ahead, behind = Search(start, self._forward, labels), Search(goal, self._backward, labels)
        if not (path := path_between(ahead, behind)):
            return ahead if behind.batch else behind
        self._follow(path)
        return None

    def _close_cycle(self, start: int, goal: int) -> bool:
        """`_augment` where an arc from `goal` leads back; a failure is remembered in the labels."""
        if self._part.get(start) != self._part.get(goal):
            return False
        if start != goal and (dry := self._augment(start, goal, self._part)):
            self._parts += 1
            self._part.update(dict.fromkeys(dry.seen, self._parts))
            return False
        return True

    def meet(self, node: int) -> int:
        """Bring doctors to the node until its floor is met; return how many it still lacks."""
        while self.total[node] < self.minimum[node] and self._close_cycle(self._parent[node], node):
            self._shift(node, +1)
        return max(0, self.minimum[node] - self.total[node])

    def reaching(self, node: int) -> Iterable[int]:
        """The nodes from which a doctor can be passed on to this one."""
        search = Search(node, self._backward, {})
        while search.batch:
            search.advance()
        return search.seen

    def set_minimum(self, node: int, minimum: int) -> None:
        self.minimum[node] = minimum
        self._shift(node, 0)
        self._part.clear()
        self._bottlenecks = Bottlenecks()

    def add_outsiders(self, node: int, number: int) -> None:
        """Count doctors from outside the reserve at the node, making room for them if need be."""
        self._raise(node, number)
        self._part.clear()
        self._bottlenecks.relieve(node, number)
        for above in self._upward(node):
            while self.total[above] > self._maximum[above]:
                self._spare_one_under(above)
        if not self._mean_options:
            # From `idle` a doctor reaches her whole group's hospitals in one step. With short
            # lists, paths are found sooner if spare doctors stay spread over the hospitals.
            for above in self._upward(node):
                while self._is_spare(above):
                    self._spare_one_under(above)

    def place(self, doctor: int, node: int) -> bool:
        """Take the doctor from the reserve, fixed at her `node`, if the rules stay met."""
        if not self._close_cycle(node, self.post[doctor]):
            return False
        self._forget(doctor)
        return True

    def trade(self, doctor: int, node: int) -> bool:
        """The same, where the node gains someone else in her stead."""
        post, cut_off = self.post[doctor], self._bottlenecks.cut_off
        if post in cut_off and node not in cut_off:
            return False
        if node != post and self._augment(node, post, {}):
            return False
        self._part.clear()
        self._bottlenecks.relieve(node, 1)
        self._leave(doctor)
        return True

    def release(self, doctor: int) -> bool:
        """Take the doctor from the reserve if the others can meet the floors."""
        post, cut_off = self.post[doctor], self._bottlenecks.cut_off
        if post in cut_off:
            return False
        if self._is_spare(post):
            self._raise(post, -1)
        elif dry := self._augment(self.idle, post, cut_off):
            reachable = self.idle in dry.seen
            everything = range(len(self._parent))
            self._bottlenecks.add(set(everything) - dry.seen if reachable else dry.seen)
            return False
        else:
            self._shift(self.idle, -1)
        self._leave(doctor)
        return True

    def _leave(self, doctor: int) -> None:
        self._bottlenecks.tighten((self._hub[doctor], *self._partners[doctor]))
        self._forget(doctor)
