"""`what-if`."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from typing import Any

from floormatch import clock, messages
from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import Record
from floormatch.answers.changes import Change, change_of
from floormatch.answers.parts.conflict import Conflict, conflict_of
from floormatch.answers.parts.figures import Ranks, ranks_from
from floormatch.answers.parts.names import assignment_of, place_name
from floormatch.answers.parts.rules import Ceiling, Floor, naming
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
from floormatch.study.differences import Difference, Judge, differing
from floormatch.study.ranks import ranks_of
from floormatch.study.relax import Relaxation, relaxations


class Standing(Record):
    """How a market comes out."""

    feasible: bool
    """Whether its outcome meets every rule."""
    ranks: Ranks | None = field()
    """Null if the rules can't be met."""
    conflict: Conflict | None = None


class Scenario(Standing):
    set: Mapping[str, Any]
    """Each path that was changed, with its new value."""
    rule: Floor | Ceiling | None = None
    """The rule that was eased by one, as the file has it."""
    changes: Sequence[Change]
    """Against the market as it stands. Empty if either has no outcome."""
    better: int
    worse: int
    cost: int | None = None
    """What the last unit of the rule costs: `better` less `worse`."""


class WhatIf(MarketAnswer):
    """Who would move if the market were different."""

    mechanism: str
    feasible: bool | None = field()
    """Of the changed market if one was set, and otherwise of the market; null if time ran out."""
    baseline: Standing | None = field()
    """The market as it stands; null if the time ran out."""
    binding: int | None = None
    """If nothing was set: how many floors and ceilings there were to ease."""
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
    document = source or document_of("market", market_data(market))
    data, edits = edited(document.data, settings)
    if source is None:
        _refuse_returns(market, data)
    try:
        return market_of(Document("", data)), edits
    except InputError as error:
        raise error.at(
            messages.Message(f"{document.name} with ", messages.Setting("set"))
        ) from None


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
        baseline, before = _outcome_or_conflict(market, mechanism)
        standing, after = _outcome_or_conflict(changed, changed_mechanism)
        differences = []
        if before is not None and after is not None:
            old, new = assignment_of(market, before), assignment_of(changed, after)
            first, second = Judge(market), Judge(changed)
            for d in differing(market, old, new):  # by the list in the file, where that can say
                judge = first if first.knows(d, new.get(d)) else second
                differences.append(judge.difference(d, old, new))
        scenario = _scenario(standing, edits, differences)
        return replace(blank, feasible=standing.feasible, baseline=baseline, scenarios=[scenario])

    return answered(market, time_limit, blank, work)


def _each_rule_eased(
    blank: WhatIf, market: Market, mechanism: Mechanism, time_limit: float
) -> WhatIf:
    """A scenario for each floor and ceiling that binds, eased by one, the costliest first."""
    mechanism.check_applies(market)
    judge = Judge(market)

    def eased(one: Relaxation, before: Matching) -> tuple[tuple[float, ...], Scenario]:
        """The scenario, after the key by which it is ranked."""
        clock.check()
        standing, after = _outcome(one.applied_to(market), mechanism)
        moved = [d for d, hospital in enumerate(after) if hospital != before[d]]
        old = {market.doctors[d]: place_name(market, before[d]) for d in moved}
        new = {market.doctors[d]: place_name(market, after[d]) for d in moved}
        differences = [judge.difference(doctor, old, new) for doctor in old]
        scenario = _scenario(standing, [Edit(one.path(market), one.value)], differences)
        rule = market.constraints.rules[one.index]
        cost = scenario.better - scenario.worse
        named = (
            Floor(**naming(rule), floor=one.value + 1)
            if one.bound == "floor"
            else Ceiling(**naming(rule), ceiling=one.value - 1)
        )
        key = (-cost, -scenario.better, -sum(d.gain for d in differences))
        return key, replace(scenario, rule=named, cost=cost)

    def work() -> WhatIf:
        baseline, before = _outcome(market, mechanism)
        binding = list(relaxations(market, before))
        done = []
        verdict = None
        try:
            for one in binding:
                done.append(eased(one, before))
        except OutOfTimeError:
            verdict = "unknown"
        return replace(
            blank,
            verdict=verdict,
            feasible=baseline.feasible,
            baseline=baseline,
            binding=len(binding),
            scenarios=[scenario for _, scenario in sorted(done, key=lambda pair: pair[0])],
        )

    return answered(market, time_limit, blank, work)


def _outcome(market: Market, mechanism: Mechanism) -> tuple[Standing, Matching]:
    mechanism.check_applies(market)
    matching = mechanism.run(market).matching
    feasible = not mechanism.ignores_rules or Tally.of(held_to(market, matching), matching).met
    ranks = ranks_of(map(market.choice, range(len(matching)), matching), matching)
    return Standing(feasible=feasible, ranks=ranks_from(ranks)), matching


def _outcome_or_conflict(market: Market, mechanism: Mechanism) -> tuple[Standing, Matching | None]:
    try:
        return _outcome(market, mechanism)
    except InfeasibleError:
        return Standing(feasible=False, ranks=None, conflict=conflict_of(market)), None


def _scenario(standing: Standing, edits: Sequence[Edit], found: Sequence[Difference]) -> Scenario:
    directions = [one.direction for one in found]
    return Scenario(
        **vars(standing),
        set=dict(edit.written for edit in edits),
        changes=list(map(change_of, found)),
        better=directions.count("better"),
        worse=directions.count("worse"),
    )
