"""`what-if`."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from typing import Any

from floormatch import clock
from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import Record
from floormatch.answers.changes import Change, change_of
from floormatch.answers.parts.conflict import Conflict, conflict_of
from floormatch.answers.parts.figures import Ranks, ranks_from
from floormatch.answers.parts.names import assignment_of
from floormatch.answers.parts.rules import Ceiling, Floor, naming
from floormatch.errors import InfeasibleError, OutOfTimeError
from floormatch.files.documents.document import Document
from floormatch.files.markets.edits import Edit, Setting, edited
from floormatch.files.markets.reader import market_of
from floormatch.market import Market, Matching
from floormatch.market.tally import Tally
from floormatch.mechanisms.running.mechanism import Mechanism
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
    source: Document,
    settings: Sequence[Setting],
    mechanism: Mechanism,
    time_limit: float,
) -> WhatIf:
    """`source` has the data from which the market was read."""
    data, edits = edited(source.data, settings)
    changed = market_of(Document(f"{source.name} with --set", data))
    for one in (market, changed):
        mechanism.check_applies(one)
    blank = WhatIf(
        **head(market), mechanism=mechanism.name, feasible=None, baseline=None, scenarios=()
    )

    def work() -> WhatIf:
        baseline, before = _outcome_or_conflict(market, mechanism)
        standing, after = _outcome_or_conflict(changed, mechanism)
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


def ease_each(market: Market, mechanism: Mechanism, time_limit: float) -> WhatIf:
    mechanism.check_applies(market)
    blank = WhatIf(
        **head(market), mechanism=mechanism.name, feasible=None, baseline=None, scenarios=()
    )
    judge = Judge(market)

    def eased(one: Relaxation, before: Matching) -> tuple[tuple[float, ...], Scenario]:
        """The scenario, after the key by which it is ranked."""
        clock.check()
        standing, after = _outcome(one.applied_to(market), mechanism)
        moved = [d for d, hospital in enumerate(after) if hospital != before[d]]
        old, new = (
            {market.doctors[d]: None if (h := m[d]) is None else market.hospitals[h] for d in moved}
            for m in (before, after)
        )
        differences = [judge.difference(doctor, old, new) for doctor in old]
        scenario = _scenario(standing, [Edit(one.path(market), one.value)], differences)
        rule, cost = market.constraints.rules[one.index], scenario.better - scenario.worse
        named = (
            Floor(**naming(rule), floor=one.value + 1)
            if one.bound == "floor"
            else Ceiling(**naming(rule), ceiling=one.value - 1)
        )
        key = (-cost, -scenario.better, -sum(d.gain for d in differences))
        return key, replace(scenario, rule=named, cost=cost)

    def work() -> WhatIf:
        baseline, before = _outcome(market, mechanism)
        binding, done, verdict = list(relaxations(market, before)), [], None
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
    matching, feasible = mechanism.run(market).matching, True
    if mechanism.ignores_rules:
        feasible = Tally.of(held_to(market, matching), matching).met
    ranks = ranks_of(map(market.choice, range(len(matching)), matching), matching)
    return Standing(feasible=feasible, ranks=ranks_from(ranks)), matching


def _outcome_or_conflict(market: Market, mechanism: Mechanism) -> tuple[Standing, Matching | None]:
    try:
        return _outcome(market, mechanism)
    except InfeasibleError:
        return Standing(feasible=False, ranks=None, conflict=conflict_of(market)), None


def _scenario(standing: Standing, edits: Sequence[Edit], found: Sequence[Difference]) -> Scenario:
    kinds = [one.kind for one in found]
    return Scenario(
        **vars(standing),
        set=dict(edit.written for edit in edits),
        changes=list(map(change_of, found)),
        better=kinds.count("better"),
        worse=kinds.count("worse"),
    )
