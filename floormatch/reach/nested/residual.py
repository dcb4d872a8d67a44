r"""A flow of the reserved doctors into nested rules, and its residual graph.

Each reserved doctor has a *post*: a tentative seat, or the extra hospital `idle` if no floor needs
her. From there she flows up the tree to the root. The flow from a node to its parent, its `total`,
is to lie between the node's floor and its ceiling. *Outsiders*, who are seated and not in the
reserve, count in the totals and never move.

          The tree             The moves

            root               a ---> b              a doctor at a has b as a partner
           /    \
       region    idle          a ---> hub ---> idle  a doctor of the hub's group is at a,
       /    \                          |
      a      b                         +-----> b     and b is open to the whole group

Read a residual arc u -> v as "u has one doctor too many, and can make that v's trouble":

- *Up*, to the parent, if u is below its ceiling: u keeps her, and its total rises.
- *Down*, to a child that is above its floor: the child's total falls, so it must give one up.
- *Across*, to another post: a reserved doctor moves from u to v.

A *hub* stands for the moves that all of a group (`Market.group`) can make, which would otherwise
take an arc for each doctor and hospital. Doctors are not nodes, and arcs are not stored: they are
read off the indexes below. Nodes are numbered: the tree's, `idle`, the hubs, and last `_gone`.
"""

from collections.abc import Collection, Iterable
from itertools import chain
from math import ceil

from floormatch.market import Market
from floormatch.market.tree import NO_CEILING, Tree
from floormatch.reach.nested.greedy_start import greedy_posts
from floormatch.reach.nested.paths import Direction, Nodes

OrderedSet = dict[int, None]
"""A set that keeps its order, so that every run takes the same paths."""

_PURGE_AT = 0.75
"""Those who have left are purged from `_willing` when the reserve has shrunk to this share."""

_flatten = chain.from_iterable


