"""Random markets, and how the mechanisms fare on them."""

from collections.abc import Iterable
from typing import Any

from floormatch.answers import simulation
from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.errors import InputError, quote, require_choice
from floormatch.library import results
from floormatch.library.market import Market
from floormatch.library.own import NameOrFunction, mechanisms_of
from floormatch.library.warning import warn
from floormatch.study import generate as markets
from floormatch.study.settings import SETTINGS, Settings, grid_of


def generate(*, seed: int = 0, **settings: Any) -> Market:
    """A seeded random market, from the settings of `floormatch generate`.

    The settings are `doctors`, `hospitals`, `seats`, `list_length`, `doctor_similarity`,
    `hospital_similarity`, `tightness`, `shape`, `regions`, `unlisted`, `ceilings`, `types`,
    `place`, `floors`, `reserve` and `reserves`. `floormatch generate --help` describes each.
    """
    given = {name: _value(name, value) for name, value in settings.items()}
    return Market(markets.generate(Settings(**given), _whole("seed", seed)))


def simulate(
    mechanisms: Iterable[NameOrFunction] = (),
    *,
    replications: int = 20,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    **settings: Any,
) -> results.Study:
    """The mechanisms' measures on random markets, which have the settings of `generate`.

    A setting may be a list of values to try, as in `tightness=[0.2, 0.8]`. The result's
    `to_frame()` has the means, and `to_frame(runs=True)` has a row for each run.
    """
    design = simulation.Design(
        mechanisms=mechanisms_of(mechanisms),
        grid=grid_of({name: _values(name, given) for name, given in settings.items()}),
        replications=_whole("replications", replications),
        seed=_whole("seed", seed),
        time_limit=time_limit,
    )
    tables: list[str] = []
    study = simulation.simulate(
        design, jobs=_whole("jobs", jobs), scheduler=scheduler, on_finish=tables.append, warn=warn
    )
    return results.Study._with_runs(study, tables[0])


def _values(name: str, given: Any) -> list[Any]:
    """The values to try for a setting, from one value or from several."""
    several = isinstance(given, Iterable) and not isinstance(given, str)
    values = [_value(name, one) for one in given] if several else [_value(name, given)]
    if not values:
        raise InputError(f"{name} has no values. Give one or more.")
    return values


def _value(name: str, value: Any) -> Any:
    """The value in the setting's own type. Raises InputError."""
    require_choice("setting", name, SETTINGS)
    if SETTINGS[name] is int:
        return _whole(name, value)
    try:
        return SETTINGS[name](value)
    except (TypeError, ValueError):
        raise InputError(f"{name} is {quote(value)}. Give a number.") from None


def _whole(name: str, value: Any) -> int:
    """The value as an `int`, if it equals one, as 3.0 and numpy's integers do."""
    try:
        if int(value) == value:
            return int(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} is {quote(value)}. Give a whole number.")
