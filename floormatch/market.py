"""The immutable market and matching of Section 3, in integers.

Doctors and hospitals are numbered in file order. Lists hold only what was written, with ties
already broken; where unlisted agents follow a list, that tail is implied and never built.
"""

import copy
import hashlib
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

Matching = Sequence[int | None]
"""Each doctor's hospital; None is unassigned."""

Moves = Mapping[int, int | None]
"""The new places of the doctors whose place changes."""


def ticket(seed: int, *names: str) -> bytes:
    """A lottery ticket that anyone can recompute; the smallest wins."""
    return hashlib.sha256("\n".join((str(seed), *names)).encode()).digest()


@dataclass(frozen=True, eq=False)
class Floor:
    name: str
    hospitals: tuple[int, ...]
    minimum: int
    kind: Literal["hospital", "region", "any_of"] = "region"
    entry: int = 0
    """Its entry of `any_of`, counted from 1; 0 for a floor that must always be met."""


@dataclass(frozen=True, eq=False)
class Constraints:
    """The feasible set: the capacities, every floor of entry 0, and those of one other entry."""

    capacities: tuple[int, ...]
    floors: tuple[Floor, ...] = ()
    entries: int = 0

    @cached_property
    def containing(self) -> list[list[int]]:
        """For each hospital, the positive floors that count its doctors."""
        containing: list[list[int]] = [[] for _ in self.capacities]
        for index, floor in enumerate(self.floors):
            if floor.minimum:
                for hospital in floor.hospitals:
                    containing[hospital].append(index)
        return containing

    @cached_property
    def own_floors(self) -> list[int]:
        """For each hospital, the most that a floor over it alone always asks for."""
        own = [0] * len(self.capacities)
        for floor in self.floors:
            if len(floor.hospitals) == 1 and not floor.entry:
                own[floor.hospitals[0]] = max(own[floor.hospitals[0]], floor.minimum)
        return own

    def seats(self, floor: Floor) -> int:
        return sum(map(self.capacities.__getitem__, floor.hospitals))


