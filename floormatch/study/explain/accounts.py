"""The refusals gathered for each doctor, and for each hospital."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile

from floormatch.market import Rule
from floormatch.market.tally import Tally
from floormatch.study.explain.moves import floors_broken_by
from floormatch.study.explain.reasons import Turn, Wish, refusal_of
from floormatch.study.explain.refusal import Cause, Refusal
from floormatch.study.explain.result import Result


@dataclass(frozen=True)
class Account:
    """Why a doctor is at no hospital that she prefers to her own."""

    doctor: int
    refusals: list[Refusal]
    """For each such hospital, best first."""
    more_refusals: int
    """How many such hospitals were left out, none of which she lists."""
    remaining: int | None
    """In stage 2: how many doctors were still to be placed at her turn, she among them."""
    held_for: Sequence[Rule] = ()
    """If she was held back for stage 2: the floors that would be short without her."""


@dataclass(frozen=True)
class TurnedAway:
    """The doctors who prefer a hospital to their own."""

    counts: Counter[Cause]
    first: dict[Cause, Refusal]
    """For each cause, the refusal of the first doctor who is given it."""


def accounts(result: Result, doctors: Container[int], most: int | None) -> Iterator[Account]:
    """The account of each of these doctors. `most` caps the unlisted hospitals and the floors."""
    for doctor, tally in _in_turn(result):
        if doctor in doctors:
            yield _account(result, doctor, tally, most)


def turned_away(result: Result, hospital: int) -> TurnedAway:
    """How many doctors would rather be at the hospital, by the reason that each is given."""
    market, away = result.market, TurnedAway(Counter(), {})
    for doctor, tally in _in_turn(result):
        if doctor in market.fixed or not market.prefers(doctor, hospital, result.matching[doctor]):
            continue
        # Listing the short floors is slow and doesn't change the cause, so only the first has it.
        bare_turn = None if tally is None else Turn(tally, short=(), most_named=0)
        cause = refusal_of(Wish(result, doctor, hospital, bare_turn)).cause
        away.counts[cause] += 1
        if cause not in away.first:
            turn = _turn(result, doctor, tally, None)
            away.first[cause] = refusal_of(Wish(result, doctor, hospital, turn))
    return away


def _in_turn(result: Result) -> Iterator[tuple[int, Tally | None]]:
    """Each doctor, with the counts at her turn. Those who had no turn come first, with None.

    The turns share one tally, which moves on when the next doctor is asked for.
    """
    matching, turns = result.matching, result.turns
    yield from ((doctor, None) for doctor in range(len(matching)) if doctor not in turns)
    tally = Tally.of(result.market, [None if d in turns else h for d, h in enumerate(matching)])
    for doctor in turns:
        yield doctor, tally
        tally.change(matching[doctor], +1, doctor)


def _account(result: Result, doctor: int, tally: Tally | None, most: int | None) -> Account:
    market, place = result.market, result.matching[doctor]
    if doctor in market.fixed:
        return Account(doctor, refusals=[], more_refusals=0, remaining=None)
    listed = market.preferences[doctor]
    preferred = takewhile(lambda hospital: hospital != place, market.order(doctor))
    shown = list(islice(preferred, None if most is None else len(listed) + most))
    total = len(shown)
    if market.doctors_accept_unlisted and place not in listed:
        # She prefers every hospital before her own in the file, and the later ones that she lists.
        earlier = len(market.hospitals) if place is None else place
        total = earlier + sum(hospital >= earlier for hospital in listed)
    turn = _turn(result, doctor, tally, most) if shown else None
    return Account(
        doctor,
        refusals=[refusal_of(Wish(result, doctor, hospital, turn)) for hospital in shown],
        more_refusals=total - len(shown),
        remaining=None if tally is None else len(result.turns) - result.turns[doctor],
        held_for=_held_for(result, doctor),
    )


def _held_for(result: Result, doctor: int) -> list[Rule]:
    if not (result.holds_back and result.stage(doctor) == 2):
        return []
    return list(floors_broken_by(result.tally, [(result.matching[doctor], -1, doctor)]))


def _turn(result: Result, doctor: int, tally: Tally | None, most: int | None) -> Turn | None:
    """The doctor's turn, if she had one. The floors that she went on to serve are named first."""
    if tally is None:
        return None
    short, place = tally.unmet(), result.matching[doctor]
    counting = () if place is None else tally.constraints.counting(place, doctor)
    served = [index for index in counting if index in short]
    for index in served:
        short.remove(index)
    return Turn(tally, served + short, most)
