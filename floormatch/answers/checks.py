"""`check-stability` and `check-pareto`."""

from collections.abc import Sequence
from dataclasses import field, replace
from typing import Literal

from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import NO_ITEMS, Record
from floormatch.answers.parts.all_breaches import AnyBreach, all_breaches
from floormatch.answers.parts.names import doctor_names, hospital_names
from floormatch.answers.parts.rules import NamedRule, Shortfall, naming, shortfalls_of
from floormatch.answers.parts.unwritten import Unwritten, unwritten_orders
from floormatch.answers.parts.witness import Witness, witness_of
from floormatch.answers.subject import Subject
from floormatch.errors import NotApplicableError, require_choice
from floormatch.market import Market, Matching
from floormatch.market.as_written import AsWritten
from floormatch.market.tally import Tally
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.messages import Message, Setting
from floormatch.preparation import held_to
from floormatch.preparation.closing import left_empty
from floormatch.preparation.posts import by_doctor, in_posts
from floormatch.stability.closed import missed
from floormatch.stability.definition import breaches
from floormatch.stability.notions import PARETO, TIES, Notion, notion_for, require_auditable
from floormatch.stability.wanted_moves import WantedMoves

_PARETO_VERDICTS = {"stable": "efficient", "blocked": "dominated"}


class HeldBack(Record):
    """Pairs that would block but for a floor or a ceiling, and those rules."""

    pairs: int
    floors: Sequence[str]
    ceilings: Sequence[str] = NO_ITEMS
    """The full ceilings under which such a pair would raise a hospital's count."""
    rules: Sequence[NamedRule] = ()
    """The floors and then the ceilings again, each with its type."""


class Missed(Record):
    """A closed hospital that enough doctors would prefer to meet its floor."""

    hospital: str
    floor: int
    doctors: Sequence[str]


Unit = Literal["posts", "reserves"]
"""What is judged as a doctor or a hospital of its own."""


class Audit(MarketAnswer):
    """Whether a matching is stable, or Pareto efficient."""

    notion: str
    ties: Literal["keep"] | None = None
    """Present if the lists were judged as written."""
    mechanism: str | None
    """Whose outcome was checked; null for a matching that was given."""
    verdict: str = field()
    """`stable` or `efficient`; `blocked` or `dominated`; `depends`; `unknown`; `infeasible`."""
    witness: Witness | None
    none_sure: bool = False
    """Of `unknown`: whether `blocked` or `dominated` was ruled out before the time ran out."""
    held_back_by_floors: HeldBack | None = None
    shared_ceilings: Sequence[NamedRule] = ()
    """Of `stable`: the full ceilings under which no hospital was allowed to gain a seat."""
    could_take_free_seat: int | None = None
    """With those: the doctors who could move up to a free seat with every rule still met."""
    rests_on: Sequence[Unwritten] = ()
    """The orders that nobody wrote, and under which the verdict was reached."""
    judged_alone: Sequence[Unit] = ()
    """`posts`: each is judged as a doctor. `reserves`: each is judged as a hospital."""
    shortfalls: Sequence[Shortfall] = ()
    """The soft floors that can't be met in full. Every matching is held to their levels."""
    closed: Sequence[str] = NO_ITEMS
    """The hospitals that may close and are empty, which the audit takes as closed."""
    closed_but_wanted: Sequence[Missed] = NO_ITEMS
    breaches: Sequence[AnyBreach] = ()


def check_stability(market: Market, subject: Subject, notion: str, time_limit: float) -> Audit:
    """The verdict on whether a coalition of the named notion blocks the subject."""
    return _check(market, subject, notion, notion_for(notion, market), "break", time_limit)


def check_pareto(market: Market, subject: Subject, time_limit: float, ties: str = "break") -> Audit:
    """The verdict on whether some feasible matching is a Pareto improvement on the subject."""
    require_choice("way with ties called", ties, TIES)
    require_auditable(market)
    if ties == "keep":
        _require_whole(market)
    result = _check(market, subject, "pareto", PARETO, ties, time_limit)
    return replace(result, verdict=_PARETO_VERDICTS.get(result.verdict, result.verdict))


def judged_alone(market: Market) -> tuple[Unit, ...]:
    """What the market has that an audit takes as a doctor or a hospital of its own."""
    has: dict[Unit, object] = {"posts": in_posts(market).posts, "reserves": market.reserves}
    return tuple(unit for unit, present in has.items() if present)