@dataclass(frozen=True, eq=False)
class Market:
    doctors: tuple[str, ...]
    hospitals: tuple[str, ...]
    preferences: Sequence[Sequence[int]]
    """Each doctor's list, best first."""
    rankings: Sequence[Sequence[int] | None]
    """Each hospital's list; None ranks all doctors in priority order."""
    constraints: Constraints
    priority: tuple[int, ...]
    """The doctors from the paper's 1 to its N."""
    doctors_accept_unlisted: bool = True
    hospitals_accept_unlisted: bool = True
    doctor_tiers: Mapping[int, Sequence[int]] = field(default_factory=dict)
    """For a list with ties: each entry's choice number as written, which tied entries share."""
    hospital_tiers: Mapping[int, Sequence[int]] = field(default_factory=dict)
    seed: int = 0
    name: str | None = None
    sha256: str | None = None

    @property
    def capacities(self) -> tuple[int, ...]:
        return self.constraints.capacities

    @cached_property
    def position(self) -> list[int]:
        """Each doctor's place in the priority order, from 0."""
        return sorted(range(len(self.priority)), key=self.priority.__getitem__)

    @cached_property
    def listed_rank(self) -> list[dict[int, int]]:
        """For each hospital, the place from 0 of each doctor on its list."""
        places = list(range(len(self.doctors)))
        distinct = {id(ranking): ranking or () for ranking in self.rankings}
        ranks = {key: dict(zip(one, places, strict=False)) for key, one in distinct.items()}
        return [ranks[id(ranking)] for ranking in self.rankings]

    @cached_property
    def takes_unlisted(self) -> list[bool]:
        return [self.hospitals_accept_unlisted or ranking is None for ranking in self.rankings]

    @cached_property
    def has_outside_options(self) -> bool:
        """Whether anyone may refuse anyone, which the paper's main model rules out."""
        return not (self.doctors_accept_unlisted and all(self.takes_unlisted))

    @cached_property
    def suitors(self) -> list[list[int]]:
        """For each doctor, the hospitals that list her, in file order."""
        suitors: list[list[int]] = [[] for _ in self.doctors]
        for hospital, ranking in enumerate(self.rankings):
            for doctor in ranking or ():
                suitors[doctor].append(hospital)
        return suitors

    @cached_property
    def open_to_all(self) -> list[int]:
        """The hospitals with which every doctor can match, whatever the lists say."""
        if not self.doctors_accept_unlisted:
            return []
        return [hospital for hospital, takes in enumerate(self.takes_unlisted) if takes]

    @cached_property
    def partners(self) -> list[list[int]]:
        """For each doctor, her mutually acceptable hospitals beyond `open_to_all`, by number."""
        return [self._partners_of(doctor) for doctor in range(len(self.doctors))]

    def _partners_of(self, doctor: int) -> list[int]:
        takes, ranks = self.takes_unlisted, self.listed_rank
        if self.doctors_accept_unlisted:
            return [h for h in self.suitors[doctor] if not takes[h]]
        return sorted([h for h in self.preferences[doctor] if takes[h] or doctor in ranks[h]])

    def doctor_accepts(self, doctor: int, hospital: int) -> bool:
        return self.doctors_accept_unlisted or hospital in self.preferences[doctor]

    def hospital_accepts(self, hospital: int, doctor: int) -> bool:
        return self.takes_unlisted[hospital] or doctor in self.listed_rank[hospital]

    def acceptable(self, doctor: int, hospital: int) -> bool:
        return self.hospital_accepts(hospital, doctor) and self.doctor_accepts(doctor, hospital)

    def hospital_key(self, hospital: int, doctor: int) -> int:
        """Orders doctors as the hospital does: below N if listed, else N + her `position`."""
        key = self.listed_rank[hospital].get(doctor)
        return len(self.doctors) + self.position[doctor] if key is None else key

    def vacancy_key(self, hospital: int) -> int:
        """The key of a free seat: the acceptable doctors are those with a smaller one."""
        return len(self.doctors) * (2 if self.takes_unlisted[hospital] else 1)

    def doctor_key(self, doctor: int, hospital: int | None) -> int:
        """Orders places as the doctor does: her list, then its tail, then being unassigned."""
        size = len(self.hospitals)
        if hospital is None:
            return 2 * size
        try:
            return self.preferences[doctor].index(hospital)
        except ValueError:
            return size + hospital if self.doctors_accept_unlisted else 3 * size

    def prefers(self, doctor: int, this: int | None, that: int | None) -> bool:
        return self.doctor_key(doctor, this) < self.doctor_key(doctor, that)

    def order(self, doctor: int) -> Iterator[int]:
        """Every hospital that the doctor accepts, best first."""
        yield from self.preferences[doctor]
        if self.doctors_accept_unlisted:
            listed = set(self.preferences[doctor])
            yield from (h for h in range(len(self.hospitals)) if h not in listed)

    def choice(self, doctor: int, hospital: int | None) -> int | None:
        """Which choice the hospital is on her list as written, from 1; None if it isn't there."""
        place = self.doctor_key(doctor, hospital)
        if place >= len(self.hospitals):
            return None
        tiers = self.doctor_tiers.get(doctor)
        return tiers[place] if tiers else place + 1

    def hospital_rank(self, hospital: int, doctor: int) -> int:
        """The doctor's place, from 1, in the hospital's strict order of all doctors."""
        listed = self.listed_rank[hospital]
        if doctor in listed:
            return listed[doctor] + 1
        position = self.position[doctor]
        listed_ahead = bisect_left(self._listed_positions[hospital], position)
        return len(listed) + position - listed_ahead + 1

    @cached_property
    def _listed_positions(self) -> list[list[int]]:
        return [sorted(map(self.position.__getitem__, ranks)) for ranks in self.listed_rank]

    def head_counts(self, matching: Matching) -> list[int]:
        counts = [0] * len(self.hospitals)
        for hospital in matching:
            if hospital is not None:
                counts[hospital] += 1
        return counts

    def staffs(self, matching: Matching) -> list[list[int]]:
        """Each hospital's doctors, best first."""
        keyed: list[list[tuple[int, int]]] = [[] for _ in self.hospitals]
        for doctor, hospital in enumerate(matching):
            if hospital is not None:
                keyed[hospital].append((self.hospital_key(hospital, doctor), doctor))
        return [[doctor for _, doctor in sorted(staff)] for staff in keyed]

    def with_preferences(self, reports: Mapping[int, Sequence[int]]) -> "Market":
        """The market as these doctors report it, sharing every index that they can't change."""
        preferences = list(self.preferences)
        for doctor, report in reports.items():
            preferences[doctor] = report
        reported = copy.copy(self)
        vars(reported)["preferences"] = preferences
        if not self.doctors_accept_unlisted:
            partners = vars(reported)["partners"] = list(self.partners)
            for doctor in reports:
                partners[doctor] = reported._partners_of(doctor)
        return reported


@dataclass(frozen=True)
class Outcome:
    """What a mechanism returns."""

    matching: Matching
    second_stage: Sequence[int] | None = None
    """The doctors who chose in turn after DA, in that order; None if there are no such stages."""
