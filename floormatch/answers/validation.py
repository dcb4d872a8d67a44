"""`validate`: whether the rules can be met, or whether a given matching meets them."""

from collections.abc import Sequence
from dataclasses import field, replace

from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import NO_ITEMS
from floormatch.answers.parts.breaches import AnyBreach
from floormatch.answers.parts.doubts import Doubt, doubt_records
from floormatch.answers.parts.figures import Shape, Size, points_in, shape_of, size_of
from floormatch.answers.parts.rules import Shortfall, shortfalls_of
from floormatch.answers.steps.breaches import all_breaches
from floormatch.files.results.placements import Placements
from floormatch.market import Market
from floormatch.mechanisms.running.registry import mechanism_named
from floormatch.preparation import check_feasible, most_placed
from floormatch.study.doubts.judge import doubts_about
from floormatch.study.procedure import stability_is_defined


class Validation(MarketAnswer):
    """Whether a sound file's rules can be met."""

    feasible: bool | None = field()
    """With `--matching`, whether that matching meets the rules. Null if the time ran out."""
    mechanism: str | None = None
    """The mechanism that the market states, if it states one."""
    size: Size
    shape: Shape
    stability_defined: bool = True
    """False with teams, floors on doctors, or a `per_doctor` that can bind."""
    most_placed: int | None = None
    """With `place: most`: how many doctors, or posts, that is."""
    shortfalls: Sequence[Shortfall] = ()
    """The soft floors that can't be met in full."""
    matching: str | None = None
    """With `--matching`: the file that was judged."""
    breaches: Sequence[AnyBreach] = NO_ITEMS
    """With `--matching`: each way in which it breaks the rules."""
    total_points: int | float | None = None
    """With `--matching` and `points`: what its posts are worth."""
    doubts: Sequence[Doubt] = NO_ITEMS
    """What the file allows, but hardly means. It changes no verdict."""


def validate(market: Market, time_limit: float) -> Validation:
    """The answer of `check_rules`, with the doubts about the market."""
    return replace(check_rules(market, time_limit), doubts=doubt_records(doubts_about(market)))


def validate_matching(market: Market, given: Placements, time_limit: float) -> Validation:
    """Whether the given matching meets the rules, whoever made it, with each breach."""
    blank = replace(_undecided(market), matching=given.source)
    held = given.hospitals_by_doctor(market)

    def work() -> Validation:
        found = all_breaches(market, held)
        return replace(
            blank, feasible=not found, breaches=found, total_points=points_in(market, held)
        )

    return answered(market, time_limit, blank, work)


def _undecided(market: Market) -> Validation:
    return Validation(
        **head(market),
        feasible=None,
        mechanism=market.mechanism,
        size=size_of(market),
        shape=shape_of(market),
        stability_defined=stability_is_defined(market),
    )


def check_rules(market: Market, time_limit: float) -> Validation:
    """The market's size and shape, and whether any matching meets its rules.

    Raises NotApplicableError if the market states a mechanism that doesn't take it.
    """
    if market.mechanism:
        mechanism_named(market.mechanism).check_applies(market)
    blank = _undecided(market)

    def work() -> Validation:
        most = None
        if market.place_most:
            most = most_placed(market)
        else:
            check_feasible(market)
        return replace(blank, feasible=True, most_placed=most, shortfalls=shortfalls_of(market))

    return answered(market, time_limit, blank, work)
