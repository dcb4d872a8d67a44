"""Which wanted moves a hospital would welcome: the hospitals' side of a block.

A hire is *welcome* if the hospital's own limits let it add her (it has *room* for her), or let it
put her in the place of someone whom it likes less (a *swap*). Where ties are kept, a swap with an
equal counts too.

**Every hospital that hires in a block makes a welcome hire.** Its own limits form a tree. Follow
each hire up that tree, through counts that rise in the block. Either she leaves at the top, and
the staff grows by her, or she turns down, through counts that fall, to a leaver of her own. (This
is the decomposition of a flow into paths.) If no hire is welcome, none leaves at the top, and each
is paired with a better leaver. The old staff then dominates the new, and the hospital refuses.
That holds however the paths are drawn.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from floormatch import clock
from floormatch.stability.notions import Notion
from floormatch.stability.rule_tree import Limits
from floormatch.stability.wanted_moves import WantedMoves


class Move(NamedTuple):
    """A wanted move, and whether the hospital would welcome it."""

    doctor: int
    hospital: int
    welcome: bool


class Openings:
    """For each cell, whom its hospital would welcome: all if it has `room`, else by `threshold`."""

    def __init__(self, wanted: WantedMoves, notion: Notion) -> None:
        self.wanted = wanted
        self.notion = notion
        self.limits = Limits(wanted, notion)
        self.tree, self.tree_holds_all_rules = self.limits.hospitals_tree()
        lowest_nodes = set(self.tree.node_of)
        self._rising = {node: self._path_up(node, rising=True) for node in lowest_nodes}
        self._falling = {node: self._path_up(node, rising=False) for node in lowest_nodes}

        self.room = [self._has_room(cell) for cell in range(len(self.tree.node_of))]
        """For each cell, whether the hospital's own limits let it add a doctor."""
        self.threshold = self.thresholds(doctor for staff in wanted.movable for doctor in staff)
        """For each cell, the key below which a hire can swap with someone."""
        self.vacant: dict[int, list[int]] = {}
        """For each profile with tail moves, the hospitals that are open to it and have room."""
        for profile in wanted.profiles_with_tails:
            room = self.room[wanted.cells_of(profile)]
            self.vacant[profile] = [h for h in wanted.open_to[profile] if room[h]]

        self._found: list[Move] = []
        self._still_to_find = self._moves_by_doctor()

    def _path_up(self, node: int, *, rising: bool) -> list[int]:
        """The node and those above it, up to its hospital or the first whose count is held."""
        path = [node]
        while node >= self.wanted.hospital_count:
            limit = self.tree.limits[node]
            if not (limit.may_rise if rising else limit.may_fall):
                break
            node = self.tree.parent[node]
            path.append(node)
        return path

    def _has_room(self, cell: int) -> bool:
        top = self._rising[self.tree.node_of[cell]][-1]
        return top < self.wanted.hospital_count and self.tree.limits[top].may_rise

    def may_shrink(self, cell: int) -> bool:
        """Whether the limits on types let the hospital lose a doctor of this cell."""
        top = self._falling[self.tree.node_of[cell]][-1]
        return top < self.wanted.hospital_count

    def thresholds(self, leavers: Iterable[int]) -> list[int]:
        """For each cell, the key below which a hire can swap with one of these leavers.

        The two can swap if the hire's path of rising counts meets the leaver's path of falling
        ones, since no count changes from that node up.
        """
        wanted = self.wanted
        node_of = self.tree.node_of
        allowance_for_equals = 1 if wanted.keeps_ties else 0
        worst = [0] * self.tree.root
        for doctor in leavers:
            hospital = wanted.matching[doctor]
            if hospital is None:
                continue
            key = wanted.market.hospital_key(hospital, doctor) + allowance_for_equals
            for node in self._falling[node_of[wanted.cell(doctor, hospital)]]:
                if key > worst[node]:
                    worst[node] = key
        at_node = {node: max(worst[n] for n in path) for node, path in self._rising.items()}
        return [at_node[node] for node in node_of]

    def listing(self) -> Iterator[Move]:
        """Every named move, and the tail moves that can swap where room alone may not be enough.

        The other tail moves are unwelcome, or go to a `vacant` hospital under no full ceiling.
        Moves are found only as they are asked for, and only once. So a listing may be abandoned,
        but not taken up again after a later one has begun.
        """
        yield from self._found
        for moves in self._still_to_find:
            self._found += moves
            yield from moves

    def _moves_by_doctor(self) -> Iterator[list[Move]]:
        wanted = self.wanted
        room = self.room
        threshold = self.threshold
        key = wanted.market.hospital_key
        indexes = {p: wanted.tail_index(self._thresholds_to_list(p), p) for p in self.vacant}
        for doctor, hospitals in enumerate(wanted.named):
            if not hospitals and doctor not in wanted.tail_end:
                continue
            clock.check()
            if doctor in wanted.tail_end:
                swaps = wanted.tail_moves_beating(doctor, indexes[wanted.profile[doctor]])
                hospitals = list(dict.fromkeys([*hospitals, *swaps]))
            first = wanted.cell(doctor, 0)
            yield [
                Move(doctor, h, room[first + h] or key(h, doctor) < threshold[first + h])
                for h in hospitals
            ]

    def _thresholds_to_list(self, profile: int) -> list[int]:
        """Each hospital's threshold for the profile; 0 if it has room and no full ceiling."""
        wanted = self.wanted
        under_full_ceiling = {
            hospital
            for index, rule in enumerate(wanted.tally.constraints.rules)
            if wanted.tally.full(index) and wanted.counts(rule, profile)
            for hospital in rule.hospitals
        }
        cells = wanted.cells_of(profile)
        room = self.room[cells]
        return [
            0 if room[hospital] and hospital not in under_full_ceiling else threshold
            for hospital, threshold in enumerate(self.threshold[cells])
        ]
