"""The settings of a random market."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from itertools import product
from typing import Any

from floormatch.errors import InputError, require_choice
from floormatch.messages import Message, Setting

SHAPES = ("none", "hospital", "disjoint", "nested", "overlapping", "any-of", "closing")
_MOST_ENTRIES = 100_000_000
_RANGES = {
    "doctors": (1, 10_000_000),
    "hospitals": (1, 1_000_000),
    "list_length": (0, 1_000_000),
    "doctor_similarity": (0, 1),
    "hospital_similarity": (0, 1),
    "tightness": (0, 10),
    "regions": (1, 1_000_000),
    "seats": (0.01, 100),
    "ceilings": (0, 1),
    "types": (0, 100),
    "reserve": (0, 1),
}


@dataclass(frozen=True)
class Settings:
    doctors: int = 100
    hospitals: int = 10
    list_length: int = 0
    """0 ranks every hospital."""
    doctor_similarity: float = 0.5
    hospital_similarity: float = 0.5
    tightness: float = 0.5
    """The floors, as a share of an even spread of the doctors."""
    shape: str = "nested"
    regions: int = 3
    seats: float = 1.5
    """Seats for each doctor."""
    unlisted: str = "last"
    ceilings: float = 0.0
    """How far each region's ceiling is lowered from its seats toward an even spread; 0 is none."""
    types: int = 0
    place: str = "any"
    floors: str = "hard"
    """With `soft`, the tightness may be above 1."""
    reserve: float = 0.0
    """The share of the doctors who are favoured, and of each hospital's seats that they claim."""
    reserves: str = "minimum"

    def __post_init__(self) -> None:
        require_choice("shape", self.shape, SHAPES)
        require_choice("meaning of unlisted", self.unlisted, ("last", "unacceptable"))
        require_choice("value of place", self.place, ("any", "most"))
        require_choice("kind of floors", self.floors, ("hard", "soft"))
        require_choice("kind of reserves", self.reserves, ("minimum", "on-top"))
        self._check_tightness()
        values = asdict(self)
        for name, (least, most) in _RANGES.items():
            if not least <= values[name] <= most:
                mend = f"Give a number from {least} to {most:,}."
                raise InputError(Message(Setting(name), f" is {values[name]}. {mend}"))
        if self.doctors * self.length > _MOST_ENTRIES:
            cause = f"The doctors' lists would hold over {_MOST_ENTRIES:,} entries."
            either = Message(Setting("list_length"), " or ", Setting("doctors"))
            raise InputError(Message(f"{cause} Lower ", either, "."))

    def _check_tightness(self) -> None:
        """Raises InputError if floors that can't bend would ask for more than an even spread."""
        if not self.tightness > 1:
            return
        cause = Message(Setting("tightness"), f" is {self.tightness}. Give a number from 0 to 1")
        if self.shape in ("any-of", "closing"):
            raise InputError(cause + f": not all the floors of `{self.shape}` can be soft.")
        if self.floors == "hard":
            raise InputError(cause + Message(", or add ", Setting("floors", "soft"), "."))

    @property
    def length(self) -> int:
        """How many hospitals each doctor lists."""
        return min(self.list_length or self.hospitals, self.hospitals)


DEFAULTS: dict[str, Any] = asdict(Settings())

SETTINGS: dict[str, type] = {name: type(default) for name, default in DEFAULTS.items()}
"""Each setting's name and type."""

OPTIONAL = {
    name: str(DEFAULTS[name])
    for name in ("ceilings", "types", "place", "floors", "reserve", "reserves")
}
"""Settings that have a column only in a study that uses them, and their text where it doesn't."""


def grid_of(axes: Mapping[str, Iterable[Any]]) -> list[Settings]:
    """Every combination of the settings' values, each once. A setting left out has its default.

    The order is that of the fields of `Settings`, with the last of them changing fastest.
    """
    names = [name for name in SETTINGS if name in axes]
    values = [dict.fromkeys(axes[name]) for name in names]
    return [Settings(**dict(zip(names, cell, strict=True))) for cell in product(*values)]
