"""Deferred acceptance in which hospitals propose, ignoring the rules (Gale and Shapley 1962)."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import Any

from floormatch.market import DoctorType, Outcome, PreparedMarket
from floormatch.market.features import ONE_POST
from floormatch.market.first_above import FirstAbove
from floormatch.mechanisms.running.mechanism import LOSSES_TO_RESERVES, STABLE, Mechanism

_Index = tuple[Sequence[int], FirstAbove]


class _Keys(Sequence[int]):
    """The keys of some doctors, in the given order, as they stand now."""

    def __init__(self, keys: list[int], doctors: Sequence[int]) -> None:
        self._keys, self.doctors = keys, doctors

    def __len__(self) -> int:
        return len(self.doctors)

    def __getitem__(self, place: Any) -> Any:
        return self._keys[self.doctors[place]]


class _Offers:
    """The doctors' side: the offer that each holds."""

    def __init__(self, market: PreparedMarket) -> None:
        self._market = market
        self.matching: list[int | None] = [None] * len(market.doctors)
        self.keys = [0] * len(market.doctors)
        """How each doctor likes the offer that she holds. She takes one with a smaller key."""
        self._applicants: list[list[int]] = [[] for _ in market.hospitals]
        """For each hospital, those who list it and whom it doesn't list, in priority order."""
        for doctor in market.entrants:
            self.keys[doctor] = market.doctor_key(doctor, None)
            for hospital in market.preferences[doctor]:
                if doctor not in market.listed_rank[hospital]:
                    self._applicants[hospital].append(doctor)
        self._indexes: dict[tuple[tuple[DoctorType, ...] | None, DoctorType | None], _Index] = {}

    def taken(self, hospital: int, doctor: int) -> bool:
        """Whether the doctor prefers this offer to her present one, which it then replaces."""
        market = self._market
        key = market.doctor_key(doctor, hospital)
        if key >= self.keys[doctor] or (market.has_bars and market.barred(doctor, hospital)):
            return False
        self.keys[doctor] = key
        return True

    def from_ranking(self, hospital: int) -> Iterator[int]:
        """The doctors who head the hospital's order: its list, less those with a handicap."""
        handicaps = self._market.handicaps
        return (d for d in self._market.rankings[hospital] or () if not handicaps[d][hospital])

    def past_ranking(self, hospital: int) -> Iterator[int]:
        """The rest of the hospital's order, passing over most of the doctors who would refuse."""
        market, parts = self._market, self._market.lists.parts
        if parts and (favoured := parts.handicapping[hospital]):
            yield from self._unlisted(hospital, favoured)
            yield from (d for d in market.rankings[hospital] or () if d not in favoured.doctors)
        yield from self._unlisted(hospital, None)

    def _unlisted(self, hospital: int, only: DoctorType | None) -> Iterator[int]:
        """The doctors of the type, or all, in priority order, less most who would refuse."""
        market = self._market
        applicants = [d for d in self._applicants[hospital][::-1] if not only or d in only.doctors]
        if market.doctors_accept_unlisted:
            doctors, index = self._index_for(hospital, only)
            # No doctor who leaves the hospital out has a smaller key for it.
            unlisted = len(market.hospitals) + market.siblings(hospital).start
            place = 0
            while (place := index.find(unlisted, place)) < len(doctors):
                if applicants and market.position[applicants[-1]] < market.position[doctors[place]]:
                    yield applicants.pop()
                else:
                    yield doctors[place]
                    place += 1
        yield from reversed(applicants)

    def _index_for(self, hospital: int, only: DoctorType | None) -> _Index:
        """The eligible doctors of the type, and an index of how little each likes her offer."""
        market = self._market
        types = market.lists.bars.eligible.get(hospital)
        if (types, only) not in self._indexes:
            doctors = [d for d in market.entrants if not only or d in only.doctors]
            if types is not None:
                doctors = [d for d in doctors if any(d in one.doctors for one in types)]
            self._indexes[types, only] = doctors, FirstAbove(_Keys(self.keys, doctors))
        return self._indexes[types, only]


def hospital_da(market: PreparedMarket) -> Outcome:
    """The hospital-optimal stable matching under the capacities alone."""
    offers, free = _Offers(market), list(market.capacities)
    matching, size = offers.matching, len(market.hospitals)
    ranked = [offers.from_ranking(hospital) for hospital in range(size)]
    unranked = [offers.past_ranking(hospital) for hospital in range(size)]
    # Past their rankings, hospitals go last, in sweeps by file order, which is how doctors order
    # those that they didn't list. Otherwise each doctor would be passed up from one to the next.
    proposers = list(range(size))
    sweep = reached = 0  # the number of the present sweep, and the hospital that it has come to
    past_ranking: list[tuple[int, int]] = []
    while proposers or past_ranking:
        if proposers:
            hospital = proposers.pop()
            untried = ranked[hospital]
        else:
            sweep, reached = heappop(past_ranking)
            hospital, untried = reached, unranked[reached]
        while free[hospital] and (doctor := next(untried, None)) is not None:
            if offers.taken(hospital, doctor):
                if (left := matching[doctor]) is not None:
                    free[left] += 1
                    if free[left] == 1:
                        proposers.append(left)
                matching[doctor] = hospital
                free[hospital] -= 1
        if free[hospital] and untried is ranked[hospital] and market.takes_unlisted[hospital]:
            its_sweep = sweep + 1 if hospital < reached else sweep
            heappush(past_ranking, (its_sweep, hospital))
    return Outcome(matching)


MECHANISM = Mechanism(
    "hospital-da",
    hospital_da,
    (*STABLE, "fair"),
    ONE_POST,
    {**LOSSES_TO_RESERVES, "fixed": ("fair",)},
    ignores_rules=True,
)
