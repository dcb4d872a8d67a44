"""`solve`: who goes where, afresh or keeping the places that were published."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import field, replace
from typing import NamedTuple

from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import NO_ENTRIES, NO_ITEMS, Record
from floormatch.answers.changes import Change, changes_between, note_strangers
from floormatch.answers.parts.figures import Ranks, Shape, Size, ranks_from, shape_of, size_of
from floormatch.answers.parts.gains import More, more_than
from floormatch.answers.parts.names import assignment_of, doctor_names, hospital_names
from floormatch.answers.parts.rules import CeilingCount, FloorCount, ceiling_counts, floor_counts
from floormatch.answers.parts.unwritten import Unwritten, unwritten_orders
from floormatch.files.results.placements import Placements
from floormatch.market import Market, Matching, Outcome
from floormatch.market.tally import Tally
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.messages import Warn
from floormatch.preparation import held_to
from floormatch.study.procedure import Procedure
from floormatch.study.ranks import ranks_of


class Fill(Record):
    capacity: int
    count: int


class Guarantees(Record):
    """What is proved of this mechanism on a market of this shape. False is "not guaranteed"."""

    floor_respecting_stable: bool
    pareto_efficient: bool
    fair: bool
    non_wasteful: bool
    strategy_proof: bool


class Solution(MarketAnswer):
    """Who goes where."""

    mechanism: str | None
    """Null for a matching that was given."""
    feasible: bool | None = field()
    """Whether the assignment meets every rule; null if the time ran out."""
    cutoff: int | None
    """How many doctors were in stage 1; null if there are no such stages."""
    assignment: Mapping[str, str | None] | None
    """Each doctor's hospital, or null for none. Null as a whole if there is no outcome."""
    stage: Mapping[str, int | None] = NO_ENTRIES
    """1 or 2, or 0 for a fixed doctor; otherwise null if there are no such stages."""
    rank: Mapping[str, int | None] = NO_ENTRIES
    """Which choice each doctor got; null if unassigned or outside the list."""
    hospitals: Mapping[str, Fill] = NO_ENTRIES
    floors: Sequence[FloorCount] = NO_ITEMS
    ceilings: Sequence[CeilingCount] = NO_ITEMS
    closed: Sequence[str] = NO_ITEMS
    kept: int | None = None
    """With `--keep`: how many have the place that was published."""
    moved: Sequence[str] = NO_ITEMS
    """With `--keep`: the others who had a place. No result that meets the rules has fewer."""
    changes: Sequence[Change] = NO_ITEMS
    """With `--keep`: everyone whose place differs, as `diff` lists them."""
    regions: Mapping[str, Sequence[str]] = NO_ENTRIES
    """The hospitals of each."""
    size: Size
    shape: Shape
    ranks: Ranks | None = None
    outside_options: bool | None = None
    guarantees: Guarantees | None = None
    rests_on: Sequence[Unwritten] = ()
    """The orders that nobody wrote, and under which the guarantees hold."""


class Solved(NamedTuple):
    """A solution, and the advice that goes with it for a person."""

    solution: Solution
    more: More | None
    """None if there is nothing to gain, or if that wasn't looked for."""


def solve(
    market: Market,
    mechanism: Mechanism,
    time_limit: float,
    *,
    published: Placements | None = None,
    look_for_gains: bool = False,
    warn: Warn,
) -> Solved:
    """The mechanism's outcome, or the outcome that moves the fewest from their `published` places.

    With `look_for_gains`, also whether more doctors could be placed. That is never asked where
    places are kept, since more would mean moving people.
    """
    if published is not None:
        return Solved(_keeping(market, mechanism, published, time_limit, warn), None)
    solution = solve_afresh(market, mechanism, time_limit)
    more = gains_over(market, solution, mechanism, time_limit) if look_for_gains else None
    return Solved(solution, more)


def solve_afresh(market: Market, mechanism: Mechanism, time_limit: float) -> Solution:
    """The mechanism's outcome, with what is guaranteed of it."""
    mechanism.check_applies(market)
    blank = _unsolved(market, mechanism.name)

    def work() -> Solution:
        outcome = mechanism.run(market)
        solution = _filled_in(blank, market, outcome, mechanism.guarantees(market))
        _require_rules_met(solution, mechanism)
        return replace(solution, closed=hospital_names(market, outcome.closed))

    return answered(market, time_limit, blank, work, Procedure(mechanism))


