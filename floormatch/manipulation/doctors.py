"""The doctors as liars. A doctor gains by a place that is higher on her true list."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from floormatch.manipulation.counting import lazy_product
from floormatch.manipulation.doctor_reports import DoctorReports, reports_of
from floormatch.manipulation.prefixes import WatchedList, cover_by_prefixes
from floormatch.manipulation.trials import Group, Manipulation, Side, Trial
from floormatch.market import Certainty, Market, Matching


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

    def trials(self, group: Group) -> Iterator[Trial]:
        """The likely lies, and then every order of every set of hospitals."""
        members = [self._reports_of(doctor) for doctor in group]
        for lists in zip(*(member.likely() for member in members), strict=False):
            yield Trial(self._try(dict(zip(group, lists, strict=True))))
        log_total = sum(member.log_count() for member in members)
        for start in lazy_product([member.name_sets for member in members]):
            for found, log_settled in cover_by_prefixes(start, partial(self._watch, group)):
                yield Trial(found, math.exp(log_settled - log_total))

    def _reports_of(self, doctor: int) -> DoctorReports:
        return reports_of(self.market, doctor, self.truthful[doctor], self._literal)

    def _watch(self, group: Group, lists: Sequence[WatchedList]) -> Manipulation | None:
        """The manipulation that these lists make, if any. Each list notes how it was read."""
        watched = dict(zip(group, lists, strict=True))
        reported = self.market.with_preferences(watched)
        if not reported.doctors_accept_unlisted:
            # This index depends only on the set of names, which all the orders of a list share.
            # So it is built now, and building it doesn't count as reading.
            _ = reported.partners
        for report in lists:
            report.read = 0
        return self._judge({doctor: one.entries for doctor, one in watched.items()}, reported)

    def _market_with(self, reports: dict[int, Any]) -> Market:
        return self.market.with_preferences(reports)

    def _gain(self, group: Group, matching: Matching) -> Certainty | None:
        if all(self.market.prefers(d, matching[d], self.truthful[d]) for d in group):
            return "surely"
        return None
