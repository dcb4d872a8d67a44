"""The parts of an explanation. A doctor's names no other doctor."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from floormatch.answers.base.record import NO_ITEMS, Record
from floormatch.answers.parts.names import place_name
from floormatch.answers.parts.refusals import Preferred, held_floors, preferred
from floormatch.answers.parts.rules import (
    Ceiling,
    HeldFloor,
    Reserve,
    ReserveCount,
    naming,
    reserve_named,
)
from floormatch.market import Market
from floormatch.market.posts import in_points
from floormatch.mechanisms.running.moving_up import waiting_lists
from floormatch.study.explain.accounts import Account, held_for, turned_away
from floormatch.study.explain.refusal import Cause, Refusal
from floormatch.study.explain.result import Result


class ReservedSeat(Reserve):
    """The reserve in which a doctor sits."""

    of_its_type: bool
    """If false, the seat was open to her because too few of the type came."""


class Post(Record):
    """One of a doctor's hospitals. Her account repeats each of these fields for the best."""

    hospital: str
    rank: int | None
    stage: int | None
    tied_with: int = 0
    held_for: Sequence[HeldFloor] = ()
    reserve: ReservedSeat | None = None


class DoctorAccount(Record):
    """With several posts, the keys that describe one place describe the doctor's best."""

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
    held_for: Sequence[HeldFloor] = ()
    """Of a doctor who was held back for stage 2: the floors that would be short without her."""
    reserve: ReservedSeat | None = None
    posts: Sequence[Post] = NO_ITEMS
    """With several posts: each hospital that the doctor has, best first."""
    most_posts: int | None = None
    """With several posts: how many the doctor may have."""
    team_size: int | None = None
    """How many doctors, this one among them, have the same hospitals as a team."""
    points: int | float | None = None
    """Where the market has points: what the doctor's hospitals are worth to her."""
    moved_up: bool = False
    """Whether the doctor got a free seat from a waiting list."""
    published_at: str | None = None
    """In a revised result: the place that the doctor had before."""
    published_posts: Sequence[str] = NO_ITEMS
    """In a revised result with several posts: all the places that the doctor had before."""
    text: str = ""


class Ranked(Record):
    doctor: str
    rank: int


class Member(Record):
    doctor: str
    stage: int | None
    rank: int
    reserve: str | None = None
    """The type of the reserve in which the doctor sits, if she has that type."""


class HospitalAccount(Record):
    hospital: str
    capacity: int
    floor: int
    level: int | None = None
    """If the floor is soft, and can't be met in full: how far it can."""
    closed: bool = False
    staff: Sequence[Member]
    reserves: Sequence[ReserveCount] = ()
    empty_seats: int
    waiting_list: Sequence[Ranked]
    """In its order: those whom it accepts, and who list it above a place that they have or lack."""
    turned_away: Mapping[Cause, int]
    """The doctors who would rather be there, by the reason that each is given."""
    floors: Sequence[str]
    """Those that needed the first doctor who was turned away for floors."""
    ceilings: Sequence[Ceiling] = ()
    kept_for: Sequence[HeldFloor] = ()
    text: str = ""


def doctor_account(result: Result, account: Account) -> DoctorAccount:
    """The doctor's places, and the reason for missing each hospital that is preferred to one."""
    written, market, doctor = result.written, result.market, account.doctor
    own = sorted(result.posts_of(doctor), key=lambda d: market.doctor_key(d, result.matching[d]))
    posts = [_post(result, d, place) for d in own if (place := result.matching[d]) is not None]
    turn = result.turns.get(own[0]) if own else None
    entry = DoctorAccount(
        doctor=written.doctors[doctor],
        hospital=None,
        rank=None,
        stage=result.stage(own[0]) if own else None,
        priority=written.position[doctor] + 1,
        remaining_at_turn=None if turn is None else len(result.turns) - turn,
        preferred=[preferred(result, post, refusal) for post, refusal in account.refusals],
        more_preferred=account.more_refusals,
        priority_tied=_is_tied_in_priority(written, doctor),
        fixed_at=place_name(written, written.fixed.get(doctor)),
        **_of_posts_and_teams(result, doctor, posts),
    )
    return replace(entry, **vars(posts[0])) if posts else entry


