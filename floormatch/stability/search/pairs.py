"""Blocking pairs: one doctor moves up, to a free seat or by having one doctor fired."""

from collections.abc import Iterator
from functools import cache, reduce
from operator import and_, or_

from floormatch import clock
from floormatch.market import Moves
from floormatch.stability.definition import raises_a_share
from floormatch.stability.notions import Notion
from floormatch.stability.openings import Openings
from floormatch.stability.wanted_moves import WantedMoves, bits


def blocking_pairs(openings: Openings) -> Iterator[Moves]:
    """Every doctor who has such a move appears at least once, as the first of its moves."""
    wanted, notion = openings.wanted, openings.notion
    tally, rules = wanted.tally, wanted.tally.constraints.rules

    @cache
    def under(index: int) -> frozenset[int]:
        return frozenset(rules[index].hospitals)

    @cache
    def confinement(doctor: int) -> frozenset[int] | None:
        """The hospitals of the smallest floor that can't spare her."""
        source = wanted.matching[doctor]
        own = () if source is None else tally.constraints.counting(source, doctor)
        binding = (i for i in own if tally.totals[i] <= rules[i].floor and not rules[i].entry)
        return min(map(under, binding), key=len, default=None)

    for doctor, hospital, welcome in openings.listing():
        free = welcome and ((within := confinement(doctor)) is None or hospital in within)
        if free and (moves := _pair(wanted, notion, doctor, hospital)):
            yield moves
    yield from _implied_pairs(openings)


def _pair(wanted: WantedMoves, notion: Notion, doctor: int, hospital: int) -> Moves | None:
    key = wanted.market.hospital_key
    if wanted.tally.has_room(hospital):
        if allowed(wanted, notion, {doctor: hospital}):
            return {doctor: hospital}
        if not wanted.market.constraints.has_ceilings:
            return None
    tried: set[int] = set()
    for fired in reversed(wanted.movable[hospital]) if notion.may_fire else ():
        if len(tried) == len(wanted.kinds) or key(hospital, fired) < key(hospital, doctor):
            break
        if wanted.kind[fired] not in tried:
            tried.add(wanted.kind[fired])
            if allowed(wanted, notion, moves := {doctor: hospital, fired: None}):
                return moves
    return None


def allowed(wanted: WantedMoves, notion: Notion, moves: Moves) -> bool:
    """Whether the rules and the notion allow the counts that these moves leave."""
    tally, matching = wanted.tally, wanted.matching

    def make(sign: int) -> None:
        for doctor, place in moves.items():
            tally.change(matching[doctor], -sign, doctor)
            tally.change(place, sign, doctor)

    make(+1)
    met = tally.met
    make(-1)
    return met and not (notion.keeps_shares and raises_a_share(tally, matching, moves))


def _implied_pairs(openings: Openings) -> Iterator[Moves]:
    """For each doctor with a reach, the first vacant hospital to which the rules let her go."""
    wanted, tally = openings.wanted, openings.wanted.tally
    rules = tally.constraints.rules
    full = list(filter(tally.full, range(len(rules))))
    shared = {i for i in full if len(rules[i].hospitals) > 1 and not openings.notion.keeps_shares}

    @cache
    def under(index: int, kind: int) -> int:
        return bits(rules[index].hospitals) if wanted.counts(rules[index], kind) else 0

    @cache
    def vacancies(kind: int, relieved: frozenset[int]) -> int:
        """Those under no full ceiling, but for the ones in which she makes room by leaving."""
        capped = (under(index, kind) for index in full if index not in relieved)
        return bits(openings.vacant[kind]) & ~reduce(or_, capped, 0)

    for doctor, reach in wanted.reach.items():
        clock.check()
        kind, source = wanted.kind[doctor], wanted.matching[doctor]
        own = () if source is None else tally.constraints.counting(source, doctor)
        tally.change(source, -1, doctor)
        mends = [m for m in tally.mends() if all(tally.lack(index) == 1 for index in m)]
        mends = [] if tally.exceeded else mends
        relieved = frozenset(index for index in own if index in shared and not tally.full(index))
        tally.change(source, +1, doctor)
        mending = reduce(or_, (reduce(and_, (under(i, kind) for i in m), -1) for m in mends), 0)
        excluded = bits(hospital for hospital in wanted.excluded(doctor) if hospital is not None)
        seats = vacancies(kind, relieved) & mending & ~excluded
        if 0 <= (first := (seats & -seats).bit_length() - 1) < reach:
            yield {doctor: first}
