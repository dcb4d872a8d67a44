"""What the search asks of a side of the market: trials of its reports, one run at a time."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from floormatch.errors import InfeasibleError
from floormatch.market import Certainty, Market, Matching, Outcome

Run = Callable[[Market], Outcome]
"""A mechanism. It raises InfeasibleError if the rules can't be met."""

Group = tuple[int, ...]
"""The agents who lie together, by number. One agent alone is a group too."""

_MOST_REPLAYS = 20
"""Of the truth. A fair coin between two outcomes escapes this many about once in a million."""
_SECONDS_FOR_REPLAYS = 1.0
"""No further replay of the truth begins after this long, so a slow mechanism gets only one."""


class NotRepeatableError(AssertionError):
    """A mechanism gave two outcomes for the same reports."""


@dataclass(frozen=True)
class Manipulation:
    """Reports by which every member of a group gains, with the matching that they bring."""

    reports: dict[int, Any]
    """A list for each lying doctor, or a `HospitalReport` for each lying hospital."""
    matching: Matching
    certainty: Certainty


@dataclass(frozen=True)
class Trial:
    """One step of a group's search."""

    found: Manipulation | None = None
    settled: float = 0.0
    """The share of the group's reports that the step settled. A whole search's shares sum to 1."""
    runs: int = 1
    """0 if the step followed from earlier runs of the mechanism."""


class Side(ABC):
    """The doctors or the hospitals of a market, as liars under one mechanism.

    A `literal` mechanism may heed more of this side's lists than the order of possible partners:
    an entry's number, or where a doctor's list ends. More reports must then be tried.
    A `supplied` mechanism is a program's own, so its steps are unknown.
    """

    def __init__(
        self, market: Market, run: Run, literal: bool = False, supplied: bool = False
    ) -> None:
        self.market = market
        self._mechanism = run
        self._literal = literal
        self._supplied = supplied
        self.truthful = run(market).matching
        """The matching when nobody lies."""

    @abstractmethod
    def could_gain(self, agent: int) -> bool:
        """False if no outcome at all would be better for the agent than the truthful one."""

    def simple_trials(self, agent: int) -> Iterator[Trial]:
        """Trials that cover the agent's simple reports, on a side that has such a class."""
        return iter(())

    @abstractmethod
    def trials(self, group: Group) -> Iterator[Trial]:
        """Trials that, taken to the end, cover every report of the group."""

    @abstractmethod
    def _market_with(self, reports: dict[int, Any]) -> Market:
        """The market as these agents report it. Raises InfeasibleError if it is no market."""

    @abstractmethod
    def _gain(self, group: Group, matching: Matching) -> Certainty | None:
        """How sure it is that every member truly prefers the matching; None if one doesn't."""

    def confirm(self, found: Manipulation) -> None:
        """Run a lie again, in a market that borrows no index. Raises NotRepeatableError."""
        reported = self._market_with(found.reports)
        afresh = replace(reported, lists=reported.lists.afresh())
        if self._judge(found.reports, afresh) != found:
            raise NotRepeatableError("a lie gave another outcome when replayed")

    def confirm_truth(self) -> None:
        """Run a supplied mechanism on the truth again. Raises NotRepeatableError.

        A search that finds no lie replays nothing else, and its `none` rests on one outcome.
        """
        if not self._supplied:
            return
        until = time.monotonic() + _SECONDS_FOR_REPLAYS
        for _ in range(_MOST_REPLAYS):
            if self._mechanism(self.market).matching != self.truthful:
                raise NotRepeatableError("the truth gave another outcome when replayed")
            if time.monotonic() > until:
                return

    def _try(self, reports: dict[int, Any]) -> Manipulation | None:
        """The manipulation that the reports make, if any."""
        try:
            reported = self._market_with(reports)
        except InfeasibleError:
            return None
        return self._judge(reports, reported)

    def _judge(self, reports: dict[int, Any], reported: Market) -> Manipulation | None:
        """The manipulation, if any, from one run on the market that holds these reports."""
        try:
            matching = self._mechanism(reported).matching
        except InfeasibleError:
            return None  # a report that makes the rules impossible gains nothing
        certainty = self._gain(tuple(reports), matching)
        return Manipulation(reports, matching, certainty) if certainty else None
