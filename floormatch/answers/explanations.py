"""`explain`."""

from collections.abc import Sequence
from dataclasses import replace

from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.parts.accounts import (
    DoctorAccount,
    HospitalAccount,
    doctor_account,
    hospital_account,
)
from floormatch.answers.parts.breaches import Breach, breaches_of
from floormatch.answers.parts.figures import Size, size_of
from floormatch.answers.parts.names import numbers_of
from floormatch.answers.subject import Subject
from floormatch.market import Market, Outcome
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.preparation import held_to, settle
from floormatch.stability.definition import breaches
from floormatch.study.explain import Explainer

_MOST_IN_BULK = 10
"""Unlisted hospitals, and floors, that each of everyone's explanations names."""


class Explanations(MarketAnswer):
    """Why this result."""

    mechanism: str | None
    """Null for a matching that was given."""
    size: Size
    cutoff: int | None = None
    breaches: Sequence[Breach] = ()
    """The rules that a given matching breaks."""
    doctors: Sequence[DoctorAccount]
    hospitals: Sequence[HospitalAccount]


def explain(
    market: Market,
    subject: Subject,
    doctors: Sequence[str] | None,
    hospitals: Sequence[str],
    time_limit: float,
) -> Explanations:
    """The account of each named doctor and hospital. `doctors` None asks for everyone's.

    Each `text` is prose, and is left for `explain_in_letters` in `show` to write.
    """
    asked = range(len(market.doctors)) if doctors is None else numbers_of(market, "doctor", doctors)
    places = numbers_of(market, "hospital", hospitals)
    name = subject.name if isinstance(subject, Mechanism) else None
    blank = Explanations(
        **head(market), mechanism=name, size=size_of(market), doctors=(), hospitals=()
    )

    def work() -> Explanations:
        ruled, outcome = _held_to(market, subject)
        explainer = Explainer(ruled, outcome)
        accounts = explainer.accounts(set(asked), _MOST_IN_BULK if doctors is None else None)
        broken = [] if name else breaches_of(market, breaches(ruled, outcome.matching))
        second = outcome.second_stage
        return replace(
            blank,
            feasible=None if name else not broken,
            breaches=broken,
            cutoff=None if second is None else len(market.entrants) - len(second),
            doctors=[
                doctor_account(market, explainer, account, outcome.matching[account.doctor])
                for account in sorted(accounts, key=lambda account: account.doctor)
            ],
            hospitals=[hospital_account(market, explainer, h, h in outcome.closed) for h in places],
        )

    return answered(market, time_limit, blank, work)


def _held_to(market: Market, subject: Subject) -> tuple[Market, Outcome]:
    """The settled market whose rules can be the outcome's reasons, and the outcome."""
    if not isinstance(subject, Mechanism):
        ruled = held_to(market, subject)
        return ruled, Outcome(subject, closed=ruled.constraints.closed)
    subject.check_applies(market)
    outcome = subject.run(market)
    if subject.ignores_rules:
        return market.without_rules(), outcome
    return settle(market, outcome.closed), outcome
