"""The parts of an explanation. A doctor's names no other doctor."""

from collections.abc import Mapping, Sequence
from typing import Literal

from floormatch.answers.base.record import NO_ITEMS, Record
from floormatch.answers.parts.names import place_name
from floormatch.answers.parts.rules import Ceiling, Floor, naming
from floormatch.market import Market, Rule
from floormatch.study.explain import Account, Explainer
from floormatch.study.refusals import Cause, Refusal

Decider = Literal["ranking", "priority", "lottery", "file"]


class ShortFloor(Floor):
    short_by: int
    """At the doctor's turn; without a turn, had the doctor moved."""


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
    ceilings: Sequence[Ceiling] = ()
    """Those that were full."""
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


def doctor_account(
    market: Market, explainer: Explainer, account: Account, place: int | None
) -> DoctorAccount:
    """The doctor's place, and the reason for missing each hospital that is preferred to it."""
    doctor = account.doctor
    rank, position = market.choice(doctor, place), market.position[doctor]
    tiers = market.doctor_tiers.get(doctor)
    around = market.lists.priority.tiers[max(0, position - 1) : position + 2]
    return DoctorAccount(
        doctor=market.doctors[doctor],
        hospital=place_name(market, place),
        rank=rank,
        stage=explainer.stage(doctor),
        priority=position + 1,
        remaining_at_turn=account.remaining,
        preferred=[_preferred(market, explainer, doctor, refusal) for refusal in account.refusals],
        more_preferred=account.more_refusals,
        tied_with=tiers.count(rank) - 1 if tiers and rank else 0,
        priority_tied=bool(around) and around.count(market.lists.priority.tiers[position]) > 1,
        fixed_at=place_name(market, market.fixed.get(doctor)),
    )


def _preferred(market: Market, explainer: Explainer, doctor: int, refusal: Refusal) -> Preferred:
    hospital, cause = refusal.hospital, refusal.cause
    name, rank = market.hospitals[hospital], market.choice(doctor, hospital)
    if cause in ("filled", "filled-before-turn", "passed-over"):
        admitted, staff = explainer.refusals.admitted[hospital], explainer.refusals.staffs[hospital]
        tied, decider = _between(market, hospital, doctor, admitted[-1])
        return Preferred(
            hospital=name,
            rank=rank,
            reason=cause,
            capacity=market.capacities[hospital],
            fixed_seats=len(staff) - len(admitted),
            her_rank=market.hospital_rank(hospital, doctor),
            last_admitted_rank=market.hospital_rank(hospital, admitted[-1]),
            tied_with_last=tied,
            decided_by=decider,
        )
    if cause not in ("ceiling", "kept-for-type", "needed-for-floors"):
        types = market.lists.bars.eligible[hospital] if cause == "ineligible" else ()
        return Preferred(hospital=name, rank=rank, reason=cause, eligible=[t.name for t in types])
    floors = [ShortFloor(**naming(r), floor=r.floor, short_by=n) for r, n in refusal.floors]
    return Preferred(
        hospital=name,
        rank=rank,
        reason=cause,
        free_seat=refusal.free,
        ceilings=_ceilings(refusal.ceilings),
        kept_for=_floors(refusal.kept),
        floors=floors or NO_ITEMS,
        more_floors=refusal.more_floors if floors else None,
    )


def _between(market: Market, hospital: int, one: int, other: int) -> tuple[bool, Decider]:
    """Whether the hospital's list ties these two doctors, and what put one before the other."""
    listed, tiers = market.listed_rank[hospital], market.lists.rankings.tiers.get(hospital)
    both = one in listed and other in listed
    tied = bool(tiers and both and tiers[listed[one]] == tiers[listed[other]])
    if not tied and (one in listed or other in listed):
        return False, "ranking"
    drawn = market.lists.priority.tiers
    if drawn and drawn[market.position[one]] == drawn[market.position[other]]:
        return tied, "lottery"
    return (
        tied,
        "priority" if market.lists.priority.source == "list" else market.lists.priority.source,
    )


def _ceilings(rules: Sequence[Rule]) -> list[Ceiling]:
    return [Ceiling(**naming(rule), ceiling=rule.ceiling or 0) for rule in rules]


def _floors(rules: Sequence[Rule]) -> list[Floor]:
    return [Floor(**naming(rule), floor=rule.floor) for rule in rules]


def hospital_account(
    market: Market, explainer: Explainer, hospital: int, closed: bool
) -> HospitalAccount:
    """The hospital's staff, and how many doctors it turned away for each reason."""
    away, staff = explainer.turned_away(hospital), explainer.refusals.staffs[hospital]
    none = Refusal(hospital, "filled")
    return HospitalAccount(
        hospital=market.hospitals[hospital],
        capacity=market.capacities[hospital],
        floor=market.constraints.own_floors[hospital],
        closed=closed,
        staff=[
            Member(
                doctor=market.doctors[doctor],
                stage=explainer.stage(doctor),
                rank=market.hospital_rank(hospital, doctor),
            )
            for doctor in staff
        ],
        empty_seats=max(0, market.capacities[hospital] - len(staff)),
        turned_away=dict(sorted(away.counts.items())),
        floors=[rule.name for rule, _ in away.first.get("needed-for-floors", none).floors],
        ceilings=_ceilings(away.first.get("ceiling", none).ceilings),
        kept_for=_floors(away.first.get("kept-for-type", none).kept),
    )
