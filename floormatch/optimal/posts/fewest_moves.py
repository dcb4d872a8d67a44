"""Which posts must leave a published place, and where they go.

The aims are those of `optimal/fewest_moves.py`, and count posts. A published post is *kept* if its
doctor still has that hospital. Her other published posts are paired with her new hospitals in the
way that leaves the fewest worse off. Any for which no hospital is left have lost their place.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from floormatch.market import Market, PreparedMarket
from floormatch.market.parties import Member, Party, fixed_places
from floormatch.market.reserves import in_order_of_claim
from floormatch.market.tally import Tally
from floormatch.optimal.posts.engine import Costs
from floormatch.optimal.posts.lexicographic import PartyOptima
from floormatch.optimal.posts.ties import is_exact
from floormatch.solver.matrix import Integers, integers
from floormatch.solver.parties.program import PartyProgram
from floormatch.solver.program import ones

Held = Mapping[int, Sequence[int | None]]
"""By each doctor's first post: her published hospitals. None is one that the market now lacks."""


@dataclass(frozen=True, eq=False)
class _Holder:
    """A doctor who has published places."""

    party: Party
    posts: Member
    published: Sequence[int | None]

    @property
    def due(self) -> int:
        """How many hospitals she must have so as to lose no place that she still has a post for."""
        return min(len(self.published), len(self.posts))


class _Turn(NamedTuple):
    """One published post's chance to stay, or else to choose."""

    holder: _Holder
    hospital: int | None
    """Its published hospital; None if the doctor can't have that now."""


def fewest_posts_moved(market: PreparedMarket, held: Held) -> dict[int, int]:
    """The places of free posts that stand for the published ones, less any that get none.

    The other entrants can complete these places to a feasible matching.
    """
    program = PartyProgram(market, counting_unfilled=True)
    holders = [
        _Holder(party, member, held[member[0]])
        for party in program.parties
        for member in party.members
        if member[0] in held
    ]
    exactly = is_exact(program)
    harms = [
        [variable for holder in holders for variable in count(program, holder)]
        for count in (_moves, _losses, _worse_off, _moves_off_the_list)
    ]
    aims = [_cost(program, variables) for variables in harms]
    guide = Costs(program).guide()
    optima = PartyOptima(program, guide + 2 * int(guide.max(initial=1)) * aims[0])
    for aim in aims:
        optima.minimise(aim)
    return _places(market, _choose_in_turn(optima, holders, exactly))


def _cost(program: PartyProgram, variables: list[int]) -> Integers:
    """A cost of 1 for each time that a variable is named. Teammates share some."""
    return np.bincount(integers(variables), minlength=len(program.lower))


# Each of these four gives the variables whose sum counts one harm to one doctor, adding any that
# the program lacks.


def _moves(program: PartyProgram, holder: _Holder) -> list[int]:
    pairs = program.pairs[holder.party]
    standing = [pairs[hospital] for hospital in holder.published if hospital in pairs]
    moves = program.variable(len(standing))
    program.require(ones([*standing, moves]), len(standing), len(standing))
    return [moves]


def _losses(program: PartyProgram, holder: _Holder) -> list[int]:
    return program.unfilled[holder.party][: holder.due]


def _worse_off(program: PartyProgram, holder: _Holder) -> list[int]:
    """By Hall's theorem, it is the most by which she falls short at some choice number or better.

    A post whose hospital she can no longer have is worse off in any case, and isn't counted.
    """
    market, post = program.market, holder.posts[0]

    def level(hospital: int) -> int:
        return market.choice(post, hospital) or len(market.hospitals) + 1

    levels = {pair: level(hospital) for hospital, pair in program.pairs[holder.party].items()}
    had = sorted(
        level(h) for h in holder.published if h is not None and _may_have(market, holder, h)
    )
    worse = program.variable(len(had))
    for last, posts in {one: posts for posts, one in enumerate(had, 1)}.items():
        as_good = (pair for pair, own in levels.items() if own <= last)
        program.require(ones([*as_good, worse]), least=posts)
    return [worse]


