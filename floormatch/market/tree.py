"""Disjoint and nested rules, as a tree."""

import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property

from floormatch.market.constraints import Constraints, DoctorType, Rule
from floormatch.market.derived import derived

NO_CEILING = sys.maxsize


@dataclass(frozen=True)
class Tree:
    """The nodes are the hospitals, then their typed rules, then the regions, then the root.

    A hospital is a ceiling over its types. A doctor sits at the lowest node of her hospital that
    counts her.
    """

    hospitals: int
    parent: list[int]
    """The root's parent is itself."""
    minimum: list[int]
    maximum: list[int]
    rule: list[Rule | None]
    typed: range
    """The nodes of typed rules, each before its parent."""
    _seats: dict[tuple[bool, ...], list[int]] = field(default_factory=dict)

    @property
    def root(self) -> int:
        return len(self.parent) - 1

    @cached_property
    def order(self) -> list[int]:
        """The nodes short of the root, each before its parent."""
        return [*self.typed, *range(self.hospitals), *range(self.typed.stop, self.root)]

    @cached_property
    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.parent]
        for node in self.order:
            children[self.parent[node]].append(node)
        return children

    @cached_property
    def _types(self) -> list[DoctorType]:
        rules = (self.rule[node] for node in self.typed)
        return list(dict.fromkeys(rule.type for rule in rules if rule and rule.type))

    def seats_of(self, doctor: int) -> list[int]:
        """Her node at each hospital. Doctors of the same types share one list."""
        types = tuple(doctor in one.doctors for one in self._types)
        if types not in self._seats:
            seats = self._seats[types] = list(range(self.hospitals))
            for node in reversed(self.typed):
                if (rule := self.rule[node]) and rule.counts(doctor):
                    seats[rule.hospitals[0]] = node
        return self._seats[types]

    def upward(self, node: int) -> Iterator[int]:
        """The node and its ancestors, short of the root."""
        root = self.root
        while node != root:
            yield node
            node = self.parent[node]

    def totals(self, counts: list[int]) -> list[int]:
        """The doctors under each node, given those who sit at each of the first nodes."""
        totals = counts + [0] * (len(self.parent) - len(counts))
        for node in self.order:
            totals[self.parent[node]] += totals[node]
        return totals

    @cached_property
    def brought(self) -> list[int]:
        """What each node's children require. A node requires that or its floor, if greater."""
        brought = [0] * len(self.parent)
        for node in self.order:
            brought[self.parent[node]] += max(brought[node], self.minimum[node])
        return brought

    def gaps(self) -> list[int]:
        """What each node's floor asks for beyond what the floors under it bring."""
        return [max(0, asked - got) for asked, got in zip(self.minimum, self.brought, strict=True)]

    @cached_property
    def most(self) -> list[int]:
        """The most doctors that each node could hold, were there enough of every type."""
        most = self.maximum[: self.typed.stop]
        for node in range(self.typed.stop, len(self.parent)):
            most.append(min(self.maximum[node], sum(map(most.__getitem__, self.children[node]))))
        return most

    @cached_property
    def consistent(self) -> bool:
        """Whether no node requires more than it can hold."""
        return all(map(int.__le__, map(max, self.minimum, self.brought), self.most))


@derived
def nest(constraints: Constraints) -> Tree | None:
    """The rules as a tree; None if there is an `any_of`, or if they overlap or cross."""
    asking = [rule for rule in constraints.rules if not rule.idle]
    if constraints.entries or any(rule.type and len(rule.hospitals) > 1 for rule in asking):
        return None
    size = len(constraints.capacities)
    rules: list[Rule | None] = [None] * size
    typed: list[tuple[Rule, DoctorType]] = []
    regions = []
    for rule in asking:
        if rule.type and rule.hospitals:
            typed.append((rule, rule.type))
        elif rule.origin == "hospital":
            rules[rule.hospitals[0]] = rule
        else:
            regions.append(rule)
    typed.sort(key=lambda pair: len(pair[1].doctors))
    regions.sort(key=lambda rule: len(rule.hospitals))
    rules += [*(rule for rule, _ in typed), *regions, None]
    parent = [len(rules) - 1] * len(rules)
    if not (_nest_types(typed, size, parent) and _nest_regions(regions, parent)):
        return None
    minimum = [rule.floor if rule else 0 for rule in rules]
    ceilings = (NO_CEILING if not r or r.ceiling is None else r.ceiling for r in rules[size:])
    maximum = [*constraints.capacities, *ceilings]
    return Tree(size, parent, minimum, maximum, rules, range(size, size + len(typed)))


def _nest_regions(regions: list[Rule], parent: list[int]) -> bool:
    root = len(parent) - 1
    for node, region in reversed(list(enumerate(regions, root - len(regions)))):
        around = set(map(parent.__getitem__, region.hospitals))
        if len(around) > 1:
            return False
        parent[node] = around.pop() if around else root
        for hospital in region.hospitals:
            parent[hospital] = node
    return True


def _nest_types(typed: list[tuple[Rule, DoctorType]], first: int, parent: list[int]) -> bool:
    @cache
    def shared(smaller: DoctorType, larger: DoctorType) -> int:
        return len(smaller.doctors & larger.doctors)

    larger_at: defaultdict[int, list[tuple[int, DoctorType]]] = defaultdict(list)
    for node, (rule, one) in reversed(list(enumerate(typed, first))):
        parent[node] = hospital = rule.hospitals[0]
        for other_node, other in larger_at[hospital]:
            if common := shared(one, other):
                if common < len(one.doctors):
                    return False
                parent[node] = other_node
        larger_at[hospital].append((node, one))
    return True
