"""Activities that run in several periods. Each session of one becomes a hospital.

A doctor has at most one post in a period, and takes an activity once: both are regions with
`per_doctor: 1`.
"""

from collections.abc import Sequence
from copy import deepcopy
from itertools import zip_longest
from typing import Any

from floormatch.errors import count, listing, quote
from floormatch.importing.dialogue.entries import Entries, entries_of, names_in, tiers_of
from floormatch.importing.dialogue.job import Job
from floormatch.importing.reading.grid import Offers
from floormatch.importing.reading.lists import Response
from floormatch.importing.reading.slots import add_slot
from floormatch.importing.wording.periods import period_key
from floormatch.messages import Message, technical


def offers_in_lists(job: Job, responses: Sequence[Response], activities: Sequence[str]) -> Offers:
    """Each activity in the periods for which some doctor chose it, where no grid says more."""
    chosen = {
        (activity, period)
        for response in responses
        for period, entries in response.by_period.items()
        for activity in names_in(entries)
    }
    offers: Offers = {
        activity: {period: {} for period in job.periods if (activity, period) in chosen}
        for activity in activities
    }
    job.understood.append(
        "With no grid, each activity runs in the periods for which it was chosen."
    )
    if unchosen := [quote(activity) for activity, own in offers.items() if not own]:
        job.doubt(
            "The periods",
            f"nobody chose {listing(unchosen, 5)}, and no table gives the period, so there are no "
            "seats there. Give the hospitals' table a column of capacities for each period.",
        )
    return offers


class Sessions:
    """Rewrites a market of activities as one of their sessions."""

    def __init__(self, job: Job, offers: Offers) -> None:
        self._job, self._offers = job, offers
        self._names = {
            activity: {
                period: f"{activity} ({period})" if len(own) > 1 else activity for period in own
            }
            for activity, own in offers.items()
        }
        """By activity and period, the session's name. An only session has its activity's."""

    def rewrite(self, read: dict[str, Any], responses: Sequence[Response]) -> None:
        """Put sessions in place of activities throughout the market file, and add the regions."""
        read["hospitals"] = self._hospitals(read["hospitals"])
        periods = self._periods_meant(list(responses[0].by_period) if responses else [])
        read["doctors"] = {one.name: self._list(one, periods) for one in responses}
        for region in read["regions"].values():
            region["hospitals"] = self._sessions_of(region["hospitals"])
        read["forbidden"] = {d: self._sessions_of(own) for d, own in read["forbidden"].items()}
        for doctor, activity in read["fixed"].items():
            if len(self._names[activity]) > 1:
                fault = Message(
                    f"{quote(activity)} runs in several periods, so ",
                    technical("`fixed`", "a pinned pair"),
                    " names no session. Fix the session in the market file.",
                )
                self._job.fault(quote(doctor), fault)
        self._add_regions(read)

    def _sessions_of(self, activities: list[str]) -> list[str]:
        """Every session of these activities. One that never runs stands for itself."""
        return [name for one in activities for name in self._names[one].values() or [one]]

    def _hospitals(self, activities: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
        """A hospital for each session, with all the rules of its activity."""
        hospitals = {}
        for activity, spec in activities.items():
            if not self._names[activity]:
                self._job.repair("never runs", quote(activity), "it gets no seats, and no rules")
                hospitals[activity] = {"capacity": 0, "floor": 0}
            for period, name in self._names[activity].items():
                if name != activity and name in activities:
                    cause = f"this is also the name of a session of {quote(activity)}."
                    self._job.fault(quote(name), f"{cause} Rename one.")
                hospitals[name] = deepcopy(spec) | self._offers[activity][period]
        return hospitals

    def _periods_meant(self, headed: list[str]) -> dict[str, str]:
        """For each period as the doctors' headers have it, its name in the market."""
        known = {period_key(period): period for period in self._job.periods}
        meant = {period: known.get(period_key(period), "") for period in headed}
        if unknown := [quote(period) for period, name in meant.items() if not name]:
            raise self._job.stop(
                "The periods",
                f"there are choices for {listing(unknown)}, but capacities for "
                f"{listing(list(map(quote, known.values())))}. Head them alike in both tables.",
            )
        return meant

    def _list(self, response: Response, periods: dict[str, str]) -> Entries:
        """The doctor's sessions. An activity is a tie of them, as are the periods' nth choices."""
        if not response.by_period:
            return entries_of([self._sessions_of(tier) for tier in tiers_of(response.entries)])
        series = [
            self._in_period(response, entries, periods[period])
            for period, entries in response.by_period.items()
        ]
        nth_choices = zip_longest(*series, fillvalue=[])
        return entries_of([[name for tier in tiers for name in tier] for tiers in nth_choices])

    def _in_period(self, response: Response, entries: Entries, period: str) -> list[list[str]]:
        """The tiers of sessions for one period's choices, less what doesn't run then."""
        for activity in names_in(entries):
            if period not in self._names[activity]:
                why = f"{quote(activity)} doesn't run in {quote(period)}"
                self._job.repair("choice that isn't offered", response.place, why)
                self._job.doubt("The periods", f"{why}, so choices of it then are left out.")
        tiers = (
            [self._names[activity][period] for activity in tier if period in self._names[activity]]
            for tier in tiers_of(entries)
        )
        return list(filter(None, tiers))

    def _add_regions(self, read: dict[str, Any]) -> None:
        """Add a region for each period, and for each activity with several sessions. Tell so."""
        job = self._job
        for period in job.periods:
            if sessions := [own[period] for own in self._names.values() if period in own]:
                job.made.add(add_slot(job, read, period, sessions))
        repeated = {name: list(own.values()) for name, own in self._names.items() if len(own) > 1}
        for activity, sessions in repeated.items():
            add_slot(job, read, activity, sessions)
            job.made.update(sessions)
            job.inferred.get("hospital", {}).pop(activity, None)
        told = f"{count(len(job.periods), 'period')}: {listing(job.periods, 12)}."
        told += " Nobody gets two posts in one period."
        if repeated:
            activity, sessions = next(iter(repeated.items()))
            told += (
                f" What runs in several has a session in each, such as {quote(sessions[0])}, with "
                f"all the rules of {quote(activity)}. Nobody gets two sessions of one activity."
            )
        job.understood.append(told)
