"""Each way in which a matching can be infeasible."""

from typing import Literal

from floormatch.answers.base.record import Record
from floormatch.answers.parts.names import place_name
from floormatch.answers.parts.rules import Ceiling, Floor, naming
from floormatch.market import Market
from floormatch.stability.definition import Breaches


class FloorBreach(Floor):
    breach: Literal["floor"]
    count: int
    level: int | None = None
    """Of a soft floor: how far it can be met, which is what the matching is held to."""


class CeilingBreach(Ceiling):
    breach: Literal["ceiling"]
    count: int


class CapacityBreach(Record):
    breach: Literal["capacity"]
    hospital: str
    capacity: int
    count: int


class PairBreach(Record):
    breach: Literal["unacceptable"]
    doctor: str
    hospital: str
    unlisted_by: Literal["doctor", "hospital"]


class BarBreach(Record):
    breach: Literal["forbidden", "ineligible"]
    doctor: str
    hospital: str


class FixedBreach(Record):
    breach: Literal["fixed"]
    doctor: str
    hospital: str
    """Where the doctor is fixed."""
    placed: str | None


Breach = FloorBreach | CeilingBreach | CapacityBreach | PairBreach | BarBreach | FixedBreach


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
