"""Whose place differs between two results, and whether for the better."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from floormatch.market import Market
from floormatch.market.as_written import AsWritten

Places = Mapping[str, str | None]
"""By name. A doctor who is absent took no part."""

Kind = Literal["better", "worse", "same", "joined", "left"]


@dataclass(frozen=True)
class Difference:
    doctor: str
    old: str | None
    new: str | None
    kind: Kind
    old_rank: int | None
    new_rank: int | None
    gain: float = 0
    """How far up her list she goes. To get onto it, or to get a place, counts for more than any
    step along it."""


class Judge:
    """Sets a doctor's places against her list as written."""

    def __init__(self, market: Market) -> None:
        self._market = AsWritten.of(market)
        self.doctors = {name: number for number, name in enumerate(market.doctors)}
        self.hospitals = {name: number for number, name in enumerate(market.hospitals)}

    def knows(self, doctor: str, *places: str | None) -> bool:
        return doctor in self.doctors and all(h is None or h in self.hospitals for h in places)

    def _standing(
        self, doctor: str, place: str | None, rank: int | None
    ) -> tuple[float, int | None]:
        """Smaller is better; and the choice number. `rank` serves where the market can't say."""
        market, number = self._market, self.doctors.get(doctor)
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
        self, doctor: str, old: Places, new: Places, ranks: Iterable[int | None] = (None, None)
    ) -> Difference:
        """`ranks` are the choice numbers that the two results record for her."""
        places = old.get(doctor), new.get(doctor)
        (before, old_rank), (after, new_rank) = (
            self._standing(doctor, place, rank) for place, rank in zip(places, ranks, strict=True)
        )
        if doctor not in self.doctors and None not in places and (old_rank or new_rank):
            before, after = (rank or len(self.hospitals) + 1 for rank in (old_rank, new_rank))
        if doctor not in old or doctor not in new:
            kind: Kind = "left" if doctor in old else "joined"
            return Difference(doctor, *places, kind, old_rank, new_rank)
        kind = "better" if after < before else "worse" if after > before else "same"
        return Difference(doctor, *places, kind, old_rank, new_rank, before - after)


def differing(market: Market, old: Places, new: Places) -> list[str]:
    """In the market's order, and then in that of the results."""
    everyone = dict.fromkeys((*market.doctors, *old, *new))
    return [doctor for doctor in everyone if old.get(doctor) != new.get(doctor)]
