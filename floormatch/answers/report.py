"""`report`: a solution, its audit, what the rules cost, and the comparison of mechanisms."""

from itertools import starmap

from floormatch.answers.base.record import Record
from floormatch.answers.checks import Audit, check_stability
from floormatch.answers.comparison import Comparison, compare
from floormatch.answers.parts.figures import Ranks, ranks_from
from floormatch.answers.parts.gains import More
from floormatch.answers.solution import Solution, described, gains_over, solve_afresh
from floormatch.answers.subject import Subject
from floormatch.market import Market
from floormatch.market.as_written import AsWritten
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.mechanisms.running.registry import mechanism_named
from floormatch.stability.notions import DEFAULT_NOTION
from floormatch.study.measures import better_and_worse
from floormatch.study.ranks import ranks_of


class Cost(Record):
    """The result against that of `da`, which ignores floors and ceilings, by lists as written."""

    worse_off: int
    better_off: int
    ranks_without_rules: Ranks


class Report(Solution):
    """A solution and, if it has an outcome, what a committee will ask about it."""

    audit: Audit | None = None
    cost: Cost | None = None
    more: More | None = None
    comparison: Comparison | None = None
    file: str | None = None


def report(market: Market, subject: Subject, time_limit: float) -> Report:
    """The subject's solution with its audit, the cost of the rules, and the rival mechanisms."""
    mechanism = subject if isinstance(subject, Mechanism) else None
    if isinstance(subject, Mechanism):
        solution = solve_afresh(market, subject, time_limit)
    else:
        solution = described(market, subject, time_limit)
    if solution.assignment is None:
        return Report(**vars(solution))
    number: dict[str | None, int] = {name: h for h, name in enumerate(market.hospitals)}
    matching = [number.get(name) for name in solution.assignment.values()]
    free = mechanism_named("da").run(market).matching
    better, worse = better_and_worse(AsWritten.of(market), matching, free)
    ranks = ranks_from(ranks_of(starmap(market.choice, enumerate(free)), free))
    return Report(
        **vars(solution),
        audit=check_stability(market, matching, DEFAULT_NOTION, time_limit),
        cost=Cost(worse_off=worse, better_off=better, ranks_without_rules=ranks),
        more=gains_over(market, solution, mechanism, time_limit),
        comparison=compare(market, (), time_limit),
    )