def _moves_off_the_list(program: PartyProgram, holder: _Holder) -> list[int]:
    market, pairs = program.market, program.pairs[holder.party]
    had = {*holder.published, *fixed_places(market, holder.posts)}
    harmless = [pair for h, pair in pairs.items() if h in had or market.choice(holder.posts[0], h)]
    if len(harmless) == len(pairs):
        return []
    off_the_list = program.variable(holder.due)
    program.require(ones([*harmless, *_losses(program, holder), off_the_list]), least=holder.due)
    return [off_the_list]


def _may_have(market: Market, holder: _Holder, hospital: int) -> bool:
    return any(market.acceptable(post, hospital) for post in holder.posts)


def _choose_in_turn(
    optima: PartyOptima, holders: Sequence[_Holder], exactly: bool
) -> dict[_Holder, list[int]]:
    """Each holder's hospitals, as each published post stays or takes the best that is left."""
    program, market = optima.program, optima.program.market
    chosen: dict[_Holder, list[int]] = {holder: [] for holder in holders}
    others = {holder: _new_hospitals(market, holder) for holder in holders}
    for holder, published in _turns(program, holders):
        pairs = program.pairs[holder.party]
        for hospital in chain([] if published is None else [published], others[holder]):
            if optima.raise_to(pairs[hospital], 1, exactly=exactly):
                chosen[holder].append(hospital)
                break
    return chosen


def _new_hospitals(market: Market, holder: _Holder) -> Iterator[int]:
    """The hospitals to which one of her posts could move, best first."""
    had = {*holder.published, *fixed_places(market, holder.posts)}
    new = (hospital for hospital in holder.party.hospitals if hospital not in had)
    return iter(sorted(new, key=lambda hospital: market.doctor_key(holder.posts[0], hospital)))


def _turns(program: PartyProgram, holders: Sequence[_Holder]) -> list[_Turn]:
    """The published posts that aren't fixed, in the order in which they choose.

    That is the draft order, with each doctor's best hospital first. But at a hospital whose posts
    break a capacity or a ceiling, they share out their turns by its ranking and reserves.
    """
    market = program.market
    placed: list[tuple[int, _Turn]] = []
    for holder in holders:
        free = [post for post in holder.posts if post not in market.fixed]
        seated, pairs = fixed_places(market, holder.posts), program.pairs[holder.party]
        own = [h if h in pairs else None for h in holder.published if h not in seated]
        own.sort(key=lambda hospital: market.doctor_key(holder.posts[0], hospital))
        # Those for which she no longer has a post share the turn of her last.
        for post, hospital in zip(free + free[-1:] * len(own), own, strict=False):
            placed.append((market.position[post], _Turn(holder, hospital)))
    turns = [turn for _, turn in sorted(placed, key=lambda one: one[0])]

    overfull = _overfull(market, turns)
    places_at: defaultdict[int, list[int]] = defaultdict(list)
    for place, turn in enumerate(turns):
        if turn.hospital is not None and turn.hospital in overfull:
            places_at[turn.hospital].append(place)
    for hospital, places in places_at.items():
        turn_of = {turns[place].holder.posts[0]: turns[place] for place in places}
        for place, post in zip(places, in_order_of_claim(market, hospital, turn_of), strict=True):
            turns[place] = turn_of[post]
    return turns


def _overfull(market: Market, turns: Sequence[_Turn]) -> set[int]:
    """The hospitals whose capacity, or a ceiling over which, is broken if all these posts stay."""
    tally = Tally(market.constraints)
    for holder, hospital in turns:
        tally.change(hospital, +1, holder.posts[0])
    overfull = {h for h, seats in enumerate(market.capacities) if tally.counts[h] > seats}
    for rule in map(market.constraints.rules.__getitem__, tally.exceeded):
        if rule.origin != "per_doctor":  # which is no contest between doctors
            overfull.update(rule.hospitals)
    return overfull


def _places(market: Market, chosen: Mapping[_Holder, Sequence[int]]) -> dict[int, int]:
    """The chosen hospitals by post. They take each doctor's first free posts."""
    places: dict[int, int] = {}
    for holder, hospitals in chosen.items():
        free = (post for post in holder.posts if post not in market.fixed)
        places.update(zip(free, hospitals, strict=False))
    return places
