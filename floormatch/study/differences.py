"""Whose place differs between two results, and whether for the better."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from floormatch.market import Market
from floormatch.market.as_written import AsWritten

Places = Mapping[str, str | None]
"""By name. A doctor who is absent took no part."""

Direction = Literal["better", "worse", "same", "joined", "left"]


@dataclass(frozen=True)
class Difference:
    doctor: str
    old: str | None
    new: str | None
    direction: Direction
    old_rank: int | None
    new_rank: int | None
    gain: float = 0
    """How far the doctor goes up the list. To get onto the list, or to get a place, counts for
    more than any step along it."""


class Judge:
    """Sets a doctor's places against the doctor's list as written."""

    def __init__(self, market: Market) -> None:
        self._market = AsWritten.of(market)
        self.doctors = {name: number for number, name in enumerate(market.doctors)}
        self.hospitals = {name: number for number, name in enumerate(market.hospitals)}

    def knows(self, doctor: str, *places: str | None) -> bool:
        """Whether the market has this doctor and these hospitals."""
        return doctor in self.doctors and all(h is None or h in self.hospitals for h in places)

    def _standing(
        self, doctor: str, place: str | None, rank: int | None
    ) -> tuple[float, int | None]:
        """A key for the place, smaller for a better one; and the place's choice number.

        `rank` is the choice number that a result records. It serves where the market no longer has
        the doctor or the hospital: such a hospital goes just before the listed ones of that rank.
        """
        market = self._market
        number = self.doctors.get(doctor)
        if number is None:
            return (0, rank) if place is not None else (1, None)
        if place is None or place in self.hospitals:
            hospital = None if place is None else self.hospitals[place]
            return market.doctor_key(number, hospital), market.choice(number, hospital)
        if rank is None:
            return len(market.hospitals), None
        listed = market.preferences[number]
        tiers = market.doctor_tiers.get(number) or range(1, len(listed) + 1)
        return sum(tier < rank for tier in tiers) - 0.5, rank

    def difference(
        self,
        doctor: str,
        old: Places,
        new: Places,
        ranks: tuple[int | None, int | None] = (None, None),
    ) -> Difference:
        """How the doctor's place differs. `ranks` are the choice numbers in the two results."""
        places = old.get(doctor), new.get(doctor)
        before, old_rank = self._standing(doctor, places[0], ranks[0])
        after, new_rank = self._standing(doctor, places[1], ranks[1])
        if doctor not in self.doctors and None not in places and (old_rank or new_rank):
            # With no list to go by, the recorded ranks decide; a place without one is off the list.
            off_the_list = len(self.hospitals) + 1
            before, after = old_rank or off_the_list, new_rank or off_the_list
        if doctor not in old or doctor not in new:
            direction: Direction = "left" if doctor in old else "joined"
            return Difference(doctor, *places, direction, old_rank, new_rank)
        direction = "same"
        if after != before:
            direction = "better" if after < before else "worse"
        return Difference(doctor, *places, direction, old_rank, new_rank, before - after)


def differing(market: Market, old: Places, new: Places) -> list[str]:
    """The doctors whose place differs, in the market's order and then in that of the results."""
    everyone = dict.fromkeys((*market.doctors, *old, *new))
    return [doctor for doctor in everyone if old.get(doctor) != new.get(doctor)]
