"""The reasons that can be given, and the facts that go with one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from floormatch.market import Rule
from floormatch.market.reserves import ReservedSeats

Cause = Literal[
    "forbidden",
    "ineligible",
    "unacceptable",
    "closed",
    "no-seats",
    "fixed-seats",
    "filled",
    "filled-before-turn",
    "reserved",
    "ceiling",
    "kept-for-type",
    "needed-for-floors",
    "free-seat",
    "passed-over",
    "aim",
    "places-kept",
    "all-posts",
    "clash",
    "apart",
    "team",
    "out-of-reach",
]
"""docs/commands.md says what each one claims."""


@dataclass(frozen=True)
class Refusal:
    """Why a doctor is not at a hospital that she prefers to her own."""

    hospital: int
    cause: Cause
    free: bool | None = None
    """Whether the hospital had a free seat; None where the cause settles that, or ignores it."""
    ceilings: Sequence[Rule] = ()
    """The ceilings that her going there would exceed."""
    shared: Sequence[Rule] = ()
    """Full ceilings that count her already, under which her move would only shift a seat."""
    kept: Sequence[Rule] = ()
    """Floors for types that she doesn't have, which hold the seats that she might have had."""
    floors: Sequence[tuple[Rule, int]] = ()
    """Floors that her going there would leave unmet, and by how many each was or would be short."""
    more_floors: int = 0
    claimed: ReservedSeats | None = None
    """Of `passed-over`: the reserve for her type, if that alone puts her before its holder."""
    to_a_team: bool = False
    """Of `passed-over`: whether that holder is in a team, and so can't leave alone."""


TOLD_LAST: tuple[Cause, ...] = ("needed-for-floors", "clash")
"""The causes that rest on which of her posts she would give up, from the more telling."""

UNSTOPPED: tuple[Cause, ...] = ("free-seat", "passed-over")
"""The causes which say that no rule stops her."""
