"""Who accepts and prefers whom, with the indexes that answer that quickly.

Lists hold only what was written, with ties already broken. Where unlisted agents follow a list,
that tail is implied and never built.

Each index is cached on the smallest immutable part that determines it. Two markets that hold the
same part thus share its indexes, and a changed part starts with none.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Literal

from floormatch.errors import InputError
from floormatch.market.alike import Partition, profiles
from floormatch.market.constraints import DoctorType
from floormatch.market.derived import Immutable, derived
from floormatch.market.parts import Parts

MOST_PAIRS = 30_000_000
"""Of `partners`. The flow that holds them needs some 60 bytes each, even for shared lists."""

Tiers = Mapping[int, Sequence[int]]
"""For each list with ties: each entry's choice number as written, which tied entries share."""


@dataclass(frozen=True, eq=False)
class Priority:
    """The order in which the paper numbers the doctors."""

    order: tuple[int, ...]
    """The doctors from the paper's 1 to its N."""
    tiers: Sequence[int] = ()
    """Each place's number as written, which tied places share; empty if there are no ties."""
    source: Literal["file", "list", "lottery"] = "file"
    taken_from: str | None = None
    """What a written priority was taken from, such as a column's header."""

    @cached_property
    def position(self) -> list[int]:
        """Each doctor's place in the order, from 0."""
        return sorted(range(len(self.order)), key=self.order.__getitem__)


@dataclass(frozen=True, eq=False)
class Preferences:
    """The doctors' side."""

    lists: Sequence[Sequence[int]]
    """Each doctor's hospitals, best first."""
    accept_unlisted: bool = True
    tiers: Tiers = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Rankings:
    """The hospitals' side. Hospitals that share a ranking hold one object, and share its index."""

    lists: Sequence[Sequence[int] | None]
    """Each hospital's doctors, best first; None ranks all doctors in priority order."""
    doctors: int
    """How many doctors there are."""
    accept_unlisted: bool = True
    tiers: Tiers = field(default_factory=dict)
    earlier: "Rankings | None" = None
    """Rankings that have most of these very lists, whose indexes then needn't be built again."""

    @cached_property
    def listed_rank(self) -> list[dict[int, int]]:
        """For each hospital, the place from 0 of each doctor on its list."""
        indexes: dict[int, dict[int, int]] = {}
        if self.earlier:
            indexes.update(zip(map(id, self.earlier.lists), self.earlier.listed_rank, strict=True))
        places = list(range(self.doctors))  # so that all indexes share their integer objects
        for ranking in self.lists:
            if id(ranking) not in indexes:
                indexes[id(ranking)] = dict(zip(ranking or (), places, strict=False))
        return [indexes[id(ranking)] for ranking in self.lists]

    @cached_property
    def takes_unlisted(self) -> list[bool]:
        """For each hospital, whether it accepts a doctor whom it doesn't list."""
        return [self.accept_unlisted or ranking is None for ranking in self.lists]

    @cached_property
    def suitors(self) -> list[list[int]]:
        """For each doctor, the hospitals that list her, in file order."""
        sharing: dict[int, list[int]] = {}
        for hospital, ranking in enumerate(self.lists):
            if ranking:
                sharing.setdefault(id(ranking), []).append(hospital)
        # A shared ranking is read once, for the first hospital that has it.
        suitors: list[list[int]] = [[] for _ in range(self.doctors)]
        for first, *_ in sharing.values():
            for doctor in self.lists[first] or ():
                suitors[doctor].append(first)
        if all(len(hospitals) == 1 for hospitals in sharing.values()):
            return suitors

        @cache  # doctors who are on the same rankings share one list
        def with_the_others(*firsts: int) -> list[int]:
            return sorted(h for first in firsts for h in sharing[id(self.lists[first])])

        return [with_the_others(*firsts) for firsts in suitors]


@dataclass(frozen=True, eq=False)
class Bars(Immutable):
    """The pairs that are ruled out, whatever the lists say."""

    eligible: Mapping[int, tuple[DoctorType, ...]] = field(default_factory=dict)
    """For a hospital that takes only some types: those types."""
    forbidden: Mapping[int, frozenset[int]] = field(default_factory=dict)
    """For a doctor who is kept from some hospitals: those hospitals."""

    def __bool__(self) -> bool:
        return bool(self.eligible or self.forbidden)

    def rule_out(self, doctor: int, hospital: int) -> bool:
        """Whether the pair is forbidden, or the doctor has no type that is eligible there."""
        if hospital in self.forbidden.get(doctor, ()):
            return True
        types = self.eligible.get(hospital)
        return types is not None and not any(doctor in one.doctors for one in types)


@derived
def groups(bars: Bars, doctors: int, counted: tuple[DoctorType, ...]) -> Partition:
    """The classes of doctors whom neither the bars nor the `counted` types tell apart."""
    eligible = (one for types in bars.eligible.values() for one in types)
    return profiles(doctors, (*counted, *eligible), apart_by=bars.forbidden)


