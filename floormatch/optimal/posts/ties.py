"""Choosing among equally good matchings, by serial dictatorship of the posts in draft order.

A doctor's first free post is her best hospital, her next the second best, and so on. In a first
round each post takes the best choice number that it can still have. In a second, each takes the
first hospital of that number that it can.

That is exact in a small market and in a pure flow problem. In any other, proving each refusal
could take longer than all the aims. There a post gets only what local search finds for it.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import combinations, groupby

from floormatch.market import Market
from floormatch.market.parties import Member, fixed_places
from floormatch.market.tree import nest
from floormatch.optimal import sizes
from floormatch.solver.parties.program import PartyProgram
from floormatch.solver.parties.solutions import Solutions
from floormatch.solver.program import ones


@dataclass
class _Tier:
    """One doctor's hospitals of one choice number, or all those that she doesn't list."""

    pairs: deque[int]
    """The variables of those that are yet to be taken or refused, best first."""
    place: int
    """The place of their sum in a point."""
    taken: int = 0
    """How many of her posts are in the tier."""


def choose_in_draft_order(optima: Solutions) -> None:
    """Narrow the optima to the one that the posts choose in turn."""
    market, exactly = optima.program.market, is_exact(optima.program)
    tiers_of = _tiers(optima)
    chosen = []
    for post in market.entrants:
        tiers = tiers_of[post]
        while tiers and not optima.raise_to(tiers[0].place, tiers[0].taken + 1, exactly=exactly):
            tiers.popleft()
        if tiers:
            tiers[0].taken += 1
            chosen.append(tiers[0])
    for tier in chosen:
        # The solution at hand has enough of the tier's pairs, so they don't run out.
        while not optima.raise_to(tier.pairs.popleft(), 1, exactly=exactly):
            pass


def _tiers(optima: Solutions) -> dict[int, deque[_Tier]]:
    """For each entrant, her doctor's tiers that some optimum may use. Her posts share one queue."""
    program, usable = optima.program, optima.upper.tolist()
    tiers_of: dict[int, deque[_Tier]] = {}
    for party in program.parties:
        pairs = program.pairs[party]
        hospitals = [hospital for hospital, pair in pairs.items() if usable[pair]]
        for member in party.members:
            tiers = (
                deque(pairs[h] for h in tie) for tie in _ties(program.market, member, hospitals)
            )
            own = deque(_Tier(tier, place=tier[0]) for tier in tiers)
            tiers_of.update(dict.fromkeys(member, own))
    queues = {id(own): own for own in tiers_of.values()}.values()
    wide = [tier for own in queues for tier in own if len(tier.pairs) > 1]
    sums = optima.add_rows([(ones(tier.pairs), 0, len(tier.pairs)) for tier in wide])
    for tier, place in zip(wide, sums, strict=True):
        tier.place = place
    return tiers_of


def _ties(market: Market, member: Member, hospitals: Iterable[int]) -> list[list[int]]:
    """These hospitals by choice number, best first, less those at which the member is fixed."""
    post, seated = member[0], fixed_places(market, member)
    free = (hospital for hospital in hospitals if hospital not in seated)
    best_first = sorted(free, key=lambda hospital: market.doctor_key(post, hospital))
    return [list(tie) for _, tie in groupby(best_first, lambda h: market.choice(post, h))]


def is_exact(program: PartyProgram) -> bool:
    """Whether every question is to be answered exactly: the market is small, or a pure flow."""
    return sizes.is_small(program.market) or _is_flow(program)


def _is_flow(program: PartyProgram) -> bool:
    """Whether the sets that are counted form two laminar families: the hospitals' and the doctors'.

    The matrix is then totally unimodular, so the linear program answers every question.
    """
    market = program.market
    constraints = market.constraints
    if constraints.teams or program.switches:
        return False
    shared = (r for r in constraints.rules if r.origin not in ("once", "per_doctor", "load"))
    if not nest(replace(constraints, rules=tuple(shared))):
        return False
    slots_of: defaultdict[int, list[tuple[int, ...]]] = defaultdict(list)
    for rule in constraints.rules:
        if rule.origin == "per_doctor" and rule.type:
            slots_of[min(rule.type.doctors)].append(rule.hospitals)
    for party in program.parties:
        [member] = party.members
        slots = [set(slot).intersection(party.hospitals) for slot in slots_of[member[0]]]
        # Once her other tiers are settled, counting the last is counting all her posts.
        ties = [set(tie) for tie in _ties(market, member, party.hospitals)[:-1] if len(tie) > 1]
        if slots and not _nest([*slots, *ties]):
            return False
    return True


def _nest(sets: list[set[int]]) -> bool:
    return all(a <= b or b <= a or a.isdisjoint(b) for a, b in combinations(sets, 2))
