"""An audit's verdict and what goes with it. It is an answer, and a part of others too."""

from collections.abc import Sequence
from dataclasses import field
from typing import Literal

from floormatch.answers.base.answer import MarketAnswer
from floormatch.answers.base.record import NO_ITEMS, Record
from floormatch.answers.parts.breaches import AnyBreach
from floormatch.answers.parts.rules import NamedRule, Shortfall
from floormatch.answers.parts.unwritten import Unwritten
from floormatch.answers.parts.witness import Witness


class HeldBack(Record):
    """Pairs that would block but for a floor or a ceiling, and those rules."""

    pairs: int
    floors: Sequence[str]
    ceilings: Sequence[str] = NO_ITEMS
    """The full ceilings under which such a pair would raise a hospital's count."""
    rules: Sequence[NamedRule] = ()
    """The floors and then the ceilings again, each with its type."""


class Missed(Record):
    """A closed hospital that enough doctors would prefer to meet its floor."""

    hospital: str
    floor: int
    doctors: Sequence[str]


Unit = Literal["posts", "reserves"]
"""What is judged as a doctor or a hospital of its own."""


class Audit(MarketAnswer):
    """Whether a matching is stable, or Pareto efficient."""

    notion: str
    ties: Literal["keep"] | None = None
    """Present if the lists were judged as written."""
    mechanism: str | None
    """Whose outcome was checked; null for a matching that was given."""
    verdict: str = field()
    """`stable` or `efficient`; `blocked` or `dominated`; `depends`; `unknown`; `infeasible`."""
    witness: Witness | None
    none_sure: bool = False
    """Of `unknown`: whether `blocked` or `dominated` was ruled out before the time ran out."""
    held_back_by_floors: HeldBack | None = None
    shared_ceilings: Sequence[NamedRule] = ()
    """Of `stable`: the full ceilings under which no hospital was allowed to gain a seat."""
    could_take_free_seat: int | None = None
    """With those: the doctors who could move up to a free seat with every rule still met."""
    rests_on: Sequence[Unwritten] = ()
    """The orders that nobody wrote, and under which the verdict was reached."""
    judged_alone: Sequence[Unit] = ()
    """`posts`: each is judged as a doctor. `reserves`: each is judged as a hospital."""
    shortfalls: Sequence[Shortfall] = ()
    """The soft floors that can't be met in full. Every matching is held to their levels."""
    closed: Sequence[str] = NO_ITEMS
    """The hospitals that may close and are empty, which the audit takes as closed."""
    closed_but_wanted: Sequence[Missed] = NO_ITEMS
    breaches: Sequence[AnyBreach] = ()
