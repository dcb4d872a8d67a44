"""The true reason for each placement: at her turn in stage 2, and otherwise from the matching."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from itertools import islice, takewhile

from floormatch.market import Market, Outcome, Rule
from floormatch.market.features import features
from floormatch.market.tally import Tally
from floormatch.study.refusals import Cause, Refusal, Refusals, full_ceilings


@dataclass(frozen=True)
class Account:
    doctor: int
    refusals: list[Refusal]
    """For each hospital that she prefers to her own, best first."""
    more_refusals: int
    remaining: int | None
    """In stage 2: how many doctors were still to be placed at her turn, she among them."""


@dataclass(frozen=True)
class TurnedAway:
    """The doctors who prefer a hospital to their own."""

    counts: dict[Cause, int]
    first: dict[Cause, Refusal]
    """For each cause, the earliest of them to be refused."""


class Explainer:
    def __init__(self, market: Market, outcome: Outcome) -> None:
        """`market` is settled, with the rules that the outcome was held to."""
        self._market, self._matching = market, outcome.matching
        self.refusals = Refusals(market, outcome.matching)
        self._staged, has = outcome.second_stage is not None, features(market)
        self._second = frozenset(outcome.second_stage or ())
        # Where rules cross, doctors move again after stage 2, so their turns explain nothing.
        turns = () if "crossing" in has else outcome.second_stage or ()
        self._turns = {doctor: turn for turn, doctor in enumerate(turns)}
        # With nested floors alone, a floor is never why its own hospital was out of reach.
        self._plain = has.isdisjoint(("outside options", "overlap", "ceilings", "types"))

    def stage(self, doctor: int) -> int | None:
        if self._market.fixed.get(doctor, -1) == self._matching[doctor]:
            return 0
        return 1 + (doctor in self._second) if self._staged else None

    def _in_turn(self) -> Iterator[tuple[int, Tally]]:
        """Each doctor, with the counts at her turn. Those who had no turn come first."""
        matching, turns = self._matching, self._turns
        tally = Tally.of(self._market, [None if d in turns else h for d, h in enumerate(matching)])
        yield from ((doctor, tally) for doctor in range(len(matching)) if doctor not in turns)
        for doctor in turns:
            yield doctor, tally
            tally.change(matching[doctor], +1, doctor)

    def accounts(self, doctors: Container[int], most: int | None = None) -> Iterator[Account]:
        """`most` caps the unlisted hospitals and the floors."""
        return (self._account(d, tally, most) for d, tally in self._in_turn() if d in doctors)

    def _account(self, doctor: int, tally: Tally, most: int | None) -> Account:
        market, place = self._market, self._matching[doctor]
        if doctor in market.fixed:
            return Account(doctor, [], 0, None)
        listed = market.preferences[doctor]
        preferred = takewhile(lambda hospital: hospital != place, market.order(doctor))
        shown = list(islice(preferred, None if most is None else len(listed) + most))
        total = len(shown)
        if market.doctors_accept_unlisted and place not in listed:
            reach = len(market.hospitals) if place is None else place
            total = reach + sum(hospital >= reach for hospital in listed)
        short = self._short_floors(doctor, tally) if shown else []
        refusals = [self._refusal(doctor, hospital, tally, short, most) for hospital in shown]
        turn = self._turns.get(doctor)
        remaining = None if turn is None else len(self._turns) - turn
        return Account(doctor, refusals, total - len(shown), remaining)

    def _short_floors(self, doctor: int, tally: Tally) -> list[int]:
        """The floors that are short at her turn, those that she went on to serve first."""
        if doctor not in self._turns:
            return []
        short, place = tally.unmet(), self._matching[doctor]
        counting = () if place is None else self._market.constraints.counting(place, doctor)
        served = [index for index in counting if index in short]
        for index in served:
            short.remove(index)
        return served + short

    def _refusal(
        self, doctor: int, hospital: int, tally: Tally, short: list[int], most: int | None
    ) -> Refusal:
        if doctor not in self._turns:
            return self.refusals.of(doctor, hospital)
        if outright := self.refusals.outright(doctor, hospital):
            return outright
        if not tally.has_room(hospital):
            lower = self.refusals.below(doctor, hospital)
            return Refusal(hospital, "filled-before-turn" if lower else "filled")
        if full := full_ceilings(tally, doctor, hospital):
            return Refusal(hospital, "ceiling", ceilings=full, free=True)
        if kept := _kept_for_others(tally, doctor, hospital):
            return Refusal(hospital, "kept-for-type", kept=kept, free=True)
        constraints = self._market.constraints
        own = set(filter(tally.lack, constraints.containing[hospital])) if self._plain else set()
        named = islice((index for index in short if index not in own), most)
        floors = [(constraints.rules[index], tally.lack(index)) for index in named]
        more = len(short) - len(own) - len(floors)
        return Refusal(hospital, "needed-for-floors", floors=floors, more_floors=more, free=True)

    def turned_away(self, hospital: int) -> TurnedAway:
        market, away = self._market, TurnedAway({}, {})
        for doctor, tally in self._in_turn():
            if doctor in market.fixed or not market.prefers(
                doctor, hospital, self._matching[doctor]
            ):
                continue
            cause = self._refusal(doctor, hospital, tally, [], None).cause
            away.counts[cause] = away.counts.get(cause, 0) + 1
            if cause not in away.first:
                short = self._short_floors(doctor, tally)
                away.first[cause] = self._refusal(doctor, hospital, tally, short, None)
        return away


def _kept_for_others(tally: Tally, doctor: int, hospital: int) -> list[Rule]:
    """The hospital's floors for disjoint types other than hers, if they need every free seat."""
    constraints, kept, needed = tally.constraints, list[Rule](), 0
    if not constraints.counted_types:
        return []
    for index in sorted(constraints.containing[hospital], key=tally.lack, reverse=True):
        rule = constraints.rules[index]
        if not (rule.type and len(rule.hospitals) == 1 and tally.lack(index)):
            continue
        others = (other.type.doctors for other in kept if other.type)
        if not rule.counts(doctor) and all(map(rule.type.doctors.isdisjoint, others)):
            kept.append(rule)
            needed += tally.lack(index)
    return kept if needed >= constraints.capacities[hospital] - tally.counts[hospital] else []
