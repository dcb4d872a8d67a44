"""The checks that find a doctor's reason. They are tried in order, and the first refusal is given.

A doctor who chose in turn is told what held at her turn. Any other is told what stops her taking a
free seat, or the seat of someone ranked lower, while everyone else stays. With several posts,
each wish is that of one post, which would give up its hospital.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from floormatch.market import Rule
from floormatch.market.tally import Tally
from floormatch.study.explain.moves import Change, floors_broken_by, full_ceilings
from floormatch.study.explain.refusal import UNSTOPPED, Cause, Refusal
from floormatch.study.explain.result import Result
from floormatch.study.explain.seats import Seats


@dataclass(frozen=True)
class Turn:
    """How things stood when a stage 2 doctor chose."""

    tally: Tally
    short: Sequence[int]
    """The floors that were short, by index, in the order in which to name them."""
    most_named: int | None
    """How many of those a refusal may name; None is all."""


@dataclass(frozen=True)
class Wish:
    """A doctor's wish for a hospital that she prefers to her own."""

    result: Result
    doctor: int
    hospital: int
    turn: Turn | None

    @property
    def seats(self) -> Seats:
        return self.result.seats[self.hospital]

    @property
    def has_free_seat(self) -> bool:
        """Whether the hospital had a free seat: at her turn if she had one, or else in the end."""
        return (self.turn.tally if self.turn else self.result.tally).has_room(self.hospital)


def refusal_of(wish: Wish) -> Refusal:
    """The reason for which the wish was not met."""
    for check in _CHECKS:
        if refusal := check(wish):
            return refusal
    return _alone(wish)


def _ruled_out(wish: Wish) -> Refusal | None:
    """A refusal because the pair is barred, or the hospital doesn't accept the doctor."""
    market, doctor, hospital = wish.result.market, wish.doctor, wish.hospital
    if market.hospital_accepts(hospital, doctor):
        return None
    if hospital in market.lists.bars.forbidden.get(doctor, ()):
        return Refusal(hospital, "forbidden")
    return Refusal(hospital, "ineligible" if market.barred(doctor, hospital) else "unacceptable")


def _nothing_on_offer(wish: Wish) -> Refusal | None:
    """A refusal because the hospital had no seat for any entrant."""
    result, hospital = wish.result, wish.hospital
    if hospital in result.closed:
        return Refusal(hospital, "closed")
    if not result.market.capacities[hospital]:
        return Refusal(hospital, "no-seats")
    if not (wish.seats.admitted or result.tally.has_room(hospital)):
        return Refusal(hospital, "fixed-seats")
    return None


def _her_own_posts(wish: Wish) -> Refusal | None:
    """A refusal because this post is fixed, or the hospital clashes with her other posts."""
    result, post, hospital = wish.result, wish.doctor, wish.hospital
    if result.market.posts is None:
        return None
    if post in result.market.fixed:
        return Refusal(hospital, "all-posts")
    tally = wish.turn.tally if wish.turn else result.tally
    slots = [rule for rule in full_ceilings(tally, post, hospital) if rule.origin == "per_doctor"]
    given_up = None if wish.turn else result.matching[post]
    if all(given_up in rule.hospitals for rule in slots):
        return None
    return Refusal(hospital, "clash", ceilings=slots)


def _her_team(wish: Wish) -> Refusal | None:
    """A refusal because she goes only where her whole team does."""
    result, hospital = wish.result, wish.hospital
    team = result.team_of.get(wish.doctor)
    if team is None:
        return None
    market, refusal = result.market, Refusal(hospital, "team", free=wish.has_free_seat)
    if not all(market.acceptable(member, hospital) for member in team):
        return refusal
    if result.by_choosing:
        return None if result.owner(team[0]) == result.owner(wish.doctor) else refusal
    free_seats = market.capacities[hospital] - result.tally.counts[hospital]
    if _aims_decided(wish):
        return refusal if 0 < free_seats < len(team) else None
    return refusal if free_seats > 0 or wish.seats.with_lesser_claim(wish.doctor) else None


