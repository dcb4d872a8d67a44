"""`what-if`: who would move under given edits, or if each rule that binds were eased."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from typing import Any, NamedTuple

from floormatch import clock, messages
from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import Record
from floormatch.answers.changes import change_of, fates
from floormatch.answers.parts.changes import Change
from floormatch.answers.parts.conflict import Conflict
from floormatch.answers.parts.figures import Ranks, points_in, ranks_in
from floormatch.answers.parts.names import posts_of
from floormatch.answers.parts.rules import (
    Ceiling,
    Floor,
    Reserve,
    Shortfall,
    naming,
    reserve_named,
    shortfalls_of,
)
from floormatch.answers.steps.conflict import conflict_of
from floormatch.errors import InfeasibleError, InputError, OutOfTimeError, listing, quote
from floormatch.files.documents.document import Document, document_of
from floormatch.files.markets.edits import Edit, WrittenEdit, edited
from floormatch.files.markets.reader import market_of
from floormatch.files.markets.rules import mapping
from floormatch.files.markets.writer import market_data
from floormatch.market import Market, Matching
from floormatch.market.tally import Tally
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.mechanisms.running.registry import mechanism_for
from floormatch.preparation import held_to
from floormatch.preparation.posts import by_doctor
from floormatch.study.amendments import Amendment, amended
from floormatch.study.differences import Difference, Judge, differing, posts_that_differ
from floormatch.study.procedure import Procedure
from floormatch.study.relax import Relaxation, eased_outcome, relaxations


class Standing(Record):
    """How a market comes out."""

    feasible: bool
    """Whether its outcome meets every rule."""
    ranks: Ranks | None = field()
    """Null if the rules can't be met."""
    total_points: int | float | None = None
    conflict: Conflict | None = None
    shortfalls: Sequence[Shortfall] = ()
    """The soft floors that can't be met in full. Left out where one rule is eased."""


class Scenario(Standing):
    """How a changed market comes out, against the market as it stands."""

    set: Mapping[str, Any]
    """Each path that was changed, with its new value."""
    rule: Floor | Ceiling | Reserve | None = None
    """The rule or the reserve that was eased, as the file has it."""
    closed: bool = False
    """Whether the rule is a floor of a hospital that is closed as the market stands."""
    opens: bool = False
    """Whether that hospital then opens. To open it, a floor may be eased by more than one."""
    mechanism: str | None = None
    """The mechanism of the changed market, if that is another."""
    changes: Sequence[Change]
    """Against the market as it stands. Empty if either has no outcome."""
    better: int
    """The doctors who do better. Of several posts, one must be better and none worse."""
    worse: int
    cost: int | None = None
    """What the eased part of the rule costs: `better` less `worse`."""


class WhatIf(MarketAnswer):
    """Who would move if the market were different."""

    mechanism: str
    """The mechanism that was run."""
    feasible: bool | None = field()
    """Of the changed market if one was set, and otherwise of the market; null if time ran out."""
    baseline: Standing | None = field()
    """The market as it stands; null if the time ran out."""
    binding: int | None = None
    """If nothing was set: how many floors, ceilings and reserves there were to ease."""
    scenarios: Sequence[Scenario]
    """The one that was set, or else one for each of those rules, the costliest first."""


def what_if(
    market: Market,
    settings: Sequence[WrittenEdit],
    mechanism: Mechanism,
    time_limit: float,
    source: Document | None = None,
) -> WhatIf:
    """Who would move under these settings. With none, what each rule that binds costs.

    `source` has the data from which the market was read. Without it, the market is written out.
    """
    blank = WhatIf(
        **head(market), mechanism=mechanism.name, feasible=None, baseline=None, scenarios=()
    )
    if not settings:
        return _each_rule_eased(blank, market, mechanism, time_limit)
    changed, edits = _edited_market(market, settings, source)
    return _one_scenario(blank, market, changed, edits, mechanism, time_limit)


def _edited_market(
    market: Market, settings: Sequence[WrittenEdit], source: Document | None
) -> tuple[Market, list[Edit]]:
    """The market with the settings made, checked as a file is; and the edits that they came to."""
    document = source or document_of("market", market_data(_as_in_its_file(market)))
    data, edits = edited(document.data, settings)
    if source is None:
        _refuse_returns(market, data)
    try:
        changed = market_of(Document("", data))
    except InputError as error:
        raise error.at(
            messages.Message(f"{document.name} with ", messages.Setting("set"))
        ) from None
    return changed.with_soft_floors() if market.all_soft else changed, edits


def _as_in_its_file(market: Market) -> Market:
    """The market without any `soft` that `all_soft` implies, so that no edit stumbles on one."""
    if not market.all_soft:
        return market
    rules = tuple(replace(rule, soft=False) for rule in market.constraints.rules)
    return market.with_constraints(replace(market.constraints, rules=rules))


def _refuse_returns(market: Market, data: dict[str, Any]) -> None:
    """Refuse edits that bring back a withdrawn doctor, whose list only the file had."""
    withdrawn = data.get("withdrawn") or ()
    lists = mapping(data.get("doctors"))
    back = [quote(d) for d in market.withdrawn if d not in withdrawn and not lists.get(d)]
    if back:
        raise InputError(
            f"A Market keeps no lists of the withdrawn ({listing(back)}). Keep them in "
            "`withdrawn`, or start from a market in which they take part."
        )