def _require_whole(market: Market) -> None:
    """Raise NotApplicableError if the audit would need an order that ties leave open."""
    causes = {
        "posts": "several `posts`, since their order says which post is a doctor's first",
        "reserves": "a `reserve`, since their order says who sits in it",
    }
    if units := judged_alone(market):
        raise NotApplicableError(
            f"Ties can't be kept in a market with {causes[units[0]]}.",
            Message("Use ", Setting("ties", "break"), "."),
        )


def _check(
    market: Market, subject: Subject, name: str, notion: Notion, ties: str, time_limit: float
) -> Audit:
    """The audit of the subject under the notion, whose name is `name`."""
    if isinstance(subject, Mechanism):
        subject.check_applies(market)
    blank = Audit(
        **head(market),
        notion=name,
        ties="keep" if ties == "keep" else None,
        mechanism=subject.name if isinstance(subject, Mechanism) else None,
        verdict="unknown",
        witness=None,
    )

    def work() -> Audit:
        matching = subject.run(market).matching if isinstance(subject, Mechanism) else subject
        result = blank
        if market.constraints.may_close:
            result = replace(result, closed=hospital_names(market, left_empty(market, matching)))
        if breaches(market, matching):
            broken = all_breaches(market, by_doctor(market, matching))
            return replace(result, verdict="infeasible", breaches=broken)
        return _judged(result, market, matching, notion)

    return answered(market, time_limit, blank, work)


def _judged(result: Audit, market: Market, matching: Matching, notion: Notion) -> Audit:
    """The result with the verdict on a feasible matching, and all that goes with the verdict."""
    # Imported here, since `solve` needs this module's records but seldom the search.
    from floormatch.stability.audit import audit
    from floormatch.study.measures import claiming_free_seat

    keeps_ties = result.ties == "keep"
    result = replace(result, judged_alone=judged_alone(market), shortfalls=shortfalls_of(market))
    if market.constraints.may_close:
        wanted_back = missed_by_name(
            AsWritten.of(market) if keeps_ties else in_posts(market), matching
        )
        result = replace(result, closed_but_wanted=wanted_back)
    settled = held_to(market, matching)
    wanted = WantedMoves(AsWritten.of(settled) if keeps_ties else settled, matching)
    finding = audit(wanted, notion)
    result = replace(result, verdict=finding.verdict, none_sure=finding.none_sure)
    if finding.block:
        result = replace(result, witness=witness_of(market, wanted, finding.block, finding.minimal))
    elif finding.verdict == "stable" and notion is not PARETO:
        result = replace(result, held_back_by_floors=_held_back(wanted, notion))
        if shared := shared_ceilings(wanted.tally, notion):
            claims = claiming_free_seat(wanted)
            result = replace(result, shared_ceilings=shared, could_take_free_seat=claims)
    if keeps_ties or finding.verdict not in ("stable", "depends"):
        return result
    orders = unwritten_orders(settled, matching, default_priority=notion is PARETO)
    return replace(result, rests_on=orders or ())


def shared_ceilings(tally: Tally, notion: Notion) -> tuple[NamedRule, ...]:
    """The full ceilings that narrow the notion: it lets no seat pass between their hospitals."""
    if not notion.keeps_shares:
        return ()
    return tuple(
        NamedRule(**naming(rule))
        for index, rule in enumerate(tally.constraints.rules)
        if rule.ceiling and len(rule.hospitals) > 1 and tally.full(index) and rule.origin != "once"
    )


def missed_by_name(market: Market, matching: Matching) -> list[Missed]:
    """The closed hospitals that enough doctors would prefer, by name."""
    return [
        Missed(
            hospital=market.hospitals[one.hospital],
            floor=one.floor,
            doctors=doctor_names(market, one.doctors),
        )
        for one in missed(market, matching)
    ]


def _held_back(wanted: WantedMoves, notion: Notion) -> HeldBack:
    """The pairs that the rules hold back, with those rules by name."""
    from floormatch.stability.held_back import held_back

    held = held_back(wanted, notion.may_fire)
    has_ceilings = any(
        rule.ceiling is not None and rule.origin != "once"
        for rule in wanted.market.constraints.rules
    )
    rules = [NamedRule(**naming(rule)) for rule in (*held.floors, *held.ceilings)]
    return HeldBack(
        pairs=held.pairs,
        floors=[rule.name for rule in held.floors],
        ceilings=[rule.name for rule in held.ceilings] if has_ceilings else NO_ITEMS,
        rules=rules if any(rule.type for rule in rules) else (),
    )
