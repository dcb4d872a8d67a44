"""The doctors as liars. A doctor gains by a place that is higher on her true list."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from floormatch.manipulation.counting import lazy_product, log_orders
from floormatch.manipulation.doctor_reports import DoctorReports, reports_of
from floormatch.manipulation.menus import cover_by_menus, idle_at_the_top
from floormatch.manipulation.prefixes import Lists, cover_by_prefixes
from floormatch.manipulation.trials import Group, Manipulation, Side, Trial
from floormatch.market import Certainty, Market, Matching
from floormatch.market.watched import WatchedList


class Doctors(Side):
    """The doctors' side of the search."""

    def could_gain(self, agent: int) -> bool:
        """False if she is fixed, or has the best of the hospitals that could ever take her."""
        market = self.market
        if agent in market.fixed:
            return False
        possible = (
            hospital
            for hospital in market.order(agent)
            if market.hospital_accepts(hospital, agent) and market.capacities[hospital]
        )
        return next(possible, None) != self.truthful[agent]

    def simple_trials(self, agent: int) -> Iterator[Trial]:
        """A trial for each of her simple reports, with a run unless it would repeat the truth's."""
        reports = self._reports_of(agent)
        if not (count := reports.count_simple()):
            return
        idle: set[int] = set()
        if self._may_use_menus:
            truth = WatchedList(reports.true_list)
            yield Trial(self._watch((agent,), truth))
            idle = idle_at_the_top(truth)
        for report in reports.simple():
            # A simple report of full length only moves its first hospital to the top.
            if idle and len(report) == len(reports.true_list) and report[0] in idle:
                yield Trial(settled=1 / count, runs=0)
            else:
                yield Trial(self._try({agent: report}), 1 / count)

    def trials(self, group: Group) -> Iterator[Trial]:
        """The likely lies, and then every order of every set of hospitals."""
        members = [self._reports_of(doctor) for doctor in group]
        if len(group) > 1:  # a single doctor has been through her simple reports
            for lists in zip(*(member.likely() for member in members), strict=False):
                yield Trial(self._try(dict(zip(group, lists, strict=True))))
        log_total = sum(member.log_count() for member in members)
        for names in lazy_product([member.name_sets for member in members]):
            share = math.exp(sum(log_orders(len(own)) for own in names) - log_total)
            for trial in self._cover_orders(group, members, names):
                yield replace(trial, settled=trial.settled * share)

    def _cover_orders(
        self, group: Group, members: Sequence[DoctorReports], names: Lists
    ) -> Iterator[Trial]:
        """Trials that cover every order of these sets of hospitals. Shares are of those orders."""
        if not self.market.doctors_accept_unlisted and any(
            set(member.better).isdisjoint(own) for member, own in zip(members, names, strict=True)
        ):
            # She can't be placed at a hospital that she refuses, so she can't gain.
            yield Trial(settled=1.0, runs=0)
            return
        run = partial(self._watch, group)
        first = [WatchedList(own) for own in names]
        yield Trial(run(*first))
        if len(group) == 1:
            if self._may_use_menus and first[0].only_chosen_from:
                yield from cover_by_menus(first[0], set(members[0].better), run)
                return
            # There may be too many prefixes to finish, so her other likely lies go first.
            for report in members[0].likely_beyond_simple():
                yield Trial(self._try({group[0]: report}))
        yield from cover_by_prefixes(first, run)

    @property
    def _may_use_menus(self) -> bool:
        """Whether a run's choices tell where she ends.

        A literal mechanism may place her past the end of a short list. A supplied one may call a
        built-in one, and then move her.
        """
        return not (self._literal or self._supplied)

    def _reports_of(self, doctor: int) -> DoctorReports:
        return reports_of(self.market, doctor, self.truthful[doctor], self._literal)

    def _watch(self, group: Group, *lists: WatchedList) -> Manipulation | None:
        """The manipulation that these lists make, if any. Each list notes how it was read."""
        watched = dict(zip(group, lists, strict=True))
        reported = self.market.with_preferences(watched)
        if not reported.doctors_accept_unlisted:
            # This index depends only on the set of names, which all the orders of a list share.
            # So it is built now, and building it doesn't count as reading.
            _ = reported.partners
        for report in lists:
            report.forget()
        return self._judge({doctor: one.entries for doctor, one in watched.items()}, reported)

    def _market_with(self, reports: dict[int, Any]) -> Market:
        return self.market.with_preferences(reports)

    def _gain(self, group: Group, matching: Matching) -> Certainty | None:
        if all(self.market.prefers(d, matching[d], self.truthful[d]) for d in group):
            return "surely"
        return None
