"""Why a doctor missed one hospital, with the facts that bear it out. No other doctor is named."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, Literal

from floormatch.answers.base.record import NO_ITEMS, Record
from floormatch.answers.parts.names import hospital_names, place_name
from floormatch.answers.parts.rules import (
    Ceiling,
    HeldFloor,
    Reserve,
    floor_figures,
    naming,
    reserve_named,
)
from floormatch.market import Rule
from floormatch.study.explain.refusal import Cause, Refusal
from floormatch.study.explain.result import Result

Decider = Literal["ranking", "priority", "lottery", "file"]

_BY_RANK: tuple[Cause, ...] = ("filled", "filled-before-turn", "passed-over", "reserved")
"""The reasons that set the doctor against those whom the hospital admitted."""


class ShortFloor(HeldFloor):
    short_by: int
    """At the doctor's turn; without a turn, had the doctor moved. It counts from any `level`."""


class FullCeiling(Ceiling):
    cutoff: int | None = None
    """The worst rank that anyone admitted under it has there, if the doctor's rank is worse."""
    one_ranking: bool | None = None
    """With `cutoff`: whether its hospitals all rank alike."""
    fixed_seats: int = 0
    """How many of those whom it counts are fixed. `cutoff` leaves them out."""
    fixed_below_last: bool = False
    """With `cutoff`: whether one of those has a worse rank."""
    held: Sequence[str] = ()
    """Of a `per_doctor`: the doctor's own hospitals in the region."""


class Together(Record):
    """How a hospital stands to the doctor's team."""

    takes_all: bool
    """Whether every member and the hospital accept each other."""
    free_seats: int


class Preferred(Record):
    """A hospital that the doctor prefers to one that was assigned, and why it wasn't given."""

    hospital: str
    rank: int | None
    reason: Cause
    in_place_of: str | None = None
    """With several posts: the hospital that the doctor would have given up for it, if any."""
    at_turn: bool = False
    """With several posts: whether the reason is one that held at the turn of one of them."""
    capacity: int | None = None
    fixed_seats: int = 0
    her_rank: int | None = None
    """The doctor's place in the hospital's ranking."""
    last_admitted_rank: int | None = None
    fixed_below_last: bool = False
    """Whether it ranks a doctor who is fixed there below the last whom it admitted."""
    fixed_below_her: bool = False
    """Whether it ranks a doctor who is fixed there below this one."""
    tied_with_last: bool | None = None
    decided_by: Decider | None = None
    """What set the order of the doctor and the last whom it admitted; for `reserved`, the last
    whom it admitted to a seat that was open to her."""
    reserves: Sequence[Reserve] = ()
    """Those, for types that the doctor lacks, in which it admitted someone of the type."""
    cutoff: int | None = None
    """With those: the worst rank admitted to any other seat, if the doctor's rank is worse."""
    own_reserve: Reserve | None = None
    """The reserve for the doctor's type that holds someone who ranks higher but lacks the type."""
    to_a_team: bool = False
    """Whether those with a lesser claim, whom no floor or ceiling keeps there, are all in teams."""
    eligible: Sequence[str] = ()
    """The only types that it takes."""
    free_seat: bool | None = None
    team: Together | None = None
    ceilings: Sequence[FullCeiling] = ()
    """Those that were full, and that the doctor's going there would exceed."""
    shared_ceilings: Sequence[FullCeiling] = ()
    """Those that are full and count the doctor already, so that a move would only shift a seat."""
    kept_for: Sequence[HeldFloor] = ()
    """Floors for other types, which held the seats that the doctor might have had."""
    floors: Sequence[ShortFloor] = NO_ITEMS
    more_floors: int | None = None


def preferred(result: Result, post: int, refusal: Refusal) -> Preferred:
    """The refusal of this post's wish by name, with the facts that bear it out."""
    market, hospital = result.market, refusal.hospital
    facts: dict[str, Any] = {}
    if refusal.cause == "ineligible":
        facts["eligible"] = [one.name for one in market.lists.bars.eligible[hospital]]
    if refusal.cause == "team":
        facts["team"] = _together(result, post, hospital)
    if refusal.cause == "aim":
        facts["fixed_seats"] = len(result.seats[hospital].fixed)
    if refusal.cause in _BY_RANK:
        facts |= _against_the_admitted(result, post, refusal)
    if refusal.ceilings or refusal.shared:
        facts |= _under_ceilings(result, post, refusal)
    if refusal.kept:
        facts["kept_for"] = held_floors(refusal.kept)
    if refusal.floors:
        facts["floors"] = [
            ShortFloor(**floor_figures(rule), short_by=lack) for rule, lack in refusal.floors
        ]
        facts["more_floors"] = refusal.more_floors
    if result.written.loads:
        facts["in_place_of"] = place_name(market, result.matching[post])
        facts["at_turn"] = post in result.turns
    return Preferred(
        hospital=market.hospitals[hospital],
        rank=market.choice(post, hospital),
        reason=refusal.cause,
        free_seat=refusal.free,
        to_a_team=refusal.to_a_team,
        **facts,
    )


def held_floors(rules: Iterable[Rule]) -> tuple[HeldFloor, ...]:
    """The floors by name. Those on other doctors' posts are one, which names nobody."""
    return tuple(dict.fromkeys(HeldFloor(**floor_figures(_unnamed(rule))) for rule in rules))


