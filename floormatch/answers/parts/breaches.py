"""Each way in which a matching can be infeasible."""

from collections.abc import Sequence
from typing import Literal

from floormatch.answers.base.record import Record
from floormatch.answers.parts.rules import Ceiling, Floor


class FloorBreach(Floor):
    breach: Literal["floor"]
    count: int
    level: int | None = None
    """Of a soft floor: how far it can be met, which is what the matching is held to."""


class CeilingBreach(Ceiling):
    breach: Literal["ceiling"]
    count: int


class CapacityBreach(Record):
    breach: Literal["capacity"]
    hospital: str
    capacity: int
    count: int


class PairBreach(Record):
    breach: Literal["unacceptable"]
    doctor: str
    hospital: str
    unlisted_by: Literal["doctor", "hospital"]


class BarBreach(Record):
    breach: Literal["forbidden", "ineligible"]
    doctor: str
    hospital: str


class FixedBreach(Record):
    breach: Literal["fixed"]
    doctor: str
    hospital: str
    """Where the doctor is fixed."""
    placed: str | None


Breach = FloorBreach | CeilingBreach | CapacityBreach | PairBreach | BarBreach | FixedBreach


class LoadBreach(Record):
    """A doctor with too many posts, or too few."""

    breach: Literal["posts"]
    doctor: str
    floor: int
    ceiling: int
    count: int


class RepeatBreach(Record):
    """A doctor who has one hospital more than once."""

    breach: Literal["twice"]
    doctor: str
    hospital: str
    count: int


class SlotBreach(Record):
    """A doctor with more posts in a region than its `per_doctor`."""

    breach: Literal["per_doctor"]
    doctor: str
    region: str
    per_doctor: int
    hospitals: Sequence[str]
    """Those of hers that are in the region."""


class TeamBreach(Record):
    """A team whose members don't have the same hospitals."""

    breach: Literal["together"]
    doctors: Sequence[str]
    hospitals: Sequence[str]
    """Those that some of them have, and not all."""


class ApartBreach(Record):
    """Doctors who are to be apart, and share a hospital."""

    breach: Literal["apart"]
    doctors: Sequence[str]
    hospital: str


AnyBreach = Breach | LoadBreach | RepeatBreach | SlotBreach | TeamBreach | ApartBreach