class ResidualGraph:
    """The flow, the indexes that give its residual arcs, and the steps that change it.

    It starts within every ceiling, but floors may be unmet. `Flow` decides which steps to take.
    """

    def __init__(self, market: Market, tree: Tree) -> None:
        self.root = tree.root
        self.idle = tree.root + 1
        hubs = range(self.idle + 1, self.idle + 1 + len(market.delegates))
        self._gone = hubs.stop
        """The post of those who have left the reserve. No path passes through it."""
        self._upward = tree.upward

        # The hubs and `_gone` are their own parents, with bounds of 0: no tree arc touches them.
        off_tree = [*hubs, self._gone]
        zeros = [0] * len(off_tree)
        self._parent = [*tree.parent, tree.root, *off_tree]
        self.minimum = [*tree.minimum, 0, *zeros]
        self._maximum = [*tree.maximum, NO_CEILING, *zeros]

        partner_seats, open_seats = _seats_on_offer(market, tree)
        self._index_hubs(market, hubs, open_seats)
        self._index_partners(market, partner_seats)
        self._post_everyone(market, hubs, *greedy_posts(market, tree, partner_seats, open_seats))
        self._index_tree_arcs(tree)
        self._forward = self._along_arcs()
        self._backward = self._against_arcs()

    # Building the indexes.

    def _index_hubs(self, market: Market, hubs: range, open_seats: list[list[int]]) -> None:
        hub_of_group = list(hubs)
        self._hub = [hub_of_group[group] for group in market.group]
        """Each doctor's hub."""
        self._exits = [[self.idle, *seats] for seats in open_seats]
        """For each hub in turn, the nodes that it leads to."""
        self._hubs_into: list[list[int]] = [[] for _ in self._parent]
        """For each node, the hubs that lead to it."""
        for hub, exits in zip(hubs, self._exits, strict=True):
            for node in exits:
                self._hubs_into[node].append(hub)

    def _index_partners(self, market: Market, partner_seats: list[list[int]]) -> None:
        self._partners = partner_seats
        """For each doctor, the seats that she can take besides those of her hub."""
        self._mean_partners = ceil(sum(map(len, partner_seats)) / max(1, len(partner_seats)))
        """Rounded up, so that 0 means that every move is through a hub."""
        self._willing: list[list[int]] = [[] for _ in self._parent]
        """For each node, the doctors who have it as a partner. Some may have left the reserve."""
        for doctor in market.entrants:
            for node in partner_seats[doctor]:
                self._willing[node].append(doctor)
        self._reserved_at_last_purge = len(market.entrants)

    def _post_everyone(
        self, market: Market, hubs: range, posts: dict[int, int], left_over: list[int]
    ) -> None:
        self.reserved = len(market.entrants)
        """The number of doctors in the reserve."""
        self.post = [self.idle] * len(market.doctors)
        self._held: list[dict[int, OrderedSet]] = [{} for _ in self._parent]
        """For each node, the doctors who are posted there, by their hub."""
        self._count = [0] * len(self._parent)
        """For each node, the number of doctors who are posted there."""
        self._posts_of: dict[int, OrderedSet] = {hub: {} for hub in hubs}
        """For each hub, the nodes at which its doctors are posted."""
        for doctor, post in posts.items():
            self._put(doctor, post)
        for doctor in left_over:
            self._put(doctor, self.idle)

    def _index_tree_arcs(self, tree: Tree) -> None:
        self.total = tree.totals(self._count[: self.idle]) + self._count[self.idle :]
        """The doctors at or under each node, outsiders included. The root's is never read."""
        self._with_room: list[OrderedSet] = [{} for _ in self._parent]
        """For each node, the children that are below their ceilings: the arcs up to it."""
        self._surplus: list[OrderedSet] = [{} for _ in self._parent]
        """For each node, the children that can give up a reserved doctor: the arcs down from it.

        Such a child is above its floor, and holds a reserved doctor or has such a child itself.
        The other arcs down are left out, since they lead only to outsiders, who can't move.
        """
        for node in (*range(self.root), self.idle):
            self._change_total(node, 0)

    # Reading the arcs. Searches spend their time here, so `map` and `chain` do the looping, and
    # each index is bound once to its lookup function. The indexes must then change in place.

    def _along_arcs(self) -> Direction:
        """The graph as a search from the start of a path reads it."""
        parent, total, maximum = self._parent, self.total, self._maximum
        mean_partners = self._mean_partners
        held_at = self._held.__getitem__
        count_at = self._count.__getitem__
        partners_of = self._partners.__getitem__
        # By node: a tree node's arcs down, a hub's exits, and nothing for `_gone`.
        exits: list[Collection[int]] = [*self._surplus[: self.idle + 1], *self._exits, ()]
        exits_of = exits.__getitem__

        def successors(nodes: Nodes) -> Iterable[int]:
            hubs = _flatten(map(held_at, nodes))
            down_or_out_of_hubs = _flatten(map(exits_of, nodes))
            if not mean_partners:
                return chain(hubs, down_or_out_of_hubs)
            doctors = _flatten(_flatten(map(dict.values, map(held_at, nodes))))
            across = _flatten(map(partners_of, doctors))
            return chain(hubs, down_or_out_of_hubs, across)

        def parents(nodes: Nodes) -> dict[int, int]:
            return {parent[node]: node for node in nodes if total[node] < maximum[node]}

        def size(nodes: Nodes) -> int:
            across = mean_partners * sum(map(count_at, nodes))
            return across + sum(map(len, map(exits_of, nodes)))

        return Direction(successors, parents, size)

    def _against_arcs(self) -> Direction:
        """The graph as a search from the goal of a path reads it."""
        parent, total, minimum = self._parent, self.total, self.minimum
        willing_at = self._willing.__getitem__
        post_of = self.post.__getitem__
        hubs_into = self._hubs_into.__getitem__
        # By node: the arcs up to a tree node, those into a hub, and nothing for `_gone`.
        entries: list[Collection[int]] = [
            *self._with_room[: self.idle + 1],
            *self._posts_of.values(),
            (),
        ]
        entries_of = entries.__getitem__

        def predecessors(nodes: Nodes) -> Iterable[int]:
            hubs = _flatten(map(hubs_into, nodes))
            up_or_into_hubs = _flatten(map(entries_of, nodes))
            across = map(post_of, _flatten(map(willing_at, nodes)))
            return chain(hubs, up_or_into_hubs, across)

        def parents(nodes: Nodes) -> dict[int, int]:
            return {parent[node]: node for node in nodes if total[node] > minimum[node]}

        def size(nodes: Nodes) -> int:
            return sum(map(len, chain(map(entries_of, nodes), map(willing_at, nodes))))

        return Direction(predecessors, parents, size)

    def _is_spare(self, node: int) -> bool:
        """Whether a reserved doctor could be taken from under the node with no floor broken.

        That is so if arcs lead straight down to the node from the root.
        """
        while node in self._surplus[self._parent[node]]:
            node = self._parent[node]
        return node == self.root

    # Changing the flow.

    def _push_along(self, path: list[int]) -> None:
        """Augment: send one unit along a simple path of residual arcs."""
        steps = iter(path)
        source = next(steps)
        for target in steps:
            if target > self.idle:  # a hub: this arc and the next are one doctor's move
                doctor = next(reversed(self._held[source][target]))
                target = next(steps)
                self._repost(doctor, target)
            elif self._parent[source] == target:
                self._change_total(source, +1)
            elif self._parent[target] == source:
                self._change_total(target, -1)
            else:
                self._repost(self._mover(source, target), target)
            source = target

    def _mover(self, source: int, target: int) -> int:
        """A doctor at `source` who has `target` as a partner, sought in the shorter index."""
        willing = self._willing[target]
        if len(willing) < self._count[source]:
            return next(doctor for doctor in reversed(willing) if self.post[doctor] == source)
        held = _flatten(map(reversed, self._held[source].values()))
        return next(doctor for doctor in held if target in self._partners[doctor])

    def _idle_one_under(self, node: int) -> None:
        """Send to `idle` a reserved doctor who is at the node, or down its arcs."""
        while not self._count[node]:
            node = next(reversed(self._surplus[node]))
        one_group = next(iter(self._held[node].values()))
        self._repost(next(reversed(one_group)), self.idle)
        self._change_totals_upward(node, -1)
        self._change_total(self.idle, +1)

    def _remove(self, doctor: int) -> None:
        """Take the doctor out of the reserve. The totals are the caller's to put right."""
        self._take(doctor)
        self._update_surplus(self.post[doctor])
        self.reserved -= 1
        self.post[doctor] = self._gone
        if self._mean_partners and self.reserved < _PURGE_AT * self._reserved_at_last_purge:
            self._purge_willing()

    def _purge_willing(self) -> None:
        is_reserved = [post != self._gone for post in self.post].__getitem__
        self._willing[:] = [list(filter(is_reserved, doctors)) for doctors in self._willing]
        self._reserved_at_last_purge = self.reserved

    # Keeping the indexes true.

    def _put(self, doctor: int, node: int) -> None:
        hub = self._hub[doctor]
        self.post[doctor] = node
        self._held[node].setdefault(hub, {})[doctor] = None
        self._posts_of[hub][node] = None
        self._count[node] += 1

    def _take(self, doctor: int) -> None:
        hub = self._hub[doctor]
        node = self.post[doctor]
        her_group = self._held[node][hub]
        del her_group[doctor]
        if not her_group:
            del self._held[node][hub]
            del self._posts_of[hub][node]
        self._count[node] -= 1

    def _repost(self, doctor: int, node: int) -> None:
        """Move the doctor to the node. Totals change only by the tree arcs of her path."""
        source = self.post[doctor]
        self._take(doctor)
        self._put(doctor, node)
        if self._count[source] == 0:
            self._update_surplus(source)
        if self._count[node] == 1:
            self._update_surplus(node)

    def _change_total(self, node: int, by: int) -> None:
        """Change one node's total, and bring its arcs to and from its parent up to date."""
        self.total[node] += by
        if self.total[node] < self._maximum[node]:
            self._with_room[self._parent[node]][node] = None
        else:
            self._with_room[self._parent[node]].pop(node, None)
        self._update_surplus(node)

    def _change_totals_upward(self, node: int, by: int) -> None:
        """Change the totals of the node and of its ancestors."""
        while node != self.root:
            self._change_total(node, by)
            node = self._parent[node]

    def _update_surplus(self, node: int) -> None:
        """Put right the arc down to the node, and those above it for as long as one changes."""
        surplus = self._surplus
        while node != self.root:
            parent = self._parent[node]
            siblings = surplus[parent]
            above_floor = self.total[node] > self.minimum[node]
            can_give = above_floor and bool(self._count[node] or surplus[node])
            if can_give == (node in siblings):
                return
            if can_give:
                siblings[node] = None
            else:
                del siblings[node]
            node = parent


def _seats_on_offer(market: Market, tree: Tree) -> tuple[list[list[int]], list[list[int]]]:
    """`Market.partners` by doctor and `Market.open_to` by group, with seats for hospitals."""
    if not tree.typed:
        return market.partners, market.open_to
    seats = [tree.seats_of(doctor) for doctor in market.delegates]
    partner_seats = [
        [seats[group][hospital] for hospital in hospitals]
        for group, hospitals in zip(market.group, market.partners, strict=True)
    ]
    open_seats = [
        list(map(own.__getitem__, hospitals))
        for own, hospitals in zip(seats, market.open_to, strict=True)
    ]
    return partner_seats, open_seats
