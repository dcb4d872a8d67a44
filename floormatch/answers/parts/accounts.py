"""The parts of an explanation. A doctor's names no other doctor."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from floormatch.answers.base.record import NO_ITEMS, Record
from floormatch.answers.parts.names import place_name
from floormatch.answers.parts.rules import Ceiling, Floor, naming
from floormatch.market import Market, Rule
from floormatch.study.explain.accounts import Account, turned_away
from floormatch.study.explain.refusal import Cause, Refusal
from floormatch.study.explain.result import Result

Decider = Literal["ranking", "priority", "lottery", "file"]

_BY_RANK: tuple[Cause, ...] = ("filled", "filled-before-turn", "passed-over")
"""The reasons that set the doctor against the last whom the hospital admitted."""


class ShortFloor(Floor):
    short_by: int
    """At the doctor's turn; without a turn, had the doctor moved."""


class FullCeiling(Ceiling):
    cutoff: int | None = None
    """The worst rank that anyone admitted under it has there, if the doctor's rank is worse."""
    one_ranking: bool | None = None
    """With `cutoff`: whether its hospitals all rank alike."""


class Preferred(Record):
    """A hospital that the doctor prefers to the one assigned, and why it wasn't given."""

    hospital: str
    rank: int | None
    reason: Cause
    capacity: int | None = None
    fixed_seats: int = 0
    her_rank: int | None = None
    """The doctor's place in the hospital's ranking."""
    last_admitted_rank: int | None = None
    tied_with_last: bool | None = None
    decided_by: Decider | None = None
    """What set the order of the doctor and the last whom it admitted."""
    eligible: Sequence[str] = ()
    """The only types that it takes."""
    free_seat: bool | None = None
    ceilings: Sequence[FullCeiling] = ()
    """Those that were full, and that the doctor's going there would exceed."""
    shared_ceilings: Sequence[FullCeiling] = ()
    """Those that are full and count the doctor already, so that a move would only shift a seat."""
    kept_for: Sequence[Floor] = ()
    """Floors for other types, which held the seats that the doctor might have had."""
    floors: Sequence[ShortFloor] = NO_ITEMS
    more_floors: int | None = None


class DoctorAccount(Record):
    doctor: str
    hospital: str | None
    rank: int | None
    stage: int | None
    priority: int
    remaining_at_turn: int | None
    preferred: Sequence[Preferred]
    more_preferred: int
    tied_with: int = 0
    """How many other hospitals share this one's choice number on the doctor's list."""
    priority_tied: bool = False
    fixed_at: str | None = None
    held_for: Sequence[Floor] = ()
    """Of a doctor who was held back for stage 2: the floors that would be short without her."""
    published_at: str | None = None
    """In a revised result: the place that the doctor had before."""
    text: str = ""


class Member(Record):
    doctor: str
    stage: int | None
    rank: int


class HospitalAccount(Record):
    hospital: str
    capacity: int
    floor: int
    closed: bool = False
    staff: Sequence[Member]
    empty_seats: int
    turned_away: Mapping[Cause, int]
    """The doctors who would rather be there, by the reason that each is given."""
    floors: Sequence[str]
    """Those that needed the first doctor who was turned away for floors."""
    ceilings: Sequence[Ceiling] = ()
    kept_for: Sequence[Floor] = ()
    text: str = ""


def doctor_account(result: Result, account: Account, published_at: str | None) -> DoctorAccount:
    """The doctor's place, and the reason for missing each hospital that is preferred to it."""
    market, doctor = result.market, account.doctor
    place = result.matching[doctor]
    rank, tiers = market.choice(doctor, place), market.doctor_tiers.get(doctor)
    return DoctorAccount(
        doctor=market.doctors[doctor],
        hospital=place_name(market, place),
        rank=rank,
        stage=result.stage(doctor),
        priority=market.position[doctor] + 1,
        remaining_at_turn=account.remaining,
        preferred=[_preferred(result, doctor, refusal) for refusal in account.refusals],
        more_preferred=account.more_refusals,
        tied_with=tiers.count(rank) - 1 if tiers and rank else 0,
        priority_tied=_is_tied_in_priority(market, doctor),
        fixed_at=place_name(market, market.fixed.get(doctor)),
        held_for=_floors(account.held_for),
        published_at=published_at,
    )


def _is_tied_in_priority(market: Market, doctor: int) -> bool:
    """Whether the priority, as written, ties the doctor with another."""
    tiers, position = market.lists.priority.tiers, market.position[doctor]
    if not tiers:
        return False
    with_neighbours = tiers[max(0, position - 1) : position + 2]
    return with_neighbours.count(tiers[position]) > 1


