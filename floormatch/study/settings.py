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
    "tightness": (0, 1),
    "regions": (1, 1_000_000),
    "seats": (0.01, 100),
    "ceilings": (0, 1),
    "types": (0, 100),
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

    def __post_init__(self) -> None:
        require_choice("shape", self.shape, SHAPES)
        require_choice("meaning of unlisted", self.unlisted, ("last", "unacceptable"))
        require_choice("value of place", self.place, ("any", "most"))
        values = asdict(self)
        for name, (least, most) in _RANGES.items():
            if not least <= values[name] <= most:
                mend = f"Give a number from {least} to {most:,}."
                raise InputError(Message(Setting(name), f" is {values[name]}. {mend}"))
        if self.doctors * self.length > _MOST_ENTRIES:
            cause = f"The doctors' lists would hold over {_MOST_ENTRIES:,} entries."
            either = Message(Setting("list_length"), " or ", Setting("doctors"))
            raise InputError(Message(f"{cause} Lower ", either, "."))

    @property
    def length(self) -> int:
        """How many hospitals each doctor lists."""
        return min(self.list_length or self.hospitals, self.hospitals)


DEFAULTS: dict[str, Any] = asdict(Settings())

SETTINGS: dict[str, type] = {name: type(default) for name, default in DEFAULTS.items()}
"""Each setting's name and type."""

OPTIONAL = {name: str(DEFAULTS[name]) for name in ("ceilings", "types", "place")}
"""Settings that have a column only in a study that uses them, and their text where it doesn't."""


def grid_of(axes: Mapping[str, Iterable[Any]]) -> list[Settings]:
    """Every combination of the settings' values, each once. A setting left out has its default.

    The order is that of the fields of `Settings`, with the last of them changing fastest.
    """
    names = [name for name in SETTINGS if name in axes]
    values = [dict.fromkeys(axes[name]) for name in names]
    return [Settings(**dict(zip(names, cell, strict=True))) for cell in product(*values)]
