"""The mechanisms by name."""

from importlib import import_module
from typing import TYPE_CHECKING

from floormatch.errors import require_choice

if TYPE_CHECKING:
    from floormatch.market import Market
    from floormatch.mechanisms.mechanism import Mechanism

NAMES = (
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
"""Each is `MECHANISM` in the module of that name, with `_` for `-`."""

DEFAULT = NAMES[0]


def mechanism_for(name: str, market: "Market") -> "Mechanism":
    """The mechanism of this name. Raises NotApplicableError if it isn't made for the market."""
    require_choice("mechanism", name, NAMES)
    mechanism: Mechanism = import_module(f"{__package__}.{name.replace('-', '_')}").MECHANISM
    mechanism.check_applies(name, market)
    return mechanism