def _one_scenario(
    blank: WhatIf,
    market: Market,
    changed: Market,
    edits: Sequence[Edit],
    mechanism: Mechanism,
    time_limit: float,
) -> WhatIf:
    """The outcome of the changed market, set against that of the market."""
    mechanism.check_applies(market)
    sets_mechanism = any(edit.path == ("mechanism",) for edit in edits)
    changed_mechanism = mechanism_for(changed) if sets_mechanism else mechanism
    changed_mechanism.check_applies(changed)

    def work() -> WhatIf:
        baseline, before = _standing_or_conflict(market, mechanism)
        standing, after = _standing_or_conflict(changed, changed_mechanism)
        differences = []
        if before is not None and after is not None:
            differences = _differences_across(market, before, changed, after)
        scenario = _scenario(standing, edits, differences)
        if changed_mechanism is not mechanism:
            scenario = replace(scenario, mechanism=changed_mechanism.name)
        return replace(blank, feasible=standing.feasible, baseline=baseline, scenarios=[scenario])

    return answered(market, time_limit, blank, work)


def _differences_across(
    market: Market, before: Matching, changed: Market, after: Matching
) -> list[Difference]:
    """The differences between two markets' matchings.

    A doctor's list in the market as it stands is the judge, unless she or her new place is new.
    """
    old, new = posts_of(market, before), posts_of(changed, after)
    old_lists, new_lists = Judge(market), Judge(changed)
    differences = []
    for doctor in differing(market, old, new):
        judge = old_lists if old_lists.knows(doctor, *new.get(doctor, ())) else new_lists
        differences += judge.differences(doctor, old, new)
    return differences


def _each_rule_eased(
    blank: WhatIf, market: Market, mechanism: Mechanism, time_limit: float
) -> WhatIf:
    """A scenario for each rule that binds or that closed a hospital, the costliest first."""
    mechanism.check_applies(market)
    judge = Judge(market)

    def work() -> WhatIf:
        before = mechanism.run(market).matching
        baseline = replace(_standing(market, mechanism, before), shortfalls=shortfalls_of(market))
        to_ease = relaxations(market, before)
        eased = []
        verdict = None
        try:
            for relaxation in to_ease:
                clock.check()
                eased.append(_eased(market, mechanism, before, relaxation, judge))
        except OutOfTimeError:
            verdict = "unknown"
        eased.sort(key=_Eased.costliness, reverse=True)
        return replace(
            blank,
            verdict=verdict,
            feasible=baseline.feasible,
            baseline=baseline,
            binding=len(to_ease),
            scenarios=[one.scenario for one in eased],
        )

    return answered(market, time_limit, blank, work, Procedure(mechanism))


class _Eased(NamedTuple):
    scenario: Scenario
    gain: float
    """How far the doctors go up their lists, in all."""

    def costliness(self) -> tuple[float, ...]:
        """The key by which rules are ranked: the cost, then how many gain, then by how much."""
        return self.scenario.cost or 0, self.scenario.better, self.gain


def _eased(
    market: Market, mechanism: Mechanism, before: Matching, relaxation: Relaxation, judge: Judge
) -> _Eased:
    """The scenario in which one rule is eased."""
    amendment, after = eased_outcome(market, mechanism, before, relaxation)
    old, new = posts_that_differ(market, before, after)
    differences = [one for doctor in old for one in judge.differences(doctor, old, new)]
    standing = _standing(amended(market, [amendment]), mechanism, after)
    scenario = _scenario(standing, [Edit(amendment.path(market), amendment.value)], differences)
    was_closed = relaxation.closed is not None
    scenario = replace(
        scenario,
        rule=_rule_as_written(market, amendment),
        closed=was_closed,
        opens=was_closed and relaxation.closed in after,
        cost=scenario.better - scenario.worse,
    )
    return _Eased(scenario, sum(difference.gain for difference in differences))


def _rule_as_written(market: Market, amendment: Amendment) -> Floor | Ceiling | Reserve:
    if amendment.key == "reserve":
        return reserve_named(market, market.reserves.written[amendment.subject])
    rule = market.constraints.rules[amendment.subject]
    if amendment.key == "floor":
        return Floor(**naming(rule), floor=rule.floor)
    return Ceiling(**naming(rule), ceiling=rule.ceiling or 0)


def _standing(market: Market, mechanism: Mechanism, matching: Matching) -> Standing:
    """How the market comes out, given the mechanism's outcome."""
    feasible = not mechanism.ignores_rules or Tally.of(held_to(market, matching), matching).met
    points = points_in(market, by_doctor(market, matching)) if market.points else None
    return Standing(feasible=feasible, ranks=ranks_in(market, matching), total_points=points)


def _standing_or_conflict(market: Market, mechanism: Mechanism) -> tuple[Standing, Matching | None]:
    """How the market comes out, and its outcome; None for that if the rules can't be met."""
    try:
        matching = mechanism.run(market).matching
    except InfeasibleError:
        conflict = conflict_of(market, Procedure(mechanism))
        return Standing(feasible=False, ranks=None, conflict=conflict), None
    standing = _standing(market, mechanism, matching)
    return replace(standing, shortfalls=shortfalls_of(market)), matching


def _scenario(standing: Standing, edits: Sequence[Edit], found: Sequence[Difference]) -> Scenario:
    changes = list(map(change_of, found))
    doctors = fates(changes)
    return Scenario(
        **vars(standing),
        set=dict(edit.written for edit in edits),
        changes=changes,
        better=doctors["better"],
        worse=doctors["worse"],
    )
