"""The rankings and capacities that a hospital can report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, permutations

from floormatch.errors import InfeasibleError
from floormatch.manipulation.counting import log_lists, subsets
from floormatch.market import Market
from floormatch.market.shares import reserves_fit, share_of, with_capacities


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
    false_capacities: range
    """The smaller capacities that it can state, largest first."""

    def every(self) -> Iterator[HospitalReport]:
        """Every ranking with every capacity."""
        name_sets: Iterator[tuple[int, ...]] = iter([tuple(self.true_list)])
        if self.length_counts:
            name_sets = subsets(self.true_list, self.others)
        for names in name_sets:
            for ranking in permutations(names):
                for capacity in chain([self.capacity], self.false_capacities):
                    yield HospitalReport(ranking, capacity)

    def log_count(self) -> float:
        """The logarithm of the number of its reports."""
        names = len(self.true_list) + len(self.others)
        return log_lists(names, self.length_counts) + math.log(1 + len(self.false_capacities))

    def likely(self, hired: Sequence[int], filled: int) -> Iterator[HospitalReport]:
        """The reports that pay most often: turning away a doctor `hired`, or fewer seats."""
        true_list = self.true_list
        for doctor in reversed(hired):
            yield HospitalReport([*(d for d in true_list if d != doctor), doctor], self.capacity)
            if self.length_counts:
                yield HospitalReport(true_list[: true_list.index(doctor)], self.capacity)
        for seats in range(filled - 1, self.false_capacities.stop, -1):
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
        false_capacities=_false_capacities(market, hospital),
    )


def _false_capacities(market: Market, hospital: int) -> range:
    """The capacities below the true one, down to a floor that would neither bend nor shrink.

    They start at the number of doctors, unless a share or a reserve tells larger ones apart.
    """
    constraints = market.constraints
    over_it = (constraints.rules[index] for index in constraints.containing[hospital])
    firm_floors = [
        rule.floor
        for rule in over_it
        if len(rule.hospitals) == 1
        and not (rule.entry or rule.type or rule.soft or share_of(market, rule, "floor"))
    ]
    highest = market.capacities[hospital] - 1
    has_shares = any(owner == hospital for owner, _, _ in market.shares)
    if not (has_shares or hospital in market.reserves.at):
        highest = min(highest, len(market.doctors))
    return range(highest, max(firm_floors, default=0) - 1, -1)


def with_reports(market: Market, reports: dict[int, HospitalReport]) -> Market:
    """The market as these hospitals report it. Raises InfeasibleError if reserves no longer fit.

    A liar's shares and its target follow its new capacity, and it no longer takes its region's
    ranking.
    """
    market = with_capacities(market, {h: report.capacity for h, report in reports.items()})
    if not all(reserves_fit(market, hospital) for hospital in reports):
        raise InfeasibleError
    return replace(
        market,
        lists=market.lists.with_rankings({h: report.ranking for h, report in reports.items()}),
        targets={
            h: min(target, market.capacities[h]) if h in reports else target
            for h, target in market.targets.items()
        },
        regions=tuple(
            replace(region, ranked=tuple(h for h in region.ranked if h not in reports))
            for region in market.regions
        ),
    )