def _out_of_reach(wish: Wish) -> Refusal | None:
    """The refusal of a doctor who chose in turn, where the counts at her turn don't explain it."""
    if wish.turn or not wish.result.by_choosing:
        return None
    if wish.has_free_seat and (refusal := _taking_a_seat(wish, leaver=None)).ceilings:
        return refusal
    return Refusal(wish.hospital, "out-of-reach", free=wish.has_free_seat)


def _aims_decided(wish: Wish) -> bool:
    """Whether a mechanism's aims placed her. Beside published places, only if she had none."""
    return wish.result.by_aims and wish.result.is_newly_placed(wish.doctor)


def _decided_by_aims(wish: Wish) -> Refusal | None:
    """The refusal of an optimal mechanism: its aims, unless a rule keeps a free seat from her."""
    if not _aims_decided(wish):
        return None
    if wish.has_free_seat:
        refusal = _taking_a_seat(wish, leaver=None)
        if refusal.cause != "free-seat":
            return refusal
    elif _all_kept_their_places(wish.result, wish.seats.admitted):
        return Refusal(wish.hospital, "places-kept", free=False)
    return Refusal(wish.hospital, "aim", free=wish.has_free_seat)


def _filled(wish: Wish) -> Refusal | None:
    """A refusal because the hospital was full of doctors with better claims to their seats."""
    seats = wish.seats
    if wish.has_free_seat or seats.with_lesser_claim(wish.doctor):
        return None
    by_a_reserve = seats.ranks_lower(seats.admitted[-1], wish.doctor)
    return Refusal(wish.hospital, "reserved" if by_a_reserve else "filled")


def _at_her_turn(wish: Wish) -> Refusal | None:
    """The refusal of a doctor who chose in turn, from the counts at that turn."""
    turn, doctor, hospital = wish.turn, wish.doctor, wish.hospital
    if turn is None:
        return None
    if not wish.has_free_seat:
        return Refusal(hospital, "filled-before-turn")
    if full := full_ceilings(turn.tally, doctor, hospital):
        return Refusal(hospital, _cause_of(full), free=True, ceilings=full)
    if kept := _kept_for_other_types(turn.tally, doctor, hospital):
        return Refusal(hospital, "kept-for-type", free=True, kept=kept)
    return _needed_elsewhere(wish, turn)


_CHECKS: tuple[Callable[[Wish], Refusal | None], ...] = (
    _ruled_out,
    _nothing_on_offer,
    _her_own_posts,
    _her_team,
    _decided_by_aims,
    _out_of_reach,
    _filled,
    _at_her_turn,
)


def _cause_of(ceilings: Sequence[Rule]) -> Cause:
    return "apart" if all(rule.origin == "apart" for rule in ceilings) else "ceiling"


def _kept_for_other_types(tally: Tally, doctor: int, hospital: int) -> list[Rule]:
    """The hospital's floors for disjoint types other than hers, if they need every free seat."""
    constraints = tally.constraints
    if not constraints.counted_types:
        return []
    kept: list[Rule] = []
    seats_needed = 0
    short = filter(tally.lack, constraints.containing[hospital])
    for index in sorted(short, key=tally.lack, reverse=True):
        rule = constraints.rules[index]
        if not (rule.type and len(rule.hospitals) == 1):
            continue
        others = (other.type.doctors for other in kept if other.type)
        if not rule.counts(doctor) and all(map(rule.type.doctors.isdisjoint, others)):
            kept.append(rule)
            seats_needed += tally.lack(index)
    free_seats = constraints.capacities[hospital] - tally.counts[hospital]
    return kept if seats_needed >= free_seats else []


def _needed_elsewhere(wish: Wish, turn: Turn) -> Refusal:
    """The refusal that names the floors which were short, and could not then all have been met."""
    tally, constraints = turn.tally, turn.tally.constraints
    served: set[int] = set()
    if wish.result.has_only_nested_floors:
        # There, a floor over the hospital is never why that hospital was out of reach.
        served = set(filter(tally.lack, constraints.containing[wish.hospital]))
    named = islice((index for index in turn.short if index not in served), turn.most_named)
    floors = [(constraints.rules[index], tally.lack(index)) for index in named]
    more = len(turn.short) - len(served) - len(floors)
    return Refusal(wish.hospital, "needed-for-floors", free=True, floors=floors, more_floors=more)


