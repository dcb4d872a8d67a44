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
    hospital_account,
)
from floormatch.answers.parts.breaches import Breach, breaches_of
from floormatch.answers.parts.figures import Size, size_of
from floormatch.answers.parts.names import hospital_names, numbers_of
from floormatch.market import Market
from floormatch.mechanisms.running.mechanism import SuppliedMechanism
from floormatch.preparation import held_to, settle
from floormatch.stability.definition import breaches
from floormatch.study.explain.accounts import accounts
from floormatch.study.explain.result import Result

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
    breaches: Sequence[Breach] = ()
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
        doctors=(),
        hospitals=(),
    )

    def work() -> Explanations:
        result = _result_of(market, origin)
        most = _MOST_IN_BULK if doctors is None else None
        answer = replace(
            blank,
            doctors=_doctor_accounts(result, origin, asked, most),
            hospitals=[hospital_account(market, result, hospital) for hospital in places],
        )
        if result.second_stage is not None:
            answer = replace(answer, cutoff=len(market.entrants) - len(result.second_stage))
        if market.constraints.may_close:
            answer = replace(answer, closed=hospital_names(market, sorted(result.closed)))
        if origin.given:
            broken = breaches_of(market, breaches(market, result.matching))
            answer = replace(answer, feasible=not broken, breaches=broken)
        return answer

    return answered(market, time_limit, blank, work, origin.procedure)


def _result_of(market: Market, origin: Origin) -> Result:
    """The result, under the settled rules that can be its reasons."""
    procedure, outcome = origin.procedure, origin.outcome(market)
    if procedure is None or isinstance(procedure.mechanism, SuppliedMechanism):
        return Result(held_to(market, outcome.matching), outcome.matching)
    mechanism = procedure.mechanism
    settled = settle(mechanism.heeded(market), outcome.closed)
    if outcome.moved_up:  # the turns and the aims no longer explain the places
        return Result(settled, outcome.matching, published=procedure.published)
    return Result(
        settled,
        outcome.matching,
        outcome.second_stage,
        holds_back=mechanism.name in HOLD_BACK,
        by_aims=mechanism.optimises,
        published=procedure.published,
    )


def _doctor_accounts(
    result: Result, origin: Origin, asked: Sequence[int], most: int | None
) -> list[DoctorAccount]:
    """The accounts of these doctors, in file order."""
    names = result.market.doctors
    earlier = origin.earlier.places if origin.earlier else {}
    return [
        doctor_account(result, account, published_at=earlier.get(names[account.doctor]))
        for account in sorted(accounts(result, set(asked), most), key=lambda one: one.doctor)
    ]
