"""A minimal set of floors, ceilings and fixed pairs that can't all hold."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import filterfalse

from floormatch import clock
from floormatch.market import DoctorType, Market, Rule
from floormatch.market.tree import Tree, nest
from floormatch.preparation import can_meet
from floormatch.reach.nested.flow import Flow
from floormatch.reach.reserve import only_numbers_matter


def _with_fixed_pairs_listed(market: Market) -> Market:
    """A doctor who is no longer fixed may still go there, so that dropping a pair only helps."""
    preferences: dict[int, Sequence[int]] = {}
    rankings: dict[int, Sequence[int]] = {}
    for doctor, hospital in market.fixed.items():
        if not market.doctor_accepts(doctor, hospital):
            preferences[doctor] = (*market.preferences[doctor], hospital)
        if not market.hospital_accepts(hospital, doctor):
            rankings[hospital] = (*rankings.get(hospital, market.rankings[hospital] or ()), doctor)
    if not (preferences or rankings):
        return market
    return replace(market, lists=market.lists.with_preferences(preferences).with_rankings(rankings))


def _under(market: Market, rules: Sequence[Rule]) -> Market:
    """The market with only these rules, of which those of the kind `fixed` are its fixed pairs."""
    counting = tuple(rule for rule in rules if rule.origin != "fixed")
    own = {rule.hospitals[0] for rule in counting if rule.origin == "hospital" and rule.floor}
    constraints = replace(
        market.constraints,
        rules=counting,
        entries=market.constraints.entries if any(rule.entry for rule in rules) else 0,
        may_close=market.constraints.may_close & own,
    )
    fixed = {
        d: r.hospitals[0] for r in rules if r.origin == "fixed" and r.type for d in r.type.doctors
    }
    return replace(market, constraints=constraints, fixed=fixed)


def minimal_clash(market: Market) -> Market:
    """Drop fixed pairs, then ceilings, then floors, for as long as the rest still clash."""
    market, constraints = _with_fixed_pairs_listed(market), market.constraints
    floors = [replace(rule, ceiling=None) for rule in constraints.rules if rule.floor]
    closable = constraints.may_close
    for floor in floors:
        waivable = floor.entry or (floor.origin == "hospital" and floor.hospitals[0] in closable)
        if not waivable and floor.floor > constraints.seats(floor):
            return _under(market, [floor])
    ceilings = [replace(r, floor=0) for r in constraints.rules if r.ceiling is not None]
    pins = [
        Rule(market.doctors[d], (h,), 1, "fixed", type=DoctorType("", frozenset([d])))
        for d, h in market.fixed.items()
    ]
    kept = dict.fromkeys([*floors, *ceilings, *pins])

    def drop(chunk: list[Rule]) -> bool:
        clock.check()
        dropped = set(chunk)
        return not can_meet(_under(market, [rule for rule in kept if rule not in dropped]))

    _drop_all([*pins, *ceilings], drop, kept)
    if capped := {h for rule in kept if rule.ceiling is not None for h in rule.hospitals}:
        elsewhere = [floor for floor in floors if capped.isdisjoint(floor.hospitals)]
        if drop(elsewhere):  # it usually can, and then few are left to try
            kept = dict.fromkeys(filterfalse(set(elsewhere).__contains__, kept))
            floors = [floor for floor in floors if floor in kept]
    rest = _under(market, list(kept))
    tree = None if rest.fixed or rest.constraints.may_close else nest(rest.constraints)
    if tree and tree.consistent and only_numbers_matter(rest):
        needed = _largest_floors(tree, len(market.doctors))
        return _under(market, [floor for floor in floors if floor in needed])
    smallest_first = sorted(floors, key=lambda floor: floor.floor)
    _drop_all(smallest_first, _flow_dropper(rest, tree) if tree and tree.consistent else drop, kept)
    return _under(market, list(kept))


def _largest_floors(tree: Tree, doctors: int) -> set[Rule]:
    """The fewest of the disjoint floors behind the need that ask for more than `doctors`."""
    gaps, outermost, nodes = tree.gaps(), [], [tree.root]
    while nodes:
        node = nodes.pop()
        if gaps[node] and (floor := tree.rule[node]):
            outermost.append(floor)
        else:
            nodes += reversed(tree.children[node])
    chosen = set()
    for floor in sorted(outermost, key=lambda floor: -floor.floor):
        if doctors >= 0:
            chosen.add(floor)
            doctors -= floor.floor
    return chosen


Dropper = Callable[[list[Rule]], bool]
"""Whether the rules that are kept still clash without these, which are then dropped for good."""


def _drop_all(rules: list[Rule], drop: Dropper, kept: dict[Rule, None]) -> None:
    chunks = [rules] if rules else []
    while chunks:
        chunk = chunks.pop()
        if drop(chunk):
            for rule in chunk:
                del kept[rule]
        elif len(chunk) > 1:
            chunks += chunk[len(chunk) // 2 :], chunk[: len(chunk) // 2]


def _flow_dropper(market: Market, tree: Tree) -> Dropper:
    flow = Flow(market, tree)
    node_of = {rule: node for node, rule in enumerate(tree.rule) if rule and rule.floor}
    unmet = list(node_of.values())

    def drop(chunk: list[Rule]) -> bool:
        for floor in chunk:
            flow.set_minimum(node_of[floor], 0)
        while unmet:
            if flow.meet(unmet[-1]):
                return True
            unmet.pop()
        for floor in chunk:
            flow.set_minimum(node_of[floor], floor.floor)
            unmet.append(node_of[floor])
        return False

    return drop
