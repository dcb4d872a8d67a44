"""The feasible set: the capacities, and rules that each count some doctors at some hospitals."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from floormatch.market.derived import Immutable


@dataclass(frozen=True, eq=False)
class DoctorType:
    """A named set of doctors, which a rule may count."""

    name: str
    doctors: frozenset[int]


def types_by_doctor(types: Iterable[DoctorType]) -> dict[int, tuple[DoctorType, ...]]:
    """For each doctor who has some of these types: those, in their order."""
    by_doctor: dict[int, tuple[DoctorType, ...]] = {}
    for one in types:
        for doctor in one.doctors:
            by_doctor[doctor] = (*by_doctor.get(doctor, ()), one)
    return by_doctor


@dataclass(frozen=True, eq=False)
class Team:
    """Doctors who have the same hospitals, or none."""

    members: tuple[DoctorType, ...]
    """In the order written, each member's name and her entrants: herself, or else her posts."""


Origin = Literal[
    "hospital", "region", "any_of", "most", "fixed", "apart", "once", "per_doctor", "load"
]
"""Where a rule comes from. `most` is the floor that `place: most` puts over all hospitals. The last
three are on one doctor's posts: see `preparation/posts.py`."""


class Counting:
    """Something that counts the doctors of one type, or else all of them."""

    type: DoctorType | None

    def counts(self, doctor: int | None) -> bool:
        """Whether the doctor is counted. None stands for a doctor of no type."""
        return self.type is None or doctor in self.type.doctors


@dataclass(frozen=True, eq=False)
class Rule(Counting):
    """A floor, a ceiling or both, on the doctors of one type (or all) at some hospitals."""

    name: str
    hospitals: tuple[int, ...]
    floor: int = 0
    origin: Origin = "region"
    entry: int = 0
    """Its entry of `any_of`, counted from 1; 0 for a rule that must always be met."""
    ceiling: int | None = None
    type: DoctorType | None = None
    eased_from: int | None = None
    """The floor as it was written, if the preparation has waived it or given it a level."""
    soft: bool = False
    """Whether the floor is to be met only as nearly as the other rules allow."""

    @property
    def written_floor(self) -> int:
        return self.floor if self.eased_from is None else self.eased_from

    @property
    def is_personal(self) -> bool:
        """Whether it restates a wish about particular doctors, and so is in no table of rules."""
        return self.origin in ("apart", "once", "per_doctor", "load")

    @property
    def waived(self) -> bool:
        """Whether its floor has lapsed, since its hospital is closed."""
        return self.eased_from is not None and not self.soft

    @property
    def idle(self) -> bool:
        """Whether it asks for nothing."""
        return not self.floor and self.ceiling is None


@dataclass(frozen=True, eq=False)
class Constraints(Immutable):
    """The capacities, every rule of entry 0, and those of one other entry."""

    capacities: tuple[int, ...]
    rules: tuple[Rule, ...] = ()
    entries: int = 0
    may_close: frozenset[int] = frozenset()
    """Hospitals that may have nobody in spite of their own floors. It is still to be decided."""
    closed: tuple[int, ...] = ()
    """Those that the preparation has closed, in file order. They have no seats or floors here."""
    teams: tuple[Team, ...] = ()
    """These are no counts, so a `Tally` doesn't see them."""

    @cached_property
    def containing(self) -> list[list[int]]:
        """For each hospital, the rules over it that ask for something, of whatever type."""
        containing: list[list[int]] = [[] for _ in self.capacities]
        for index, rule in enumerate(self.rules):
            if not rule.idle:
                for hospital in rule.hospitals:
                    containing[hospital].append(index)
        return containing

    def counting(self, hospital: int, doctor: int | None) -> list[int]:
        """The rules that count this doctor, or one of no type, when she is at the hospital."""
        if not self.counted_types:
            return self.containing[hospital]
        indexes = self.over(hospital, None)
        for one in self.types_of(doctor):
            if of_her_type := self.over(hospital, one):
                indexes = sorted(indexes + of_her_type)
        return indexes

    def over(self, hospital: int, counted: DoctorType | None) -> list[int]:
        """The rules over the hospital that ask something of just this type; for None, of all."""
        return self._by_hospital_and_type[hospital].get(counted, [])

    @cached_property
    def _by_hospital_and_type(self) -> list[dict[DoctorType | None, list[int]]]:
        by_type: list[dict[DoctorType | None, list[int]]] = [{} for _ in self.capacities]
        for own, indexes in zip(by_type, self.containing, strict=True):
            for index in indexes:
                own.setdefault(self.rules[index].type, []).append(index)
        return by_type

    def types_of(self, doctor: int | None) -> tuple[DoctorType, ...]:
        """The doctor's types, of those that some rule counts. With posts there are very many."""
        return () if doctor is None else self._types_by_doctor.get(doctor, ())

    @cached_property
    def _types_by_doctor(self) -> dict[int, tuple[DoctorType, ...]]:
        return types_by_doctor(self.counted_types)

    @cached_property
    def counted_types(self) -> tuple[DoctorType, ...]:
        """The types that some rule counts."""
        return tuple(dict.fromkeys(r.type for r in self.rules if r.type and not r.idle))

    @cached_property
    def has_ceilings(self) -> bool:
        return any(rule.ceiling is not None for rule in self.rules)

    @property
    def floors_only(self) -> bool:
        """Whether these are the paper's constraints, with no ceiling and no typed rule."""
        return not (self.has_ceilings or self.counted_types)

    @cached_property
    def own_floors(self) -> list[int]:
        """For each hospital, the most that a floor over it alone always asks of all doctors."""
        own = [0] * len(self.capacities)
        for rule in self.rules:
            if len(rule.hospitals) == 1 and not rule.entry and not rule.type:
                own[rule.hospitals[0]] = max(own[rule.hospitals[0]], rule.floor)
        return own

    @cached_property
    def unsettled(self) -> list[int]:
        """The indexes of the soft floors that have no level yet."""
        return [i for i, rule in enumerate(self.rules) if rule.soft and rule.eased_from is None]

    def at_levels(self, levels: Mapping[int, int]) -> "Constraints":
        """The constraints with the soft floors of these indexes at these levels."""
        if not levels:
            return self
        rules = list(self.rules)
        for index, level in levels.items():
            rules[index] = replace(rules[index], floor=level, eased_from=rules[index].floor)
        return replace(self, rules=tuple(rules))

    def seats(self, rule: Rule) -> int:
        """The capacities of the rule's hospitals, in all."""
        return sum(map(self.capacities.__getitem__, rule.hospitals))

    def may_waive(self, rule: Rule) -> bool:
        """Whether the rule's floor lapses if its hospital closes."""
        return rule.origin == "hospital" and rule.hospitals[0] in self.may_close

    def after_seating(self, places: Mapping[int, int]) -> "Constraints":
        """What is left for the other doctors, once these are at these hospitals.

        A capacity or ceiling that they break is below 0. The rules keep their order.
        """
        if not places:
            return self
        capacities, taken = list(self.capacities), [0] * len(self.rules)
        for doctor, hospital in places.items():
            capacities[hospital] -= 1
            for index in self.counting(hospital, doctor):
                taken[index] += 1
        return replace(
            self,
            capacities=tuple(capacities),
            rules=tuple(map(_after_counting, self.rules, taken)),
            may_close=self.may_close.difference(places.values()),
        )


def _after_counting(rule: Rule, doctors: int) -> Rule:
    if not doctors:
        return rule
    ceiling = None if rule.ceiling is None else rule.ceiling - doctors
    return replace(rule, floor=max(0, rule.floor - doctors), ceiling=ceiling)
