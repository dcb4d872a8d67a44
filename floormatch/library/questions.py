"""The questions about one market."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from floormatch import market as model
from floormatch.answers import (
    checks,
    comparison,
    enumeration,
    manipulations,
    solution,
)
from floormatch.answers.advice import advise, with_advice
from floormatch.answers.base.answer import Answer
from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.errors import InputError, OutOfTimeError
from floormatch.files.documents.document import document_of
from floormatch.files.results.placements import Names, Placements
from floormatch.files.results.reader import placements_of
from floormatch.library import results
from floormatch.library.arrays import in_matching
from floormatch.library.market import Market, numbered
from floormatch.library.own import NameOrFunction, mechanism_of, mechanisms_of
from floormatch.library.results import Solution
from floormatch.library.warning import warn
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.mechanisms.running.registry import mechanism_for
from floormatch.show.sentences.words import Words
from floormatch.show.views.explanations import explain_in_letters
from floormatch.stability.notions import DEFAULT_NOTION

_RAISE_THE_LIMIT = "The time limit ran out. Give a larger time_limit."

GivenMatching = Solution | Mapping[str, Any]
"""A matching as a program gives it: a solution, or a mapping by doctor or by hospital."""


def solve(
    market: Market,
    mechanism: NameOrFunction | None = None,
    *,
    keep: GivenMatching | None = None,
    move_up: bool = False,
    advice: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Solution:
    """Who goes where, if as few as can be leave the places to `keep`? Raises OutOfTimeError.

    `move_up` then fills free seats from the waiting lists. `advice` audits the result, and tries
    other ways to it.
    """
    published = None if keep is None else placements_in(market, keep, "keep", "former")
    solved = solution.solve(
        numbered(market),
        mechanism_in(market, mechanism),
        time_limit,
        published=published,
        move_up=move_up,
        warn=warn,
    )
    if solved.solution.best_found:
        error = OutOfTimeError(f"{_RAISE_THE_LIMIT} This error's `best_found` has a matching.")
        error.best_found = Solution._of(solution.with_best_found(solved.solution), words_of(market))
        raise error
    answer = decided(solved.solution)
    if advice:
        answer = with_advice(answer, advise(numbered(market), solved, time_limit, asked=True))
    return Solution._of(answer, words_of(market))


def check_stability(
    market: Market,
    matching: GivenMatching,
    *,
    notion: str = DEFAULT_NOTION,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> results.Audit:
    """Does a coalition block this matching?"""
    given = matching_in(market, matching)
    answer = checks.check_stability(numbered(market), given, notion, time_limit)
    return results.Audit._of(answer, words_of(market))


def check_pareto(
    market: Market,
    matching: GivenMatching,
    *,
    ties: str = "break",
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> results.Audit:
    """Could everyone do as well, and someone better? `ties="keep"` judges the lists as written."""
    answer = checks.check_pareto(numbered(market), matching_in(market, matching), time_limit, ties)
    return results.Audit._of(answer, words_of(market))


def find_manipulation(
    market: Market,
    mechanism: NameOrFunction | None = None,
    *,
    side: str = "doctors",
    agents: Sequence[str] = (),
    group_size: int = 1,
    reports: str = "all",
    jobs: int = 1,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> results.Search:
    """Does lying pay, for the named agents or for any? `reports="simple"` tries fewer lies."""
    answer = manipulations.find_manipulation(
        numbered(market),
        mechanism_in(market, mechanism),
        side,
        _names(agents),
        group_size,
        jobs,
        time_limit,
        reports=reports,
    )
    return results.Search._of(answer, words_of(market))


def enumerate_stable(
    market: Market,
    *,
    notion: str = DEFAULT_NOTION,
    limit: int = 100,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> results.Enumeration:
    """Which matchings are stable?"""
    answer = enumeration.enumerate_stable(numbered(market), notion, limit, time_limit)
    return results.Enumeration._of(answer, words_of(market))


def explain(
    market: Market,
    mechanism: NameOrFunction | None = None,
    *,
    matching: GivenMatching | None = None,
    doctors: Sequence[str] = (),
    hospitals: Sequence[str] = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> results.Explanations:
    """Why this result, for those named, or with no names for every doctor?"""
    doctors, hospitals = _names(doctors), _names(hospitals)
    asked = doctors if doctors or hospitals else None
    source = (
        mechanism_in(market, mechanism)
        if matching is None
        else placements_in(market, matching, "matching", "known")
    )
    answer = explain_in_letters(numbered(market), source, asked, hospitals, time_limit)
    return results.Explanations._of(decided(answer), words_of(market))


def compare(
    market: Market,
    mechanisms: Iterable[NameOrFunction] = (),
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> results.Comparison:
    """What do the rules cost, and which mechanism suits?"""
    answer = comparison.compare(numbered(market), mechanisms_of(mechanisms), time_limit)
    return results.Comparison._of(decided(answer), words_of(market))


def words_of(market: Market) -> Words:
    """The nouns and details in which the market's results are shown."""
    return Words.of(numbered(market))


def mechanism_in(market: Market, given: NameOrFunction | None) -> Mechanism:
    """The given mechanism, or else the market's own, or else the default."""
    return mechanism_for(numbered(market)) if given is None else mechanism_of(given)


def matching_in(market: Market, matching: GivenMatching) -> model.Matching:
    """A given matching by number. Every name in it must be the market's."""
    return placements_in(market, matching, "matching", "known").numbered(numbered(market))


def placements_in(market: Market, matching: GivenMatching, called: str, names: Names) -> Placements:
    """The places in a given matching. `called` is the argument's name, for messages."""
    if not isinstance(matching, Solution):
        return placements_of(
            document_of(called, matching, in_matching), numbered(market), names, warn
        )
    if matching.assignment is None:
        raise InputError("This solution has no assignment, since the rules can't be met.")
    places = matching.assignment if matching.posts is None else {"posts": matching.posts}
    document = document_of(called, places, in_matching)
    read = placements_of(document, numbered(market), "known" if names == "known" else "any", warn)
    move_up = matching.moved_up is not None
    read = replace(read, ranks=matching.rank, mechanism=matching.mechanism, move_up=move_up)
    if matching.kept is None:
        return read
    exchanges = ((change.doctor, change.from_, change.to) for change in matching.changes)
    return read.after(exchanges, numbered(market))


A = TypeVar("A", bound=Answer)


def decided(answer: A) -> A:
    """The answer itself. Raises OutOfTimeError if the time ran out."""
    if answer.verdict == "unknown":
        raise OutOfTimeError(_RAISE_THE_LIMIT)
    return answer


def _names(names: Iterable[str]) -> list[str]:
    """The names as a list. A single name is not taken for a list of its letters."""
    return [names] if isinstance(names, str) else list(names)
