"""Classes of doctors who are alike, so that an algorithm can count them instead of naming them.

Each sense of "alike" refines the one before it:

- Doctors have one *profile* if they have the same types, among some types of interest.
- They are in one *group* if no rule and no bar tells them apart: see `Market.group`.
- They are *interchangeable* if, besides, they can go to the same hospitals.
"""

from collections.abc import Callable, Container, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from floormatch.market.constraints import DoctorType, types_by_doctor

if TYPE_CHECKING:
    from floormatch.market.market import Market


class Partition(NamedTuple):
    """All the doctors, in classes that are numbered in the order of their first members."""

    class_of: list[int]
    """Each doctor's class."""
    delegates: list[int]
    """For each class, one doctor who stands for it."""


def profiles(
    doctors: int, types: Iterable[DoctorType], apart_by: Mapping[int, Hashable] | None = None
) -> Partition:
    """The doctors by which of these types they have, and by their entries in `apart_by`."""
    marks: dict[int, tuple[Hashable, ...]] = dict(types_by_doctor(dict.fromkeys(types)))
    for doctor, mark in (apart_by or {}).items():
        marks[doctor] = (mark, *marks.get(doctor, ()))
    if doctors and not marks:
        return Partition([0] * doctors, [doctors - 1])
    numbers: dict[Hashable, int] = {}
    class_of = [numbers.setdefault(marks.get(doctor), len(numbers)) for doctor in range(doctors)]
    last_members = {number: doctor for doctor, number in enumerate(class_of)}
    return Partition(class_of, list(last_members.values()))


def interchangeable(
    market: "Market",
    doctors: Iterable[int],
    *,
    among: Container[int] | None = None,
    apart_by: Callable[[int], Hashable] | None = None,
) -> list[list[int]]:
    """These doctors, in classes whose members can swap places in any feasible matching.

    Classes and members keep the order of `doctors`. With `among`, only those hospitals are
    considered. Doctors for whom `apart_by` differs are kept apart.
    """
    group, partners = market.group, market.partners
    classes: dict[Hashable, list[int]] = {}
    for doctor in doctors:
        hospitals = partners[doctor]
        if among is not None:
            hospitals = [hospital for hospital in hospitals if hospital in among]
        mark = apart_by(doctor) if apart_by else None
        classes.setdefault((mark, group[doctor], *hospitals), []).append(doctor)
    return list(classes.values())
