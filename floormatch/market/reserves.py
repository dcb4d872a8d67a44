"""Seats on which a type has first claim, and who sits in them.

A hospital with reserves is several *parts*: each reserve as it is written, and then the open seats.
A reserve ranks its type first and then the others, each group in the hospital's order. A doctor
tries the reserves of her own types, then the open seats, then the other reserves. That is the
minimum guarantee of Hafalir and others (2013). If reserves come *on top*, she tries the open seats
first (Dur and others 2018).

These reserves are seats. They have nothing to do with the doctors whom `reach/` holds in reserve.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from floormatch.market.constraints import DoctorType

if TYPE_CHECKING:
    from floormatch.market.market import Market


@dataclass(frozen=True, eq=False)
class ReservedSeats:
    """One reserve of one hospital."""

    hospital: int
    type: DoctorType
    seats: int


@dataclass(frozen=True, eq=False)
class Reserves:
    """All the reserves of a market. It is false if they hold no seat."""

    written: tuple[ReservedSeats, ...] = ()
    on_top: bool = False

    def __bool__(self) -> bool:
        return bool(self.at)

    @cached_property
    def at(self) -> Mapping[int, Sequence[ReservedSeats]]:
        """For each hospital that reserves a seat, its reserves that hold one."""
        at: dict[int, list[ReservedSeats]] = {}
        for reserve in self.written:
            if reserve.seats:
                at.setdefault(reserve.hospital, []).append(reserve)
        return at


def part_sizes(market: "Market", hospital: int) -> list[int]:
    """The seats of each of the hospital's parts. If it has closed or shrunk, the last lose them."""
    sizes, left = [], market.capacities[hospital]
    for reserve in market.reserves.at.get(hospital, ()):
        sizes.append(min(reserve.seats, left))
        left -= sizes[-1]
    return [*sizes, left]


def seating(market: "Market", hospital: int, doctors: Iterable[int]) -> dict[int, int]:
    """The part, from 0, of each of these doctors who gets a seat when all apply to the hospital.

    This is the outcome of DA among the parts. They share one order, and no reserve ever gives up a
    doctor of its type for another, so it comes to filling them one after another. Fixed doctors
    are seated first, in the same way.
    """
    reserves = market.reserves.at.get(hospital, ())
    open_seats = [(len(reserves), None)]
    for_their_types = [(part, reserve.type) for part, reserve in enumerate(reserves)]
    left_over = [(part, None) for part in range(len(reserves))]
    turns: list[tuple[int, DoctorType | None]]
    if market.reserves.on_top:
        turns = [*open_seats, *for_their_types, *left_over]
    else:
        turns = [*for_their_types, *open_seats, *left_over]

    ranked = sorted(doctors, key=lambda doctor: market.hospital_key(hospital, doctor))
    fixed = [doctor for doctor in ranked if market.fixed.get(doctor) == hospital]
    free = part_sizes(market, hospital)
    seated: dict[int, int] = {}
    for applicants in (fixed, ranked):
        for part, only in turns:
            waiting = (doctor for doctor in applicants if doctor not in seated)
            taken = [doctor for doctor in waiting if not only or doctor in only.doctors][
                : free[part]
            ]
            seated |= dict.fromkeys(taken, part)
            free[part] -= len(taken)
    return seated


def in_order_of_claim(market: "Market", hospital: int, doctors: Iterable[int]) -> list[int]:
    """The doctors in the hospital's order, but that those whom its reserves let in come first."""
    ranked = sorted(doctors, key=lambda doctor: market.hospital_key(hospital, doctor))
    if hospital not in market.reserves.at:
        return ranked
    seated = seating(market, hospital, ranked)
    return sorted(ranked, key=lambda doctor: doctor not in seated)
