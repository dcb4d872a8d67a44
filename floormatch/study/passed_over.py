"""Who is passed over when published places are kept."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from floormatch.market import DoctorType, Market, Matching
from floormatch.market.as_written import AsWritten
from floormatch.preparation.posts import entrants_of, in_posts
from floormatch.study.procedure import stability_is_defined
from floormatch.study.reserves import reserves_held

_Lowest = dict[DoctorType | None, int]
"""The lowest newcomer in each of a hospital's reserves, by its type; and for None, in the rest."""


class Passing(NamedTuple):
    """A doctor, a hospital that she prefers, and someone with a lesser claim who is new there."""

    doctor: int
    hospital: int
    newcomer: int


def passed_over(
    market: Market,
    published: Mapping[int, int | None],
    matching: Matching,
    surplus: Mapping[int, Sequence[int | None]] | None = None,
) -> Iterator[Passing]:
    """For each doctor who is passed over at a hospital that she lists, the best such hospital.

    Those who were there at publication don't count, since the complaint against them is not new.
    Nor do the fixed, on either side. A reserved seat puts its type first. Of a doctor's
    posts, the one that she likes least speaks for her. Nobody is named where teams, slots or floors
    on doctors keep a post from being judged alone.
    """
    market = in_posts(market)
    before = [*published.items(), *((d, h) for d, own in (surplus or {}).items() for h in own)]
    lowest = _lowest_newcomers(market, before, matching) if stability_is_defined(market) else {}
    as_written = AsWritten.of(market)
    for own in entrants_of(market) if lowest else ():
        free = [post for post in own if post not in market.fixed]
        if not free:
            continue
        doctor = max(free, key=lambda post: (market.doctor_key(post, matching[post]), post))
        held = [matching[post] for post in own]
        for hospital in market.preferences[doctor]:
            if not as_written.prefers(doctor, hospital, matching[doctor]):
                break
            if hospital in held or hospital not in lowest:
                continue
            newcomer = _lowest_behind(market, doctor, hospital, lowest[hospital])
            if newcomer is not None and market.hospital_accepts(hospital, doctor):
                yield Passing(doctor, hospital, newcomer)
                break


def _claim(
    market: Market, doctor: int, hospital: int, favoured: DoctorType | None
) -> tuple[bool, int]:
    """A key for the doctor's claim on a seat of the hospital: the smaller, the stronger."""
    lacks_the_type = favoured is not None and doctor not in favoured.doctors
    return lacks_the_type, market.hospital_key(hospital, doctor)


def _lowest_behind(market: Market, doctor: int, hospital: int, lowest: _Lowest) -> int | None:
    """The hospital's last of the newcomers on whose seats the doctor has a stronger claim."""
    behind = [
        newcomer
        for favoured, newcomer in lowest.items()
        if _claim(market, doctor, hospital, favoured) < _claim(market, newcomer, hospital, favoured)
    ]
    return max(behind, key=lambda one: market.hospital_key(hospital, one), default=None)


def _lowest_newcomers(
    market: Market, published: Iterable[tuple[int, int | None]], matching: Matching
) -> dict[int, _Lowest]:
    """The lowest newcomers of each hospital that gives a seat to someone new."""
    held = reserves_held(market, matching)
    lowest: dict[int, _Lowest] = {}
    there_before = {(market.doctors[doctor], place) for doctor, place in published}
    for doctor in market.entrants:
        hospital = matching[doctor]
        if hospital is None or (market.doctors[doctor], hospital) in there_before:
            continue
        favoured = held[doctor].type if doctor in held else None
        so_far = lowest.setdefault(hospital, {}).setdefault(favoured, doctor)
        if _claim(market, doctor, hospital, favoured) > _claim(market, so_far, hospital, favoured):
            lowest[hospital][favoured] = doctor
    return lowest
