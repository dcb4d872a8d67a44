"""The hospitals as liars. Every report is run, so a complete search suits only small markets.

A hospital surely gains by a new staff that dominates its truthful one, and perhaps gains by one
that dominance can't compare with it.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any

from floormatch.manipulation.counting import lazy_product
from floormatch.manipulation.hospital_reports import reports_of, true_order, with_reports
from floormatch.manipulation.trials import Group, Side, Trial
from floormatch.market import Certainty, Market, Matching


class Hospitals(Side):
    """The hospitals' side of the search."""

    @cached_property
    def _staffs(self) -> list[list[int]]:
        """Each hospital's truthful staff, best first."""
        return self.market.staffs(self.truthful)

    def could_gain(self, agent: int) -> bool:
        """False if it has hired the best doctors who could ever come, as many as fit."""
        market = self.market
        hired = self._hired(agent)
        possible = (
            doctor
            for doctor in true_order(market, agent)
            if doctor not in market.fixed
            and market.doctor_accepts(doctor, agent)
            and not market.barred(doctor, agent)
        )
        fixed_there = len(self._staffs[agent]) - len(hired)
        seats = min(market.capacities[agent] - fixed_there, len(market.doctors))
        return hired != list(islice(possible, seats))

    def trials(self, group: Group) -> Iterator[Trial]:
        """The likely lies, and then every report."""
        members = [reports_of(self.market, hospital, self._literal) for hospital in group]
        likely = (
            member.likely(self._hired(hospital), filled=len(self._staffs[hospital]))
            for hospital, member in zip(group, members, strict=True)
        )
        for reports in zip(*likely, strict=False):
            yield Trial(self._try(dict(zip(group, reports, strict=True))))
        share_of_one = math.exp(-sum(member.log_count() for member in members))
        for reports in lazy_product([member.every for member in members]):
            yield Trial(self._try(dict(zip(group, reports, strict=True))), share_of_one)

    def _hired(self, hospital: int) -> list[int]:
        """The hospital's truthful staff without its fixed doctors, best first."""
        return [doctor for doctor in self._staffs[hospital] if doctor not in self.market.fixed]

    def _market_with(self, reports: dict[int, Any]) -> Market:
        return with_reports(self.market, reports)

    def _gain(self, group: Group, matching: Matching) -> Certainty | None:
        market = self.market
        certainty: Certainty = "surely"
        for hospital in group:
            old = self._staffs[hospital]
            new = [doctor for doctor, place in enumerate(matching) if place == hospital]
            acceptable = all(market.acceptable(doctor, hospital) for doctor in new)
            if not acceptable or market.dominates(hospital, old, new):
                return None
            if not market.dominates(hospital, new, old):
                certainty = "perhaps"
        return certainty
