"""What every answer carries, and the two ways in which there may be no outcome to report."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Literal, TypeVar

from floormatch import clock
from floormatch.answers.base.record import Record
from floormatch.answers.parts.conflict import Conflict
from floormatch.errors import InfeasibleError, OutOfTimeError
from floormatch.files.markets.writer import unlisted_of
from floormatch.market import Market
from floormatch.study.procedure import Procedure
from floormatch.version import FORMAT, VERSION

Tone = Literal["yes", "no", "undecided"]
_OF_THE_OUTCOME = ("verdict", "feasible", "conflict")


class Answer(Record):
    format: int
    verdict: str | None = None
    """`unknown` if the time ran out, and `infeasible` if the rules can't be met."""


class Unlisted(Record):
    """What a partial list means on each side: `last` or `unacceptable`."""

    doctors: str
    hospitals: str


class TiesBroken(Record):
    """How many lists on each side had ties."""

    doctors: int
    hospitals: int


class Priority(Record):
    """Where the priority order came from."""

    source: Literal["file", "list", "lottery"]
    """`file` is merely the order in which the doctors are written."""
    from_: str | None
    """What a list was taken from, such as a column's header."""
    tied: int
    """The doctors who were tied in it, and were ordered by lottery."""


class MarketAnswer(Answer):
    version: str
    market: str | None
    """The market's name."""
    market_sha256: str | None
    seed: int
    unlisted: Unlisted
    ties_broken: TiesBroken
    priority: Priority
    place: Literal["most"] | None = None
    soft_floors: bool = False
    """Whether the market was read with `--soft-floors`."""
    withdrawn: Sequence[str] = ()
    feasible: bool | None = None
    conflict: Conflict | None = None
    """Why the rules can't be met; null if the time ran out in finding that."""

    def to_dict(self) -> dict[str, Any]:
        data = super().to_dict()
        return data | {"conflict": data.get("conflict")} if is_impossible(self) else data


def head(market: Market) -> dict[str, Any]:
    """The fields of `MarketAnswer` that the market alone decides, for any answer to start from."""
    tied = sum(n for n in Counter(market.lists.priority.tiers).values() if n > 1)
    about = MarketAnswer(
        format=FORMAT,
        version=VERSION,
        market=market.name,
        market_sha256=market.sha256,
        seed=market.seed,
        unlisted=Unlisted(**unlisted_of(market)),
        ties_broken=TiesBroken(
            doctors=len(market.doctor_tiers), hospitals=len(market.lists.rankings.tiers)
        ),
        priority=Priority(
            source=market.lists.priority.source, from_=market.lists.priority.taken_from, tied=tied
        ),
        place="most" if market.place_most else None,
        soft_floors=market.all_soft,
        withdrawn=market.withdrawn,
    )
    return {name: value for name, value in vars(about).items() if name not in _OF_THE_OUTCOME}


A = TypeVar("A", bound=MarketAnswer)


def answered(
    market: Market,
    time_limit: float,
    blank: A,
    work: Callable[[], A],
    procedure: Procedure | None = None,
) -> A:
    """The answer that `work` gives within the time limit.

    If the time runs out, or the rules can't be met, it is `blank` with that verdict. So `blank`
    holds what stands even without an outcome. A conflict's mends are tried by the `procedure`.
    """
    with clock.limited_to(time_limit):
        try:
            return work()
        except OutOfTimeError:
            return replace(blank, verdict="unknown")
        except InfeasibleError:
            from floormatch.answers.steps.conflict import conflict_of

            conflict = conflict_of(market, procedure)
            return replace(blank, verdict="infeasible", feasible=False, conflict=conflict)


def is_impossible(answer: MarketAnswer) -> bool:
    """Whether no matching at all meets the rules."""
    return answer.verdict == "infeasible" and answer.feasible is False


def tone(answer: Answer) -> Tone:
    """Whether the answer is a yes, a no or undecided, which sets its colour and its exit code."""
    if answer.verdict in ("depends", "unknown"):
        return "undecided"
    refuted = answer.verdict in ("blocked", "dominated", "found", "infeasible", "different")
    broken = isinstance(answer, MarketAnswer) and answer.feasible is False
    return "no" if refuted or broken else "yes"
