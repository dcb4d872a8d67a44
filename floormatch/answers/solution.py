"""`solve`: who goes where, afresh or keeping the places that were published."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import field, replace
from typing import TYPE_CHECKING, Literal, NamedTuple

from floormatch import clock
from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import NO_ENTRIES, NO_ITEMS, Record
from floormatch.answers.parts.best_found import OF_THE_MATCHING, Aim, BestFound, open_aim
from floormatch.answers.parts.changes import Change
from floormatch.answers.parts.figures import (
    Fill,
    Ranks,
    Shape,
    Size,
    points_in,
    ranks_from,
    shape_of,
    size_of,
)
from floormatch.answers.parts.gains import More, Result, more_than
from floormatch.answers.parts.names import assignment_of, doctor_names, hospital_names, posts_of
from floormatch.answers.parts.rules import (
    CeilingCount,
    FloorCount,
    ReserveCount,
    ceiling_counts,
    floor_counts,
    reserve_counts,
)
from floormatch.answers.parts.unwritten import Unwritten, unwritten_orders
from floormatch.market import Market, Matching, Outcome
from floormatch.market.features import Feature
from floormatch.market.tally import Tally
from floormatch.mechanisms.running.mechanism import Mechanism, Property
from floormatch.messages import Warn
from floormatch.preparation import held_to, levelled
from floormatch.preparation.posts import by_doctor, by_post, entrants_of, in_posts
from floormatch.study.procedure import Procedure, stability_is_defined
from floormatch.study.ranks import ranks_of

if TYPE_CHECKING:
    from floormatch.files.results.placements import Placements

Cause = Feature | Literal["moving up"]
"""What can cost a mechanism a guarantee."""


class Guarantees(Record):
    """What is proved of this mechanism on a market of this shape. False is "not guaranteed"."""

    floor_respecting_stable: bool
    pareto_efficient: bool
    fair: bool
    non_wasteful: bool
    strategy_proof: bool


class PassedOver(Record):
    """A doctor who prefers a hospital that gives a seat to someone with a lesser claim."""

    doctor: str
    hospital: str
    by: str
    """Of those who are new there, the lowest in its order."""


class Solution(MarketAnswer):
    """Who goes where."""

    mechanism: str | None
    """Null for a matching that was given."""
    feasible: bool | None = field()
    """Whether the assignment meets every rule; null if the time ran out."""
    cutoff: int | None
    """How many doctors, or posts, were in stage 1; null if there are no such stages."""
    assignment: Mapping[str, str | None] | None
    """Each doctor's hospital, or null for none. Null as a whole if there is no outcome. Of several
    posts it is her best, as are `stage` and `rank`."""
    stage: Mapping[str, int | None] = NO_ENTRIES
    """1 or 2, or 0 for a fixed doctor; otherwise null if there are no such stages."""
    rank: Mapping[str, int | None] = NO_ENTRIES
    """Which choice each doctor got; null if unassigned or outside the list."""
    posts: Mapping[str, Sequence[str]] | None = None
    """If the market has the key `posts`: each doctor's hospitals, best first."""
    post_ranks: Mapping[str, Sequence[int | None]] = NO_ENTRIES
    """With `posts`: the `rank` of each of them."""
    post_stages: Mapping[str, Sequence[int | None]] = NO_ENTRIES
    """With `posts`: the `stage` of each of them."""
    unfilled: Mapping[str, int] = NO_ENTRIES
    """With `posts`: for each doctor who has fewer than she may, how many fewer."""
    total_points: int | float | None = None
    """If the market has `points`: what all the posts are worth."""
    hospitals: Mapping[str, Fill] = NO_ENTRIES
    floors: Sequence[FloorCount] = NO_ITEMS
    ceilings: Sequence[CeilingCount] = NO_ITEMS
    reserves: Sequence[ReserveCount] = NO_ITEMS
    reserves_on_top: bool = False
    """Whether a doctor who would get in anyway leaves the reserves to others of her type."""
    closed: Sequence[str] = NO_ITEMS
    moved_up: Sequence[str] | None = None
    """With `--move-up`: those who got a free seat from a waiting list, in priority order."""
    kept: int | None = None
    """With `--keep`: how many of the published places stand."""
    moved: Sequence[str] = NO_ITEMS
    """With `--keep`: the others who had a place, but for any who moved up from it. No result that
    meets the rules makes fewer move; with `posts`, it is posts that are counted for that."""
    changes: Sequence[Change] = NO_ITEMS
    """With `--keep`: everyone whose place differs, as `diff` lists them."""
    passed_over: Sequence[PassedOver] = NO_ITEMS
    """With `--keep`: each doctor who is passed over, at the best such hospital on her list."""
    regions: Mapping[str, Sequence[str]] = NO_ENTRIES
    """The hospitals of each."""
    per_doctor: Mapping[str, int] = NO_ENTRIES
    """For each region that states it: the most posts that one doctor has there."""
    size: Size
    shape: Shape
    stability_defined: bool = True
    """False with teams, floors on doctors, or a `per_doctor` that can bind."""
    ranks: Ranks | None = None
    outside_options: bool | None = None
    guarantees: Guarantees | None = None
    lost_to: Mapping[Property, Sequence[Cause]] = NO_ENTRIES
    """For each of the mechanism's usual guarantees that lapses: what in this market costs it."""
    rests_on: Sequence[Unwritten] = ()
    """The orders that nobody wrote, and under which the guarantees hold."""
    best_found: BestFound | None = None
    """If an optimal mechanism ran out of time, and had a matching by then."""


