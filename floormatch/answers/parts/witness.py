"""A block, with everything needed to tell it as a story."""

from collections.abc import Mapping, Sequence
from typing import Literal

from floormatch.answers.base.record import NO_ENTRIES, NO_ITEMS, Record
from floormatch.answers.parts.rules import Ceiling, HeldFloor

Movement = Literal["moves up", "moves level", "fired", "reassigned"]


class Agents(Record):
    doctors: Sequence[str]
    hospitals: Sequence[str]


class Step(Record):
    doctor: str
    kind: Movement
    """Only where ties are kept does anyone move level, to a place that is as good."""
    from_: str | None
    from_rank: int | None
    to: str | None
    to_rank: int | None


class Consent(Record):
    """Whom a hospital hires and loses, each with its rank of that doctor.

    A hospital with reserves has one for each reserve that must agree, and one for its open seats.
    """

    hospital: str
    reserve: str | None = None
    """If these seats are a reserve: its type, whom they rank before all others."""
    open_seats: bool = False
    """Whether these are the seats that a hospital with reserves doesn't reserve."""
    hires: Mapping[str, int]
    loses: Mapping[str, int]
    dominates: bool
    indifferent: bool = False
    """Whether, with ties kept, the new staff is just as good as the old."""


class Staffs(Record):
    """Two staffs that a hospital's ranking can't compare."""

    hospital: str
    reserve: str | None = None
    open_seats: bool = False
    new_staff: Sequence[str]
    old_staff: Sequence[str]


class FloorChange(HeldFloor):
    before: int
    after: int


class CeilingChange(Ceiling):
    before: int
    after: int


class Witness(Record):
    moves: Mapping[str, str | None]
    """The new places of the doctors whose place changes; with several posts, the best of each."""
    posts: Mapping[str, Sequence[str]] = NO_ENTRIES
    """With several posts: all the hospitals that each of those doctors then has, best first."""
    reseated: Mapping[str, str] = NO_ENTRIES
    """Doctors who only take another seat of their hospital, as reserves allow, and where."""
    coalition: Agents
    """Those who move up or level, and the hospitals that hire them."""
    steps: Sequence[Step]
    hospitals: Sequence[Consent]
    comparisons: Sequence[Staffs]
    """What a verdict of `depends` rests on."""
    floors: Sequence[FloorChange]
    ceilings: Sequence[CeilingChange] = NO_ITEMS
    rests_on_ties: Agents
    rests_on_file_order: Sequence[str] = ()
    """Doctors who move between two hospitals that they leave out, which follow in file order."""
    minimal: bool
    """False only if the time ran out while shrinking it."""
