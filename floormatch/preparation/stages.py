"""The one order in which a market as written becomes the market that an engine takes.

1. Each of a doctor's posts becomes an entrant (`posts.py`).
2. Each soft floor gets its level, which is from then on its floor (`soft.py`).
3. `place: most` becomes a floor over all hospitals (`most.py`).
4. Each hospital that may close is closed, or held to its floors (`closing.py`).
5. Each reserve becomes a hospital of its own (`reserves.py`).
6. The fixed doctors are seated, and the rules stop counting them (`fixed.py`).

After the first four the market is *settled*: every rule simply holds. Explanations take that
market, since they speak of every doctor and of whole hospitals. Audits take it after the fifth.
Mechanisms take the *prepared* one, after all six.
"""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import Literal, TypeVar

from floormatch.errors import InfeasibleError
from floormatch.market import Market, Matching, Outcome, PreparedMarket
from floormatch.preparation import closing, fixed, most, posts, reserves, soft

Decision = Literal["most", "closing"]
"""A stage that an engine which optimises may take upon itself."""

M = TypeVar("M", bound=Market)


def prepare(market: Market, *, leaving: Collection[Decision] = ()) -> PreparedMarket:
    """The market that the entrants face. May raise InfeasibleError, if the rules can't be met.

    What `min-rank` leaves empty is closed. It places the most, so that never lowers their number.
    Closing is decided without reserves, so an engine that decides it gets whole hospitals.
    """
    market = levelled(market)
    if market.posts:  # the aims put an even share before the total, so they need the floor too
        market = most.as_a_floor(market)
    closed = None if "closing" in leaving else closing.closed_by_min_rank(market)
    if "most" in leaving:
        market = replace(market, place_most=False)
    settled = settle(market, closed)
    return fixed.seat(settled if closed is None else reserves.in_parts(settled))


def restore(prepared: PreparedMarket, outcome: Outcome) -> Outcome:
    """The outcome of a prepared market, as an outcome of the market as written."""
    matching = fixed.with_fixed(prepared, outcome.matching)
    closed = prepared.constraints.closed or closing.left_empty(prepared, matching)
    outcome = posts.with_best_posts_first(prepared, replace(outcome, matching=matching))
    return reserves.in_whole_hospitals(prepared, replace(outcome, closed=closed))


def settle(market: M, closed: Collection[int] | None) -> M:
    """The market in which every rule holds, with these hospitals closed; None leaves that open.

    A settled market is returned as it is. Where no matching meets the rules there is no most to
    place, and that floor is left out: whatever is held to the rest will then break one of them.
    """
    market = levelled(market)
    with suppress(InfeasibleError):
        market = most.as_a_floor(market)
    return market if closed is None else closing.close(market, closed)


def levelled(market: M) -> M:
    """The market with each soft floor at its level. The rules keep their order."""
    return soft.with_levels(posts.in_posts(market))


def held_to(market: M, matching: Matching) -> M:
    """The settled market by which a matching is judged: what it leaves empty is closed."""
    return settle(market, closing.left_empty(market, matching))


def as_audited(market: M, matching: Matching) -> tuple[M, Matching]:
    """The market to which the matching is held, and the matching, both with reserves as parts."""
    settled = held_to(market, matching)
    return reserves.in_parts(settled), reserves.matching_in_parts(settled, matching)


def most_placed(market: Market) -> int:
    """The most doctors in any feasible matching. Raises InfeasibleError if there is none."""
    return most.most_placed(levelled(market))