def with_best_found(solution: Solution) -> Solution:
    """The solution with any best matching found in the place of the outcome that it lacks."""
    if solution.best_found is None:
        return solution
    found = vars(solution.best_found)
    return replace(solution, feasible=True, **{key: found[key] for key in OF_THE_MATCHING})


class Post(NamedTuple):
    """A row of a solution's table: one post, or a doctor who has none."""

    doctor: str
    hospital: str | None
    rank: int | None
    stage: int | None


def rows_of(solution: Solution) -> Iterator[Post]:
    """A row for each post, best first, and one for each doctor who has none."""
    for doctor, best in (solution.assignment or {}).items():
        if solution.posts is None or best is None:
            yield Post(doctor, best, solution.rank[doctor], solution.stage[doctor])
            continue
        figures = solution.post_ranks[doctor], solution.post_stages[doctor]
        for hospital, rank, stage in zip(solution.posts[doctor], *figures, strict=True):
            yield Post(doctor, hospital, rank, stage)


class Solved(NamedTuple):
    """A solution, and how it was made."""

    solution: Solution
    procedure: Procedure


def solve(
    market: Market,
    mechanism: Mechanism,
    time_limit: float,
    *,
    published: "Placements | None" = None,
    move_up: bool = False,
    warn: Warn,
) -> Solved:
    """The mechanism's outcome, or the one that moves the fewest from their `published` places.

    With `move_up`, free seats are then given out from the waiting lists.
    """
    if published is None:
        solution = solve_afresh(market, mechanism, time_limit, move_up=move_up)
        return Solved(solution, Procedure(mechanism, move_up=move_up))
    from floormatch.answers.keeping import solve_keeping

    return solve_keeping(market, mechanism, published, time_limit, move_up=move_up, warn=warn)


def solve_afresh(
    market: Market, mechanism: Mechanism, time_limit: float, *, move_up: bool = False
) -> Solution:
    """The mechanism's outcome, with what is guaranteed of it."""
    mechanism.check_applies(market)
    procedure = Procedure(mechanism, move_up=move_up)
    blank = unsolved(market, mechanism.name)

    def work() -> Solution:
        outcome = procedure.run(market)
        promised = procedure.guarantees(market, outcome)
        solution = filled_in(blank, market, outcome, promised)
        require_rules_met(solution, mechanism)
        return replace(
            solution,
            closed=hospital_names(market, outcome.closed),
            lost_to=_lapsed_guarantees(market, mechanism, promised) or NO_ENTRIES,
        )

    return answered_or_best_found(market, time_limit, blank, work, procedure)


