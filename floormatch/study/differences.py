"""Whose place differs between two results, and whether for the better."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from floormatch.market import Market, Matching
from floormatch.market.as_written import AsWritten
from floormatch.preparation.posts import in_posts
from floormatch.study.kinds import Direction, Fate

Places = Mapping[str, Sequence[str]]
"""Each doctor's hospitals, by name. A doctor who is absent took no part."""


@dataclass(frozen=True)
class Difference:
    """One place of a doctor's that differs."""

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

    def knows(self, doctor: str, *places: str) -> bool:
        """Whether the market has this doctor and these hospitals."""
        return doctor in self.doctors and all(h in self.hospitals for h in places)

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

    def differences(
        self,
        doctor: str,
        old: Places,
        new: Places,
        ranks: tuple[int | None, int | None] = (None, None),
    ) -> list[Difference]:
        """How the doctor's places differ. `ranks` are the two results' for her first hospitals.

        The best hospital that she gives up is set against the best that she gets, and so on.
        """
        before, after = old.get(doctor, ()), new.get(doctor, ())
        lost = self._left_out(doctor, before, after, ranks[0])
        gained = self._left_out(doctor, after, before, ranks[1])
        found = [
            self._difference(doctor, (was, now), (old_rank, new_rank))
            for (was, old_rank), (now, new_rank) in zip_longest(
                lost, gained, fillvalue=(None, None)
            )
        ]
        if doctor in old and doctor in new:
            return found
        direction: Direction = "left" if doctor in old else "joined"
        return [replace(one, direction=direction, gain=0) for one in found]

    def _left_out(
        self, doctor: str, own: Sequence[str], others: Sequence[str], first_rank: int | None
    ) -> list[tuple[str | None, int | None]]:
        """Those of `own` that aren't among the `others`, best first, with any recorded rank."""
        ranked: list[tuple[str | None, int | None]] = [
            (place, None if index else first_rank)
            for index, place in enumerate(own)
            if place not in others
        ]
        return sorted(ranked, key=lambda pair: self._standing(doctor, *pair)[0])

    def _difference(
        self,
        doctor: str,
        places: tuple[str | None, str | None],
        ranks: tuple[int | None, int | None],
    ) -> Difference:
        before, old_rank = self._standing(doctor, places[0], ranks[0])
        after, new_rank = self._standing(doctor, places[1], ranks[1])
        if doctor not in self.doctors and None not in places and (old_rank or new_rank):
            # With no list to go by, the recorded ranks decide; a place without one is off the list.
            off_the_list = len(self.hospitals) + 1
            before, after = old_rank or off_the_list, new_rank or off_the_list
        direction: Direction = "same"
        if after != before:
            direction = "better" if after < before else "worse"
        return Difference(doctor, *places, direction, old_rank, new_rank, before - after)


def differing(market: Market, old: Places, new: Places) -> list[str]:
    """The doctors whose place differs, in the market's order and then in that of the results."""
    everyone = dict.fromkeys((*market.doctors, *old, *new))
    return [doctor for doctor in everyone if {*old.get(doctor, ())} != {*new.get(doctor, ())}]


def posts_that_differ(market: Market, before: Matching, after: Matching) -> tuple[Places, Places]:
    """The two matchings by name, less the posts that are the same in both, and so quickly."""
    names = in_posts(market).doctors
    old: dict[str, list[str]] = {}
    new: dict[str, list[str]] = {}
    for post, places in enumerate(zip(before, after, strict=True)):
        if places[0] != places[1]:
            for side, place in zip((old, new), places, strict=True):
                own = side.setdefault(names[post], [])
                if place is not None:
                    own.append(market.hospitals[place])
    return old, new


def fate(directions: Collection[Direction]) -> Fate:
    """How a doctor fares whose places changed in these directions."""
    if "better" in directions:
        return "mixed" if "worse" in directions else "better"
    return "worse" if "worse" in directions else next(iter(directions))
