"""Run several mechanisms on one market and measure each outcome."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import starmap

from floormatch import clock
from floormatch.errors import NotApplicableError, OutOfTimeError
from floormatch.market import Market, Matching
from floormatch.market.as_written import AsWritten
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.mechanisms.running.registry import DEFAULT, mechanism_named
from floormatch.stability.audit import audit
from floormatch.stability.notions import DEFAULT_NOTION, NOTIONS
from floormatch.stability.wanted_moves import WantedMoves
from floormatch.study.measures import better_and_worse, claiming_free_seat, envious
from floormatch.study.ranks import Ranks, ranks_of


@dataclass(frozen=True)
class Measured:
    matching: Matching
    floors_missed: int
    ceilings_exceeded: int
    ranks: Ranks
    envious: int
    claiming_free_seat: int
    stability: str | None
    better: int
    worse: int
    """Doctors who do worse than under the two-stage mechanism."""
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

    Each run and each audit has its own time limit. Raises if the default mechanism, which is the
    baseline, has no outcome.
    """
    default = mechanism_named(DEFAULT)
    with clock.limited_to(time_limit):
        baseline = default.run(market).matching
    rows: dict[str, Measured | Skipped] = {}
    for mechanism in mechanisms:
        name = mechanism.name
        try:
            with clock.limited_to(time_limit):
                mechanism.check_applies(market)
                matching = baseline if name == DEFAULT else mechanism.run(market).matching
        except NotApplicableError as error:
            rows[name] = Skipped(error.cause)
            continue
        except OutOfTimeError:
            rows[name] = Skipped(f"{name} ran out of time.", out_of_time=True)
            continue
        wanted = WantedMoves(market, matching)
        stability = None
        if with_audit:
            with clock.limited_to(time_limit):
                notion = NOTIONS[DEFAULT_NOTION]
                stability = audit(wanted, notion).verdict if wanted.tally.met else "infeasible"
        rows[name] = Measured(
            matching,
            len(wanted.tally.unmet()),
            len(wanted.tally.exceeded),
            ranks_of(starmap(market.choice, enumerate(matching)), matching),
            envious(wanted),
            claiming_free_seat(wanted),
            stability,
            *better_and_worse(market, matching, baseline),
            *better_and_worse(AsWritten.of(market), matching, baseline),
        )
    return rows
