"""The stage for reserves: each becomes a hospital of its own, and the open seats one more.

`market/reserves.py` has the definitions. A part has the name of its whole hospital, and the rules
over a hospital are over its parts together.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate, chain, pairwise
from typing import TypeVar

from floormatch.market import (
    Bars,
    Constraints,
    DoctorType,
    Lists,
    Market,
    Matching,
    Outcome,
    Preferences,
    Rankings,
)
from floormatch.market.derived import derived
from floormatch.market.parts import Parts, PartsList
from floormatch.market.reserves import Reserves, part_sizes, seating

M = TypeVar("M", bound=Market)


def in_parts(market: M) -> M:
    """The larger market, which has no reserves. What closes must have been decided."""
    if not market.reserves:
        return market
    parts = _parts(market)
    return replace(
        market,
        hospitals=tuple(market.hospitals[hospital] for hospital in parts.whole),
        lists=_lists(market.lists, parts),
        constraints=constraints_in_parts(market),
        fixed=seated_in_parts(market, market.fixed),
        targets={parts.of[hospital][-1]: target for hospital, target in market.targets.items()},
        regions=(),
        reserves=Reserves(),
    )


def seated_in_parts(market: Market, places: Mapping[int, int]) -> dict[int, int]:
    """The part of each of these doctors, when each staff is seated by DA among itself.

    Doctors beyond a hospital's capacity are put in its open seats, which are then overfull.
    """
    parts = _parts(market)
    staffs: dict[int, list[int]] = {}
    for doctor, hospital in places.items():
        staffs.setdefault(hospital, []).append(doctor)
    seated: dict[int, int] = {}
    for hospital, staff in staffs.items():
        own = seating(market, hospital, staff) if hospital in market.reserves.at else {}
        seated |= {doctor: parts.of[hospital][own.get(doctor, -1)] for doctor in staff}
    return seated


def matching_in_parts(market: Market, matching: Matching) -> Matching:
    """A matching of whole hospitals as one of `in_parts(market)`."""
    if not market.reserves:
        return matching
    seated = seated_in_parts(market, {d: h for d, h in enumerate(matching) if h is not None})
    return [seated.get(doctor) for doctor in range(len(matching))]


def in_whole_hospitals(larger: Market, outcome: Outcome) -> Outcome:
    """An outcome of the larger market as one of the market with reserves."""
    if larger.lists.parts is None:
        return outcome
    whole = larger.lists.parts.whole
    return replace(
        outcome,
        matching=[None if part is None else whole[part] for part in outcome.matching],
        closed=tuple(dict.fromkeys(whole[part] for part in outcome.closed)),
    )


@derived
def _parts(market: Market) -> Parts:
    reserved_for: list[DoctorType | None] = []
    handicapping: list[DoctorType | None] = []
    sizes = []
    for hospital, takes_unlisted in enumerate(market.takes_unlisted):
        own = [*(reserve.type for reserve in market.reserves.at.get(hospital, ())), None]
        reserved_for += own
        handicapping += own if takes_unlisted else [None] * len(own)
        sizes.append(len(own))
    of = [range(start, stop) for start, stop in pairwise(accumulate(sizes, initial=0))]
    return Parts(of, reserved_for, handicapping, market.reserves.on_top, market.lists)


@derived
def constraints_in_parts(market: Market) -> Constraints:
    """The parts' capacities, and the same rules in the same order. No part may close."""
    parts, constraints = _parts(market), market.constraints
    sizes = (part_sizes(market, hospital) for hospital in range(len(market.hospitals)))
    rules = (
        replace(rule, hospitals=tuple(parts.of_all(rule.hospitals))) for rule in constraints.rules
    )
    return Constraints(
        tuple(chain.from_iterable(sizes)),
        tuple(rules),
        constraints.entries,
        closed=tuple(parts.of_all(constraints.closed)),
    )


def _lists(lists: Lists, parts: Parts) -> Lists:
    """The lists of the larger market, in which every tie is broken as it was before."""
    class_of, delegates = parts.profiles
    tried = [parts.tried_by(doctor) for doctor in delegates]
    preferences = [
        PartsList(listed, tried[profile], parts.whole)
        for listed, profile in zip(lists.preferences.lists, class_of, strict=True)
    ]
    bars = Bars(
        {part: types for h, types in lists.bars.eligible.items() for part in parts.of[h]},
        {d: frozenset(parts.of_all(barred)) for d, barred in lists.bars.forbidden.items()},
    )
    return Lists(
        Preferences(preferences, lists.preferences.accept_unlisted),
        _rankings(lists.rankings, parts),
        lists.priority,
        bars,
        parts=parts,
    )


def _rankings(rankings: Rankings, parts: Parts) -> Rankings:
    """Each part's ranking: its hospital's, or that with its type first if it has no handicap."""
    distinct = {id(ranking): ranking or () for ranking in rankings.lists}

    @cache  # hospitals that share a ranking and a type share the result
    def with_type_first(ranking_id: int, favoured: DoctorType) -> list[int]:
        return sorted(distinct[ranking_id], key=favoured.doctors.__contains__, reverse=True)

    own: list[Sequence[int] | None] = []
    for part, hospital in enumerate(parts.whole):
        ranking, favoured = rankings.lists[hospital], parts.reserved_for[part]
        if favoured and not parts.handicapping[part]:
            ranking = with_type_first(id(ranking), favoured)
        own.append(ranking)
    return Rankings(own, rankings.doctors, rankings.accept_unlisted, earlier=rankings)
