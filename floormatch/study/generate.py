"""Seeded random markets whose rules can always be met."""

import math
from array import array
from collections.abc import Sequence
from dataclasses import replace
from random import Random

from floormatch.market import (
    Constraints,
    DoctorType,
    Lists,
    Market,
    Preferences,
    Priority,
    Rankings,
    Rule,
)
from floormatch.market.reserves import ReservedSeats, Reserves
from floormatch.study.settings import Settings


def _mallows(rng: Random, common: Sequence[int], length: int, similarity: float) -> tuple[int, ...]:
    """The head of a Mallows order: uniform at similarity 0, and the `common` order at 1."""
    if similarity == 1 or not common:
        return tuple(common[:length])
    rate = 5 * similarity / (1 - similarity) / len(common)
    left, order = array("l", common), []
    for _ in range(length):
        draw = rng.random()  # the one method whose stream Python promises to keep
        place = (
            -math.log1p(draw * math.expm1(-rate * len(left))) / rate if rate else draw * len(left)
        )
        order.append(left.pop(min(int(place), len(left) - 1)))
    return tuple(order)


def _even_spread(
    settings: Settings, lists: Sequence[Sequence[int]], capacity: int
) -> list[list[int]]:
    """The staffs of one matching that spreads the doctors, and each type, as it simply can."""
    size = settings.hospitals
    if settings.unlisted == "last":
        by_type = sorted(range(settings.doctors), key=lambda d: d % (settings.types or 1))
        return [by_type[hospital::size][:capacity] for hospital in range(size)]
    staffs: list[list[int]] = [[] for _ in range(size)]
    for doctor, listed in enumerate(lists):
        emptiest = min(map(staffs.__getitem__, listed), key=len)
        if len(emptiest) < capacity:
            emptiest.append(doctor)
    return staffs


def _constraints(
    settings: Settings, staffs: list[list[int]], capacity: int, types: Sequence[DoctorType]
) -> Constraints:
    """Rules that these staffs meet up to a tightness of 1, in the order of a market file."""
    size, shape = settings.hospitals, settings.shape

    def minimum(doctors: int, share: float = 1.0) -> int:
        return math.floor(settings.tightness * share * doctors + 1e-9)

    rules: list[Rule] = []
    own_share = {"hospital": 1.0, "closing": 1.0, "nested": 0.5}.get(shape, 0.0)
    for hospital, staff in enumerate(staffs):
        floors: dict[DoctorType | None, int] = {None: minimum(len(staff), own_share)}
        floors |= {one: minimum(len(one.doctors.intersection(staff))) for one in types}
        name = f"h{hospital + 1}"
        rules += (Rule(name, (hospital,), n, "hospital", type=t) for t, n in floors.items() if n)
    regions = min(settings.regions, size)
    for region in range(regions):
        start, stop = size * region // regions, size * (region + 1) // regions
        if shape == "overlapping":
            stop += (stop - start + 1) // 2
        name, members = f"r{region + 1}", tuple(dict.fromkeys(h % size for h in range(start, stop)))
        spread, seats = sum(len(staffs[h]) for h in members), capacity * len(members)
        lowered = math.floor(settings.ceilings * (seats - spread) + 1e-9)
        ceiling = seats - lowered if settings.ceilings else None
        if shape in ("disjoint", "nested", "overlapping"):
            rules.append(Rule(name, members, minimum(spread), ceiling=ceiling))
        elif ceiling is not None:
            rules.append(Rule(f"c{region + 1}", members, ceiling=ceiling))
        if shape == "any-of":
            for entry, share in enumerate((1.0, 0.5) if region % 2 else (0.5, 1.0), 1):
                rules.append(Rule(name, members, minimum(spread, share), "any_of", entry))
    rules.sort(key=lambda rule: rule.entry)
    may_close = frozenset(range(size) if shape == "closing" else ())
    return Constraints((capacity,) * size, tuple(rules), 2 if shape == "any-of" else 0, may_close)


def _with_reserves(market: Market, settings: Settings) -> Market:
    """The market in which the last doctors, whom hospitals tend to rank lowest, have reserves."""

    def share_of(number: int) -> int:
        return math.ceil(settings.reserve * number - 1e-9)

    first = settings.doctors - share_of(settings.doctors)
    favoured = DoctorType("favoured", frozenset(range(first, settings.doctors)))
    written = tuple(
        ReservedSeats(hospital, favoured, share_of(capacity))
        for hospital, capacity in enumerate(market.capacities)
    )
    reserves = Reserves(written, on_top=settings.reserves == "on-top")
    return replace(market, types=(*market.types, favoured), reserves=reserves)


def generate(settings: Settings, seed: int) -> Market:
    """A random market. Both sides tend to prefer lower numbers; priority follows the numbers."""
    rng = Random(str(seed))
    doctors, hospitals = range(settings.doctors), range(settings.hospitals)
    common = array("l", hospitals)
    lists = [_mallows(rng, common, settings.length, settings.doctor_similarity) for _ in doctors]
    applicants: list[list[int]] = [[] for _ in hospitals]
    for doctor, listed in enumerate(lists):
        for hospital in listed:
            applicants[hospital].append(doctor)
    rankings = [_mallows(rng, own, len(own), settings.hospital_similarity) for own in applicants]
    capacity = math.ceil(settings.seats * settings.doctors / settings.hospitals - 1e-9)
    types = tuple(
        DoctorType(f"t{one + 1}", frozenset(doctors[one :: settings.types]))
        for one in range(settings.types)
    )
    accept_unlisted = settings.unlisted == "last"
    market = Market(
        doctors=tuple(f"d{doctor + 1}" for doctor in doctors),
        hospitals=tuple(f"h{hospital + 1}" for hospital in hospitals),
        lists=Lists(
            Preferences(lists, accept_unlisted),
            Rankings(rankings, settings.doctors, accept_unlisted),
            Priority(tuple(doctors)),
        ),
        constraints=_constraints(
            settings, _even_spread(settings, lists, capacity), capacity, types
        ),
        types=types,
        place_most=settings.place == "most",
        seed=seed,
    )
    if settings.floors == "soft":
        market = market.with_constraints(market.with_soft_floors().constraints)
    return _with_reserves(market, settings) if settings.reserve else market
