"""`validate`."""

from collections.abc import Sequence
from dataclasses import field, replace

from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import NO_ITEMS
from floormatch.answers.parts.doubts import Doubt, doubt_records
from floormatch.answers.parts.figures import Shape, Size, shape_of, size_of
from floormatch.answers.parts.rules import Shortfall, shortfalls_of
from floormatch.market import Market
from floormatch.mechanisms.running.registry import mechanism_named
from floormatch.preparation import check_feasible, most_placed
from floormatch.study.doubts.judge import doubts_about


class Validation(MarketAnswer):
    """Whether a sound file's rules can be met."""

    feasible: bool | None = field()
    """Null if the time ran out."""
    mechanism: str | None = None
    """The mechanism that the market states, if it states one."""
    size: Size
    shape: Shape
    most_placed: int | None = None
    """With `place: most`: how many doctors that is."""
    shortfalls: Sequence[Shortfall] = ()
    """The soft floors that can't be met in full."""
    doubts: Sequence[Doubt] = NO_ITEMS
    """What the file allows, but hardly means. It changes no verdict."""


def validate(market: Market, time_limit: float) -> Validation:
    """The answer of `check_rules`, with the doubts about the market."""
    return replace(check_rules(market, time_limit), doubts=doubt_records(doubts_about(market)))


def check_rules(market: Market, time_limit: float) -> Validation:
    """The market's size and shape, and whether any matching meets its rules.

    Raises NotApplicableError if the market states a mechanism that doesn't take it.
    """
    if market.mechanism:
        mechanism_named(market.mechanism).check_applies(market)
    blank = Validation(
        **head(market),
        feasible=None,
        mechanism=market.mechanism,
        size=size_of(market),
        shape=shape_of(market),
    )

    def work() -> Validation:
        most = None
        if market.place_most:
            most = most_placed(market)
        else:
            check_feasible(market)
        return replace(blank, feasible=True, most_placed=most, shortfalls=shortfalls_of(market))

    return answered(market, time_limit, blank, work)
