"""`report`: a solution, its audit, what the rules cost, and the comparison of mechanisms."""

from collections.abc import Sequence
from dataclasses import replace

from floormatch.answers.base.record import Record
from floormatch.answers.checks import check_stability
from floormatch.answers.comparison import Comparison, compare
from floormatch.answers.origin import Given, Origin, Source, origin_of
from floormatch.answers.parts.audit import Audit
from floormatch.answers.parts.breaches import AnyBreach
from floormatch.answers.parts.figures import Ranks, ranks_in
from floormatch.answers.parts.gains import More
from floormatch.answers.solution import (
    Solution,
    described,
    gains_over,
    matching_of,
    solve,
)
from floormatch.answers.steps.breaches import all_breaches
from floormatch.market import Market, Matching
from floormatch.market.as_written import AsWritten
from floormatch.mechanisms.running.registry import mechanism_named, takers_of
from floormatch.preparation.posts import by_doctor, in_posts
from floormatch.stability.notions import DEFAULT_NOTION, why_not_audited
from floormatch.study.measures import fates_against


class Cost(Record):
    """The result against that of `da`, which ignores floors and ceilings, by lists as written."""

    worse_off: int
    better_off: int
    mixed: int = 0
    """The doctors with one post that is better, and another that is worse."""
    ranks_without_rules: Ranks


class Report(Solution):
    """A solution and, if it has an outcome, what a committee will ask about it."""

    given: Given | None = None
    optimal: bool = False
    """Whether an optimal mechanism made it and no hospital ranks, so that its aims are all."""
    audit: Audit | None = None
    not_audited: str | None = None
    """In place of `audit`: what in the market the audit doesn't take."""
    breaches: Sequence[AnyBreach] = ()
    """With `not_audited`: each way in which the result breaks the rules."""
    cost: Cost | None = None
    """Left out where `da` doesn't take the market."""
    more: More | None = None
    comparison: Comparison | None = None
    """Left out where a matching was given, and no mechanism takes the market."""
    file: str | None = None


def report(market: Market, source: Source, time_limit: float) -> Report:
    """The result's solution with its audit, the cost of the rules, and the rival mechanisms."""
    origin = origin_of(market, source, time_limit)
    solution = _solution_of(market, origin, time_limit)
    answer = Report(**vars(solution), given=origin.given)
    if solution.assignment is None:
        return answer
    matching = matching_of(market, solution)
    if cause := why_not_audited(market):
        broken = () if answer.feasible else all_breaches(market, by_doctor(market, matching))
        answer = replace(answer, not_audited=cause, breaches=broken)
    else:
        audit = check_stability(market, matching, DEFAULT_NOTION, time_limit)
        answer = replace(answer, audit=audit, cost=_cost(market, matching))
    if not takers_of(market):  # the matching was given, and there is no rival to run
        return answer
    return replace(
        answer,
        optimal=_is_judged_by_aims(market, origin),
        # Where places were kept, any gain would mean moving people.
        more=None if origin.earlier else gains_over(market, solution, origin.mechanism, time_limit),
        comparison=compare(market, (), time_limit),
    )


def _solution_of(market: Market, origin: Origin, time_limit: float) -> Solution:
    """The answer of `solve` that gives the result; or, if none is known to, its description."""
    procedure = origin.procedure
    if procedure is None:
        return described(market, origin.outcome(market).matching, time_limit)
    # Any warning would be of the earlier result, and was given when its places were kept.
    return solve(
        market,
        procedure.mechanism,
        time_limit,
        published=origin.earlier,
        move_up=procedure.move_up,
        warn=lambda _: None,
    ).solution


def _is_judged_by_aims(market: Market, origin: Origin) -> bool:
    """Whether the result is an optimum, in a market that has no rankings for it to overrule."""
    is_optimum = origin.mechanism is not None and origin.mechanism.optimises and not origin.earlier
    return is_optimum and all(ranking is None for ranking in market.rankings)


def _cost(market: Market, matching: Matching) -> Cost:
    without_rules = mechanism_named("da").run(market).matching
    fates = fates_against(AsWritten.of(in_posts(market)), matching, without_rules)
    ranks = ranks_in(market, without_rules)
    return Cost(
        worse_off=fates["worse"],
        better_off=fates["better"],
        mixed=fates["mixed"],
        ranks_without_rules=ranks,
    )
