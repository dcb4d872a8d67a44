"""What would change, and what has."""

from collections.abc import Iterable, Mapping
from typing import Any

from floormatch.answers import changes, scenarios
from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.errors import count
from floormatch.files.documents.document import document_of
from floormatch.library.arrays import in_market
from floormatch.library.market import Market, numbered
from floormatch.library.own import NameOrFunction
from floormatch.library.questions import GivenMatching, mechanism_in, placements_in, words_of
from floormatch.library.results import Result
from floormatch.library.warning import warn
from floormatch.show.views.changes import show_diff
from floormatch.show.views.scenarios import settings, show_what_if

_COLUMNS = "doctor from to change from_rank to_rank"


class Diff(Result, changes.Diff):
    """The result of `diff`."""

    _view = staticmethod(show_diff)

    def __bool__(self) -> bool:
        """True if there are changes, as a list of them would be."""
        return bool(self.changes)

    def _table(self, data: dict[str, Any]) -> tuple[str, Iterable[Mapping[str, Any]]]:
        return _COLUMNS, data["changes"]


class WhatIf(Result, scenarios.WhatIf):
    """The result of `what_if`."""

    _view = staticmethod(show_what_if)

    def _summary(self) -> str:
        return count(len(self.scenarios), "scenario")

    def _table(self, data: dict[str, Any]) -> tuple[str, Iterable[Mapping[str, Any]]]:
        if self.binding is None:
            return _COLUMNS, [one for own in data["scenarios"] for one in own["changes"]]
        return "set cost better worse", (vars(s) | {"set": settings(s)[0]} for s in self.scenarios)


def what_if(
    market: Market,
    set: Mapping[str, Any] | None = None,
    *,
    mechanism: NameOrFunction | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> WhatIf:
    """Who would move with these paths set? With none, what does each binding rule cost?"""
    if set and not isinstance(set, Mapping):
        raise TypeError('Pass a mapping of paths to values, as in {"regions.rural.floor": 3}.')
    wanted = list(document_of("set", set, in_market).data.items()) if set else []
    answer = scenarios.what_if(
        numbered(market), wanted, mechanism_in(market, mechanism), time_limit
    )
    return WhatIf._of(answer, words_of(market))


def diff(market: Market, old: GivenMatching, new: GivenMatching) -> Diff:
    """Whose place differs? The market may have gained or lost doctors and hospitals in between."""
    before = placements_in(market, old, "old", "any")
    after = placements_in(market, new, "new", "any")
    return Diff._of(changes.diff(numbered(market), before, after, warn), words_of(market))
