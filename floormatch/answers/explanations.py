"""`explain`: why each doctor has the place that she has, and each hospital its staff."""

from collections.abc import Sequence
from dataclasses import replace

from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import NO_ITEMS
from floormatch.answers.origin import Given, Origin, Source, origin_of
from floormatch.answers.parts.accounts import (
    DoctorAccount,
    HospitalAccount,
    doctor_account,
    hospital_accounts,
)
from floormatch.answers.parts.breaches import AnyBreach
from floormatch.answers.parts.figures import Size, size_of
from floormatch.answers.parts.names import hospital_names, numbers_of
from floormatch.answers.steps.breaches import all_breaches
from floormatch.market import Market, Outcome
from floormatch.mechanisms.running.mechanism import SuppliedMechanism
from floormatch.preparation import held_to, settle
from floormatch.preparation.posts import by_doctor, entrants_of, in_posts
from floormatch.study.explain.accounts import accounts
from floormatch.study.explain.result import Result
from floormatch.study.procedure import Procedure

_MOST_IN_BULK = 10
"""Unlisted hospitals, and floors, that each of everyone's explanations names."""

HOLD_BACK = ("two-stage", "max-cutoff")
"""The mechanisms whose stage 2 is of doctors whom the floors need."""


class Explanations(MarketAnswer):
    """Why this result."""

    mechanism: str | None
    """The one that was run, and gave these places; null for any other matching that was given."""
    given: Given | None = None
    size: Size
    cutoff: int | None = None
    closed: Sequence[str] = NO_ITEMS
    """Where hospitals may close: those that did."""
    moved_up: int | None = None
    """Where the waiting lists moved at the end: how many doctors got a free seat from one."""
    has_reserves: bool = False
    """Whether any hospital reserves a seat."""
    several_posts: bool = False
    """Whether any doctor may have more than one hospital."""
    breaches: Sequence[AnyBreach] = ()
    """The rules that a given matching breaks."""
    doctors: Sequence[DoctorAccount]
    hospitals: Sequence[HospitalAccount]


def explain(
    market: Market,
    source: Source,
    doctors: Sequence[str] | None,
    hospitals: Sequence[str],
    time_limit: float,
) -> Explanations:
    """The account of each named doctor and hospital. `doctors` None asks for everyone's.

    Each `text` is prose, and is left for `explain_in_letters` in `show` to write.
    """
    asked = range(len(market.doctors)) if doctors is None else numbers_of(market, "doctor", doctors)
    places = numbers_of(market, "hospital", hospitals)
    origin = origin_of(market, source, time_limit)
    blank = Explanations(
        **head(market),
        mechanism=origin.mechanism.name if origin.mechanism else None,
        given=origin.given,
        size=size_of(market),
        has_reserves=bool(market.reserves),
        several_posts=any(load.ceiling > 1 for load in market.loads or ()),
        doctors=(),
        hospitals=(),
    )

    def work() -> Explanations:
        outcome = origin.outcome(market)
        result = _result_of(market, origin, outcome)
        most = _MOST_IN_BULK if doctors is None else None
        answer = replace(
            blank,
            doctors=_doctor_accounts(result, origin, outcome, asked, most),
            hospitals=hospital_accounts(result, places),
            moved_up=None if outcome.moved_up is None else len(outcome.moved_up),
        )
        if result.second_stage is not None:
            answer = replace(answer, cutoff=len(result.market.entrants) - len(result.second_stage))
        if market.constraints.may_close:
            answer = replace(answer, closed=hospital_names(market, sorted(result.closed)))
        if origin.given:
            broken = all_breaches(market, by_doctor(market, result.matching))
            answer = replace(answer, feasible=not broken, breaches=broken)
        return answer

    return answered(market, time_limit, blank, work, origin.procedure)


def _result_of(market: Market, origin: Origin, outcome: Outcome) -> Result:
    """The result, under the settled rules that can be its reasons."""
    procedure = origin.procedure
    if procedure is None or isinstance(procedure.mechanism, SuppliedMechanism):
        return Result(market, held_to(market, outcome.matching), outcome.matching)
    mechanism, published = procedure.mechanism, _published_by_doctor(market, procedure)
    settled = settle(mechanism.heeded(in_posts(market)), outcome.closed)
    if outcome.moved_up or (procedure.move_up and published is not None):
        # The turns and the aims no longer explain the places.
        return Result(market, settled, outcome.matching, published=published)
    return Result(
        market,
        settled,
        outcome.matching,
        outcome.second_stage,
        holds_back=mechanism.name in HOLD_BACK,
        by_aims=mechanism.optimises,
        by_choosing=mechanism.name == "serial-dictatorship" and published is None,
        published=published,
    )


def _published_by_doctor(
    market: Market, procedure: Procedure
) -> dict[int, list[int | None]] | None:
    """The published hospitals of each doctor who had any; None if there is no earlier result."""
    if procedure.published is None:
        return None
    from floormatch.mechanisms.running.keeping import published_hospitals

    published = (
        published_hospitals(posts, procedure.published, procedure.surplus or {})
        for posts in entrants_of(market)
    )
    return {doctor: hospitals for doctor, hospitals in enumerate(published) if hospitals}


def _doctor_accounts(
    result: Result, origin: Origin, outcome: Outcome, asked: Sequence[int], most: int | None
) -> list[DoctorAccount]:
    """The accounts of these doctors, with what became of their earlier places."""
    earlier = origin.earlier
    moved_up = set(map(result.owner, outcome.moved_up or ()))
    entries = []
    for account in accounts(result, asked, most):
        entry = doctor_account(result, account)
        if account.doctor in moved_up:
            entry = replace(entry, moved_up=True)
        if earlier:
            before = _best_first(
                result.written, account.doctor, earlier.posts.get(entry.doctor, ())
            )
            entry = replace(entry, published_at=next(iter(before), None))
            if result.written.loads:
                entry = replace(entry, published_posts=before)
        entries.append(entry)
    return entries


def _best_first(market: Market, doctor: int, hospitals: Sequence[str]) -> list[str]:
    """The hospitals in the doctor's order, whichever order a stored result had them in."""
    if len(hospitals) < 2:
        return list(hospitals)
    listed = {market.hospitals[h]: place for place, h in enumerate(market.preferences[doctor])}
    return sorted(hospitals, key=lambda name: (listed.get(name, len(listed)), name))
