"""Matchings, changes to them, and what a mechanism returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

Matching = Sequence[int | None]
"""Each doctor's hospital; None is unassigned."""

Moves = Mapping[int, int | None]
"""The new places of the doctors whose place changes."""

Certainty = Literal["surely", "perhaps"]
"""Under every responsive preference over staffs, or only under some."""


@dataclass(frozen=True)
class Outcome:
    """What a mechanism returns."""

    matching: Matching
    second_stage: Sequence[int] | None = None
    """The doctors who chose in turn after DA, in that order; None if there are no such stages."""
    closed: Sequence[int] = ()
    """The hospitals that may close and were closed, in file order."""
    moved_up: Sequence[int] | None = None
    """Those whom the waiting lists moved, in priority order; None if that step wasn't taken."""
