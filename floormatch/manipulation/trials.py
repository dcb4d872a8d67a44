"""One agent's or one group's search for a profitable lie, a run of the mechanism at a time."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

from floormatch.errors import InfeasibleError
from floormatch.manipulation import misreports
from floormatch.market import Certainty, Market, Matching, Outcome

Run = Callable[[Market], Outcome]
Group = tuple[int, ...]
Lists = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Manipulation:
    reports: dict[int, Any]
    """A list for each lying doctor, or a `HospitalReport` for each lying hospital."""
    matching: Matching
    certainty: Certainty


Trial = tuple[Manipulation | None, float]
"""What one run found, and the share of the group's reports that it covered."""


def _afresh(market: Market) -> Market:
    return replace(market, lists=market.lists.afresh())


def _product(factories: Sequence[Callable[[], Iterator[Any]]]) -> Iterator[tuple[Any, ...]]:
    """`itertools.product`, for factors too long to store."""
    if not factories:
        yield ()
        return
    for first in factories[0]():
        for rest in _product(factories[1:]):
            yield (first, *rest)


def _log_report_count(names: int, any_subset: bool) -> float:
    """The logarithm of the number of lists over these names."""
    extra = sum(1 / math.factorial(k) for k in range(min(names, 20) + 1)) if any_subset else 1
    return math.lgamma(names + 1) + math.log(extra)


class Trials(ABC):
    """What the searches on both sides share.

    A `literal` mechanism may heed more of this side's lists than the order of possible partners:
    an entry's number, or where a doctor's list ends.
    """

    def __init__(self, market: Market, run: Run, literal: bool = False) -> None:
        self.market, self._mechanism, self._literal = market, run, literal
        self.truthful = run(market).matching

    def _run(self, reported: Market) -> Matching | None:
        try:
            return self._mechanism(reported).matching
        except InfeasibleError:
            return None

    @abstractmethod
    def could_gain(self, agent: int) -> bool:
        """False if no outcome at all would be better for the agent."""

    @abstractmethod
    def trials(self, group: Group) -> Iterator[Trial]:
        """Runs of the mechanism that, taken to the end, cover every report of the group."""

    @abstractmethod
    def replay(self, reports: dict[int, Any]) -> Manipulation | None:
        """Run these reports on a market built afresh, and judge the outcome."""


class Doctors(Trials):
    def could_gain(self, agent: int) -> bool:
        market = self.market
        if agent in market.fixed:
            return False
        possible = (h for h in market.order(agent) if market.hospital_accepts(h, agent))
        return next(filter(market.capacities.__getitem__, possible), None) != self.truthful[agent]

    def _judge(self, reports: dict[int, Any], reported: Market) -> Manipulation | None:
        matching = self._run(reported)
        if matching and all(self.market.prefers(d, matching[d], self.truthful[d]) for d in reports):
            return Manipulation(reports, matching, "surely")
        return None

    def replay(self, reports: dict[int, Any]) -> Manipulation | None:
        return self._judge(reports, _afresh(self.market.with_preferences(reports)))

    def trials(self, group: Group) -> Iterator[Trial]:
        market = self.market
        names = [misreports.doctor_lists(market, doctor, self._literal) for doctor in group]
        any_subset = self._literal or not market.doctors_accept_unlisted
        likely = (
            misreports.likely_doctor_lies(true_list, self.truthful[doctor], any_subset)
            for doctor, (true_list, _) in zip(group, names, strict=True)
        )
        for lists in zip(*likely, strict=False):
            reports = dict(zip(group, lists, strict=True))
            yield self._judge(reports, market.with_preferences(reports)), 0.0
        log_total = sum(_log_report_count(len(a) + len(b), any_subset) for a, b in names)
        starts = [
            partial(misreports.subsets, *both) if any_subset else partial(_only, both[0])
            for both in names
        ]
        for start in _product(starts):
            for found, log_covered in self._orders(group, start):
                yield found, math.exp(log_covered - log_total)

    def _orders(self, group: Group, start: Lists) -> Iterator[tuple[Manipulation | None, float]]:
        """Cover every order of these lists, branching only on the entries that a run read."""
        branches: list[Iterator[tuple[Lists, Sequence[int]]]] = [iter([(start, [0] * len(group))])]
        while branches:
            if (branch := next(branches[-1], None)) is None:
                branches.pop()
                continue
            lists, fixed = branch
            watched = [misreports.WatchedList(entries) for entries in lists]
            reported = self.market.with_preferences(dict(zip(group, watched, strict=True)))
            if not reported.doctors_accept_unlisted:
                # This index reads only the set of names, which every order shares.
                _ = reported.partners
            for report in watched:
                report.read = 0
            found = self._judge(dict(zip(group, lists, strict=True)), reported)
            read = [max(report.read, least) for report, least in zip(watched, fixed, strict=True)]
            branches.append(_deviations(lists, fixed, read))
            yield found, sum(math.lgamma(len(e) - r + 1) for e, r in zip(lists, read, strict=True))


