"""The mechanisms by name."""

from importlib import import_module
from typing import TYPE_CHECKING

from floormatch.errors import require_choice

if TYPE_CHECKING:
    from floormatch.market import Market
    from floormatch.mechanisms.running.mechanism import Mechanism

CLASSIC = (
    "two-stage",
    "max-cutoff",
    "da",
    "serial-dictatorship",
    "acda",
    "dqda",
    "esda",
    "msda",
    "plda",
)
"""The paper's mechanisms and their rivals under floors."""

FOR_CEILINGS = ("fda", "jrmp", "adaptive-da")
NAMES = (*CLASSIC, *FOR_CEILINGS, "hospital-da", "min-rank", "greedy", "generous", "max-points")
"""Each is `MECHANISM` in the module of that name, with `_` for `-`."""

DEFAULT = NAMES[0]

_MOST_DOCTORS_FOR_MIN_RANK = 10_000


def mechanism_named(name: str) -> "Mechanism":
    """The mechanism of this name. Its module is imported only now, since some need numpy."""
    require_choice("mechanism", name, NAMES)
    module = import_module(f"floormatch.mechanisms.{name.replace('-', '_')}")
    mechanism: Mechanism = module.MECHANISM
    return mechanism


def mechanism_for(market: "Market", name: str | None = None) -> "Mechanism":
    """The mechanism of this name, or else the one that the market states, or else the default."""
    if name is None:
        name = market.mechanism or DEFAULT
    return mechanism_named(name)


def takers_of(market: "Market") -> list[str]:
    """The names of the mechanisms that take the market and keep its rules, the optimal first."""
    mechanisms = sorted(map(mechanism_named, NAMES), key=lambda one: not one.optimises)
    return [one.name for one in mechanisms if not (one.ignores_rules or one.refusal(market))]


def usual_rivals(*, with_ceilings: bool) -> list["Mechanism"]:
    """The mechanisms that a study runs unless it is told which. The optimal ones take too long."""
    names = (*CLASSIC, *FOR_CEILINGS) if with_ceilings else CLASSIC
    return [mechanism_named(name) for name in names]


def worth_comparing(market: "Market") -> list["Mechanism"]:
    """What `compare` runs unless told. On a national market min-rank would take the longest."""
    mechanisms = usual_rivals(with_ceilings=market.constraints.has_ceilings)
    if len(market.doctors) <= _MOST_DOCTORS_FOR_MIN_RANK:
        mechanisms.append(mechanism_named("min-rank"))
    if mechanism_for(market) not in mechanisms:
        mechanisms.append(mechanism_for(market))
    return mechanisms
