"""The market with no order but those that someone wrote."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from floormatch.market.market import Market


def _first_of_tie(tiers: Sequence[int] | None, place: int) -> int:
    return bisect_left(tiers, tiers[place]) if tiers else place


@dataclass(frozen=True, eq=False)
class AsWritten(Market):
    """Tied entries share a key, and so do all the hospitals that a doctor leaves out.

    The doctors whom a hospital leaves out follow the priority if that is a list, and are
    otherwise equal.
    """

    @cached_property
    def _standing(self) -> list[int]:
        if self.lists.priority.source != "list":
            return [0] * len(self.doctors)
        return [_first_of_tie(self.lists.priority.tiers, place) for place in self.position]

    def hospital_key(self, hospital: int, doctor: int) -> int:
        place = self.listed_rank[hospital].get(doctor)
        if place is None:
            return self.unlisted_key(doctor)
        return _first_of_tie(self.lists.rankings.tiers.get(hospital), place)

    def unlisted_key(self, doctor: int) -> int:
        return len(self.doctors) + self._standing[doctor]

    def hospital_rank(self, hospital: int, doctor: int) -> int:
        """Equals share the rank of the first of them."""
        key = self.hospital_key(hospital, doctor)
        if doctor in self.listed_rank[hospital]:
            return key + 1
        equals = self.priority[self._standing[doctor] :]
        first = next(other for other in equals if other not in self.listed_rank[hospital])
        return super().hospital_rank(hospital, first)

    def doctor_key(self, doctor: int, hospital: int | None) -> int:
        key, size = super().doctor_key(doctor, hospital), len(self.hospitals)
        if key < size:
            return _first_of_tie(self.doctor_tiers.get(doctor), key)
        return key - key % size if size else key