def _keeping(
    market: Market, mechanism: Mechanism, published: Placements, time_limit: float, warn: Warn
) -> Solution:
    """The outcome that keeps the most published places, with a list of the changes."""
    from floormatch.mechanisms.running.keeping import keep

    mechanism.check_applies(market)
    note_strangers(market, published, warn)
    blank = _unsolved(market, mechanism.name)
    # A doctor whose hospital has since left the market had a place too, which is now None.
    places = {
        doctor: hospital
        for doctor, hospital in enumerate(published.numbered(market))
        if published.places.get(market.doctors[doctor])
    }

    def work() -> Solution:
        outcome = keep(market, mechanism, places)
        solution = _filled_in(blank, market, outcome)
        _require_rules_met(solution, mechanism)
        now = Placements("", assignment_of(market, outcome.matching))
        changes = changes_between(market, published, now)
        moved = [one.doctor for one in changes if one.from_ is not None and one.change != "left"]
        return replace(
            solution,
            closed=hospital_names(market, outcome.closed),
            kept=len(places) - len(moved),
            moved=moved,
            changes=changes,
        )

    return answered(market, time_limit, blank, work, Procedure(mechanism, places))


def _require_rules_met(solution: Solution, mechanism: Mechanism) -> None:
    if not (solution.feasible or mechanism.ignores_rules):
        raise AssertionError("the outcome breaks a rule")


def gains_over(
    market: Market, solution: Solution, mechanism: Mechanism | None, time_limit: float
) -> More | None:
    """How many more doctors could be placed than in a feasible solution; None if no more."""
    if not (solution.feasible and solution.ranks):
        return None
    return more_than(market, solution.ranks, mechanism, time_limit)


def described(market: Market, matching: Matching, time_limit: float) -> Solution:
    """The solution for a given matching, which is promised nothing and may break any rule."""
    from floormatch.stability.definition import breaches

    blank = _unsolved(market, None)

    def work() -> Solution:
        solution = _filled_in(blank, market, Outcome(matching))
        return replace(solution, feasible=not breaches(market, matching))

    return answered(market, time_limit, blank, work)


def _unsolved(market: Market, mechanism: str | None) -> Solution:
    """What can be said of a solution before there is an outcome."""
    return Solution(
        **head(market),
        mechanism=mechanism,
        feasible=None,
        cutoff=None,
        assignment=None,
        size=size_of(market),
        shape=shape_of(market),
    )


def _filled_in(
    blank: Solution, market: Market, outcome: Outcome, promised: Collection[str] = ()
) -> Solution:
    """`blank` with the outcome filled in. `promised` names the mechanism's guarantees."""
    doctors = market.doctors
    matching, second = outcome.matching, outcome.second_stage
    tally = Tally.of(held_to(market, matching), matching)
    stages: dict[str, int | None] = dict.fromkeys(doctors, None if second is None else 1)
    stages |= dict.fromkeys(doctor_names(market, second or ()), 2)
    stages |= {doctors[d]: 0 for d, hospital in market.fixed.items() if matching[d] == hospital}
    choices = [market.choice(doctor, hospital) for doctor, hospital in enumerate(matching)]
    fills = zip(market.hospitals, market.capacities, tally.counts, strict=True)
    return replace(
        blank,
        feasible=tally.met,
        cutoff=None if second is None else len(market.entrants) - len(second),
        assignment=assignment_of(market, matching),
        stage=stages,
        rank=dict(zip(doctors, choices, strict=True)),
        hospitals={name: Fill(capacity=seats, count=count) for name, seats, count in fills},
        floors=floor_counts(market, tally),
        ceilings=ceiling_counts(market, tally),
        closed=hospital_names(market, tally.constraints.closed),
        regions={one.name: hospital_names(market, one.hospitals) for one in market.regions},
        ranks=ranks_from(ranks_of(choices, matching)),
        outside_options=market.has_outside_options,
        guarantees=Guarantees(
            floor_respecting_stable=tally.met and "floor_respecting_stable" in promised,
            pareto_efficient=tally.met and "pareto_efficient" in promised,
            fair="fair" in promised,
            non_wasteful=tally.met and "non_wasteful" in promised,
            strategy_proof="strategy_proof" in promised,
        ),
        rests_on=unwritten_orders(market, matching) if promised else (),
    )
