"""The checks that find a doctor's reason. They are tried in order, and the first refusal is given.

A doctor who chose in turn is told what held at her turn. Any other is told what stops her taking a
free seat, or the seat of someone ranked lower, while everyone else stays.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from floormatch.market import Rule
from floormatch.market.tally import Tally
from floormatch.study.explain.moves import Change, floors_broken_by, full_ceilings
from floormatch.study.explain.refusal import Cause, Refusal
from floormatch.study.explain.result import Result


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
    if not (result.admitted[hospital] or result.tally.has_room(hospital)):
        return Refusal(hospital, "fixed-seats")
    return None


def _decided_by_aims(wish: Wish) -> Refusal | None:
    """The refusal of an optimal mechanism: its aims, unless a rule keeps a free seat from her.

    Where published places were kept, the aims decided only for those who had none.
    """
    result = wish.result
    if not result.by_aims or wish.doctor in (result.published or ()):
        return None
    if wish.has_free_seat:
        refusal = _taking_a_seat(wish, leaver=None)
        if refusal.cause != "free-seat":
            return refusal
    elif _all_kept_their_places(result, result.admitted[wish.hospital]):
        return Refusal(wish.hospital, "places-kept", free=False)
    return Refusal(wish.hospital, "aim", free=wish.has_free_seat)


def _filled(wish: Wish) -> Refusal | None:
    """A refusal because the hospital was full of doctors whom it ranks higher."""
    if wish.has_free_seat or wish.result.admitted_below(wish.doctor, wish.hospital):
        return None
    return Refusal(wish.hospital, "filled")


def _at_her_turn(wish: Wish) -> Refusal | None:
    """The refusal of a doctor who chose in turn, from the counts at that turn."""
    turn, doctor, hospital = wish.turn, wish.doctor, wish.hospital
    if turn is None:
        return None
    if not wish.has_free_seat:
        return Refusal(hospital, "filled-before-turn")
    if full := full_ceilings(turn.tally, doctor, hospital):
        return Refusal(hospital, "ceiling", free=True, ceilings=full)
    if kept := _kept_for_other_types(turn.tally, doctor, hospital):
        return Refusal(hospital, "kept-for-type", free=True, kept=kept)
    return _needed_elsewhere(wish, turn)


_CHECKS: tuple[Callable[[Wish], Refusal | None], ...] = (
    _ruled_out,
    _nothing_on_offer,
    _decided_by_aims,
    _filled,
    _at_her_turn,
)


def _kept_for_other_types(tally: Tally, doctor: int, hospital: int) -> list[Rule]:
    """The hospital's floors for disjoint types other than hers, if they need every free seat."""
    constraints = tally.constraints
    if not constraints.counted_types:
        return []
    kept: list[Rule] = []
    seats_needed = 0
    for index in sorted(constraints.containing[hospital], key=tally.lack, reverse=True):
        rule = constraints.rules[index]
        if not (rule.type and len(rule.hospitals) == 1 and tally.lack(index)):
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
    for leaver in (*leavers, *wish.result.admitted_below(wish.doctor, wish.hospital)):
        refusal = _taking_a_seat(wish, leaver)
        if refusal.cause in ("free-seat", "passed-over"):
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
        return Refusal(hospital, "ceiling", free=free, ceilings=exceeded)

    changes: list[Change] = [(source, -1, doctor), (hospital, +1, doctor)]
    if leaver is not None:
        changes.append((hospital, -1, leaver))
    broken = floors_broken_by(tally, changes)
    if kept := [rule for rule in broken if not rule.counts(doctor)]:
        return Refusal(hospital, "kept-for-type", free=free, kept=kept)
    if broken:
        return Refusal(hospital, "needed-for-floors", free=free, floors=list(broken.items()))
    return Refusal(hospital, "free-seat" if leaver is None else "passed-over", shared=gaining)


def _together(wish: Wish, obstacles: Sequence[Refusal]) -> Refusal:
    """One refusal that names every rule of several, each of which stops her taking one seat."""
    ceilings = list(dict.fromkeys(rule for one in obstacles for rule in one.ceilings))
    kept = list(dict.fromkeys(rule for one in obstacles for rule in one.kept))
    floors = list(dict(floor for one in obstacles for floor in one.floors).items())
    cause: Cause = "needed-for-floors"
    if ceilings:
        cause = "ceiling"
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
        key = result.market.hospital_key
        lower = [d for d in result.admitted[hospital] if key(hospital, d) > key(hospital, doctor)]
        stands = _all_kept_their_places(result, lower)
    return Refusal(hospital, "places-kept", free=wish.has_free_seat) if stands else None


def _all_kept_their_places(result: Result, doctors: Sequence[int]) -> bool:
    return all(map(result.keeps_published_place, doctors))
