"""The lists of a market whose hospitals are the parts of others, as `reserves.py` defines them.

Written out, each doctor would list every part and each reserve would rank every doctor. So, like
the tail of any partial list, what the reserves do to the lists is implied and never built:

- A doctor's list is read through `PartsList`. In her tail, the whole hospitals keep their order,
  and the parts of each come in the order in which she tries them.
- A reserve that accepts unlisted doctors shares its hospital's ranking. It adds a *handicap* to the
  key of each doctor who is not of its type, which puts her after all who are.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any

from floormatch.market.alike import Partition, profiles
from floormatch.market.constraints import DoctorType
from floormatch.market.derived import Immutable, derived

if TYPE_CHECKING:
    from floormatch.market.lists import Lists


@dataclass(frozen=True, eq=False)
class Parts(Immutable):
    """How the hospitals of a market make up the whole ones of the market as written."""

    of: Sequence[range]
    """The parts of each whole hospital: its reserves, and last its open seats."""
    reserved_for: Sequence[DoctorType | None]
    """Each part's type; None for open seats."""
    handicapping: Sequence[DoctorType | None]
    """The same, but None too where the part has a ranking of its own with its type first."""
    on_top: bool
    written: "Lists"
    """The lists of the whole hospitals."""

    @cached_property
    def doctors(self) -> int:
        """How many doctors there are."""
        return self.written.rankings.doctors

    @cached_property
    def whole(self) -> list[int]:
        """Each part's whole hospital."""
        return [hospital for hospital, parts in enumerate(self.of) for _ in parts]

    @cached_property
    def types(self) -> tuple[DoctorType, ...]:
        """The types that have a reserve."""
        return tuple(dict.fromkeys(filter(None, self.reserved_for)))

    @cached_property
    def profiles(self) -> Partition:
        """The doctors by which of those types they have."""
        return profiles(self.doctors, self.types)

    def siblings(self, part: int) -> range:
        """The parts of this one's whole hospital, itself among them."""
        return self.of[self.whole[part]]

    def of_all(self, hospitals: Iterable[int]) -> list[int]:
        """The parts of these whole hospitals, in their order."""
        return list(chain.from_iterable(map(self.of.__getitem__, hospitals)))

    def tried_by(self, doctor: int) -> list[tuple[int, ...]]:
        """For each whole hospital, its parts in the order in which the doctor tries them."""
        return _tried(self, self.profiles.class_of[doctor])

    def place_in_tail(self, doctor: int, part: int) -> int:
        """The part's place, from 0, among all the parts in the order of the doctor's tail."""
        return self.siblings(part).start + self.tried_by(doctor)[self.whole[part]].index(part)

    def handicap(self, part: int, doctor: int) -> int:
        """What the part adds to the doctor's key: 0, or more than any key without a handicap."""
        favoured = self.handicapping[part]
        return 0 if favoured is None or doctor in favoured.doctors else 2 * self.doctors

    @cached_property
    def handicaps(self) -> list[list[int]]:
        """For each doctor, her handicap at each part. Doctors of one profile share a list."""
        parts = range(len(self.reserved_for))
        class_of, delegates = self.profiles
        of_profile = [[self.handicap(part, doctor) for part in parts] for doctor in delegates]
        return [of_profile[profile] for profile in class_of]


@derived
def _tried(parts: Parts, profile: int) -> list[tuple[int, ...]]:
    doctor = parts.profiles.delegates[profile]
    own_reserves, open_seats = (1, 0) if parts.on_top else (0, 1)

    def turn(part: int) -> int:
        favoured = parts.reserved_for[part]
        if favoured is None:
            return open_seats
        return own_reserves if doctor in favoured.doctors else 2

    return [tuple(sorted(siblings, key=turn)) for siblings in parts.of]


class PartsList(Sequence[int]):
    """A doctor's list of parts. Her list of whole hospitals is read no further than it is."""

    __slots__ = ("_whole_of", "tried", "wholes")

    def __init__(
        self, wholes: Sequence[int], tried: Sequence[Sequence[int]], whole_of: Sequence[int]
    ) -> None:
        self.wholes = wholes
        self.tried = tried
        self._whole_of = whole_of

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(map(self.tried.__getitem__, self.wholes))

    def __len__(self) -> int:
        return sum(map(len, map(self.tried.__getitem__, self.wholes)))

    def __contains__(self, part: Any) -> bool:
        return part is not None and self._whole_of[part] in self.wholes

    def __getitem__(self, place: Any) -> Any:
        return tuple(iter(self))[place]

    def index(self, value: Any, start: int = 0, stop: int = 2**62) -> int:
        return tuple(iter(self)).index(value, start, stop)