def answered_or_best_found(
    market: Market,
    time_limit: float,
    blank: Solution,
    work: Callable[[], Solution],
    procedure: Procedure,
) -> Solution:
    """The `answered` solution, with what an optimal mechanism had found if its time ran out."""
    # Under any other procedure, such a search only decides what closes.
    by_waiting_lists = procedure.published is not None and procedure.move_up
    if by_waiting_lists or not procedure.mechanism.optimises:
        return answered(market, time_limit, blank, work, procedure)
    from floormatch.optimal.best_found import BestFoundError

    interrupted: list[BestFoundError] = []

    def noting_the_best() -> Solution:
        try:
            return work()
        except BestFoundError as error:
            interrupted.append(error)
            raise

    solution = answered(market, time_limit, blank, noting_the_best, procedure)
    if not interrupted:
        return solution
    (error,) = interrupted
    # The floor of `place: most` would need a search of its own, and the aims speak of that.
    found = filled_in(blank, market, error.outcome, with_most=False)
    best = BestFound(
        proved=[Aim(aim=one.name, value=one.value) for one in error.proved],
        next=open_aim(error.unproved) if error.unproved else None,
        keeping=procedure.published is not None,
        **{key: vars(found)[key] for key in OF_THE_MATCHING},
    )
    return replace(solution, best_found=best)


def _lapsed_guarantees(
    market: Market, mechanism: Mechanism, promised: Collection[Property]
) -> dict[Property, Sequence[Cause]]:
    """Each promise of the mechanism that isn't among those `promised` here, with its causes."""
    lost = mechanism.lost_promises(market)
    return {one: lost.get(one, ("moving up",)) for one in mechanism.promises if one not in promised}


def require_rules_met(solution: Solution, mechanism: Mechanism) -> None:
    if not (solution.feasible or mechanism.ignores_rules):
        raise AssertionError("the outcome breaks a rule")


def gains_over(
    market: Market, solution: Solution, mechanism: Mechanism | None, time_limit: float
) -> More | None:
    """What other settings would gain over a feasible solution; None if nothing."""
    if not (solution.feasible and solution.ranks):
        return None
    with clock.limited_to(time_limit):
        return more_than(result_of(market, solution, mechanism))


def result_of(market: Market, solution: Solution, mechanism: Mechanism | None) -> Result:
    """A solution that has an outcome, as a result on which to improve."""
    assert solution.ranks
    return Result(
        market,
        matching_of(market, solution),
        solution.ranks,
        mechanism,
        solution.cutoff,
        move_up=solution.moved_up is not None,
        lapsed=[promise for promise, causes in solution.lost_to.items() if "moving up" in causes],
    )


def matching_of(market: Market, solution: Solution) -> Matching:
    """The solution's assignment, in the market's numbers."""
    assert solution.assignment is not None
    number: dict[str | None, int] = {name: h for h, name in enumerate(market.hospitals)}
    if solution.posts is not None:
        return by_post(market, [[number[name] for name in own] for own in solution.posts.values()])
    return [number.get(name) for name in solution.assignment.values()]


def described(market: Market, matching: Matching, time_limit: float) -> Solution:
    """The solution for a given matching, which is promised nothing and may break any rule."""
    from floormatch.answers.steps.breaches import all_breaches

    blank = unsolved(market, None)

    def work() -> Solution:
        solution = filled_in(blank, market, Outcome(matching))
        return replace(solution, feasible=not all_breaches(market, by_doctor(market, matching)))

    return answered(market, time_limit, blank, work)


