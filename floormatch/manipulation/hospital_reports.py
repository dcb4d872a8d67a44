"""The rankings and capacities that a hospital can report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations

from floormatch.manipulation.counting import log_lists, subsets
from floormatch.market import Market


@dataclass(frozen=True)
class HospitalReport:
    """What a hospital states."""

    ranking: Sequence[int]
    capacity: int


@dataclass(frozen=True)
class HospitalReports:
    """One hospital's possible reports."""

    true_list: list[int]
    """Its true order, with any implied tail written out."""
    others: list[int]
    """The doctors whom it doesn't accept, and could add."""
    length_counts: bool
    """Whether leaving a doctor out refuses her."""
    capacity: int
    floor: int
    doctors: int
    """How many doctors there are."""

    def capacities(self) -> list[int]:
        """Its capacity, then each smaller one from the number of doctors down to its floor."""
        highest_lie = min(self.capacity - 1, self.doctors)
        return [self.capacity, *range(highest_lie, self.floor - 1, -1)]

    def every(self) -> Iterator[HospitalReport]:
        """Every ranking with every capacity."""
        capacities = self.capacities()
        name_sets: Iterator[tuple[int, ...]] = iter([tuple(self.true_list)])
        if self.length_counts:
            name_sets = subsets(self.true_list, self.others)
        for names in name_sets:
            for ranking in permutations(names):
                for capacity in capacities:
                    yield HospitalReport(ranking, capacity)

    def log_count(self) -> float:
        """The logarithm of the number of its reports."""
        names = len(self.true_list) + len(self.others)
        return log_lists(names, self.length_counts) + math.log(len(self.capacities()))

    def likely(self, hired: Sequence[int], filled: int) -> Iterator[HospitalReport]:
        """The reports that pay most often: turning away a doctor `hired`, or fewer seats."""
        true_list = self.true_list
        for doctor in reversed(hired):
            yield HospitalReport([*(d for d in true_list if d != doctor), doctor], self.capacity)
            if self.length_counts:
                yield HospitalReport(true_list[: true_list.index(doctor)], self.capacity)
        for seats in range(filled - 1, self.floor - 1, -1):
            yield HospitalReport(true_list, seats)


def true_order(market: Market, hospital: int) -> Iterator[int]:
    """The doctors whom the hospital's ranking accepts, best first."""
    listed = market.listed_rank[hospital]
    yield from listed
    if market.takes_unlisted[hospital]:
        yield from (doctor for doctor in market.priority if doctor not in listed)


def reports_of(market: Market, hospital: int, literal: bool) -> HospitalReports:
    """The hospital's possible reports.

    The doctors who refuse it are left out: ranking them changes nothing, unless the mechanism is
    `literal`.
    """

    def matters(doctor: int) -> bool:
        return literal or market.doctor_accepts(doctor, hospital)

    true_list = list(filter(matters, true_order(market, hospital)))
    listed = set(true_list)
    return HospitalReports(
        true_list,
        others=[doctor for doctor in market.priority if doctor not in listed and matters(doctor)],
        length_counts=not market.lists.rankings.accept_unlisted,
        capacity=market.capacities[hospital],
        floor=market.constraints.own_floors[hospital],
        doctors=len(market.doctors),
    )


def with_reports(market: Market, reports: dict[int, HospitalReport]) -> Market:
    """The market as these hospitals report it.

    A liar's target is held to its new capacity, and it no longer takes its region's ranking.
    """
    capacities = list(market.capacities)
    for hospital, report in reports.items():
        capacities[hospital] = report.capacity
    constraints = market.constraints  # kept where possible, with all that was derived from them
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
