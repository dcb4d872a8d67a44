"""The reasons that can be given, and the facts that go with one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from floormatch.market import Rule

Cause = Literal[
    "forbidden",
    "ineligible",
    "unacceptable",
    "closed",
    "no-seats",
    "fixed-seats",
    "filled",
    "filled-before-turn",
    "ceiling",
    "kept-for-type",
    "needed-for-floors",
    "free-seat",
    "passed-over",
    "aim",
    "places-kept",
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
