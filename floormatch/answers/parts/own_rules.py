"""The rules on particular doctors that are part of a conflict, as the file has them.

In a market of posts each is many rules: a slot is a ceiling for each doctor, and a group that is
kept apart is a ceiling at each hospital.
"""

from collections.abc import Sequence

from floormatch.answers.base.record import Record
from floormatch.market import Market, Rule


class ClashingLoad(Record):
    """The fewest posts that a doctor must have."""

    doctor: str
    floor: int


class ClashingSlot(Record):
    """A region's `per_doctor`, and the doctors for whom it is part of the conflict."""

    region: str
    per_doctor: int
    doctors: Sequence[str]


class ClashingGroup(Record):
    """A group that is kept apart, and the hospitals at which that is part of the conflict."""

    doctors: Sequence[str]
    hospitals: Sequence[str]


def loads_among(floors: Sequence[Rule]) -> tuple[ClashingLoad, ...]:
    """The floors that are on one doctor's posts."""
    return tuple(ClashingLoad(doctor=r.name, floor=r.floor) for r in floors if r.origin == "load")


def slots_among(ceilings: Sequence[Rule]) -> tuple[ClashingSlot, ...]:
    """The regions whose `per_doctor` is among the ceilings."""
    doctors: dict[tuple[str, int], list[str]] = {}
    for rule in ceilings:
        if rule.origin == "per_doctor" and rule.type:
            doctors.setdefault((rule.name, rule.ceiling or 0), []).append(rule.type.name)
    return tuple(
        ClashingSlot(region=region, per_doctor=most, doctors=names)
        for (region, most), names in doctors.items()
    )


def groups_among(market: Market, ceilings: Sequence[Rule]) -> tuple[ClashingGroup, ...]:
    """The groups of `apart` that are among the ceilings. `market` is the market of posts."""
    hospitals: dict[tuple[str, ...], list[str]] = {}
    for rule in ceilings:
        if rule.origin == "apart" and rule.type:
            names = dict.fromkeys(market.doctors[post] for post in sorted(rule.type.doctors))
            hospitals.setdefault(tuple(names), []).append(rule.name)
    return tuple(ClashingGroup(doctors=names, hospitals=at) for names, at in hospitals.items())
