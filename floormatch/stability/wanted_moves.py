"""The moves that doctors want from a matching: the doctors' side of a block."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain

from floormatch import clock
from floormatch.market import Market, Matching, Rule
from floormatch.market.alike import profiles
from floormatch.market.as_written import AsWritten
from floormatch.market.first_above import FirstAbove
from floormatch.market.tally import Tally
from floormatch.preparation import as_audited, held_to


class WantedMoves:
    """Every mutually acceptable move up; where ties are kept, level moves too.

    A move is *named* if the doctor lists the hospital, or the hospital lists her. Under
    `unlisted: last` her list also has a *tail*: the other hospitals, in file order. A doctor who
    is placed in her tail wants all of it that comes earlier, and one with no place wants all of
    it. These *tail moves* can number N x H, so `tail_end` stands for them.

    Doctors have one *profile* if they have the same types, of those that a rule or an `eligible`
    names. A *cell* is a profile at a hospital, numbered `profile * H + hospital`. The cells'
    counts decide every rule's count.

    Where there are reserves, `market` and `matching` are those of the larger market, whose
    hospitals are parts. A profile then tells apart the types that have a reserve too, and a move
    within a whole hospital is named, so that a tail ends with a whole hospital.
    """

    def __init__(self, market: Market, matching: Matching) -> None:
        self.whole_market = held_to(market, matching)
        """The same market with whole hospitals."""
        market, matching = as_audited(self.whole_market, matching)
        self.market = market
        self.matching = matching
        self.hospital_count = len(market.hospitals)
        self.keeps_ties = isinstance(market, AsWritten)
        self.tally = Tally.of(market, matching)
        self.staffs = market.staffs(matching)
        """Each hospital's doctors, best first."""
        self.movable = self.staffs
        """Each staff without its fixed doctors."""
        if market.fixed:
            self.movable = [[d for d in staff if d not in market.fixed] for staff in self.staffs]

        types = chain(market.constraints.counted_types, *market.lists.bars.eligible.values())
        parts = market.lists.parts
        partition = profiles(len(market.doctors), chain(types, parts.types if parts else ()))
        self.profile = partition.class_of
        """Each doctor's profile."""
        self.delegates = partition.delegates
        """For each profile, one doctor who stands for it."""
        self.tail_end = self._tail_ends()
        """For each doctor with tail moves, a number. She wants each hospital below that number
        which is `open_to` her profile and not `excluded` for her."""

    def _tail_ends(self) -> dict[int, int]:
        market = self.market
        ends: dict[int, int] = {}
        if not market.doctors_accept_unlisted:
            return ends
        for doctor, hospital in enumerate(self.matching):
            listed = market.preferences[doctor]
            if len(listed) == self.hospital_count or hospital in listed or doctor in market.fixed:
                continue
            if hospital is None or self.keeps_ties:  # as written, the whole tail is one tie
                ends[doctor] = self.hospital_count
            else:
                ends[doctor] = market.siblings(hospital).start
        return ends

    # Profiles and cells.

    def cell(self, doctor: int, hospital: int) -> int:
        """The cell that would hold the doctor at this hospital."""
        return self.profile[doctor] * self.hospital_count + hospital

    def home(self, doctor: int) -> int | None:
        """The cell that holds the doctor now; None if she has no place."""
        hospital = self.matching[doctor]
        return None if hospital is None else self.profile[doctor] * self.hospital_count + hospital

    def hospital_of(self, cell: int) -> int:
        """The hospital to which the cell belongs."""
        return cell % self.hospital_count

    def cells_of(self, profile: int) -> slice:
        """The part of a list by cells that is the profile's, which is a list by hospitals."""
        return slice(profile * self.hospital_count, (profile + 1) * self.hospital_count)

    def counts(self, rule: Rule, profile: int) -> bool:
        """Whether the rule counts doctors of this profile."""
        return rule.counts(self.delegates[profile])

    def rules_counting(self, doctor: int) -> Sequence[int]:
        """The indexes of the rules that count the doctor where she is now."""
        hospital = self.matching[doctor]
        return () if hospital is None else self.tally.constraints.counting(hospital, doctor)

    # Named moves.

    @cached_property
    def named(self) -> list[list[int]]:
        """For each doctor, the hospitals of her named moves. Those with no seats are left out."""
        market = self.market
        capacities = market.capacities
        named = []
        for doctor in range(len(self.matching)):
            hospitals = self._named_and_no_worse(doctor)
            if hospitals:
                clock.check()
                if market.has_outside_options:
                    hospitals = [h for h in hospitals if market.hospital_accepts(h, doctor)]
            named.append([hospital for hospital in hospitals if capacities[hospital]])
        return named

    def _named_and_no_worse(self, doctor: int) -> Sequence[int]:
        """The hospitals of the doctor's named moves, whether or not they accept her."""
        market = self.market
        if doctor in market.fixed:
            return ()
        current = self.matching[doctor]
        listed = market.preferences[doctor]
        if current not in listed:
            return [*listed, *self._named_in_tail(doctor)] if doctor in self.tail_end else listed
        place = listed.index(current)
        if self.keeps_ties and (tiers := market.doctor_tiers.get(doctor)):
            end_of_tie = bisect_right(tiers, tiers[place])
            return [*listed[:place], *listed[place + 1 : end_of_tie]]
        return listed[:place]

    def _named_in_tail(self, doctor: int) -> list[int]:
        """The hospitals that the doctor wants and doesn't list, but that list her or hold her."""
        market = self.market
        current = self.matching[doctor]
        known = {*market.preferences[doctor], current}
        named = [h for h in market.suitors[doctor] if h < self.tail_end[doctor] and h not in known]
        if current is not None and market.lists.parts:
            named += (h for h in market.siblings(current) if market.prefers(doctor, h, current))
        return named

    # Tail moves.

    @cached_property
    def profiles_with_tails(self) -> list[int]:
        """The profiles of the doctors who have tail moves."""
        return sorted({self.profile[doctor] for doctor in self.tail_end})

    @cached_property
    def open_to(self) -> list[list[int]]:
        """For each profile, the hospitals with seats to which its tail moves can go."""
        if not self.tail_end:
            return [[] for _ in self.delegates]
        market = self.market
        eligible = market.lists.bars.eligible
        takers = [
            h for h, seats in enumerate(market.capacities) if seats and market.takes_unlisted[h]
        ]

        def admits(hospital: int, doctor: int) -> bool:
            return any(doctor in one.doctors for one in eligible[hospital])

        return [
            [h for h in takers if h not in eligible or admits(h, delegate)]
            for delegate in self.delegates
        ]

    def excluded(self, doctor: int) -> frozenset[int | None]:
        """The places to which the doctor has no tail move: the forbidden ones, and her own."""
        return self.market.lists.bars.forbidden.get(doctor, frozenset()) | {self.matching[doctor]}

    def tail_index(self, thresholds: Sequence[int], profile: int) -> FirstAbove:
        """An index for `tail_moves_beating`, made from one key for each hospital."""
        values = [0] * self.hospital_count
        handicap = self.market.handicaps[self.delegates[profile]]
        for hospital in self.open_to[profile]:
            values[hospital] = max(0, thresholds[hospital] - handicap[hospital])
        return FirstAbove(values)

    def tail_moves_beating(self, doctor: int, thresholds: FirstAbove) -> Iterator[int]:
        """The hospitals of the doctor's tail moves at which her key is below the threshold."""
        key = self.market.unlisted_key(doctor)
        excluded = self.excluded(doctor)
        hospital = thresholds.find(key)
        while hospital < self.tail_end[doctor]:
            if hospital not in excluded:
                yield hospital
            hospital = thresholds.find(key, hospital + 1)

    # Justified envy.

    def worst_keys(self, staffs: list[list[int]]) -> list[int]:
        """For each hospital, the key of the last of its staff; 0, which nobody beats, if none."""
        key = self.market.hospital_key
        return [key(hospital, staff[-1]) if staff else 0 for hospital, staff in enumerate(staffs)]

    def envy(self, doctor: int) -> Iterator[int]:
        """The hospitals that the doctor wants and that hold someone whom they rank below her."""
        worst = self._worst_held
        for hospital in self.named[doctor]:
            if self.market.hospital_key(hospital, doctor) < worst[hospital]:
                yield hospital
        if doctor in self.tail_end:
            yield from self.tail_moves_beating(doctor, self._envy_indexes[self.profile[doctor]])

    @cached_property
    def _worst_held(self) -> list[int]:
        return self.worst_keys(self.staffs)

    @cached_property
    def _envy_indexes(self) -> dict[int, FirstAbove]:
        return {p: self.tail_index(self._worst_held, p) for p in self.profiles_with_tails}
