"""Run several mechanisms on one market and measure each outcome."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import starmap

from floormatch import clock
from floormatch.errors import NotApplicableError, OutOfTimeError
from floormatch.market import Market, Matching
from floormatch.market.as_written import AsWritten
from floormatch.market.tally import Tally
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.preparation import held_to
from floormatch.preparation.posts import in_posts
from floormatch.stability.audit import audit
from floormatch.stability.notions import DEFAULT_NOTION, NOTIONS
from floormatch.stability.wanted_moves import WantedMoves
from floormatch.study.measures import better_and_worse, claiming_free_seat, envious
from floormatch.study.procedure import stability_is_defined, usual_mechanism
from floormatch.study.ranks import Ranks, ranks_of


@dataclass(frozen=True)
class Measured:
    matching: Matching
    floors_missed: int
    ceilings_exceeded: int
    ranks: Ranks
    envious: int | None
    """None, like the next two, where stability isn't defined."""
    claiming_free_seat: int | None
    stability: str | None
    better: int
    worse: int
    """Doctors who do worse than under the baseline."""
    better_as_written: int
    worse_as_written: int

    @property
    def feasible(self) -> bool:
        return not (self.floors_missed or self.ceilings_exceeded)


@dataclass(frozen=True)
class Skipped:
    reason: str
    out_of_time: bool = False


def compare(
    market: Market, mechanisms: Sequence[Mechanism], time_limit: float, *, with_audit: bool = True
) -> dict[str, Measured | Skipped]:
    """Each mechanism's measures, or why it was skipped, by the mechanism's name.

    Each run and each audit has its own time limit. Raises if the `usual_mechanism`, which is the
    baseline, has no outcome.
    """
    usual = usual_mechanism(market)
    usual.check_applies(market)
    with clock.limited_to(time_limit):
        baseline = usual.run(market).matching
    rows: dict[str, Measured | Skipped] = {}
    for mechanism in mechanisms:
        name = mechanism.name
        try:
            with clock.limited_to(time_limit):
                mechanism.check_applies(market)
                matching = baseline if mechanism is usual else mechanism.run(market).matching
        except NotApplicableError as error:
            rows[name] = Skipped(error.cause)
            continue
        except OutOfTimeError:
            rows[name] = Skipped(f"{name} ran out of time.", out_of_time=True)
            continue
        rows[name] = row = _measured(in_posts(market), matching, baseline)
        if stability_is_defined(market):
            rows[name] = _audited(market, row, time_limit if with_audit else None)
    return rows


def _measured(market: Market, matching: Matching, baseline: Matching) -> Measured:
    """The measures that every market has. `market` is the market of posts."""
    tally = Tally.of(held_to(market, matching), matching)
    return Measured(
        matching,
        len(tally.unmet()),
        len(tally.exceeded),
        ranks_of(starmap(market.choice, enumerate(matching)), matching),
        None,
        None,
        None,
        *better_and_worse(market, matching, baseline),
        *better_and_worse(AsWritten.of(market), matching, baseline),
    )


def _audited(market: Market, row: Measured, time_limit: float | None) -> Measured:
    """The row with its envy and its free seats; and with the audit, if that has a time limit."""
    wanted = WantedMoves(market, row.matching)
    stability = None
    if time_limit is not None:
        with clock.limited_to(time_limit):
            notion = NOTIONS[DEFAULT_NOTION]
            stability = audit(wanted, notion).verdict if wanted.tally.met else "infeasible"
    return replace(
        row,
        envious=envious(wanted),
        claiming_free_seat=claiming_free_seat(wanted),
        stability=stability,
    )
