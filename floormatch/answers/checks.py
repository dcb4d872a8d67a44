"""`check-stability` and `check-pareto`."""

from dataclasses import replace

from floormatch.answers.base.answer import answered, head
from floormatch.answers.base.record import NO_ITEMS
from floormatch.answers.parts.audit import Audit, HeldBack, Unit
from floormatch.answers.parts.names import hospital_names
from floormatch.answers.parts.rules import NamedRule, naming, shortfalls_of
from floormatch.answers.parts.unwritten import unwritten_orders
from floormatch.answers.steps.breaches import all_breaches
from floormatch.answers.steps.missed import missed_by_name
from floormatch.answers.steps.witness import witness_of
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
from floormatch.stability.audit import audit
from floormatch.stability.definition import breaches
from floormatch.stability.held_back import held_back
from floormatch.stability.notions import PARETO, TIES, Notion, notion_for, require_auditable
from floormatch.stability.wanted_moves import WantedMoves
from floormatch.study.measures import claiming_free_seat

_PARETO_VERDICTS = {"stable": "efficient", "blocked": "dominated"}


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


def _held_back(wanted: WantedMoves, notion: Notion) -> HeldBack:
    """The pairs that the rules hold back, with those rules by name."""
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
