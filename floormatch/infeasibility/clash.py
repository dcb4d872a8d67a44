"""A minimal set of floors, ceilings and fixed pairs that can't all hold, by a deletion filter.

Such a *clash* is an irreducible infeasible subsystem. The filter tries the market without each
rule in turn, and drops the rule for good if the rest still clash. One pass is enough because
dropping a rule never makes the others harder to meet: the rest could be met without a rule that
was kept, and so can any part of the rest. The result is minimal, though a smaller clash may exist.

`demands.py` says what counts as one rule here.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from floormatch import clock
from floormatch.infeasibility.demands import (
    Demand,
    Kept,
    drop,
    fixed_pairs_as_rules,
    rules_of,
    wishes_as_rules,
    wishes_of,
    with_fixed_pairs_listed,
    with_only,
)
from floormatch.market import Market, Rule
from floormatch.market.parties import needs_parties
from floormatch.market.tree import Tree, nest
from floormatch.preparation import can_meet
from floormatch.reach.nested.flow import Flow
from floormatch.reach.reserve import only_numbers_matter

_MOST_RULES_OF_WISHES = 30
"""A clash that needs a time slot for more doctors than this may name some for whom it doesn't."""

ClashTest = Callable[[Sequence[Demand]], bool]
"""Whether the kept rules still clash without these. After a yes, the caller must drop them."""


def minimal_clash(market: Market) -> Market:
    """The market with only the rules and fixed pairs of one clash. Its rules must be infeasible.

    Teams are tried first, then fixed pairs, wishes, ceilings and floors, so a clash of floors alone
    is found if there is one.
    """
    market = with_fixed_pairs_listed(market)
    constraints = market.constraints
    floors = [replace(rule, ceiling=None) for rule in constraints.rules if rule.floor]
    for floor in floors:
        always_holds = not floor.entry and not constraints.may_waive(floor)
        if always_holds and floor.floor > constraints.seats(floor):
            return with_only(market, [floor])
    ceilings = [
        replace(rule, floor=0)
        for rule in constraints.rules
        if rule.ceiling is not None and not rule.is_personal
    ]
    limits: list[Demand] = [*fixed_pairs_as_rules(market), *wishes_of(constraints), *ceilings]
    kept: Kept = dict.fromkeys([*floors, *limits, *constraints.teams])

    _deletion_filter(constraints.teams, kept, _test_from_scratch(market, kept))
    if needs_parties(with_only(market, list(kept))):
        from floormatch.infeasibility.party_filter import PartyFilter

        sift = PartyFilter(market, kept).sift
        sift(limits)
        sift(sorted((f for f in floors if f in kept), key=lambda floor: floor.floor))
        sift(wishes_as_rules(kept), most_proved=_MOST_RULES_OF_WISHES)
        return with_only(market, list(kept))

    _deletion_filter(limits, kept, _test_from_scratch(market, kept))
    _drop_floors_away_from_ceilings(market, kept)
    kept = dict.fromkeys(_with_minimal_floors(market, kept, floors))
    _deletion_filter(wishes_as_rules(kept), kept, _test_from_scratch(market, kept))
    return with_only(market, list(kept))


def _deletion_filter(candidates: Sequence[Demand], kept: Kept, clash_without: ClashTest) -> None:
    """Drop from `kept`, in order, each candidate without which the rest still clash.

    Candidates are tried in blocks, and a block that can't go as a whole is halved. A clash of k
    among n candidates then takes about k log n tests.
    """
    blocks = [candidates] if candidates else []
    while blocks:
        block = blocks.pop()
        if clash_without(block):
            drop(block, kept)
        elif len(block) > 1:
            middle = len(block) // 2
            blocks.append(block[middle:])
            blocks.append(block[:middle])


def _drop_floors_away_from_ceilings(market: Market, kept: Kept) -> None:
    """Drop all the floors that share no hospital with a kept ceiling, if they can go together.

    They usually can, and then few floors are left for the filter to try.
    """
    rules = rules_of(kept)
    capped = {h for rule in rules if rule.ceiling is not None for h in rule.hospitals}
    if not capped:
        return
    away = [
        rule
        for rule in rules
        if rule.floor and rule.origin != "fixed" and capped.isdisjoint(rule.hospitals)
    ]
    clash_without = _test_from_scratch(market, kept)
    if clash_without(away):
        drop(away, kept)


def _with_minimal_floors(market: Market, kept: Kept, floors: list[Rule]) -> Sequence[Demand]:
    """The kept rules, less every floor that the clash can do without, by the quickest method."""
    floors = [floor for floor in floors if floor in kept]
    rest = with_only(market, list(kept))
    tree = None if rest.fixed or rest.constraints.may_close else nest(rest.constraints)
    if not (tree and tree.consistent):
        clash_without = _test_from_scratch(market, kept)
    elif only_numbers_matter(rest):
        # The floors fit under the ceilings and anyone can go anywhere, so the doctors are too few.
        needed = _largest_floors(tree, len(market.doctors))
        return [floor for floor in floors if floor in needed]
    else:
        clash_without = _test_by_flow(rest, tree)
    smallest_first = sorted(floors, key=lambda floor: floor.floor)
    _deletion_filter(smallest_first, kept, clash_without)
    return list(kept)


def _largest_floors(tree: Tree, doctors: int) -> set[Rule]:
    """Disjoint floors that together ask for more than `doctors`, and don't without any one.

    The outermost nodes with a gap are disjoint, and their floors sum to the need. They are taken
    largest first, so to leave out any of them takes off at least as much as the last one added.
    """
    gaps = tree.gaps()
    outermost = []
    stack = [tree.root]
    while stack:
        node = stack.pop()
        floor = tree.rule[node]
        if floor and gaps[node]:
            outermost.append(floor)
        else:
            stack += reversed(tree.children[node])
    chosen = set()
    asked = 0
    for floor in sorted(outermost, key=lambda floor: -floor.floor):
        chosen.add(floor)
        asked += floor.floor
        if asked > doctors:
            break
    return chosen


def _test_from_scratch(market: Market, kept: Kept) -> ClashTest:
    """A test for any rules, which decides a new market each time. It reads `kept` as it shrinks."""

    def clash_without(block: Sequence[Demand]) -> bool:
        clock.check()
        dropped = set(block)
        return not can_meet(with_only(market, [rule for rule in kept if rule not in dropped]))

    return clash_without


def _test_by_flow(market: Market, tree: Tree) -> ClashTest:
    """A test for nested floors, which repairs one flow from each question to the next."""
    flow = Flow(market, tree)
    node_of = {rule: node for node, rule in enumerate(tree.rule) if rule and rule.floor}
    maybe_unmet = list(node_of.values())  # the flow meets every other floor, and keeps it met

    def clash_without(block: Sequence[Demand]) -> bool:
        floors = rules_of(block)
        for floor in floors:
            flow.set_minimum(node_of[floor], 0)
        while maybe_unmet:
            if flow.meet(maybe_unmet[-1]) > 0:
                return True
            maybe_unmet.pop()
        for floor in floors:  # the rest can be met, so the block stays
            flow.set_minimum(node_of[floor], floor.floor)
            maybe_unmet.append(node_of[floor])
        return False

    return clash_without