def _only(entries: Sequence[int]) -> Iterator[tuple[int, ...]]:
    yield tuple(entries)


def _deviations(
    lists: Lists, fixed: Sequence[int], read: Sequence[int]
) -> Iterator[tuple[Lists, Sequence[int]]]:
    """Split the reports that share the `fixed` entries by where they first leave what was read."""
    for member, entries in enumerate(lists):
        for place in range(fixed[member], read[member]):
            for other in range(place + 1, len(entries)):
                changed = (
                    *entries[:place],
                    entries[other],
                    *entries[place:other],
                    *entries[other + 1 :],
                )
                yield (
                    (*lists[:member], changed, *lists[member + 1 :]),
                    [*read[:member], place + 1, *fixed[member + 1 :]],
                )


class Hospitals(Trials):
    def __init__(self, market: Market, run: Run, literal: bool = False) -> None:
        super().__init__(market, run, literal)
        self._staffs = market.staffs(self.truthful)

    def could_gain(self, agent: int) -> bool:
        market = self.market
        staff = [doctor for doctor in self._staffs[agent] if doctor not in market.fixed]
        order = misreports.hospital_order(market, agent)
        possible = (d for d in order if d not in market.fixed and not market.barred(d, agent))
        seats = market.capacities[agent] - len(self._staffs[agent]) + len(staff)
        return staff != list(islice(possible, min(seats, len(market.doctors))))

    def _judge(self, reports: dict[int, Any], reported: Market) -> Manipulation | None:
        market, matching = self.market, self._run(reported)
        if matching is None:
            return None
        certainty: Certainty = "surely"
        for hospital in reports:
            old, new = self._staffs[hospital], [d for d, h in enumerate(matching) if h == hospital]
            acceptable = all(market.acceptable(doctor, hospital) for doctor in new)
            if not acceptable or market.dominates(hospital, old, new):
                return None
            if not market.dominates(hospital, new, old):
                certainty = "perhaps"
        return Manipulation(reports, matching, certainty)

    def replay(self, reports: dict[int, Any]) -> Manipulation | None:
        return self._judge(reports, _afresh(misreports.with_hospital_reports(self.market, reports)))

    def _trial(
        self, group: Group, made: Sequence[misreports.HospitalReport]
    ) -> Manipulation | None:
        reports = dict(zip(group, made, strict=True))
        return self._judge(reports, misreports.with_hospital_reports(self.market, reports))

    def trials(self, group: Group) -> Iterator[Trial]:
        market = self.market
        likely = (
            misreports.likely_hospital_lies(market, h, self._staffs[h], self._literal)
            for h in group
        )
        for made in zip(*likely, strict=False):
            yield self._trial(group, made), 0.0
        log_total = 0.0
        for hospital in group:
            names = sum(map(len, misreports.hospital_lists(market, hospital, self._literal)))
            log_total += _log_report_count(names, not market.lists.rankings.accept_unlisted)
            log_total += math.log(len(misreports.hospital_capacities(market, hospital)))
        for made in _product(
            [partial(misreports.all_hospital_reports, market, h, self._literal) for h in group]
        ):
            yield self._trial(group, made), math.exp(-log_total)