@dataclass(frozen=True, eq=False)
class Lists(Immutable):
    """Both sides' lists, the priority and the bars: all that doesn't count heads."""

    preferences: Preferences
    rankings: Rankings
    priority: Priority
    bars: Bars = field(default_factory=Bars)
    earlier: "Lists | None" = None
    """Lists from which these differ little, whose `partners` are reused wherever they hold."""
    parts: Parts | None = None
    """What is implied of the lists, if the hospitals are the parts of hospitals with reserves."""

    @property
    def of_whole_hospitals(self) -> "Lists":
        """These lists, or those that they were made from if the hospitals are parts."""
        return self.parts.written if self.parts else self

    @cached_property
    def has_outside_options(self) -> bool:
        """Whether anyone may refuse anyone, which the paper's main model rules out."""
        all_accept = self.preferences.accept_unlisted and all(self.rankings.takes_unlisted)
        return bool(self.bars) or not all_accept

    @cached_property
    def partners(self) -> list[list[int]]:
        """For each doctor, her mutually acceptable hospitals, by number.

        Those that she can match with neither listing the other are left out, since there can be
        N x H such pairs: `Market.open_to` has them.
        """
        if self.parts:
            return list(map(self.parts.of_all, self.parts.written.partners))
        earlier = self.earlier
        if earlier is None or not self._differs_only_in_doctors_lists(earlier):
            return self._all_partners()
        both = zip(self.preferences.lists, earlier.preferences.lists, earlier.partners, strict=True)
        return [
            partners if listed is before else self._partners_of(doctor)
            for doctor, (listed, before, partners) in enumerate(both)
        ]

    def _differs_only_in_doctors_lists(self, other: "Lists") -> bool:
        same_meaning = self.preferences.accept_unlisted == other.preferences.accept_unlisted
        return same_meaning and self.rankings is other.rankings and self.bars is other.bars

    def _all_partners(self) -> list[list[int]]:
        lists, rankings = self.preferences.lists, self.rankings
        # Where hospitals rank just their applicants, one comparison settles a whole list.
        may_mirror = not (self.preferences.accept_unlisted or self.bars) and (
            sum(map(len, rankings.listed_rank)) == sum(map(len, lists)) <= MOST_PAIRS
        )
        partners, pairs = [], 0
        for doctor, listed in enumerate(lists):
            if may_mirror and rankings.suitors[doctor] == sorted(listed):
                partners.append(rankings.suitors[doctor])
            else:
                partners.append(self._partners_of(doctor))
            pairs += len(partners[-1])
            if pairs > MOST_PAIRS:
                raise InputError(
                    f"Under `unlisted: unacceptable` the lists allow more than {MOST_PAIRS:,} "
                    "pairs, each of which must be weighed. Shorten them, or use `unlisted: last`."
                )
        return partners

    def _partners_of(self, doctor: int) -> list[int]:
        takes, ranks = self.rankings.takes_unlisted, self.rankings.listed_rank
        if self.preferences.accept_unlisted:
            named = [h for h in self.rankings.suitors[doctor] if not takes[h]]
        else:
            listed = self.preferences.lists[doctor]
            named = sorted([h for h in listed if takes[h] or doctor in ranks[h]])
        return [h for h in named if not self.bars.rule_out(doctor, h)] if self.bars else named

    def with_preferences(self, reports: Mapping[int, Sequence[int]]) -> "Lists":
        """The lists as these doctors report them, without ties."""
        lists = list(self.preferences.lists)
        for doctor, report in reports.items():
            lists[doctor] = report
        tiers = _without(self.preferences.tiers, reports)
        preferences = replace(self.preferences, lists=lists, tiers=tiers)
        return replace(self, preferences=preferences, earlier=self)

    def with_rankings(self, reports: Mapping[int, Sequence[int]]) -> "Lists":
        """The lists as these hospitals report them, without ties."""
        lists = list(self.rankings.lists)
        for hospital, report in reports.items():
            lists[hospital] = report
        tiers = _without(self.rankings.tiers, reports)
        rankings = replace(self.rankings, lists=lists, tiers=tiers, earlier=self.rankings)
        return replace(self, rankings=rankings)

    def afresh(self) -> "Lists":
        """The same lists with no index built or borrowed, for checking a result a second time."""
        rankings = replace(self.rankings, earlier=None)
        priority, bars = replace(self.priority), replace(self.bars)
        return Lists(self.preferences, rankings, priority, bars, parts=self.parts)


@derived
def listed_positions(lists: Lists, hospital: int) -> list[int]:
    """The places in the priority of the doctors whom the hospital lists, in rising order."""
    return sorted(map(lists.priority.position.__getitem__, lists.rankings.listed_rank[hospital]))


def of_type_ranked_above(lists: Lists, hospital: int, doctor: int, counted: DoctorType) -> int:
    """How many doctors of the type come before this one in the hospital's order of all doctors."""
    places, positions = _listed_of_type(lists, hospital, counted)
    if (place := lists.rankings.listed_rank[hospital].get(doctor)) is not None:
        return bisect_left(places, place)
    position = lists.priority.position[doctor]
    earlier_in_priority = bisect_left(_positions_of_type(lists, counted), position)
    return len(places) + earlier_in_priority - bisect_left(positions, position)


@derived
def _listed_of_type(
    lists: Lists, hospital: int, counted: DoctorType
) -> tuple[list[int], list[int]]:
    """For the type's doctors on the hospital's list: their places there, and in the priority."""
    listed = lists.rankings.listed_rank[hospital]
    doctors = [doctor for doctor in listed if doctor in counted.doctors]
    return [listed[d] for d in doctors], sorted(lists.priority.position[d] for d in doctors)


@derived
def _positions_of_type(lists: Lists, counted: DoctorType) -> list[int]:
    return sorted(lists.priority.position[doctor] for doctor in counted.doctors)


def _without(tiers: Tiers, agents: Mapping[int, object]) -> Tiers:
    if tiers.keys().isdisjoint(agents):
        return tiers
    return {agent: own for agent, own in tiers.items() if agent not in agents}
