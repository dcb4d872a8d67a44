"""The stage for soft floors: each gets a *level*, which is from then on its floor.

The levels are Sainte-Laguë's apportionment under the rules. All start at 0. The floor with the
least (level + 1/2) / floor, or of equals the first, rises by one if the rules can then be met, and
is otherwise frozen. So the shortfall is shared in proportion, and no level can rise unless another
falls. Hospitals that may close are free to do so meanwhile. Their own floors are never soft.
"""

from collections.abc import Callable, Mapping
from copy import copy
from heapq import heapify, heappop, heapreplace
from typing import TypeVar, cast

from floormatch import clock
from floormatch.market import Market, PreparedMarket
from floormatch.market.derived import derived
from floormatch.market.parties import needs_parties
from floormatch.market.tally import Tally
from floormatch.market.tree import Tree, nest
from floormatch.preparation import fixed
from floormatch.preparation.feasibility import can_meet
from floormatch.reach.nested.rising_floors import RisingFloors
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.placements import placements
from floormatch.solver.program import Program, ones

M = TypeVar("M", bound=Market)

Levels = Mapping[int, int]
"""By the index of each soft floor."""

Raising = Callable[[int], bool]
"""Asks the entrants for one more under the soft floor of this index, if the rules allow that."""


def with_levels(market: M) -> M:
    """The market with each soft floor at its level. All are 0 if the other rules can't be met."""
    return cast(M, _levelled(market)) if market.constraints.unsettled else market


@derived
def _levelled(market: Market) -> Market:
    return _at(market, _levels(market))


def _at(market: M, levels: Levels) -> M:
    """The market with its soft floors at these levels."""
    return market.with_constraints(market.constraints.at_levels(levels))


def _levels(market: Market) -> Levels:
    rules = market.constraints.rules
    floors = {index: rules[index].floor for index in market.constraints.unsettled}
    if can_meet(_at(market, floors)):
        return floors
    claims = _Claims(floors)
    if not can_meet(_at(market, claims.levels)):
        return claims.levels
    seated = fixed.seat(market)
    if needs_parties(market):
        return _one_at_a_time(market, claims, _raising_in_program(seated, claims))
    tree = nest(seated.constraints)
    if tree and not seated.constraints.may_close:
        return _one_at_a_time(market, claims, _raising_in_tree(seated, tree, claims))
    return _in_strides(market, claims)


class _Claims:
    """The levels so far, and the floors that may still rise, in the order of their claims."""

    def __init__(self, floors: Mapping[int, int]) -> None:
        self._floors = floors
        self._scale = max(floors.values()) ** 2  # keeps distinct quotients apart in integers
        self.levels = dict.fromkeys(floors, 0)
        self._heap = [self._claim(index) for index, floor in floors.items() if floor]
        heapify(self._heap)

    def _claim(self, index: int) -> tuple[int, int]:
        return (2 * self.levels[index] + 1) * self._scale // self._floors[index], index

    @property
    def first(self) -> int | None:
        """The floor whose turn it is; None once all are frozen or met."""
        return self._heap[0][1] if self._heap else None

    @property
    def waiting(self) -> list[int]:
        """All the floors that may still rise."""
        return [index for _, index in self._heap]

    def grant(self) -> None:
        """Raise the first by one."""
        index = self._heap[0][1]
        self.levels[index] += 1
        if self.levels[index] < self._floors[index]:
            heapreplace(self._heap, self._claim(index))
        else:
            heappop(self._heap)

    def freeze(self) -> None:
        """Leave the first where it is, for good."""
        heappop(self._heap)

    def after(self, steps: int) -> "_Claims":
        """A copy in which the next so many claims are granted."""
        later = copy(self)
        later.levels, later._heap = dict(self.levels), list(self._heap)
        for _ in range(steps):
            if later.first is None:
                break
            later.grant()
        return later


