"""The market with no order but those that someone wrote."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from floormatch.market.market import Market


def _first_of_tie(tiers: Sequence[int] | None, place: int) -> int:
    """The first place on a list that is tied with this one. `tiers` is None if nothing is tied."""
    return bisect_left(tiers, tiers[place]) if tiers else place


@dataclass(frozen=True, eq=False)
class AsWritten(Market):
    """A market whose keys keep the ties that `Market` breaks.

    Tied entries share a key, and so do all the hospitals that a doctor leaves out. The doctors
    whom a hospital leaves out follow the priority if that is a list, and are otherwise equal.
    """

    @cached_property
    def _tied_position(self) -> list[int]:
        """For each doctor, the place in the priority of the first doctor who is her equal."""
        if self.lists.priority.source != "list":
            return [0] * len(self.doctors)
        return [_first_of_tie(self.lists.priority.tiers, place) for place in self.position]

    def hospital_key(self, hospital: int, doctor: int) -> int:
        place = self.listed_rank[hospital].get(doctor)
        if place is None:
            return self.unlisted_key(doctor)
        return _first_of_tie(self.lists.rankings.tiers.get(hospital), place)

    def unlisted_key(self, doctor: int) -> int:
        return len(self.doctors) + self._tied_position[doctor]

    def hospital_rank(self, hospital: int, doctor: int) -> int:
        """The doctor's rank at the hospital, from 1. Equals share that of the first of them."""
        if doctor in self.listed_rank[hospital]:
            return self.hospital_key(hospital, doctor) + 1
        from_her_tie_on = self.priority[self._tied_position[doctor] :]
        first = next(other for other in from_her_tie_on if other not in self.listed_rank[hospital])
        return super().hospital_rank(hospital, first)

    def doctor_key(self, doctor: int, hospital: int | None) -> int:
        key = super().doctor_key(doctor, hospital)
        size = len(self.hospitals)
        if key < size:  # it is on her list
            return _first_of_tie(self.doctor_tiers.get(doctor), key)
        if key < 2 * size:  # it is in her tail, which is one tie
            return size
        return key
