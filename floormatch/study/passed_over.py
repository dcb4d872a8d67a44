"""Who is passed over when published places are kept."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from floormatch.market import Market, Matching
from floormatch.market.as_written import AsWritten


class Passing(NamedTuple):
    """A doctor, a hospital that she prefers, and someone lower in its order who is new there."""

    doctor: int
    hospital: int
    newcomer: int


def passed_over(
    market: Market, published: Mapping[int, int | None], matching: Matching
) -> Iterator[Passing]:
    """For each doctor who is passed over at a hospital that she lists, the best such hospital.

    Those who were there at publication don't count, since the complaint against them is not new.
    Nor do the fixed, on either side.
    """
    lowest = _lowest_newcomers(market, published, matching)
    as_written = AsWritten.of(market)
    for doctor in sorted(market.entrants) if lowest else ():
        for hospital in market.preferences[doctor]:
            if not as_written.prefers(doctor, hospital, matching[doctor]):
                break
            newcomer = lowest.get(hospital)
            if newcomer is None or not market.hospital_accepts(hospital, doctor):
                continue
            if market.hospital_key(hospital, doctor) < market.hospital_key(hospital, newcomer):
                yield Passing(doctor, hospital, newcomer)
                break


def _lowest_newcomers(
    market: Market, published: Mapping[int, int | None], matching: Matching
) -> dict[int, int]:
    """For each hospital that gives a seat to someone new, the lowest of those in its order."""
    lowest: dict[int, int] = {}
    for doctor in market.entrants:
        hospital = matching[doctor]
        if hospital is None or hospital == published.get(doctor):
            continue
        so_far = lowest.setdefault(hospital, doctor)
        if market.hospital_key(hospital, doctor) > market.hospital_key(hospital, so_far):
            lowest[hospital] = doctor
    return lowest
