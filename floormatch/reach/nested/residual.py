"""A flow from the reserve to nested floors, and the ways in which it can change.

The flow is a matching of the reserved doctors that meets the rules. It changes along paths of
its residual graph, whose nodes are those of the tree. An arc u -> v passes one doctor too many
from u on to v: up to a parent (u keeps her, if it has room), down to a child (it gives one up,
if it is above its floor), or across, as a reserved doctor at u moves to v.

The doctors who aren't needed wait at one more hospital, `idle`. Each group of doctors has a
*hub*, through which they move to `idle` and to the hospitals that are open to the whole group.
"""

from collections.abc import Callable, Iterable
from itertools import chain

from floormatch.market import Market
from floormatch.market.tree import NO_CEILING, Tree
from floormatch.reach.nested.need import TreeNeed
from floormatch.reach.nested.paths import Direction, Nodes

Ordered = dict[int, None]
"""A set that keeps its order, so that every run takes the same paths."""


class ResidualGraph:
    def __init__(self, market: Market, tree: Tree) -> None:
        self.root, self.idle, self._upward = tree.root, tree.root + 1, tree.upward
        hubs = list(range(self.idle + 1, self.idle + 1 + len(market.delegates)))
        self._gone = self.idle + 1 + len(hubs)
        """The post of those who have left the reserve. No path leads there."""
        self._parent = [*tree.parent, tree.root, *hubs, self._gone]
        self.minimum = [*tree.minimum, 0, *[0] * len(hubs), 0]
        self._maximum = [*tree.maximum, NO_CEILING, *[0] * len(hubs), 0]
        nodes = range(len(self._parent))

        self._hub = [hubs[group] for group in market.group]
        self._exits: dict[int, list[int]] = {}
        self._hubs_into: list[list[int]] = [[] for _ in nodes]
        seats = [tree.seats_of(doctor) for doctor in market.delegates]
        for hub, own, hospitals in zip(hubs, seats, market.open_to, strict=True):
            self._exits[hub] = [self.idle, *map(own.__getitem__, hospitals)]
            for node in self._exits[hub]:
                self._hubs_into[node].append(hub)
        self._partners = market.partners
        if tree.typed:
            pairs = zip(market.group, market.partners, strict=True)
            self._partners = [[seats[group][h] for h in own] for group, own in pairs]
        self._mean_options = -(-sum(map(len, market.partners)) // max(1, len(market.partners)))
        self._willing: list[list[int]] = [[] for _ in nodes]
        """Those who have the node as a partner. Doctors who have left are cleared now and then."""
        for doctor in market.entrants:
            for node in self._partners[doctor]:
                self._willing[node].append(doctor)

        self.reserved = self._listed_as_willing = len(market.entrants)
        self.post = [self.idle] * len(market.doctors)
        self._held: list[dict[int, Ordered]] = [{} for _ in nodes]
        """At each node, the reserved doctors by their hub."""
        self._count = [0] * len(nodes)
        self._posts_of: dict[int, Ordered] = {hub: {} for hub in hubs}
        self._start_greedily(market, tree)
        self.total = tree.totals(self._count[: self.idle]) + self._count[self.idle :]
        self._surplus: list[Ordered] = [{} for _ in nodes]
        """The children that are above their floors, and could give up a reserved doctor."""
        self._with_room: list[Ordered] = [{} for _ in nodes]
        for node in (*range(self.root), self.idle):
            self._shift(node, 0)
        self._forward, self._backward = self._directions()

    def _start_greedily(self, market: Market, tree: Tree) -> None:
        """Post the lowest priorities first, since they are the last to leave the reserve.

        Typed floors are met first, and the others by the doctors with the fewest types.
        """
        need, waiting = TreeNeed(tree), list(reversed(market.entrants))

        def post_all(wanted: Callable[[int], bool]) -> list[int]:
            shared, left = {hub: exits[1:] for hub, exits in self._exits.items()}, []
            for doctor in waiting:
                exits = shared[self._hub[doctor]]
                while exits and not wanted(exits[-1]):
                    exits.pop()
                options = [*exits[-1:], *reversed(self._partners[doctor])] if need.value else []
                if (post := next(filter(wanted, options), None)) is None:
                    left.append(doctor)
                else:
                    need.fill(post)
                    self._put(doctor, post)
            return left

        if tree.typed:
            waiting = post_all(lambda seat: need.lowered_by(seat) and need.stop(seat) in tree.typed)
            types = market.constraints.counted_types
            waiting.sort(key=lambda doctor: sum(doctor in one.doctors for one in types))
        for doctor in post_all(need.lowered_by):
            self._put(doctor, self.idle)

    def _put(self, doctor: int, node: int) -> None:
        hub, self.post[doctor] = self._hub[doctor], node
        self._held[node].setdefault(hub, {})[doctor] = self._posts_of[hub][node] = None
        self._count[node] += 1

    def _take(self, doctor: int) -> None:
        hub, node = self._hub[doctor], self.post[doctor]
        alike = self._held[node][hub]
        del alike[doctor]
        if not alike:
            del self._held[node][hub], self._posts_of[hub][node]
        self._count[node] -= 1

    def _repost(self, doctor: int, node: int) -> None:
        source = self.post[doctor]
        self._take(doctor)
        self._put(doctor, node)
        if not self._count[source]:
            self._note_surplus(source)
        if self._count[node] == 1:
            self._note_surplus(node)

    def _note_surplus(self, node: int) -> None:
        surplus = self._surplus
        while node != self.root:
            siblings = surplus[parent := self._parent[node]]
            has = self.total[node] > self.minimum[node] and bool(self._count[node] or surplus[node])
            if has == (node in siblings):
                return
            if has:
                siblings[node] = None
            else:
                del siblings[node]
            node = parent

    def _shift(self, node: int, by: int) -> None:
        self.total[node] += by
        if self.total[node] < self._maximum[node]:
            self._with_room[self._parent[node]][node] = None
        else:
            self._with_room[self._parent[node]].pop(node, None)
        self._note_surplus(node)

    def _raise(self, node: int, by: int) -> None:
        while node != self.root:
            self._shift(node, by)
            node = self._parent[node]

    def _directions(self) -> tuple[Direction, Direction]:
        parent, total, minimum, maximum = self._parent, self.total, self.minimum, self._maximum
        flat, mean = chain.from_iterable, self._mean_options
        held, count, partners = self._held.__getitem__, self._count.__getitem__, self._partners
        willing, post = self._willing.__getitem__, self.post.__getitem__
        hubs_into = self._hubs_into.__getitem__
        exits = [*self._surplus[: self.idle + 1], *self._exits.values(), ()].__getitem__
        entries = [*self._with_room[: self.idle + 1], *self._posts_of.values(), ()].__getitem__

        def after(nodes: Nodes) -> Iterable[int]:
            doctors = flat(flat(map(dict.values, map(held, nodes)))) if mean else ()
            moves = flat(map(partners.__getitem__, doctors))
            return chain(flat(map(held, nodes)), flat(map(exits, nodes)), moves)

        def before(nodes: Nodes) -> Iterable[int]:
            posts = map(post, flat(map(willing, nodes)))
            return chain(flat(map(hubs_into, nodes)), flat(map(entries, nodes)), posts)

        return Direction(
            after,
            lambda nodes: {parent[n]: n for n in nodes if total[n] < maximum[n]},
            lambda nodes: sum(map(len, map(exits, nodes)), mean * sum(map(count, nodes))),
        ), Direction(
            before,
            lambda nodes: {parent[n]: n for n in nodes if total[n] > minimum[n]},
            lambda nodes: sum(map(len, chain(map(entries, nodes), map(willing, nodes)))),
        )

    def _follow(self, path: list[int]) -> None:
        steps = iter(path)
        source = next(steps)
        for target in steps:
            if target > self.idle:
                doctor, target = next(reversed(self._held[source][target])), next(steps)
                self._repost(doctor, target)
            elif self._parent[source] == target:
                self._shift(source, +1)
            elif self._parent[target] == source:
                self._shift(target, -1)
            else:
                self._repost(self._mover(source, target), target)
            source = target

    def _mover(self, source: int, target: int) -> int:
        willing = self._willing[target]
        if len(willing) < self._count[source]:
            return next(doctor for doctor in reversed(willing) if self.post[doctor] == source)
        held = chain.from_iterable(map(reversed, self._held[source].values()))
        return next(doctor for doctor in held if target in self._partners[doctor])

    def _is_spare(self, node: int) -> bool:
        """Whether a reserved doctor could be taken from under the node, and no floor broken."""
        while node in self._surplus[parent := self._parent[node]]:
            node = parent
        return node == self.root

    def _spare_one_under(self, node: int) -> None:
        while not self._count[node]:
            node = next(reversed(self._surplus[node]))
        self._repost(next(reversed(next(iter(self._held[node].values())))), self.idle)
        self._raise(node, -1)
        self._shift(self.idle, +1)

    def _forget(self, doctor: int) -> None:
        self._take(doctor)
        self._note_surplus(self.post[doctor])
        self.reserved -= 1
        self.post[doctor] = self._gone
        if self._mean_options and self.reserved < 0.75 * self._listed_as_willing:
            present = [post != self._gone for post in self.post]
            self._willing[:] = (list(filter(present.__getitem__, w)) for w in self._willing)
            self._listed_as_willing = self.reserved
