"""Every breach of a matching that may give a doctor any hospitals at all.

A `Matching` can't hold more hospitals than a doctor has posts, and the rules of a market of posts
leave teams out. So this reads each doctor's hospitals against the market as it is written.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from floormatch.answers.parts.breaches import (
    AnyBreach,
    ApartBreach,
    BarBreach,
    Breach,
    CapacityBreach,
    CeilingBreach,
    FixedBreach,
    FloorBreach,
    LoadBreach,
    PairBreach,
    RepeatBreach,
    SlotBreach,
    TeamBreach,
)
from floormatch.answers.parts.names import doctor_names, hospital_names, place_name
from floormatch.answers.parts.rules import naming
from floormatch.errors import InfeasibleError
from floormatch.market import Constraints, Market
from floormatch.market.posts import Load
from floormatch.market.tally import Tally
from floormatch.preparation import held_to
from floormatch.stability.definition import Breaches

Held = Sequence[Sequence[int]]
"""Each doctor's hospitals."""


def all_breaches(market: Market, held: Held) -> list[AnyBreach]:
    """The breaches of `breaches_of`, and then those of loads, slots, teams and `apart`."""
    return [
        *breaches_of(market, _of_counts_and_pairs(market, held)),
        *_of_fixed_pairs(market, held),
        *_of_loads(market, held),
        *_of_slots(market, held),
        *_of_teams(market, held),
        *_of_groups_apart(market, held),
    ]


def _of_counts_and_pairs(market: Market, held: Held) -> Breaches:
    pairs = [(doctor, hospital) for doctor, own in enumerate(held) for hospital in own]
    tally = Tally(_rules_in_force(market, [hospital for _, hospital in pairs]))
    for doctor, hospital in pairs:
        tally.change(hospital, +1, doctor)
    rules = tally.constraints.rules
    return Breaches(
        unacceptable=[
            (doctor, hospital)
            for doctor, hospital in dict.fromkeys(pairs)
            if not (market.acceptable(doctor, hospital) or hospital in market.fixed_places(doctor))
        ],
        over_capacity=[(h, n) for h, n in enumerate(tally.counts) if n > market.capacities[h]],
        under_floor=[(rules[index], tally.totals[index]) for index in tally.unmet()],
        over_ceiling=[(rules[index], tally.totals[index]) for index in sorted(tally.exceeded)],
        unfixed=[],
    )


def _rules_in_force(market: Market, staffed: Sequence[int]) -> Constraints:
    """The settled floors and ceilings, with types that are of doctors and not of posts."""
    try:
        settled = held_to(market, staffed).constraints
    except InfeasibleError:  # no matching meets the hard rules, so the soft have no levels
        settled = held_to(market.without_soft_floors(), staffed).constraints
    written = market.constraints.rules
    rules = (
        replace(rule, type=written[index].type) if rule.type else rule
        for index, rule in enumerate(settled.rules)
        if not rule.is_personal
    )
    return replace(settled, rules=tuple(rules))


def _of_fixed_pairs(market: Market, held: Held) -> Iterator[FixedBreach]:
    for doctor in sorted(market.fixed):
        fixed = market.fixed_places(doctor)
        elsewhere = [market.hospitals[h] for h in held[doctor] if h not in fixed]
        for hospital in fixed:
            if hospital not in held[doctor]:
                yield FixedBreach(
                    breach="fixed",
                    doctor=market.doctors[doctor],
                    hospital=market.hospitals[hospital],
                    placed=elsewhere[0] if elsewhere else None,
                )


def _of_loads(market: Market, held: Held) -> Iterator[LoadBreach | RepeatBreach]:
    for doctor, (name, own) in enumerate(zip(market.doctors, held, strict=True)):
        floor, ceiling = market.loads[doctor] if market.loads else Load()
        if not floor <= len(own) <= ceiling:
            yield LoadBreach(
                breach="posts", doctor=name, floor=floor, ceiling=ceiling, count=len(own)
            )
        for hospital, times in Counter(own).items() if len(own) > 1 else ():
            if times > 1:
                where = market.hospitals[hospital]
                yield RepeatBreach(breach="twice", doctor=name, hospital=where, count=times)


def _of_slots(market: Market, held: Held) -> Iterator[SlotBreach]:
    for region in market.regions:
        if (most := region.per_doctor) is None:
            continue
        members = set(region.hospitals)
        for name, own in zip(market.doctors, held, strict=True):
            inside = [hospital for hospital in own if hospital in members]
            if len(inside) > most:
                yield SlotBreach(
                    breach="per_doctor",
                    doctor=name,
                    region=region.name,
                    per_doctor=most,
                    hospitals=hospital_names(market, inside),
                )


def _of_teams(market: Market, held: Held) -> Iterator[TeamBreach]:
    for team in market.constraints.teams:
        doctors = [doctor for member in team.members for doctor in member.doctors]
        sets = [set(held[doctor]) for doctor in doctors]
        if unshared := set.union(*sets) - set.intersection(*sets):
            yield TeamBreach(
                breach="together",
                doctors=doctor_names(market, doctors),
                hospitals=hospital_names(market, sorted(unshared)),
            )


def _of_groups_apart(market: Market, held: Held) -> Iterator[ApartBreach]:
    for group in market.apart:
        present: dict[int, list[int]] = {}
        for doctor in sorted(group.doctors):
            for hospital in set(held[doctor]):
                present.setdefault(hospital, []).append(doctor)
        for hospital, doctors in sorted(present.items()):
            if len(doctors) > 1:
                names = doctor_names(market, doctors)
                yield ApartBreach(
                    breach="apart", doctors=names, hospital=market.hospitals[hospital]
                )


def breaches_of(market: Market, broken: Breaches) -> list[Breach]:
    """The breaches by name: floors, ceilings, capacities, pairs, and then fixed doctors."""
    floors = [
        FloorBreach(
            breach="floor",
            **naming(rule),
            floor=rule.written_floor,
            count=count,
            level=rule.floor if rule.soft else None,
        )
        for rule, count in broken.under_floor
    ]
    ceilings = [
        CeilingBreach(breach="ceiling", **naming(rule), ceiling=rule.ceiling or 0, count=count)
        for rule, count in broken.over_ceiling
    ]
    capacities = [
        CapacityBreach(
            breach="capacity", hospital=market.hospitals[h], capacity=market.capacities[h], count=n
        )
        for h, n in broken.over_capacity
    ]
    pairs = [_pair(market, doctor, hospital) for doctor, hospital in broken.unacceptable]
    unfixed = [
        FixedBreach(
            breach="fixed",
            doctor=market.doctors[doctor],
            hospital=market.hospitals[market.fixed[doctor]],
            placed=place_name(market, place),
        )
        for doctor, place in broken.unfixed
    ]
    return [*floors, *ceilings, *capacities, *pairs, *unfixed]


def _pair(market: Market, doctor: int, hospital: int) -> PairBreach | BarBreach:
    who, where = market.doctors[doctor], market.hospitals[hospital]
    if hospital in market.lists.bars.forbidden.get(doctor, ()):
        return BarBreach(breach="forbidden", doctor=who, hospital=where)
    if market.barred(doctor, hospital):
        return BarBreach(breach="ineligible", doctor=who, hospital=where)
    return PairBreach(
        breach="unacceptable",
        doctor=who,
        hospital=where,
        unlisted_by="hospital" if market.doctor_accepts(doctor, hospital) else "doctor",
    )