def unsolved(market: Market, mechanism: str | None) -> Solution:
    """What can be said of a solution before there is an outcome."""
    return Solution(
        **head(market),
        mechanism=mechanism,
        feasible=None,
        cutoff=None,
        assignment=None,
        size=size_of(market),
        shape=shape_of(market),
        stability_defined=stability_is_defined(market),
    )


def filled_in(
    blank: Solution,
    market: Market,
    outcome: Outcome,
    promised: Collection[str] = (),
    *,
    with_most: bool = True,
) -> Solution:
    """`blank` with the outcome filled in. `promised` names the mechanism's guarantees."""
    of_posts = in_posts(market)
    matching, second = outcome.matching, outcome.second_stage
    rules = market if with_most else replace(levelled(market), place_most=False)
    tally = Tally.of(held_to(rules, matching), matching)
    choices = [of_posts.choice(doctor, hospital) for doctor, hospital in enumerate(matching)]
    fills = zip(market.hospitals, market.capacities, tally.counts, strict=True)
    movers = None if outcome.moved_up is None else doctor_names(of_posts, outcome.moved_up)
    limits = {one.name: one.per_doctor for one in market.regions if one.per_doctor is not None}
    return replace(
        _with_places(blank, market, outcome, choices),
        feasible=tally.met,
        cutoff=None if second is None else len(of_posts.entrants) - len(second),
        total_points=points_in(market, by_doctor(market, matching)) if market.points else None,
        hospitals={name: Fill(capacity=seats, count=count) for name, seats, count in fills},
        floors=floor_counts(market, tally, matching),
        ceilings=ceiling_counts(market, tally),
        reserves=reserve_counts(market, matching),
        reserves_on_top=bool(market.reserves) and market.reserves.on_top,
        closed=hospital_names(market, tally.constraints.closed),
        moved_up=movers and tuple(dict.fromkeys(movers)),
        regions={one.name: hospital_names(market, one.hospitals) for one in market.regions},
        per_doctor=limits or NO_ENTRIES,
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


def _with_places(
    blank: Solution, market: Market, outcome: Outcome, choices: Sequence[int | None]
) -> Solution:
    """`blank` with each doctor's hospitals, ranks and stages. `choices` are by post."""
    of_posts, matching = in_posts(market), outcome.matching
    stages = _stages(of_posts, outcome)
    if not market.loads:
        return replace(
            blank,
            assignment=assignment_of(market, matching),
            stage=dict(zip(market.doctors, stages, strict=True)),
            rank=dict(zip(market.doctors, choices, strict=True)),
        )
    ranked = {
        name: sorted(own, key=lambda post: of_posts.doctor_key(post, matching[post]))
        for name, own in zip(market.doctors, entrants_of(market), strict=True)
    }
    filled = {d: [post for post in own if matching[post] is not None] for d, own in ranked.items()}

    def of_the_best(figures: Sequence[int | None]) -> dict[str, int | None]:
        return {d: figures[(filled[d] or own)[0]] if own else None for d, own in ranked.items()}

    def of_each(figures: Sequence[int | None]) -> dict[str, Sequence[int | None]]:
        return {d: tuple(figures[post] for post in own) for d, own in filled.items()}

    return replace(
        blank,
        assignment=assignment_of(market, matching),
        stage=of_the_best(stages),
        rank=of_the_best(choices),
        posts=posts_of(market, matching),
        post_ranks=of_each(choices),
        post_stages=of_each(stages),
        unfilled={d: n for d, own in ranked.items() if (n := len(own) - len(filled[d]))},
    )


def _stages(market: Market, outcome: Outcome) -> list[int | None]:
    """Each entrant's stage: 1 or 2 if the mechanism has stages, and 0 for one who is fixed."""
    second = outcome.second_stage
    stages: list[int | None] = [None if second is None else 1] * len(market.doctors)
    for doctor in second or ():
        stages[doctor] = 2
    for doctor, hospital in market.fixed.items():
        if outcome.matching[doctor] == hospital:  # a given matching may have her elsewhere
            stages[doctor] = 0
    return stages