def _alone(wish: Wish) -> Refusal:
    """The refusal that covers each seat that she might take: a free one, or a lower doctor's."""
    obstacles: list[Refusal] = []
    leavers: list[int | None] = [None] if wish.has_free_seat else []
    leavers += sorted(wish.seats.with_lesser_claim(wish.doctor), key=wish.result.is_in_team)
    for leaver in leavers:
        refusal = _taking_a_seat(wish, leaver)
        if refusal.cause in UNSTOPPED:
            return _published_places_stand(wish, refusal) or refusal
        if leaver is None and refusal.floors:
            return refusal  # she is needed where she is, whichever seat she would take
        obstacles.append(refusal)
    return obstacles[0] if len(obstacles) == 1 else _together(wish, obstacles)


def _taking_a_seat(wish: Wish, leaver: int | None) -> Refusal:
    """What stops her taking the leaver's seat, or with None a free one, if anything does."""
    doctor, hospital, free = wish.doctor, wish.hospital, wish.has_free_seat
    tally, source = wish.result.tally, wish.result.matching[doctor]
    gaining = full_ceilings(tally, doctor, hospital)
    if leaver is not None:
        gaining = [rule for rule in gaining if not rule.counts(leaver)]
    # A ceiling that counts her where she is keeps its total, so it doesn't stop the move.
    counting_her = full_ceilings(tally, doctor, source) if gaining and source is not None else []
    if exceeded := [rule for rule in gaining if rule not in counting_her]:
        return Refusal(hospital, _cause_of(exceeded), free=free, ceilings=exceeded)

    changes: list[Change] = [(source, -1, doctor), (hospital, +1, doctor)]
    if leaver is not None:
        changes.append((hospital, -1, leaver))
    broken = floors_broken_by(tally, changes)
    if kept := [rule for rule in broken if not rule.counts(doctor)]:
        return Refusal(hospital, "kept-for-type", free=free, kept=kept)
    if broken:
        return Refusal(hospital, "needed-for-floors", free=free, floors=list(broken.items()))
    return _unstopped(wish, leaver, shared=[rule for rule in gaining if not rule.is_personal])


def _unstopped(wish: Wish, leaver: int | None, shared: Sequence[Rule]) -> Refusal:
    """The refusal of a move that no floor or ceiling stops."""
    doctor, hospital = wish.doctor, wish.hospital
    if leaver is None:
        return Refusal(hospital, "free-seat", shared=shared)
    claimed = None if wish.seats.ranks_lower(leaver, doctor) else wish.seats.reserve_of[leaver]
    to_a_team = wish.result.is_in_team(leaver)
    return Refusal(hospital, "passed-over", shared=shared, claimed=claimed, to_a_team=to_a_team)


def _together(wish: Wish, obstacles: Sequence[Refusal]) -> Refusal:
    """One refusal that names every rule of several, each of which stops her taking one seat."""
    ceilings = list(dict.fromkeys(rule for one in obstacles for rule in one.ceilings))
    kept = list(dict.fromkeys(rule for one in obstacles for rule in one.kept))
    floors = list(dict(floor for one in obstacles for floor in one.floors).items())
    cause: Cause = "needed-for-floors"
    if ceilings:
        cause = _cause_of(ceilings)
    elif kept:
        cause = "kept-for-type"
    free = wish.has_free_seat
    return Refusal(wish.hospital, cause, free=free, ceilings=ceilings, kept=kept, floors=floors)


def _published_places_stand(wish: Wish, unstopped: Refusal) -> Refusal | None:
    """A refusal because a move that no rule stops would undo a published place."""
    result, doctor, hospital = wish.result, wish.doctor, wish.hospital
    if result.published is None:
        return None
    stands = result.keeps_published_place(doctor)
    if not stands and unstopped.cause == "passed-over":
        lower = [
            other for other in wish.seats.admitted if wish.seats.has_better_claim(doctor, other)
        ]
        stands = _all_kept_their_places(result, lower)
    return Refusal(hospital, "places-kept", free=wish.has_free_seat) if stands else None


def _all_kept_their_places(result: Result, doctors: Sequence[int]) -> bool:
    return all(map(result.keeps_published_place, doctors))
