"""One side's lists, numbered and with their ties broken. What aliases share stays shared."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from floormatch.files import limits
from floormatch.files.documents.document import Document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets.names import WORTH_SHARING, Roster, Tiers


@dataclass(frozen=True)
class _Reading:
    """One list by number, before its ties are broken."""

    numbers: tuple[int, ...]
    tiers: Tiers | None
    """None if it has no ties."""
    written: int
    """How many names it holds, the faulty ones included."""


@dataclass
class ListReader:
    """Takes one side's lists in turn. An owner is known by the number of its list."""

    lists: list[Any] = field(default_factory=list)
    """Each owner's entries as a tuple of numbers, or None if it wrote no list."""
    drawn_for_each: bool = False
    """Whether each owner breaks ties in a way of its own."""
    tied: dict[int, Tiers] = field(default_factory=dict)
    """The tiers of each owner whose list has a tie."""
    first_partial: Path | None = None
    """The first list that leaves someone out."""
    left_out: list[str] = field(default_factory=list)
    """The names that it leaves out."""
    _readings: dict[object, _Reading] = field(default_factory=dict)
    _tied_entries: int = 0

    def add(
        self,
        entries: object,
        path: Path,
        others: Roster,
        written_out: Callable[[list[Any]], list[Any]] | None = None,
    ) -> None:
        """Read the next owner's list, which names some of `others`. Faults are recorded.

        `written_out` may restate a list that is not simply names of theirs.
        """
        if not isinstance(entries, list):
            self.lists.append(None)
            return
        numbers = None if id(entries) in self._readings else others.quickly(entries)
        if numbers is None:
            reading = self._read(written_out(entries) if written_out else entries, path, others)
            numbers, written = reading.numbers, reading.written
            if reading.tiers:
                self.tied[len(self.lists)] = reading.tiers
        else:
            written = len(numbers)
        self.lists.append(numbers)
        if written < len(others.names) and not self.first_partial:
            self.first_partial = path
            listed = set(numbers)
            self.left_out = [name for name, number in others.number.items() if number not in listed]

    def _read(self, entries: list[Any], path: Path, others: Roster) -> _Reading:
        """The reading of a list that has ties, faults or withdrawn names.

        A list is known again if it is an alias, or is made of the same names and aliases.
        """
        key: object = id(entries)
        if key not in self._readings:
            key = tuple(entry if type(entry) is str else id(entry) for entry in entries)
        known = self._readings.get(key)
        reading = known or self._read_afresh(entries, key, path, others)
        if reading.tiers and (self.drawn_for_each or not known):
            self._count_tied(len(reading.numbers), path, others.document)
        return reading

    def _read_afresh(self, entries: list[Any], key: object, path: Path, others: Roster) -> _Reading:
        """A new reading. One with faults isn't remembered, so that each owner is told of them."""
        faults_before = others.document.fault_count
        tiers = others.tiers(entries, path)
        numbers = tuple(chain.from_iterable(tiers))
        ties = tiers if len(tiers) < len(numbers) else None
        if others.document.fault_count > faults_before:
            return _Reading(numbers, ties, others.count_written(entries))
        reading = _Reading(numbers, ties, len(numbers))
        if len(numbers) > WORTH_SHARING:
            self._readings[id(entries)] = self._readings[key] = reading
        return reading

    def _count_tied(self, entries: int, path: Path, document: Document) -> None:
        """Hold the lists that can't be shared, once their ties are broken, to the limit."""
        self._tied_entries += entries
        if self._tied_entries > limits.TIED_ENTRIES:
            document.fault(
                path,
                f"by here, the lists with ties hold more than {limits.TIED_ENTRIES:,} entries. "
                "Shorten them; `unlisted: last` completes them.",
            )
            document.raise_faults()

    def break_ties(self, key: Callable[[int, int], Any]) -> dict[int, Sequence[int]]:
        """Order each tie by `key(owner, entry)`; return each tied list's choice numbers."""
        first_owners: dict[int, int] = {}  # by the id of tiers that several owners share
        choices: dict[int, Sequence[int]] = {}
        for owner, tiers in self.tied.items():
            first = first_owners.setdefault(id(tiers), owner)
            if first == owner or self.drawn_for_each:
                order = partial(key, owner)
                ordered = (sorted(tier, key=order) if len(tier) > 1 else tier for tier in tiers)
                self.lists[owner] = tuple(chain.from_iterable(ordered))
            else:
                self.lists[owner] = self.lists[first]
            choices[owner] = choices.get(first) or _choice_numbers(tiers)
        return choices


def _choice_numbers(tiers: Tiers) -> tuple[int, ...]:
    """Which choice each entry of a list is, from 1. Tied entries share a number."""
    return tuple(choice for choice, tier in enumerate(tiers, 1) for _ in tier)
