"""How the result that an explanation or a report is about was made.

A stored result says which mechanism made it, but may have been edited since, as may its market. So
that mechanism is run again, and is believed only if it gives the same places.
"""

from dataclasses import dataclass
from typing import Literal

from floormatch import clock
from floormatch.answers.base.record import Record
from floormatch.errors import InfeasibleError, NotApplicableError, OutOfTimeError
from floormatch.files.results.placements import Placements
from floormatch.market import Market, Outcome
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.mechanisms.running.registry import NAMES, mechanism_named
from floormatch.preparation.posts import by_doctor
from floormatch.study.procedure import Procedure

Source = Placements | Mechanism
"""A result that was given, or the mechanism whose outcome is meant."""

Rerun = Literal["same", "different", "unknown"]


class Given(Record):
    """What was found out about a result that was given."""

    tried: str | None
    """The mechanism that it records, or else the one that the market states; null if none."""
    places: Rerun | None
    """Whether that mechanism gives the same places now. `unknown` if the time ran out."""
    revised: bool = False
    """Whether it was solved by keeping the places of an earlier result."""
    move_up: bool = False
    """Whether it was solved with `--move-up`."""
    best_found: bool = False
    """Whether it is recorded as only the best that was found before the time ran out."""


@dataclass(frozen=True)
class Origin:
    """A result, or the means to get it, and what is known of how it was made."""

    procedure: Procedure | None
    """The procedure that gives it, if one is known to."""
    known: Outcome | None = None
    """The outcome, unless the procedure has still to be run."""
    given: Given | None = None
    earlier: Placements | None = None
    """The published result that it revises."""

    @property
    def mechanism(self) -> Mechanism | None:
        return self.procedure.mechanism if self.procedure else None

    def outcome(self, market: Market) -> Outcome:
        """The outcome, for which the procedure is run if need be."""
        if self.known:
            return self.known
        assert self.procedure
        return self.procedure.run(market)


def origin_of(market: Market, source: Source, time_limit: float) -> Origin:
    """The origin of a result. For one that was given, its mechanism is run within the limit."""
    if isinstance(source, Mechanism):
        return Origin(Procedure(source))
    name, earlier = _mechanism_to_try(market, source), source.earlier
    as_given = Outcome(source.numbered(market))

    def given(places: Rerun | None) -> Given:
        return Given(
            tried=name,
            places=places,
            revised=earlier is not None,
            move_up=source.move_up,
            best_found=source.best_found,
        )

    if name is None:
        return Origin(None, as_given, given(None), earlier)
    published = earlier.of_the_placed(market) if earlier else None
    surplus = earlier.surplus(market) if earlier else None
    procedure = Procedure(mechanism_named(name), published, source.move_up, surplus)
    try:
        with clock.limited_to(time_limit):
            again = procedure.run(market)
    except OutOfTimeError:
        return Origin(None, as_given, given("unknown"), earlier)
    except (InfeasibleError, NotApplicableError):  # it gives no places in the market as it now is
        return Origin(None, as_given, given("different"), earlier)
    if by_doctor(market, again.matching) != by_doctor(market, as_given.matching):
        return Origin(None, as_given, given("different"), earlier)
    return Origin(procedure, again, given("same"), earlier)


def _mechanism_to_try(market: Market, result: Placements) -> str | None:
    """The name of the mechanism that is said to have made the result. None is ever guessed."""
    if result.mechanism is not None:
        return result.mechanism if result.mechanism in NAMES else None
    return market.mechanism
