"""The moves that doctors want from a matching."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from floormatch import clock
from floormatch.market import DoctorType, Market, Matching, Rule
from floormatch.market.as_written import AsWritten
from floormatch.market.first_above import FirstAbove
from floormatch.market.tally import Tally
from floormatch.preparation import held_to


def bits(hospitals: Iterable[int]) -> int:
    """A set of hospitals as one integer."""
    return sum(map((1).__lshift__, hospitals))


class WantedMoves:
    """Every mutually acceptable move up; where ties are kept, level moves too.

    Under `unlisted: last`, a doctor outside her list wants each hospital that comes earlier in the
    file. Those moves can number N x H, so `reach` implies them instead.

    Doctors are of one *kind* if they have the same types, of those that a rule or an `eligible`
    names. A *cell* is a kind at a hospital, numbered `kind * H + hospital`.
    """

    def __init__(self, market: Market, matching: Matching) -> None:
        self.market = market = held_to(market, matching)
        self.matching, self.size = matching, len(market.hospitals)
        self.keeps_ties = isinstance(market, AsWritten)
        self.tally = Tally.of(market, matching)
        self.staffs = market.staffs(matching)
        self.movable = self.staffs
        """Each staff without its fixed doctors."""
        if market.fixed:
            self.movable = [[d for d in staff if d not in market.fixed] for staff in self.staffs]
        self.kind, self.kinds = _kinds(market)
        self.reach: dict[int, int] = {}
        """Such a doctor wants each hospital `open_to` her kind that is numbered below her reach,
        unless it is forbidden or her own."""
        if market.doctors_accept_unlisted:
            for doctor, hospital in enumerate(matching):
                listed = market.preferences[doctor]
                if len(listed) < self.size and hospital not in listed:
                    whole = hospital is None or self.keeps_ties
                    self.reach[doctor] = self.size if whole else hospital or 0
            for doctor in market.fixed:
                self.reach.pop(doctor, None)

    def cell(self, doctor: int, hospital: int) -> int:
        return self.kind[doctor] * self.size + hospital

    def home(self, doctor: int) -> int | None:
        """Her cell, if she is placed."""
        hospital = self.matching[doctor]
        return None if hospital is None else self.kind[doctor] * self.size + hospital

    def counts(self, rule: Rule, kind: int) -> bool:
        return rule.type is None or rule.type in self.kinds[kind]

    @cached_property
    def open_to(self) -> list[list[int]]:
        """For each kind, the hospitals with seats that it can match without being listed."""
        market, eligible = self.market, self.market.lists.bars.eligible
        takers = [h for h, seats in enumerate(market.capacities) if seats and self.reach]
        takers = [h for h in takers if market.takes_unlisted[h]]
        return [
            [h for h in takers if h not in eligible or not types.isdisjoint(eligible[h])]
            for types in self.kinds
        ]

    @cached_property
    def named(self) -> list[list[int]]:
        """For each doctor, the hospitals that she wants and that she lists, or that list her."""
        market, named, seats = self.market, [], self.market.capacities
        for doctor in range(len(self.matching)):
            if hospitals := self._no_worse(doctor):
                clock.check()
                if market.has_outside_options:
                    hospitals = [h for h in hospitals if market.hospital_accepts(h, doctor)]
            named.append(list(filter(seats.__getitem__, hospitals)))
        return named

    def _no_worse(self, doctor: int) -> Sequence[int]:
        market, current = self.market, self.matching[doctor]
        listed = market.preferences[doctor]
        if doctor in market.fixed:
            return ()
        if current not in listed:
            if not (reach := self.reach.get(doctor)):
                return listed
            known = {*listed, current}
            return [*listed, *(h for h in market.suitors[doctor] if h < reach and h not in known)]
        place = listed.index(current)
        if self.keeps_ties and (tiers := market.doctor_tiers.get(doctor)):
            return [*listed[:place], *listed[place + 1 : bisect_right(tiers, tiers[place])]]
        return listed[:place]

    def excluded(self, doctor: int) -> frozenset[int | None]:
        """The hospitals that her reach doesn't imply."""
        return self.market.lists.bars.forbidden.get(doctor, frozenset()) | {self.matching[doctor]}

    def index(self, bars: Sequence[int], kind: int) -> FirstAbove:
        """A bar for each hospital, made ready for `implied_below`."""
        values = [0] * self.size
        for hospital in self.open_to[kind]:
            values[hospital] = bars[hospital]
        return FirstAbove(values)

    def implied_below(self, doctor: int, bars: FirstAbove) -> Iterator[int]:
        """The hospitals that her reach implies, and at which her unlisted key is below the bar."""
        key, hospital, excluded = self.market.unlisted_key(doctor), -1, self.excluded(doctor)
        while (hospital := bars.find(key, hospital + 1)) < self.reach[doctor]:
            if hospital not in excluded:
                yield hospital

    def worst_keys(self, staffs: list[list[int]]) -> list[int]:
        key = self.market.hospital_key
        return [key(hospital, staff[-1]) if staff else 0 for hospital, staff in enumerate(staffs)]

    def envy(self, doctor: int) -> Iterator[int]:
        """The hospitals that she wants and that hold someone whom they rank below her."""
        worst, indexes = self._envied
        for hospital in self.named[doctor]:
            if self.market.hospital_key(hospital, doctor) < worst[hospital]:
                yield hospital
        if doctor in self.reach:
            yield from self.implied_below(doctor, indexes[self.kind[doctor]])

    @cached_property
    def _envied(self) -> tuple[list[int], dict[int, FirstAbove]]:
        worst = self.worst_keys(self.staffs)
        return worst, {kind: self.index(worst, kind) for kind in self.reaching_kinds}

    @cached_property
    def reaching_kinds(self) -> list[int]:
        return sorted({self.kind[doctor] for doctor in self.reach})


def _kinds(market: Market) -> tuple[list[int], list[frozenset[DoctorType]]]:
    """Each doctor's kind, and each kind's types."""
    own = [frozenset[DoctorType]()] * len(market.doctors)
    eligible = (one for types in market.lists.bars.eligible.values() for one in types)
    for one in {*market.constraints.counted_types, *eligible}:
        for doctor in one.doctors:
            own[doctor] |= {one}
    numbers = {types: kind for kind, types in enumerate(dict.fromkeys(own or [frozenset()]))}
    return [numbers[types] for types in own], list(numbers)
