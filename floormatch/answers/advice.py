"""What goes with a solution for whoever must act on it: an audit, and what could be done better.

A person gets this unasked, within a few seconds, so how much of it there is may depend on the
machine. That is why it is no part of the `Solution`, whose JSON must not. Whoever asks for it gets
it as data, under the question's whole time limit.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from floormatch import clock
from floormatch.answers.base.record import Record
from floormatch.answers.parts.audit import Audit, Missed
from floormatch.answers.parts.gains import (
    MOST_DOCTORS_FOR_A_TRIAL,
    More,
    more_than,
    no_hospital_ranks,
)
from floormatch.answers.parts.names import doctor_names
from floormatch.answers.parts.reserving import AsReserves, as_reserves, floors_to_try
from floormatch.answers.solution import Solution, Solved, matching_of, result_of
from floormatch.answers.steps.missed import missed_by_name
from floormatch.errors import OutOfTimeError
from floormatch.market import Market, Matching
from floormatch.market.as_written import AsWritten
from floormatch.preparation.posts import in_posts
from floormatch.stability.notions import DEFAULT_NOTION
from floormatch.study.file_order import OtherOrder, telling_reordering
from floormatch.study.procedure import Procedure, entries_in

SECONDS_UNASKED = 6.0
"""For all the advice. The audit, which comes first, may take half."""
_MOST_ENTRIES_FOR_REORDERING = 250_000
"""In a larger market, other orders of the file are not tried unasked."""


class FileOrder(Record):
    """Proof that the order of the doctors in the file, which served as the priority, decided."""

    tried: OtherOrder
    """The other priority: that order `reversed`, or a `lottery` with the market's seed."""
    doctors: Sequence[str]
    """Those whose places then differ."""


class Advice(Record):
    """What was found by testing a solution, and by trying other ways to it."""

    complete: bool
    """False if the time ran out, or a gain went untried. What is given stands even so."""
    audit: Audit | None = None
    """Where stability isn't guaranteed, unless it's an optimum and no hospital ranks."""
    closed_but_wanted: Sequence[Missed] = ()
    as_reserves: AsReserves | None = None
    """Where hospitals' floors on types hold back doctors of those types."""
    more: More | None = None
    file_order: FileOrder | None = None


class Advised(Solution):
    """Who goes where."""

    advice: Advice | None = None
    """With `--advice`, if the outcome meets the rules."""


def with_advice(solution: Solution, advice: Advice | None) -> Advised:
    """The solution with the advice among its keys."""
    return Advised(**vars(solution), advice=advice)


def advise(market: Market, solved: Solved, time_limit: float, *, asked: bool) -> Advice | None:
    """The advice on a solution; None unless it has an outcome that meets the rules."""
    solution, procedure = solved
    if not (solution.feasible and solution.ranks):
        return None
    matching = matching_of(market, solution)
    may_be_missed = solution.closed and solution.stability_defined
    wanted = missed_by_name(AsWritten.of(in_posts(market)), matching) if may_be_missed else []
    advice = Advice(complete=False, closed_but_wanted=wanted or ())
    floors_untried = False
    seconds = time_limit if asked else min(time_limit, SECONDS_UNASKED)
    with clock.limited_to(seconds), suppress(OutOfTimeError):
        if _needs_audit(market, solved):
            from floormatch.answers.checks import check_stability

            audit = check_stability(market, matching, DEFAULT_NOTION, seconds / 2)
            advice = replace(advice, audit=audit)
        if procedure.published is None:  # with places kept, to gain more would be to move people
            result = result_of(market, solution, procedure.mechanism)
            if floors := floors_to_try(result):
                if asked or len(market.doctors) <= MOST_DOCTORS_FOR_A_TRIAL:
                    advice = replace(advice, as_reserves=as_reserves(result, floors))
                else:
                    floors_untried = True
            advice = replace(advice, more=more_than(result, in_full=asked))
        if asked or entries_in(market) <= _MOST_ENTRIES_FOR_REORDERING:
            advice = replace(advice, file_order=_file_order(market, procedure, matching))
        clock.check()  # `more_than` ends quietly when the time runs out
        advice = replace(advice, complete=_leaves_nothing_open(advice) and not floors_untried)
    return advice


def _needs_audit(market: Market, solved: Solved) -> bool:
    """Whether stability isn't guaranteed, and has a meaning for this round.

    It has none for an optimum where no hospital ranks: a block could appeal only to the priority,
    which an optimal mechanism is chosen to set aside.
    """
    guarantees = solved.solution.guarantees
    if not solved.solution.stability_defined:
        return False
    if guarantees and guarantees.floor_respecting_stable:
        return False
    return not (solved.procedure.mechanism.optimises and no_hospital_ranks(market))


def _file_order(market: Market, procedure: Procedure, matching: Matching) -> FileOrder | None:
    if market.lists.priority.source != "file":
        return None
    if found := telling_reordering(market, procedure, matching):
        return FileOrder(tried=found.order, doctors=doctor_names(market, found.doctors))
    return None


def _leaves_nothing_open(advice: Advice) -> bool:
    """Whether the audit, if any, reached a verdict, and each gain that is advised was tried."""
    if advice.audit and advice.audit.verdict == "unknown":
        return False
    more = advice.more
    if more is None or more.recommended:
        return True
    return all(gain.tried for gain in (more.placed, more.within_lists) if gain)