def _preferred(result: Result, doctor: int, refusal: Refusal) -> Preferred:
    """The refusal by name, with the facts that bear it out."""
    market, hospital = result.market, refusal.hospital
    facts: dict[str, Any] = {}
    if refusal.cause == "ineligible":
        facts["eligible"] = [one.name for one in market.lists.bars.eligible[hospital]]
    if refusal.cause in _BY_RANK:
        facts |= _against_the_last(result, doctor, hospital)
        facts["capacity"] = market.capacities[hospital]
        facts["fixed_seats"] = len(result.staffs[hospital]) - len(result.admitted[hospital])
    if refusal.ceilings or refusal.shared:
        facts |= _under_ceilings(result, doctor, refusal)
    if refusal.kept:
        facts["kept_for"] = _floors(refusal.kept)
    if refusal.floors:
        facts["floors"] = [
            ShortFloor(**naming(rule), floor=rule.floor, short_by=lack)
            for rule, lack in refusal.floors
        ]
        facts["more_floors"] = refusal.more_floors
    return Preferred(
        hospital=market.hospitals[hospital],
        rank=market.choice(doctor, hospital),
        reason=refusal.cause,
        free_seat=refusal.free,
        **facts,
    )


def _against_the_last(result: Result, doctor: int, hospital: int) -> dict[str, Any]:
    """The fields that set the doctor against the last whom the hospital admitted."""
    market, last = result.market, result.admitted[hospital][-1]
    tied, decider = _between(market, hospital, doctor, last)
    return {
        "her_rank": market.hospital_rank(hospital, doctor),
        "last_admitted_rank": market.hospital_rank(hospital, last),
        "tied_with_last": tied,
        "decided_by": decider,
    }


def _under_ceilings(result: Result, doctor: int, refusal: Refusal) -> dict[str, Any]:
    """The fields of a refusal's ceilings, with each cut-off that the doctor truly falls below.

    A ceiling has one if all whom it admitted rank higher where they are than she does here. The
    hospital has one if its last is above her, and is someone whose seat the ceilings would let her
    have. There is none where her turn or a mechanism's aims decided, and not her rank.
    """
    hospital = refusal.hospital
    by_rank = not (result.by_aims or doctor in result.turns)
    her_rank = result.market.hospital_rank(hospital, doctor)

    def with_cutoff(rule: Rule) -> FullCeiling:
        cutoff = result.cutoffs.get(rule) if by_rank else None
        if cutoff is not None and her_rank <= cutoff.rank:
            cutoff = None
        return FullCeiling(
            **naming(rule),
            ceiling=rule.ceiling or 0,
            cutoff=cutoff.rank if cutoff else None,
            one_ranking=cutoff.one_ranking if cutoff else None,
        )

    facts: dict[str, Any] = {
        "ceilings": tuple(map(with_cutoff, refusal.ceilings)),
        "shared_ceilings": tuple(map(with_cutoff, refusal.shared)),
    }
    if not by_rank:
        return facts
    admitted, ceilings = result.admitted[hospital], (*refusal.ceilings, *refusal.shared)
    could_replace_last = bool(admitted) and all(rule.counts(admitted[-1]) for rule in ceilings)
    if could_replace_last and not result.admitted_below(doctor, hospital):
        return facts | _against_the_last(result, doctor, hospital)
    return facts | {"her_rank": her_rank}


def _between(market: Market, hospital: int, one: int, other: int) -> tuple[bool, Decider]:
    """Whether the hospital's list ties these two doctors, and what put one before the other."""
    listed, tiers = market.listed_rank[hospital], market.lists.rankings.tiers.get(hospital)
    both = one in listed and other in listed
    tied = bool(tiers and both and tiers[listed[one]] == tiers[listed[other]])
    if not tied and (one in listed or other in listed):
        return False, "ranking"
    priority, position = market.lists.priority, market.position
    if priority.tiers and priority.tiers[position[one]] == priority.tiers[position[other]]:
        return tied, "lottery"
    return tied, "priority" if priority.source == "list" else priority.source


def _floors(rules: Sequence[Rule]) -> tuple[Floor, ...]:
    return tuple(Floor(**naming(rule), floor=rule.floor) for rule in rules)


def hospital_account(market: Market, result: Result, hospital: int) -> HospitalAccount:
    """The hospital's staff, and how many doctors it turned away for each reason.

    `market` is as written, so that a closed hospital is shown with its own capacity and floor.
    """
    away, staff = turned_away(result, hospital), result.staffs[hospital]

    def first(cause: Cause) -> Refusal:
        return away.first.get(cause, Refusal(hospital, cause))

    return HospitalAccount(
        hospital=market.hospitals[hospital],
        capacity=market.capacities[hospital],
        floor=market.constraints.own_floors[hospital],
        closed=hospital in result.closed,
        staff=[
            Member(
                doctor=market.doctors[doctor],
                stage=result.stage(doctor),
                rank=market.hospital_rank(hospital, doctor),
            )
            for doctor in staff
        ],
        empty_seats=max(0, market.capacities[hospital] - len(staff)),
        turned_away=dict(sorted(away.counts.items())),
        floors=[rule.name for rule, _ in first("needed-for-floors").floors],
        ceilings=tuple(
            Ceiling(**naming(rule), ceiling=rule.ceiling or 0) for rule in first("ceiling").ceilings
        ),
        kept_for=_floors(first("kept-for-type").kept),
    )
