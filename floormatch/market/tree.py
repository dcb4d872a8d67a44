r"""Nested rules as a tree.

Rules *nest* if the (doctor, hospital) pairs that they count form a laminar family: any two of the
sets are disjoint, or one holds the other. Each rule's parent is the smallest rule around it.

                 root (5)
                /        \
         region (4)       hospital c (2)
          /        \
    hospital a (0)  hospital b (1)
          |
    surgeons at a (3)

The nodes are numbered as shown: the hospitals, then the typed rules, then the regions, then the
root. Typed rules and regions each come smallest first. A hospital's capacity is its ceiling.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from floormatch.market.constraints import Constraints, DoctorType, Rule, types_by_doctor
from floormatch.market.derived import Immutable, derived

NO_CEILING = sys.maxsize


@dataclass(frozen=True, eq=False)
class Tree(Immutable):
    """A laminar family of rules, as lists indexed by node. `nest` makes one."""

    hospitals: int
    """The number of hospitals. Hospital h is node h."""
    parent: list[int]
    """The root's parent is itself."""
    minimum: list[int]
    """Each node's floor."""
    maximum: list[int]
    """Each node's capacity or ceiling, or NO_CEILING."""
    rule: list[Rule | None]
    """None for the root, and for a hospital without a floor of its own."""
    typed: range
    """The nodes of the typed rules."""

    @property
    def root(self) -> int:
        return len(self.parent) - 1

    @cached_property
    def order(self) -> list[int]:
        """All the nodes but the root, each before its parent."""
        regions = range(self.typed.stop, self.root)
        return [*self.typed, *range(self.hospitals), *regions]

    @cached_property
    def children(self) -> list[list[int]]:
        """Each node's children."""
        children: list[list[int]] = [[] for _ in self.parent]
        for node in self.order:
            children[self.parent[node]].append(node)
        return children

    @cached_property
    def _nodes_by_type(self) -> dict[DoctorType, list[tuple[int, int]]]:
        """For each type, the node and the hospital of each of its rules."""
        nodes: dict[DoctorType, list[tuple[int, int]]] = {}
        for node in self.typed:
            if (rule := self.rule[node]) and rule.type:
                nodes.setdefault(rule.type, []).append((node, rule.hospitals[0]))
        return nodes

    @cached_property
    def _profiles(self) -> dict[int, tuple[DoctorType, ...]]:
        return types_by_doctor(self._nodes_by_type)

    def seats_of(self, doctor: int) -> list[int]:
        """The doctor's *seat* at each hospital: the lowest node there that counts her.

        Doctors of one profile (see `alike.py`), and so of one `Market.group`, share one list.
        """
        return _seats_of_profile(self, self._profiles.get(doctor, ()))

    def upward(self, node: int) -> Iterator[int]:
        """The node and its ancestors, short of the root."""
        root = self.root
        while node != root:
            yield node
            node = self.parent[node]

    def totals(self, counts: list[int]) -> list[int]:
        """The doctors at or under each node, given those who sit at each of the first nodes."""
        totals = counts + [0] * (len(self.parent) - len(counts))
        for node in self.order:
            totals[self.parent[node]] += totals[node]
        return totals

    @cached_property
    def brought(self) -> list[int]:
        """For each node, the sum of what its children require."""
        brought = [0] * len(self.parent)
        for node in self.order:
            brought[self.parent[node]] += max(brought[node], self.minimum[node])
        return brought

    @cached_property
    def required(self) -> list[int]:
        """The fewest doctors under each node that meet its floor and all the floors under it."""
        return list(map(max, self.minimum, self.brought))

    def gaps(self) -> list[int]:
        """A new list of what each node's floor asks for beyond what is `brought` to it."""
        return [max(0, asked - got) for asked, got in zip(self.minimum, self.brought, strict=True)]

    @cached_property
    def most(self) -> list[int]:
        """The most doctors that each node could hold, were there enough of every type.

        Doctors can sit at a hospital or a typed rule itself, so its children don't limit it.
        """
        most = self.maximum[: self.typed.stop]
        for node in range(self.typed.stop, len(self.parent)):
            under = sum(map(most.__getitem__, self.children[node]))
            most.append(min(self.maximum[node], under))
        return most

    @cached_property
    def consistent(self) -> bool:
        """Whether no node requires more than it can hold: enough doctors could meet the rules."""
        return all(least <= most for least, most in zip(self.required, self.most, strict=True))


