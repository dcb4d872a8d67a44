"""Which counts may rise and which may fall, as a tree: a laminar family of sets of cells.

A tree keeps only the direction in which each count may change, not how far, and it leaves out the
rules that don't nest. Both only allow more. So what a tree rules out is ruled out in the market.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from floormatch.market import DoctorType, Rule
from floormatch.stability.notions import Notion
from floormatch.stability.wanted_moves import WantedMoves


class Limit(NamedTuple):
    """How the count of one type, or of all doctors, may change at some hospitals."""

    hospitals: Sequence[int]
    type: DoctorType | None
    may_rise: bool
    may_fall: bool


class RuleTree:
    """Limits, each under the smallest one that covers all its cells.

    The nodes are the hospitals, then the other limits from small to large, then the root. So node
    h is hospital h. The root counts everyone who has a place, and has no limit.
    """

    def __init__(self, wanted: WantedMoves, hospitals: list[Limit], others: list[Limit]) -> None:
        first_cells = {
            one: _first_cells(wanted, one) for one in {None, *(limit.type for limit in others)}
        }

        def extent(limit: Limit) -> tuple[int, bool]:
            """The number of cells. Of two limits on the same cells, the typed one is lower."""
            return len(limit.hospitals) * len(first_cells[limit.type]), limit.type is None

        self.limits = hospitals + sorted(others, key=extent)
        """Each node's limit."""
        self.root = len(self.limits)
        self.parent = [self.root] * (self.root + 1)
        self.node_of = [self.root] * (wanted.hospital_count * len(wanted.delegates))
        """For each cell, the lowest node that covers it."""
        self.left_out: list[Limit] = []
        """The limits that cross a larger one. Their nodes hang from the root, and cover nothing."""

        small_to_large = sorted(range(self.root), key=lambda node: extent(self.limits[node]))
        for node in reversed(small_to_large):
            limit = self.limits[node]
            cells = [first + h for first in first_cells[limit.type] for h in limit.hospitals]
            self._insert(node, cells)

    def _insert(self, node: int, cells: list[int]) -> None:
        """Put the node, which is no larger than any before it, under the one that has its cells."""
        around = {self.node_of[cell] for cell in cells}
        if len(around) > 1:
            self.left_out.append(self.limits[node])
        elif around:
            self.parent[node] = around.pop()
            for cell in cells:
                self.node_of[cell] = node

    def arcs(self) -> Iterator[tuple[int, int]]:
        """An arc up to its parent from each node that may rise, and down to each that may fall."""
        for node, limit in enumerate(self.limits):
            if limit.may_rise:
                yield node, self.parent[node]
            if limit.may_fall:
                yield self.parent[node], node


def _first_cells(wanted: WantedMoves, doctor_type: DoctorType | None) -> list[int]:
    """The cell at hospital 0 of each profile that has this type; of every profile, for None."""
    return [
        wanted.cell(delegate, 0)
        for delegate in wanted.delegates
        if doctor_type is None or delegate in doctor_type.doctors
    ]


class Limits:
    """The limits that the capacities, the rules and the notion set on any change to a matching.

    The floors of `any_of` set none, since another entry might be met instead.
    """

    def __init__(self, wanted: WantedMoves, notion: Notion) -> None:
        self._wanted = wanted
        hospitals = range(wanted.hospital_count)
        self._may_grow = [wanted.tally.has_room(hospital) for hospital in hospitals]
        self._may_shrink = [bool(staff) for staff in wanted.movable]
        self.local: list[Limit] = []
        """The limits on one type at one hospital."""
        self.wider: list[Limit] = []
        """The limits of regions, typed or not."""
        for index, rule in enumerate(wanted.tally.constraints.rules):
            if not rule.idle and not rule.entry:
                self._add(index, rule, notion)
        self.hospitals = [
            Limit((h,), None, self._may_grow[h], self._may_shrink[h]) for h in hospitals
        ]
        """The limit on each hospital's whole staff."""

    def _add(self, index: int, rule: Rule, notion: Notion) -> None:
        tally = self._wanted.tally
        full = tally.full(index)
        above_floor = tally.totals[index] > rule.floor
        on_one_hospital = len(rule.hospitals) == 1
        # A hospital's own floor is like a region's where the hospital is in several parts.
        if rule.origin == "hospital" and on_one_hospital and not rule.type:
            self._may_shrink[rule.hospitals[0]] &= above_floor
        elif on_one_hospital and rule.type:
            self.local.append(Limit(rule.hospitals, rule.type, not full, above_floor))
        else:
            self.wider.append(Limit(rule.hospitals, rule.type, not full, above_floor))

        # Where shares are kept, a full ceiling holds each of its hospitals by itself.
        if full and (on_one_hospital or notion.keeps_shares):
            for hospital in rule.hospitals:
                if not rule.type:
                    self._may_grow[hospital] = False
                elif not on_one_hospital:
                    self.local.append(Limit((hospital,), rule.type, may_rise=False, may_fall=True))

    def hospitals_tree(self) -> tuple[RuleTree, bool]:
        """A tree that leaves out no hospital, and whether that tree holds every rule.

        Below a hospital are only its local limits. Typed regions could cross a hospital, so none
        is tried. If the other regions cross each other, only those of one hospital are kept.
        """
        regions = [limit for limit in self.wider if not limit.type]
        tree = RuleTree(self._wanted, self.hospitals, self.local + regions)
        if any(not limit.type for limit in tree.left_out):
            alone = [limit for limit in regions if len(limit.hospitals) == 1]
            return RuleTree(self._wanted, self.hospitals, self.local + alone), False
        has_typed_regions = len(regions) < len(self.wider)
        has_any_of = self._wanted.market.constraints.entries > 0
        return tree, not (has_typed_regions or has_any_of or tree.left_out)

    def binding_trees(self) -> Iterator[RuleTree]:
        """Trees for the regions at a floor or a ceiling. Each takes up what the last left out."""
        waiting = [limit for limit in self.wider if not (limit.may_rise and limit.may_fall)]
        while waiting:
            tree = RuleTree(self._wanted, self.hospitals, self.local + waiting)
            yield tree
            left_out = set(tree.left_out)
            still_waiting = [limit for limit in waiting if limit in left_out]
            if len(still_waiting) == len(waiting):
                return
            waiting = still_waiting