def _unnamed(rule: Rule) -> Rule:
    """The rule without the names of the doctors whom it is about."""
    if rule.origin == "load":
        return replace(rule, name="posts", type=None)
    return replace(rule, type=None) if rule.is_personal else rule


def _together(result: Result, post: int, hospital: int) -> Together:
    market = result.market
    return Together(
        takes_all=all(market.acceptable(member, hospital) for member in result.team_of[post]),
        free_seats=max(0, market.capacities[hospital] - result.tally.counts[hospital]),
    )


def _rank(result: Result, hospital: int, post: int) -> int | None:
    """The doctor's rank there; None where each of her posts has its own, in draft order."""
    if result.market.posts and post not in result.market.listed_rank[hospital]:
        return None
    return result.rank(hospital, post)


def _against_the_admitted(result: Result, post: int, refusal: Refusal) -> dict[str, Any]:
    """The fields that set the doctor against the hospital's last, and against its reserves."""
    market, hospital = result.market, refusal.hospital
    seats = result.seats[hospital]
    facts = _against_the_last(result, post, hospital)
    facts["capacity"] = market.capacities[hospital]
    facts["fixed_seats"] = len(seats.fixed)
    if refusal.claimed:
        facts["own_reserve"] = reserve_named(market, refusal.claimed)
    if refusal.cause in ("filled", "reserved") and (reserves := seats.reserved_from(post)):
        rival = seats.last_rival(post)
        facts["reserves"] = [reserve_named(market, one) for one in reserves]
        if rival is not None and facts["her_rank"]:
            facts["cutoff"] = _rank(result, hospital, rival)
        if refusal.cause == "reserved":
            order = (None, None) if rival is None else _between(result, hospital, post, rival)
            facts["tied_with_last"], facts["decided_by"] = order
    return facts


def _against_the_last(result: Result, post: int, hospital: int) -> dict[str, Any]:
    """The fields that set the doctor against the last whom the hospital admitted."""
    seats = result.seats[hospital]
    last = seats.admitted[-1]
    tied, decider = _between(result, hospital, post, last)
    return {
        "her_rank": _rank(result, hospital, post),
        "last_admitted_rank": _rank(result, hospital, last),
        "fixed_below_last": seats.has_fixed_below(last),
        "fixed_below_her": seats.has_fixed_below(post),
        "tied_with_last": tied,
        "decided_by": decider,
    }


def _under_ceilings(result: Result, post: int, refusal: Refusal) -> dict[str, Any]:
    """The fields of a refusal's ceilings, with each cut-off that the doctor truly falls below.

    A ceiling has one if all whom it admitted rank higher where they are than she does here. The
    hospital has one if its last is above her, and is someone whose seat the ceilings would let her
    have. There is none where her turn, a mechanism's aims or a reserve decided, and not her rank;
    nor where it would tell the rank of someone from whom she is kept apart.
    """
    market, hospital = result.market, refusal.hospital
    ceilings = (*refusal.ceilings, *refusal.shared)
    by_rank = not (result.by_aims or post in result.turns or hospital in market.reserves.at)
    by_rank = by_rank and not any(rule.is_personal for rule in ceilings)
    her_rank = _rank(result, hospital, post)

    def with_facts(rule: Rule) -> FullCeiling:
        cutoff = result.cutoffs.get(rule) if by_rank else None
        if cutoff is not None and (her_rank or 0) <= cutoff.rank:
            cutoff = None
        held = result.held_with(post) if rule.origin == "per_doctor" else ()
        return FullCeiling(
            **naming(_unnamed(rule)),
            ceiling=rule.ceiling or 0,
            cutoff=cutoff.rank if cutoff else None,
            one_ranking=cutoff.one_ranking if cutoff else None,
            fixed_seats=len(result.fixed_under.get(rule, ())),
            fixed_below_last=cutoff is not None and cutoff.fixed_below,
            held=hospital_names(market, (one for one in held if one in rule.hospitals)),
        )

    facts: dict[str, Any] = {
        "ceilings": tuple(dict.fromkeys(map(with_facts, refusal.ceilings))),
        "shared_ceilings": tuple(map(with_facts, refusal.shared)),
    }
    if not by_rank:
        return facts
    seats = result.seats[hospital]
    could_replace_last = seats.admitted and all(r.counts(seats.admitted[-1]) for r in ceilings)
    if could_replace_last and not seats.with_lesser_claim(post):
        return facts | _against_the_last(result, post, hospital)
    return facts | {"her_rank": her_rank}


def _between(result: Result, hospital: int, one: int, other: int) -> tuple[bool, Decider]:
    """Whether the hospital's list ties these two posts, and what put one before the other.

    A tie is broken by the priority of their doctors. Unlisted posts go by their turns before that.
    """
    market = result.market
    listed, tiers = market.listed_rank[hospital], market.lists.rankings.tiers.get(hospital)
    both = one in listed and other in listed
    tied = bool(tiers and both and tiers[listed[one]] == tiers[listed[other]])
    if not tied and (one in listed or other in listed):
        return False, "ranking"
    if not tied and market.posts and market.posts.turn(one) != market.posts.turn(other):
        return False, "priority"
    priority = result.written.lists.priority
    first, second = (priority.position[result.owner(post)] for post in (one, other))
    if priority.tiers and priority.tiers[first] == priority.tiers[second]:
        return tied, "lottery"
    return tied, "priority" if priority.source == "list" else priority.source