@derived
def _seats_of_profile(tree: Tree, profile: tuple[DoctorType, ...]) -> list[int]:
    """The seat at each hospital of a doctor who has just these types."""
    seats = list(range(tree.hospitals))
    counting = (pair for one in profile for pair in tree._nodes_by_type[one])
    for node, hospital in sorted(counting, reverse=True):  # so that the lowest is written last
        seats[hospital] = node
    return seats


@derived
def nest(constraints: Constraints) -> Tree | None:
    """The rules as a tree, or None if they don't nest.

    Rules with an `any_of`, or with a typed rule over several hospitals, are taken not to nest.
    """
    asking = [rule for rule in constraints.rules if not rule.idle]
    if constraints.entries or any(rule.type and len(rule.hospitals) > 1 for rule in asking):
        return None
    hospitals = len(constraints.capacities)
    own, typed, regions = _sorted_into_levels(asking, hospitals)
    rules = [*own, *(rule for rule, _ in typed), *regions, None]
    root = len(rules) - 1
    parent = [root] * len(rules)
    if not (_nest_types(typed, hospitals, parent) and _nest_regions(regions, parent)):
        return None
    minimum = [rule.floor if rule else 0 for rule in rules]
    maximum = [*constraints.capacities, *map(_ceiling, rules[hospitals:])]
    return Tree(
        hospitals, parent, minimum, maximum, rules, range(hospitals, hospitals + len(typed))
    )


def _ceiling(rule: Rule | None) -> int:
    return NO_CEILING if rule is None or rule.ceiling is None else rule.ceiling


def _sorted_into_levels(
    rules: list[Rule], hospitals: int
) -> tuple[list[Rule | None], list[tuple[Rule, DoctorType]], list[Rule]]:
    """Each hospital's own rule, the typed rules with their types, and the regions, by node."""
    own: list[Rule | None] = [None] * hospitals
    typed = []
    regions = []
    for rule in rules:
        if rule.type and rule.hospitals:
            typed.append((rule, rule.type))
        elif rule.origin == "hospital" and len(rule.hospitals) == 1:  # not over several parts
            own[rule.hospitals[0]] = rule
        else:
            regions.append(rule)
    typed.sort(key=lambda pair: len(pair[1].doctors))
    regions.sort(key=lambda rule: len(rule.hospitals))
    return own, typed, regions


def _nest_regions(regions: list[Rule], parent: list[int]) -> bool:
    """Write the regions' and hospitals' parents into `parent`; return whether the regions nest.

    The regions go in largest first, so a hospital's parent is always the smallest region so far
    that holds it. A new region nests with all of those exactly if its hospitals have one parent.
    """
    root = len(parent) - 1
    for node, region in reversed(list(enumerate(regions, root - len(regions)))):
        around = set(map(parent.__getitem__, region.hospitals))
        if len(around) > 1:
            return False
        parent[node] = around.pop() if around else root
        for hospital in region.hospitals:
            parent[hospital] = node
    return True


def _nest_types(typed: list[tuple[Rule, DoctorType]], first_node: int, parent: list[int]) -> bool:
    """Write the typed rules' parents into `parent`; return whether each hospital's types nest.

    The types go in largest first. A new one must lie inside each earlier type at its hospital with
    which it shares a doctor, and the last of those is the smallest, and so its parent.
    """
    types_of = types_by_doctor(dict.fromkeys(one for _, one in typed))

    @cache  # many hospitals use the same types
    def shared_with(one: DoctorType) -> Counter[DoctorType]:
        return Counter(other for doctor in one.doctors for other in types_of[doctor])

    latest_node: dict[tuple[int, DoctorType], int] = {}  # by hospital and type
    for node, (rule, new_type) in reversed(list(enumerate(typed, first_node))):
        hospital = rule.hospitals[0]
        around = []
        for other, common in shared_with(new_type).items():
            if (hospital, other) in latest_node:
                if common < len(new_type.doctors):
                    return False
                around.append(latest_node[hospital, other])
        parent[node] = min(around, default=hospital)
        latest_node[hospital, new_type] = node
    return True
