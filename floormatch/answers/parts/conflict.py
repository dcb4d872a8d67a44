"""Why the rules can't be met, and what would mend that."""

from collections.abc import Mapping, Sequence
from dataclasses import field
from typing import Literal

from floormatch.answers.base.record import Record
from floormatch.answers.parts import own_rules
from floormatch.answers.parts.mends import LeftOut, Mend
from floormatch.answers.parts.rules import Ceiling, Floor


class ClashingFloor(Floor):
    seats: int
    """The capacities of its hospitals, in all."""


class ShortOfDoctors(Record):
    hospitals: Sequence[str]
    willing: int
    """The doctors who can go to one of them, and would count for its floors."""


class Conflict(Record):
    """Rules and fixed pairs that can't all hold, though they could without any one.

    With `posts`, its figures count posts where they speak of doctors.
    """

    floors: Sequence[str]
    ceilings: Sequence[str]
    fixed: Mapping[str, str]
    fixed_posts: Mapping[str, Sequence[str]] | None = None
    """With `posts`: all the hospitals at which each doctor of `fixed` is part of the conflict."""
    loads: Sequence[own_rules.ClashingLoad] = ()
    slots: Sequence[own_rules.ClashingSlot] = ()
    teams: Sequence[Sequence[str]] = ()
    """The members of each."""
    apart: Sequence[own_rules.ClashingGroup] = ()
    short_by: int
    """For floors alone, the doctors whom they lack. Otherwise the least that must be taken from
    these floors and fixed pairs."""
    lacking: Literal["seats", "doctors", "willing doctors", "room"]
    """`room` is what the ceilings leave."""
    short_by_overall: int | None
    """How many doctors all the market's floors lack. Null if a floor lacks seats, if the market has
    further rules, or if floors above a million overlap."""
    doctors: int
    willing_doctors: int
    """Those who can go to these floors' hospitals."""
    short_of_doctors: ShortOfDoctors | None = field()
    """Where willing doctors are lacking: the hospitals that they can't fill."""
    closing_would_help: bool
    """Whether the rules are proved possible once every hospital with a floor may close."""
    details: Sequence[ClashingFloor]
    ceiling_details: Sequence[Ceiling]
    mends: Sequence[Mend]
    """Each was tried on the whole market. Those that leave the fewest unplaced come first."""
    mends_left_out: LeftOut | None = None
    """Present if the search for some mend was given up: for the market's `size`, or for `time`."""