def _fixed_under_each_rule(market: Market) -> list[int]:
    """How many fixed doctors each rule counts."""
    only_fixed = [market.fixed.get(doctor) for doctor in range(len(market.doctors))]
    return Tally.of(market, only_fixed).totals


def _one_at_a_time(market: Market, claims: _Claims, try_raising: Raising) -> Levels:
    """The levels, where each step is cheap enough to be asked about by itself."""
    of_fixed = _fixed_under_each_rule(market)
    while (index := claims.first) is not None:
        clock.check()
        if claims.levels[index] < of_fixed[index] or try_raising(index):
            claims.grant()
        else:
            claims.freeze()
    return claims.levels


def _raising_in_tree(seated: PreparedMarket, tree: Tree, claims: _Claims) -> Raising:
    """The steps under nested rules: each is a climb of the tree, or one more path."""
    node_of = {rule: node for node, rule in enumerate(tree.rule)}
    rules = seated.constraints.rules
    # A floor that the fixed doctors alone meet may have no node, and is never asked about.
    nodes = {index: node_of[rules[index]] for index in claims.levels if rules[index] in node_of}
    floors = RisingFloors(seated, tree, list(nodes.values()))
    return lambda index: floors.try_raising(nodes[index])


def _raising_in_program(seated: PreparedMarket, claims: _Claims) -> Raising:
    """The steps with posts or teams: each raises a row of one program, and mends its solution."""
    from floormatch.solver.parties.program import PartyProgram
    from floormatch.solver.parties.solutions import Solutions

    solutions = Solutions(PartyProgram(seated))
    rows = solutions.program.floor_row
    places = {
        index: solutions.place_of_row(rows[index]) for index in claims.levels if index in rows
    }
    solutions.lower[list(places.values())] = 0
    found = solutions.find()
    assert found  # the caller has seen that levels of 0 can be met
    return lambda index: solutions.raise_to(places[index], solutions.lower[places[index]] + 1)


def _in_strides(market: Market, claims: _Claims) -> Levels:
    """The levels under any rules, by galloping search.

    The steps come in a fixed order until one fails, and if some levels can be met, so can all
    lower ones. So one question settles a whole stride of steps. The stride doubles while it
    succeeds, and halves when it fails.
    """
    stride, failures = 1, 0
    while claims.first is not None:
        clock.check()
        later = claims.after(stride)
        if can_meet(_at(market, later.levels)):
            claims, stride, failures = later, 2 * stride, 0
        elif stride > 1:
            stride //= 2
        else:
            claims.freeze()
            failures += 1
            # Once the doctors run out, every floor fails in turn. Two failures in a row suggest
            # that, and one program can show it.
            if failures == 2 and not _some_can_rise(market, claims):
                break
    return claims.levels


def _some_can_rise(written: Market, claims: _Claims) -> bool:
    """Whether some feasible matching has a doctor to spare at a floor that may still rise.

    A floor at level 0 counts nobody, and tells no type from another. So the fixed doctors are
    counted, and the others grouped, by the floors as they are `written`.
    """
    market, indexes = _at(written, claims.levels), claims.waiting
    program, seated = Program(), fixed.seat(market)
    changes = placements(program, fixed.seat(written))
    of_fixed = _fixed_under_each_rule(written)
    require_feasible(program, Tally(seated.constraints), changes, len(seated.entrants))
    changes_at: list[list[Change]] = [[] for _ in market.hospitals]
    for change in changes:
        changes_at[change.hospital].append(change)
    rises = [program.variable() for _ in indexes]
    for index, rise in zip(indexes, rises, strict=True):
        rule = market.constraints.rules[index]
        counted = (
            c.variable for h in rule.hospitals for c in changes_at[h] if rule.counts(c.doctor)
        )
        program.require([*ones(counted), (rise, -1)], least=rule.floor - of_fixed[index])
    program.require(ones(rises), least=1)
    return program.solve() is not None
