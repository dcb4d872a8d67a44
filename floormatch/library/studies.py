"""Random markets, and how the mechanisms fare on them."""

from collections.abc import Iterable
from itertools import product
from typing import Any

from floormatch.answers.simulation import study_of
from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.errors import InputError, quote, require_choice
from floormatch.library import results
from floormatch.library.market import Market
from floormatch.library.own import Mechanism, mechanisms_of
from floormatch.library.warning import warn
from floormatch.show.sentences.words import Words
from floormatch.study import generate as markets
from floormatch.study.settings import SETTINGS, Settings
from floormatch.study.simulate import KEY, plan, run_all


def generate(*, seed: int = 0, **settings: Any) -> Market:
    """A seeded random market, from the settings of `floormatch generate`."""
    given = {name: _value(name, value) for name, value in settings.items()}
    return Market(markets.generate(Settings(**given), _whole("seed", seed)))


def simulate(
    mechanisms: Iterable[Mechanism] = (),
    *,
    replications: int = 20,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    **settings: Any,
) -> results.Study:
    """Measure the mechanisms on random markets. A setting may be a list of values to try."""
    compared = mechanisms_of(mechanisms)
    axes = {name: _values(name, given) for name, given in settings.items()}
    axes = {name: axes[name] for name in SETTINGS if name in axes}
    if min(_whole("replications", replications), _whole("jobs", jobs)) < 1:
        raise InputError("replications and jobs must each be 1 or more.")
    grid = [Settings(**dict(zip(axes, cell, strict=True))) for cell in product(*axes.values())]
    work = plan(grid, compared, int(replications), _whole("seed", seed), time_limit)
    done = (row for rows in run_all(work, int(jobs), scheduler, warn) for row in rows)
    runs = {tuple(map(row.__getitem__, KEY)): row for row in done}
    study = study_of([runs[key] for replication in work for key in replication.row_keys()])
    return results.Study._of(study, Words())


def _values(name: str, given: Any) -> list[Any]:
    several = isinstance(given, Iterable) and not isinstance(given, str)
    values = list(dict.fromkeys(_value(name, value) for value in (given if several else [given])))
    if not values:
        raise InputError(f"{name} has no values. Give one or more.")
    return values


def _value(name: str, value: Any) -> Any:
    require_choice("setting", name, SETTINGS)
    if SETTINGS[name] is int:
        return _whole(name, value)
    try:
        return SETTINGS[name](value)
    except (TypeError, ValueError):
        raise InputError(f"{name} is {quote(value)}. Give a number.") from None


def _whole(name: str, value: Any) -> int:
    try:
        if int(value) == value:
            return int(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} is {quote(value)}. Give a whole number.")
