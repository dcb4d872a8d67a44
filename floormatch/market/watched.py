"""A doctor's list that notes how a mechanism reads it, for the search for lies.

The search skips the reports that differ only in what a run didn't heed. A mechanism needs no
knowledge of this: any reading is noticed. One that reads through `open_entries` tells the search
more, and spares it most of its runs.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

from floormatch.market.parts import PartsList


@dataclass
class Choice:
    """One taking of a doctor's best open hospital."""

    refused: list[int] = field(default_factory=list)
    """The entries that were passed over on the way."""
    taken: int | None = None
    """None if her list ran out."""


class WatchedList(Sequence[int]):
    """A report, with a record of its reading in one run."""

    def __init__(self, entries: Sequence[int]) -> None:
        self.entries = entries
        self.forget()

    def forget(self) -> None:
        """Start the record afresh."""
        self.read = 0
        """How far down the list was read."""
        self.choices: list[Choice] = []
        """What `open_entries` did, in order."""
        self._readings = 0

    @property
    def only_chosen_from(self) -> bool:
        """Whether one pass of `open_entries` was the only reading."""
        return self._readings == 1 and bool(self.choices)

    def __len__(self) -> int:
        return len(self.entries)

    def __contains__(self, hospital: object) -> bool:
        return hospital in self.entries  # says nothing of their order

    def __iter__(self) -> Iterator[int]:
        self._readings += 1
        for place, entry in enumerate(self.entries, 1):
            self.read = max(self.read, place)
            yield entry

    def __getitem__(self, index: Any) -> Any:
        self._readings += 1
        self.read = len(self.entries)
        return self.entries[index]

    def open_entries(self, is_open: Callable[[int], bool]) -> Iterator[int]:
        """The open entries, with each step noted in `choices`."""
        self.choices.append(Choice())
        for hospital in self:
            if is_open(hospital):
                self.choices[-1].taken = hospital
                yield hospital
                self.choices.append(Choice())
            else:
                self.choices[-1].refused.append(hospital)


def open_entries(listed: Sequence[int], is_open: Callable[[int], bool]) -> Iterator[int]:
    """The hospitals of a doctor's list, best first, that are open to her when their turn comes.

    The caller promises three things, on which the search for lies rests.

    1. Finding a hospital closed changes no later step of the run, and it would be found closed at
       any later time in the run.
    2. The next entry is asked for only once she has lost the one before for good. So she ends at
       the last entry given, or at none of her list.
    3. Whether the run reads her list a second time doesn't depend on the list's order. A run that
       does read it again is free of the first two promises.
    """
    if isinstance(listed, WatchedList):
        return listed.open_entries(is_open)
    if isinstance(listed, PartsList) and isinstance(listed.wholes, WatchedList):
        return _open_parts(listed, listed.wholes, is_open)
    return filter(is_open, listed)


def _open_parts(
    listed: PartsList, wholes: WatchedList, is_open: Callable[[int], bool]
) -> Iterator[int]:
    """The open parts. A whole hospital is open if one of its parts is, and lost once all are."""
    parts: Iterator[int] = iter(())

    def has_an_open_part(hospital: int) -> bool:
        nonlocal parts
        rest = filter(is_open, listed.tried[hospital])
        first = list(islice(rest, 1))
        parts = chain(first, rest)
        return bool(first)

    for _ in wholes.open_entries(has_an_open_part):
        yield from parts


def watched_lists(lists: Sequence[Sequence[int]]) -> dict[int, WatchedList]:
    """The lists that are watched, by doctor."""
    return {doctor: listed for doctor, listed in enumerate(lists) if type(listed) is WatchedList}
