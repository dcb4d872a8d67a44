"""The reports that doctors and hospitals can make: the likeliest lies first, then all the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations, permutations
from typing import Any

from floormatch.market import Market


class WatchedList(Sequence[int]):
    """A doctor's report that remembers how far down it was read."""

    def __init__(self, entries: Sequence[int]) -> None:
        self.entries = entries
        self.read = 0

    def __len__(self) -> int:
        return len(self.entries)

    def __iter__(self) -> Iterator[int]:
        for place, entry in enumerate(self.entries, 1):
            self.read = max(self.read, place)
            yield entry

    def __getitem__(self, index: Any) -> Any:
        self.read = len(self.entries)
        return self.entries[index]


def subsets(true_list: Sequence[int], others: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Every set of names that a list can hold, each in the order of the truth."""
    for added in range(len(others) + 1):
        for extra in combinations(others, added):
            for kept in range(len(true_list), -1, -1):
                for part in combinations(true_list, kept):
                    yield (*part, *extra)


def doctor_lists(market: Market, doctor: int, literal: bool) -> tuple[list[int], list[int]]:
    """Her true order, and the hospitals that she could add to it.

    Where she may leave hospitals out, those that refuse her are left out of both: listing them
    changes nothing, unless the mechanism is `literal`.
    """
    true_list, hospitals = list(market.order(doctor)), range(len(market.hospitals))
    if market.doctors_accept_unlisted:
        return true_list, []
    useful = {h for h in hospitals if literal or market.hospital_accepts(h, doctor)}
    return [h for h in true_list if h in useful], sorted(useful.difference(true_list))


def likely_doctor_lies(
    true_list: list[int], place: int | None, any_subset: bool
) -> Iterator[list[int]]:
    """A better hospital moved to the top, and truncations."""
    better = true_list if place is None else true_list[: true_list.index(place)]
    if any_subset and place is not None:
        yield better
    for rank, hospital in enumerate(better):
        rest = [h for h in true_list if h != hospital]
        if rank:
            yield [hospital, *rest]
        if any_subset:
            yield [hospital]
            if 0 < rank < len(better) - 1:
                yield better[: rank + 1]
        elif len(rest) > 1:
            yield [hospital, *reversed(rest)]


@dataclass(frozen=True)
class HospitalReport:
    ranking: Sequence[int]
    capacity: int


def hospital_order(market: Market, hospital: int, literal: bool = False) -> Iterator[int]:
    """Its doctors, best first: only those who accept it, unless the mechanism is `literal`."""
    listed = market.listed_rank[hospital]
    unlisted = (
        (d for d in market.priority if d not in listed) if market.takes_unlisted[hospital] else ()
    )
    return (d for d in chain(listed, unlisted) if literal or market.doctor_accepts(d, hospital))


def hospital_lists(market: Market, hospital: int, literal: bool) -> tuple[list[int], list[int]]:
    """Its true order, and the doctors whom it could add."""
    true_list = list(hospital_order(market, hospital, literal))
    listed = set(true_list)
    others = (doctor for doctor in market.priority if doctor not in listed)
    return true_list, [d for d in others if literal or market.doctor_accepts(d, hospital)]


def hospital_capacities(market: Market, hospital: int) -> list[int]:
    """Its own, and each smaller one down to its floor; none above the doctors' number is tried."""
    capacity, floor = market.capacities[hospital], market.constraints.own_floors[hospital]
    return [capacity, *range(min(capacity - 1, len(market.doctors)), floor - 1, -1)]


def likely_hospital_lies(
    market: Market, hospital: int, staff: Sequence[int], literal: bool
) -> Iterator[HospitalReport]:
    """Turning away a doctor whom it got, or offering fewer seats than it filled."""
    true_list = list(hospital_order(market, hospital, literal))
    capacity, floor = market.capacities[hospital], market.constraints.own_floors[hospital]
    for doctor in (d for d in reversed(staff) if d not in market.fixed):
        yield HospitalReport([*(d for d in true_list if d != doctor), doctor], capacity)
        if not market.lists.rankings.accept_unlisted:
            yield HospitalReport(true_list[: true_list.index(doctor)], capacity)
    for seats in range(len(staff) - 1, floor - 1, -1):
        yield HospitalReport(true_list, seats)


def all_hospital_reports(market: Market, hospital: int, literal: bool) -> Iterator[HospitalReport]:
    true_list, others = hospital_lists(market, hospital, literal)
    capacities = hospital_capacities(market, hospital)
    lists = (
        [tuple(true_list)] if market.lists.rankings.accept_unlisted else subsets(true_list, others)
    )
    for members in lists:
        for ranking in permutations(members):
            for capacity in capacities:
                yield HospitalReport(ranking, capacity)


def with_hospital_reports(market: Market, reports: dict[int, HospitalReport]) -> Market:
    capacities = list(market.capacities)
    for hospital, report in reports.items():
        capacities[hospital] = report.capacity
    constraints = market.constraints
    if tuple(capacities) != market.capacities:
        constraints = replace(constraints, capacities=tuple(capacities))
    return replace(
        market,
        lists=market.lists.with_rankings({h: report.ranking for h, report in reports.items()}),
        constraints=constraints,
        targets={
            h: min(target, capacities[h]) if h in reports else target
            for h, target in market.targets.items()
        },
        regions=tuple(
            replace(region, ranked=tuple(h for h in region.ranked if h not in reports))
            for region in market.regions
        ),
    )
