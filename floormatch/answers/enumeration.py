"""`enumerate`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import NO_ENTRIES, NO_ITEMS, Record
from floormatch.answers.checks import judged_alone, shared_ceilings
from floormatch.answers.parts.audit import Unit
from floormatch.answers.parts.names import assignment_of, hospital_names, posts_of
from floormatch.answers.parts.rules import NamedRule, Shortfall, shortfalls_of
from floormatch.answers.parts.unwritten import Unwritten, unwritten_orders
from floormatch.errors import InputError, OutOfTimeError
from floormatch.market import Market, Matching
from floormatch.market.tally import Tally
from floormatch.preparation import as_audited, check_feasible
from floormatch.preparation.closing import left_empty
from floormatch.stability.notions import Notion, notion_for


class Listed(Record):
    assignment: Mapping[str, str | None]
    posts: Mapping[str, Sequence[str]] = NO_ENTRIES
    """With several posts: each doctor's hospitals, of which `assignment` has the best."""
    verdict: str
    """`stable` or `depends`."""
    closed: Sequence[str] = NO_ITEMS
    """The hospitals that may close and are empty, which the verdict takes as closed."""
    shared_ceilings: Sequence[NamedRule] = ()
    """The full ceilings under which the verdict lets no hospital gain a seat."""


class Enumeration(MarketAnswer):
    """The stable matchings."""

    notion: str
    complete: bool
    stopped_by: Literal["limit", "time"] | None
    matchings: Sequence[Listed]
    rests_on: Sequence[Unwritten] = ()
    """The orders that nobody wrote, and under which the verdicts were reached."""
    judged_alone: Sequence[Unit] = ()
    """`posts`: each is judged as a doctor. `reserves`: each is judged as a hospital."""
    shortfalls: Sequence[Shortfall] = ()
    """The soft floors that can't be met in full. Every matching is held to their levels."""


def enumerate_stable(market: Market, notion: str, limit: int, time_limit: float) -> Enumeration:
    """The matchings that are stable under the named notion, up to `limit` of them."""
    # Imported here, since the views that `solve` loads need only this module's records.
    from floormatch.stability.enumeration import stable_matchings

    meaning = notion_for(notion, market)
    if limit < 1:
        raise InputError(f"The limit is {limit}. Give 1 or more.")
    blank = Enumeration(
        **head(market),
        notion=notion,
        complete=False,
        stopped_by=None,
        matchings=(),
        rests_on=unwritten_orders(market) or (),
        judged_alone=judged_alone(market),
    )

    def work() -> Enumeration:
        found: list[Listed] = []
        check_feasible(market)  # rules that can't be met are told as such, not as an empty list
        begun = replace(blank, shortfalls=shortfalls_of(market))
        try:
            for matching, verdict in stable_matchings(market, meaning):
                if len(found) == limit:
                    return replace(begun, stopped_by="limit", matchings=found)
                found.append(_listed(market, matching, verdict, meaning))
        except OutOfTimeError:
            return replace(begun, stopped_by="time", matchings=found, verdict="unknown")
        return replace(begun, complete=True, matchings=found)

    return answered(market, time_limit, blank, work)


def _listed(market: Market, matching: Matching, verdict: str, notion: Notion) -> Listed:
    closed = hospital_names(market, left_empty(market, matching))
    return Listed(
        assignment=assignment_of(market, matching),
        posts=posts_of(market, matching) if market.loads else NO_ENTRIES,
        verdict=verdict,
        closed=closed if market.constraints.may_close else NO_ITEMS,
        shared_ceilings=shared_ceilings(Tally.of(*as_audited(market, matching)), notion),
    )
