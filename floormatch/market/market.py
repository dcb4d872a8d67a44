"""The market as algorithms consult it. Doctors and hospitals are numbered in file order."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import chain
from typing import Any, Self

from floormatch.market.constraints import Constraints, DoctorType
from floormatch.market.derived import Immutable
from floormatch.market.lists import Lists, Tiers, groups, listed_positions, of_type_ranked_above
from floormatch.market.matching import Matching
from floormatch.market.posts import Load, Points, Posts
from floormatch.market.reserves import Reserves


@dataclass(frozen=True, eq=False)
class Region:
    """A named group of hospitals. Its floors and ceilings, if any, are among the rules."""

    name: str
    hospitals: tuple[int, ...]
    ranked: tuple[int, ...] = ()
    """Those of its hospitals that take their ranking from it."""
    per_doctor: int | None = None
    """The most posts that one doctor may have in it."""


@dataclass(frozen=True, eq=False)
class Market(Immutable):
    """The lists, the constraints, and what else a market file states.

    `dataclasses.replace` is always safe, and cheap: the costly indexes belong to `lists` and
    `constraints`, so a changed market shares those of whichever part it keeps.
    """

    doctors: tuple[str, ...]
    hospitals: tuple[str, ...]
    lists: Lists
    constraints: Constraints

    types: tuple[DoctorType, ...] = ()
    fixed: Mapping[int, int] = field(default_factory=dict)
    """For a doctor who is seated before anything else: her hospital."""
    also_fixed: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    """For a doctor who is fixed at several hospitals: those after the first."""
    loads: Sequence[Load] | None = None
    """Each doctor's, in a market as written that has the key `posts`."""
    posts: Posts | None = None
    """In a market of posts, whose `doctors` are the posts: whose they are."""
    points: Points | None = None
    apart: tuple[DoctorType, ...] = ()
    """The groups of whom no two share a hospital. Their ceilings are among the rules."""
    place_most: bool = False
    reserves: Reserves = field(default_factory=Reserves)
    targets: Mapping[int, int] = field(default_factory=dict)
    """For a hospital that states one: its share of its region's ceiling."""
    seed: int = 0
    mechanism: str | None = None
    """The name of the mechanism that the market states, if it states one."""

    name: str | None = None
    sha256: str | None = None
    regions: tuple[Region, ...] = ()
    shares: Mapping[tuple[int, str | None, str], str] = field(default_factory=dict)
    """By hospital, type and key: each figure that was written as a share of the capacity."""
    all_soft: bool = False
    """Whether its floors were all made soft as it was read, as those of an edit then must be."""
    withdrawn: tuple[str, ...] = ()
    """Doctors whom the file names and the market doesn't have."""
    words: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """The singular and plural that stand for `doctor`, `hospital` or `region`."""
    details: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By a doctor's name: text to carry into what people read."""
    hospital_details: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """The same by a hospital's name, such as its teacher and its room."""

    @classmethod
    def of(cls, market: "Market", **changes: Any) -> Self:
        """The same market as an instance of this class, with these fields changed."""
        kept = {one.name: getattr(market, one.name) for one in fields(Market)}
        return cls(**kept | changes)

    def with_constraints(self, constraints: Constraints) -> Self:
        """The same lists under other rules."""
        return replace(self, constraints=constraints)

    def with_preferences(self, reports: Mapping[int, Sequence[int]]) -> Self:
        """The market as these doctors report it, without ties."""
        return replace(self, lists=self.lists.with_preferences(reports))

    def with_soft_floors(self) -> Self:
        """The market in which every floor that can be soft is: all but those that may lapse."""
        constraints = self.constraints
        rules = tuple(
            replace(rule, soft=True)
            if rule.floor and not (rule.entry or rule.is_personal or constraints.may_waive(rule))
            else rule
            for rule in constraints.rules
        )
        return replace(self, constraints=replace(constraints, rules=rules), all_soft=True)

    def without_soft_floors(self) -> Self:
        """The market with each unsettled soft floor at 0: feasible exactly if this one is."""
        constraints = self.constraints
        if not constraints.unsettled:
            return self
        return self.with_constraints(constraints.at_levels(dict.fromkeys(constraints.unsettled, 0)))

    def without_rules(self) -> Self:
        """The market with its capacities, reserves, bars and fixed pairs alone.

        A doctor with several posts still has each hospital at most once.
        """
        once = tuple(rule for rule in self.constraints.rules if rule.origin == "once")
        return replace(self, constraints=Constraints(self.capacities, once), place_most=False)

    def fixed_places(self, doctor: int) -> tuple[int, ...]:
        """All the hospitals at which the doctor is fixed."""
        if doctor not in self.fixed:
            return ()
        return self.fixed[doctor], *self.also_fixed.get(doctor, ())

    # Short names for the parts that inner loops read. `lists.py` defines them.

    @property
    def capacities(self) -> tuple[int, ...]:
        return self.constraints.capacities

    @cached_property
    def preferences(self) -> Sequence[Sequence[int]]:
        """Each doctor's list, best first."""
        return self.lists.preferences.lists

    @cached_property
    def doctors_accept_unlisted(self) -> bool:
        """Whether a doctor's unlisted hospitals follow her list, in file order."""
        return self.lists.preferences.accept_unlisted

    @cached_property
    def doctor_tiers(self) -> Tiers:
        """The choice numbers of each doctor whose list has ties."""
        return self.lists.preferences.tiers

    @cached_property
    def rankings(self) -> Sequence[Sequence[int] | None]:
        """Each hospital's list; None ranks all doctors in priority order."""
        return self.lists.rankings.lists

    @cached_property
    def listed_rank(self) -> list[dict[int, int]]:
        """For each hospital, the place from 0 of each doctor on its list."""
        return self.lists.rankings.listed_rank

    @cached_property
    def takes_unlisted(self) -> list[bool]:
        """For each hospital, whether it accepts a doctor whom it doesn't list."""
        return self.lists.rankings.takes_unlisted

    @cached_property
    def suitors(self) -> list[list[int]]:
        """For each doctor, the hospitals that list her, in file order."""
        return self.lists.rankings.suitors

    @cached_property
    def priority(self) -> tuple[int, ...]:
        """The doctors from the paper's 1 to its N."""
        return self.lists.priority.order

    @cached_property
    def position(self) -> list[int]:
        """Each doctor's place in the priority, from 0."""
        return self.lists.priority.position

    @cached_property
    def partners(self) -> list[list[int]]:
        """For each doctor, her mutually acceptable hospitals beyond `open_to`, by number."""
        return self.lists.partners

    @cached_property
    def has_outside_options(self) -> bool:
        """Whether anyone may refuse anyone, which the paper's main model rules out."""
        return self.lists.has_outside_options

    @cached_property
    def has_bars(self) -> bool:
        """Whether `forbidden` or `eligible` may rule out some pair."""
        return bool(self.lists.bars)

    @cached_property
    def handicaps(self) -> list[list[int]]:
        """For each doctor, what each hospital adds to her key. It is 0 but at reserves."""
        if self.lists.parts:
            return self.lists.parts.handicaps
        return [[0] * len(self.hospitals)] * len(self.doctors)

    def siblings(self, hospital: int) -> range:
        """The parts of the whole hospital that this is a part of; without reserves, just itself."""
        parts = self.lists.parts
        return parts.siblings(hospital) if parts else range(hospital, hospital + 1)

    def barred(self, doctor: int, hospital: int) -> bool:
        """Whether `forbidden` or `eligible` rules the pair out, whatever the lists say."""
        return self.lists.bars.rule_out(doctor, hospital)

    # What derives from more than one part.

    @cached_property
    def entrants(self) -> tuple[int, ...]:
        """The doctors whom a mechanism places, in priority order: all but the fixed."""
        if not self.fixed:
            return self.priority
        return tuple(doctor for doctor in self.priority if doctor not in self.fixed)

    @cached_property
    def group(self) -> list[int]:
        """A number for each doctor, shared by those whom no rule and no bar tells apart."""
        return groups(self.lists.bars, len(self.doctors), self.constraints.counted_types).class_of

    @cached_property
    def delegates(self) -> list[int]:
        """For each group, one doctor who stands for it."""
        return groups(self.lists.bars, len(self.doctors), self.constraints.counted_types).delegates

    @cached_property
    def open_to(self) -> list[list[int]]:
        """For each group, the hospitals with which its doctors can match, listed or not."""
        takers = []
        if self.doctors_accept_unlisted:
            takers = [hospital for hospital, takes in enumerate(self.takes_unlisted) if takes]
        if not self.has_bars:
            return [takers] * len(self.delegates)
        return [[h for h in takers if not self.barred(doctor, h)] for doctor in self.delegates]

    # Who accepts and prefers whom. A *key* is an integer by which an agent orders its options:
    # the smaller, the better.

    def doctor_accepts(self, doctor: int, hospital: int) -> bool:
        """Whether the doctor would rather be at the hospital than unassigned."""
        return self.doctors_accept_unlisted or hospital in self.preferences[doctor]

    def hospital_accepts(self, hospital: int, doctor: int) -> bool:
        """Whether the hospital may take the doctor, by its ranking and the bars."""
        if self.has_bars and self.barred(doctor, hospital):
            return False
        return self.takes_unlisted[hospital] or doctor in self.listed_rank[hospital]

    def acceptable(self, doctor: int, hospital: int) -> bool:
        """Whether a matching may hold the pair: both accept it, or it is fixed."""
        if self.fixed.get(doctor) == hospital:
            return True
        return self.hospital_accepts(hospital, doctor) and self.doctor_accepts(doctor, hospital)

    def hospital_key(self, hospital: int, doctor: int) -> int:
        """Orders doctors as the hospital does: below N if listed, else N + her `position`.

        A reserve adds its handicap, of 0 or 2N.
        """
        key = self.listed_rank[hospital].get(doctor)
        if key is None:
            key = len(self.doctors) + self.position[doctor]
        return key + self.handicaps[doctor][hospital]

    def unlisted_key(self, doctor: int) -> int:
        """The doctor's key at a hospital that doesn't list her, before any handicap."""
        return len(self.doctors) + self.position[doctor]

    def vacancy_key(self, hospital: int) -> int:
        """The key of a free seat: unless barred, those with a smaller one are acceptable."""
        return len(self.doctors) * (4 if self.takes_unlisted[hospital] else 1)

    def doctor_key(self, doctor: int, hospital: int | None) -> int:
        """Orders places as the doctor does: her list, then its tail, then being unassigned."""
        size = len(self.hospitals)
        if hospital is None:
            return 2 * size
        try:
            return self.preferences[doctor].index(hospital)
        except ValueError:
            if not self.doctors_accept_unlisted:
                return 3 * size
            return size + self.place_in_tail(doctor, hospital)

    def place_in_tail(self, doctor: int, hospital: int) -> int:
        """Orders the hospitals that the doctor doesn't list: as in the file, but for reserves."""
        parts = self.lists.parts
        return parts.place_in_tail(doctor, hospital) if parts else hospital

    def prefers(self, doctor: int, this: int | None, that: int | None) -> bool:
        """Whether the doctor likes this place strictly better than that one."""
        return self.doctor_key(doctor, this) < self.doctor_key(doctor, that)

    def order(self, doctor: int) -> Iterator[int]:
        """Every hospital that the doctor accepts, best first."""
        yield from self.preferences[doctor]
        if self.doctors_accept_unlisted:
            listed, parts = set(self.preferences[doctor]), self.lists.parts
            tail = chain(*parts.tried_by(doctor)) if parts else range(len(self.hospitals))
            yield from (hospital for hospital in tail if hospital not in listed)

    def choice(self, doctor: int, hospital: int | None) -> int | None:
        """Which choice the hospital is on her list as written, from 1; None if it isn't there."""
        place = self.doctor_key(doctor, hospital)
        if place >= len(self.hospitals):
            return None
        tiers = self.doctor_tiers.get(doctor)
        return tiers[place] if tiers else place + 1

    def hospital_rank(self, hospital: int, doctor: int) -> int:
        """The doctor's place, from 1, in the hospital's strict order of all doctors."""
        rank = self._rank_before_handicap(hospital, doctor)
        favoured = self.lists.parts.handicapping[hospital] if self.lists.parts else None
        if favoured is None:
            return rank
        above = of_type_ranked_above(self.lists, hospital, doctor, favoured)
        return above + 1 if doctor in favoured.doctors else len(favoured.doctors) + rank - above

    def _rank_before_handicap(self, hospital: int, doctor: int) -> int:
        listed = self.listed_rank[hospital]
        if doctor in listed:
            return listed[doctor] + 1
        position = self.position[doctor]
        listed_before_her = bisect_left(listed_positions(self.lists, hospital), position)
        return len(listed) + position - listed_before_her + 1

    def standing(self, hospital: int, doctor: int) -> int:
        """Orders doctors at different hospitals: by their ranks there, then by the file's order."""
        return self.hospital_rank(hospital, doctor) * len(self.hospitals) + hospital

    # Of a matching.

    def head_counts(self, matching: Matching) -> list[int]:
        """The number of doctors at each hospital."""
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

    def dominates(self, hospital: int, staff: Sequence[int], other: Sequence[int]) -> bool:
        """Whether `staff` is no smaller and, both sorted, doctor for doctor at least as good."""
        ours = sorted(self.hospital_key(hospital, doctor) for doctor in staff)
        theirs = sorted(self.hospital_key(hospital, doctor) for doctor in other)
        return len(ours) >= len(theirs) and all(a <= b for a, b in zip(ours, theirs, strict=False))


@dataclass(frozen=True, eq=False)
class PreparedMarket(Market):
    """A market as the engines take it: only `entrants` are to be placed, and only they are counted.

    `preparation.prepare` makes one, and `preparation.restore` takes its outcome back.
    """
