"""The questions that mechanisms ask about the rules, as protocols.

The *reserve* is the doctors who are held back so that the floors can be met. It has nothing to do
with seats that a hospital sets aside for a type. The rules are *within reach* if the reserved
doctors can complete the present head counts to a feasible matching.

A *seat* says where a doctor counts. It is a hospital's number or, where nested rules count types
there, her node of the tree (`Tree.seats_of`). "Set (4)" is equation (4) of Akin (2021): the
hospitals at which a doctor can be placed with the rules still within reach.
"""

from typing import Protocol


class Need(Protocol):
    """How far the head counts are from the floors, if any doctor can go and count anywhere."""

    @property
    def value(self) -> int:
        """The fewest further doctors who lift the head counts to a feasible set."""

    def fill(self, seat: int) -> None:
        """Count one more doctor at the seat, which must have room."""

    def has_room(self, seat: int) -> bool:
        """Whether one more doctor fits at the seat, leaving room for what the floors still ask."""

    def lowered_by(self, seat: int) -> bool:
        """Whether the seat has room, and a doctor there would lower `value` by one."""


class Reserve(Protocol):
    """The doctors held back for the floors. The rules are always within their reach.

    A method that would put the rules out of reach changes nothing, and returns False.
    """

    def release(self, doctor: int) -> bool:
        """Let the doctor go if the others can meet the floors; return whether she went."""

    def place(self, doctor: int, hospital: int) -> bool:
        """Seat the doctor if the hospital is in her set (4); return whether she was seated.

        The doctor and the hospital must accept each other.
        """

    def closed(self, doctor: int, hospital: int) -> bool:
        """Whether the hospital is known to be out of set (4) for the rest of stage 2.

        True holds for every doctor of this one's types, so that a caller can stop offering the
        hospital. False promises nothing: `place` decides.
        """


class NamedReserve(Reserve, Protocol):
    """A reserve in which it matters who is who, since not everyone can go or count everywhere."""

    def fill(self, seat: int) -> None:
        """Count one more doctor from outside the reserve at the seat, which must have room."""

    def trade(self, doctor: int, seat: int) -> bool:
        """Let the doctor go and fill the seat, as one step; return whether that was possible."""