def _of_posts_and_teams(result: Result, doctor: int, posts: Sequence[Post]) -> dict[str, Any]:
    """The fields that only markets with `posts`, teams or `points` have."""
    written, own = result.written, result.posts_of(doctor)
    facts: dict[str, Any] = {}
    if written.loads:
        facts |= {"posts": posts, "most_posts": len(own)}
    if own and result.is_in_team(own[0]):
        facts["team_size"] = len(result.team_of[own[0]])
    if points := written.points:
        facts["points"] = in_points(sum(points.worth(doctor, post.rank) for post in posts))
    return facts


def _post(result: Result, post: int, hospital: int) -> Post:
    market = result.market
    rank, tiers = market.choice(post, hospital), market.doctor_tiers.get(post)
    seat = None
    if reserve := result.seats[hospital].reserve_of.get(post):
        named = vars(reserve_named(market, reserve))
        seat = ReservedSeat(**named, of_its_type=post in reserve.type.doctors)
    return Post(
        hospital=market.hospitals[hospital],
        rank=rank,
        stage=result.stage(post),
        tied_with=tiers.count(rank) - 1 if tiers and rank else 0,
        held_for=held_floors(held_for(result, post)),
        reserve=seat,
    )


def _is_tied_in_priority(market: Market, doctor: int) -> bool:
    """Whether the priority, as written, ties the doctor with another."""
    tiers, position = market.lists.priority.tiers, market.position[doctor]
    if not tiers:
        return False
    with_neighbours = tiers[max(0, position - 1) : position + 2]
    return with_neighbours.count(tiers[position]) > 1


def hospital_accounts(result: Result, hospitals: Sequence[int]) -> list[HospitalAccount]:
    """For each hospital: its staff, its waiting list, and why it turned doctors away."""
    waiting = waiting_lists(result.market, result.matching) if hospitals else []
    return [_hospital_account(result, hospital, waiting[hospital]) for hospital in hospitals]


def _hospital_account(result: Result, hospital: int, waiting: Sequence[int]) -> HospitalAccount:
    """The hospital's account. A closed one is shown with the capacity and floor that it wrote."""
    written, market = result.written, result.market
    away = turned_away(result, hospital)
    staff = [_member(result, hospital, post) for post in result.staffs[hospital]]
    filled = [member.reserve for member in staff]

    def first(cause: Cause) -> Refusal:
        return away.first.get(cause, Refusal(hospital, cause))

    return HospitalAccount(
        hospital=market.hospitals[hospital],
        capacity=written.capacities[hospital],
        floor=written.constraints.own_floors[hospital],
        level=_own_level(market, hospital),
        closed=hospital in result.closed,
        staff=staff,
        reserves=tuple(
            ReserveCount(**vars(reserve_named(market, one)), filled=filled.count(one.type.name))
            for one in market.reserves.at.get(hospital, ())
        ),
        empty_seats=max(0, written.capacities[hospital] - len(staff)),
        waiting_list=_once_each(result, hospital, waiting),
        turned_away=dict(sorted(away.counts.items())),
        floors=[rule.name for rule, _ in first("needed-for-floors").floors],
        ceilings=tuple(
            Ceiling(**naming(rule), ceiling=rule.ceiling or 0)
            for rule in first("ceiling").ceilings
            if not rule.is_personal
        ),
        kept_for=held_floors(rule for rule in first("kept-for-type").kept if not rule.is_personal),
    )


def _member(result: Result, hospital: int, post: int) -> Member:
    reserve = result.seats[hospital].reserve_of.get(post)
    return Member(
        doctor=result.market.doctors[post],
        stage=result.stage(post),
        rank=result.rank(hospital, post),
        reserve=reserve.type.name if reserve and post in reserve.type.doctors else None,
    )


def _own_level(market: Market, hospital: int) -> int | None:
    """The level of the hospital's own soft floor, if that falls short."""
    for rule in market.constraints.rules:
        is_own = rule.origin == "hospital" and rule.hospitals == (hospital,) and not rule.type
        if is_own and rule.soft and rule.floor < rule.written_floor:
            return rule.floor
    return None


def _once_each(result: Result, hospital: int, waiting: Sequence[int]) -> list[Ranked]:
    """The doctors of the waiting posts, without those who are at the hospital by another."""
    ranks: dict[str, int] = {}
    for post in waiting:
        if hospital not in result.held_with(post):
            ranks.setdefault(result.market.doctors[post], result.rank(hospital, post))
    return [Ranked(doctor=doctor, rank=rank) for doctor, rank in ranks.items()]
