"""A minimal set of floors, ceilings and fixed pairs that can't all hold, by a deletion filter.

Such a *clash* is an irreducible infeasible subsystem. The filter tries the market without each
rule in turn, and drops the rule for good if the rest still clash. One pass is enough because
dropping a rule never makes the others harder to meet: the rest could be met without a rule that
was kept, and so can any part of the rest. The result is minimal, though a smaller clash may exist.

So that each can be dropped by itself, a floor, a ceiling and a fixed pair are each one `Rule` here.
A doctor's load is a floor like any other. A team is dropped as a whole, and at first so is a
`Wish`. That a doctor has each hospital at most once always holds, and is never dropped.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from floormatch import clock
from floormatch.infeasibility.wishes import Wish, wishes_of
from floormatch.market import DoctorType, Market, Rule
from floormatch.market.constraints import Team
from floormatch.market.parties import needs_parties
from floormatch.market.tree import Tree, nest
from floormatch.preparation import can_meet
from floormatch.reach.nested.flow import Flow
from floormatch.reach.reserve import only_numbers_matter

Demand = Rule | Wish | Team
"""Something that the filter can drop."""

Kept = dict[Demand, None]
"""The demands that have not been dropped, as a set that keeps its order. They always clash."""

ClashTest = Callable[[Sequence[Demand]], bool]
"""Whether the kept rules still clash without these. After a yes, the caller must drop them."""


def minimal_clash(market: Market) -> Market:
    """The market with only the rules and fixed pairs of one clash. Its rules must be infeasible.

    Teams are tried first, then fixed pairs, wishes, ceilings and floors, so a clash of floors alone
    is found if there is one.
    """
    market = _with_fixed_pairs_listed(market)
    constraints = market.constraints
    floors = [replace(rule, ceiling=None) for rule in constraints.rules if rule.floor]
    for floor in floors:
        always_holds = not floor.entry and not constraints.may_waive(floor)
        if always_holds and floor.floor > constraints.seats(floor):
            return _with_only(market, [floor])
    ceilings = [
        replace(rule, floor=0)
        for rule in constraints.rules
        if rule.ceiling is not None and not rule.is_personal
    ]
    limits: list[Demand] = [*_fixed_pairs_as_rules(market), *wishes_of(constraints), *ceilings]
    kept: Kept = dict.fromkeys([*floors, *limits, *constraints.teams])

    _deletion_filter(constraints.teams, kept, _test_from_scratch(market, kept))
    if needs_parties(_with_only(market, list(kept))):
        clash_without = _test_by_program(market, kept)
        _deletion_filter(limits, kept, clash_without)
        _deletion_filter(sorted(floors, key=lambda floor: floor.floor), kept, clash_without)
    else:
        clash_without = _test_from_scratch(market, kept)
        _deletion_filter(limits, kept, clash_without)
        _drop_floors_away_from_ceilings(market, kept)
        needed = set(_with_minimal_floors(market, kept, floors))
        _drop([demand for demand in kept if demand not in needed], kept)
    _deletion_filter(_wishes_as_rules(kept), kept, clash_without)
    return _with_only(market, list(kept))


def _drop(demands: Iterable[Demand], kept: Kept) -> None:
    for demand in demands:
        del kept[demand]


def _wishes_as_rules(kept: Kept) -> list[Rule]:
    """The rules of the kept wishes, which now take those wishes' places in `kept`."""
    wishes = [demand for demand in kept if isinstance(demand, Wish)]
    rules = _rules_of(wishes)
    _drop(wishes, kept)
    kept.update(dict.fromkeys(rules))
    return rules


def _deletion_filter(candidates: Sequence[Demand], kept: Kept, clash_without: ClashTest) -> None:
    """Drop from `kept`, in order, each candidate without which the rest still clash.

    Candidates are tried in blocks, and a block that can't go as a whole is halved. A clash of k
    among n candidates then takes about k log n tests.
    """
    blocks = [candidates] if candidates else []
    while blocks:
        block = blocks.pop()
        if clash_without(block):
            _drop(block, kept)
        elif len(block) > 1:
            middle = len(block) // 2
            blocks.append(block[middle:])
            blocks.append(block[:middle])


def _drop_floors_away_from_ceilings(market: Market, kept: Kept) -> None:
    """Drop all the floors that share no hospital with a kept ceiling, if they can go together.

    They usually can, and then few floors are left for the filter to try.
    """
    rules = _rules_of(kept)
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
        _drop(away, kept)


def _with_minimal_floors(market: Market, kept: Kept, floors: list[Rule]) -> Sequence[Demand]:
    """The kept rules, less every floor that the clash can do without, by the quickest method."""
    floors = [floor for floor in floors if floor in kept]
    rest = _with_only(market, list(kept))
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
        return not can_meet(_with_only(market, [rule for rule in kept if rule not in dropped]))

    return clash_without


