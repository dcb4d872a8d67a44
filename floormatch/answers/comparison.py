"""`compare`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from floormatch.answers.base.answer import MarketAnswer, answered, head
from floormatch.answers.base.record import Record
from floormatch.answers.parts.figures import Ranks, points_in, ranks_from
from floormatch.answers.parts.gains import is_plainly_better, no_hospital_ranks
from floormatch.answers.parts.rules import Shortfall, shortfalls_of
from floormatch.market import Market
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.mechanisms.running.registry import (
    DEFAULT,
    mechanism_for,
    mechanism_named,
    worth_comparing,
)
from floormatch.messages import technical
from floormatch.preparation.posts import by_doctor
from floormatch.study import compare as study
from floormatch.study.procedure import stability_is_defined, usual_mechanism

MIN_RANK_LEFT_OUT = "min-rank is slow at this size." + technical(
    " Run it with `compare --mechanism min-rank`."
)
"""A `reason` is a value in the JSON, which is the same whichever way the question came in."""


class Measured(Record):
    mechanism: str
    status: Literal["ok"]
    feasible: bool
    floors_missed: int
    ceilings_exceeded: int
    ranks: Ranks
    total_points: int | float | None = None
    justified_envy: int | None
    """The doctors who prefer a hospital that holds someone whom it ranks lower. A reserved seat
    ranks its type first. Null, like the next two, where stability isn't defined."""
    could_take_free_seat: int | None
    stability: str | None
    better: int
    """The doctors who do better than under the baseline, on their lists after ties were broken."""
    worse: int
    better_as_written: int
    """The same on the lists as written, where tied hospitals are equal, and so are the unlisted."""
    worse_as_written: int


class Skipped(Record):
    mechanism: str
    status: Literal["not-applicable", "unknown"]
    reason: str


class Comparison(MarketAnswer):
    """What each mechanism gives on one market."""

    doctors: int
    mechanisms: Sequence[Measured | Skipped]
    baseline: str | None = None
    """The mechanism that `better` and `worse` go by, if two-stage doesn't take the market."""
    stability_defined: bool = True
    """False with teams, floors on doctors, or a `per_doctor` that can bind."""
    reserves: int = 0
    """How many reserves the market has. Every mechanism that ran keeps them, `da` too."""
    shortfalls: Sequence[Shortfall] = ()
    """The soft floors that can't be met in full. Each mechanism is held to their levels."""
    recommended: str | None = None
    """`min-rank`, if no hospital ranks and it does plainly better than the market's mechanism."""


def compare(market: Market, mechanisms: Sequence[Mechanism], time_limit: float) -> Comparison:
    """The measures of `da`, `two-stage` and the given mechanisms, or with none the usual ones."""
    always = [mechanism_named("da"), mechanism_named("two-stage"), usual_mechanism(market)]
    compared = list(dict.fromkeys([*always, *(mechanisms or _unasked(market))]))
    reserves = len(market.reserves.written)
    blank = Comparison(
        **head(market),
        doctors=len(market.doctors),
        mechanisms=(),
        reserves=reserves,
        stability_defined=stability_is_defined(market),
    )
    if always[-1].name != DEFAULT:
        blank = replace(blank, baseline=always[-1].name)

    def work() -> Comparison:
        rows = study.compare(market, compared, time_limit)
        if not (mechanisms or market.reserves):
            rows.setdefault("min-rank", study.Skipped(str(MIN_RANK_LEFT_OUT)))
        found = [_row(market, name, row) for name, row in rows.items()]
        return replace(
            blank,
            mechanisms=found,
            shortfalls=shortfalls_of(market),
            recommended=_recommended(market, found),
        )

    return answered(market, time_limit, blank, work)


def _unasked(market: Market) -> list[Mechanism]:
    """The mechanisms to compare if none is named, with `max-points` wherever there are points."""
    usual = worth_comparing(market)
    return [*usual, mechanism_named("max-points")] if market.points else usual


def _recommended(market: Market, rows: Sequence[Measured | Skipped]) -> str | None:
    own = mechanism_for(market)
    ranks = {row.mechanism: row.ranks for row in rows if isinstance(row, Measured) and row.feasible}
    if own.optimises or not no_hospital_ranks(market) or not {"min-rank", own.name} <= set(ranks):
        return None
    return "min-rank" if is_plainly_better(ranks["min-rank"], ranks[own.name]) else None


def _row(market: Market, name: str, row: study.Measured | study.Skipped) -> Measured | Skipped:
    if isinstance(row, study.Skipped):
        return Skipped(
            mechanism=name,
            status="unknown" if row.out_of_time else "not-applicable",
            reason=row.reason,
        )
    return Measured(
        mechanism=name,
        status="ok",
        feasible=row.feasible,
        floors_missed=row.floors_missed,
        ceilings_exceeded=row.ceilings_exceeded,
        ranks=ranks_from(row.ranks),
        total_points=points_in(market, by_doctor(market, row.matching)) if market.points else None,
        justified_envy=row.envious,
        could_take_free_seat=row.claiming_free_seat,
        stability=row.stability,
        better=row.better,
        worse=row.worse,
        better_as_written=row.better_as_written,
        worse_as_written=row.worse_as_written,
    )