def _test_by_flow(market: Market, tree: Tree) -> ClashTest:
    """A test for nested floors, which repairs one flow from each question to the next."""
    flow = Flow(market, tree)
    node_of = {rule: node for node, rule in enumerate(tree.rule) if rule and rule.floor}
    maybe_unmet = list(node_of.values())  # the flow meets every other floor, and keeps it met

    def clash_without(block: Sequence[Demand]) -> bool:
        floors = _rules_of(block)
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


def _test_by_program(market: Market, kept: Kept) -> ClashTest:
    """A test for posts or teams, which lifts rows of one program and mends its last solution."""
    from floormatch.solver.parties.program import PartyProgram
    from floormatch.solver.parties.solutions import Solutions

    stated = with_fixed_pairs_as_floors(_with_only(market, list(kept)), _rules_of(kept))
    program = PartyProgram(stated, rule_by_rule=True)
    solutions, rules = Solutions(program), stated.constraints.rules
    rows = {rules[index]: row for index, row in (program.floor_row | program.ceiling_row).items()}
    out_of_reach = len(market.doctors) + 1

    def clash_without(block: Sequence[Demand]) -> bool:
        places = [solutions.place_of_row(rows[rule]) for rule in _rules_of(block) if rule in rows]
        bounds = solutions.lower[places], solutions.upper[places]
        solutions.lower[places], solutions.upper[places] = -out_of_reach, out_of_reach
        if not solutions.find():
            return True
        solutions.lower[places], solutions.upper[places] = bounds
        return False

    return clash_without


def with_fixed_pairs_as_floors(market: Market, rules: Iterable[Rule] | None = None) -> Market:
    """The market in which nobody is fixed, and each pair that was is a floor of `rules` instead."""
    pairs = [r for r in rules or _fixed_pairs_as_rules(market) if r.origin == "fixed"]
    constraints = replace(market.constraints, rules=(*market.constraints.rules, *pairs))
    return replace(market, constraints=constraints, fixed={})


def _with_fixed_pairs_listed(market: Market) -> Market:
    """The market in which each fixed doctor and her hospital accept each other.

    She may then still go there once her pair is dropped. Otherwise dropping it could break a floor
    that she serves, and the filter's argument would fail.
    """
    preferences: dict[int, Sequence[int]] = {}
    rankings: dict[int, Sequence[int]] = {}
    posts = market.posts
    pairs = (
        (doctor, hospital)
        for post, hospital in market.fixed.items()
        for doctor in (posts.of[posts.owner[post]] if posts else [post])  # her posts stay alike
    )
    for doctor, hospital in pairs:
        if not market.doctor_accepts(doctor, hospital):
            preferences[doctor] = (*preferences.get(doctor, market.preferences[doctor]), hospital)
        if not market.hospital_accepts(hospital, doctor):
            so_far = rankings.get(hospital, market.rankings[hospital] or ())
            rankings[hospital] = (*so_far, doctor)
    if not (preferences or rankings):
        return market
    return replace(market, lists=market.lists.with_preferences(preferences).with_rankings(rankings))


def _fixed_pairs_as_rules(market: Market) -> list[Rule]:
    """For each fixed pair, a floor of 1 at the hospital, for a type that is the doctor alone."""
    return [
        Rule(
            market.doctors[doctor],
            (hospital,),
            floor=1,
            origin="fixed",
            type=DoctorType("", frozenset([doctor])),
        )
        for doctor, hospital in market.fixed.items()
    ]


def _fixed_pairs_among(rules: Iterable[Rule]) -> dict[int, int]:
    """The pairs that `_fixed_pairs_as_rules` wrote as some of these rules."""
    fixed = {}
    for rule in rules:
        if rule.origin == "fixed" and rule.type:
            [doctor] = rule.type.doctors
            fixed[doctor] = rule.hospitals[0]
    return fixed


def _rules_of(demands: Iterable[Demand]) -> list[Rule]:
    """The rules among these demands, and those that the wishes among them stand for."""
    rules: list[Rule] = []
    for demand in demands:
        if isinstance(demand, Wish):
            rules += demand.rules
        elif isinstance(demand, Rule):
            rules.append(demand)
    return rules


def _with_only(market: Market, demands: Sequence[Demand]) -> Market:
    """The market with these demands, and no others."""
    whole = market.constraints
    rules = _rules_of(demands) + [rule for rule in whole.rules if rule.origin == "once"]
    teams = tuple(demand for demand in demands if isinstance(demand, Team))
    bounds = tuple(rule for rule in rules if rule.origin != "fixed")
    # A hospital whose own floors are all dropped has no reason to close.
    may_close = frozenset(
        rule.hospitals[0] for rule in bounds if rule.floor and whole.may_waive(rule)
    )
    entries = whole.entries if any(rule.entry for rule in bounds) else 0
    constraints = replace(whole, rules=bounds, entries=entries, may_close=may_close, teams=teams)
    return replace(market, constraints=constraints, fixed=_fixed_pairs_among(rules))
