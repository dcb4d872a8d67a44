"""One side's lists, numbered and with their ties broken. What aliases share stays shared."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from floormatch.files import limits
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets.names import WORTH_SHARING, Roster, Tiers


@dataclass(frozen=True)
class _Reading:
    numbers: tuple[int, ...]
    tiers: Tiers | None
    """None if it has no ties."""
    written: int


@dataclass
class Lists:
    lists: list[Any] = field(default_factory=list)
    drawn_for_each: bool = False
    """Whether each owner breaks ties in a way of its own."""
    tied: dict[int, Tiers] = field(default_factory=dict)
    first_partial: Path | None = None
    _readings: dict[object, _Reading] = field(default_factory=dict)
    _tied_entries: int = 0

    def add(self, entries: object, path: Path, others: Roster) -> None:
        if not isinstance(entries, list):
            self.lists.append(None)
            return
        if id(entries) in self._readings or (numbers := others.strict(entries)) is None:
            reading = self._read(entries, path, others)
            numbers, written = reading.numbers, reading.written
            if reading.tiers:
                self.tied[len(self.lists)] = reading.tiers
        else:
            written = len(numbers)
        self.lists.append(numbers)
        if written < len(others.names) and not self.first_partial:
            self.first_partial = path

    def _read(self, entries: list[Any], path: Path, others: Roster) -> _Reading:
        """A list is known again if it is an alias, or is made of the same names and aliases."""
        parts = id(entries) in self._readings or tuple(
            entry if type(entry) is str else id(entry) for entry in entries
        )
        known = self._readings.get(id(entries)) or self._readings.get(parts)
        if not (reading := known):
            faults, tiers = others.document.fault_count, others.tiers(entries, path)
            numbers = tuple(chain.from_iterable(tiers))
            written = others.written(entries) if others.document.fault_count > faults else None
            ties = tiers if len(tiers) < len(numbers) else None
            reading = _Reading(numbers, ties, len(numbers) if written is None else written)
            if written is None and len(numbers) > WORTH_SHARING:
                self._readings[id(entries)] = self._readings[parts] = reading
        if reading.tiers and (self.drawn_for_each or not known):
            self._tied_entries += len(reading.numbers)
            if self._tied_entries > limits.TIED_ENTRIES:
                others.document.fault(
                    path,
                    f"by here, the lists with ties hold more than {limits.TIED_ENTRIES:,} entries. "
                    "Shorten them; `unlisted: last` completes them.",
                )
                others.document.raise_faults()
        return reading

    def break_ties(self, key: Callable[[int, int], Any]) -> dict[int, Sequence[int]]:
        """Order each tie by `key(owner, entry)`; return each tied list's choice numbers."""
        first_owners: dict[int, int] = {}
        choices: dict[int, Sequence[int]] = {}
        for owner, tiers in self.tied.items():
            first = first_owners.setdefault(id(tiers), owner)
            if first == owner or self.drawn_for_each:
                order = partial(key, owner)
                ordered = (sorted(tier, key=order) if len(tier) > 1 else tier for tier in tiers)
                self.lists[owner] = tuple(chain.from_iterable(ordered))
            else:
                self.lists[owner] = self.lists[first]
            choices[owner] = choices.get(first) or tuple(
                chain.from_iterable([n] * len(tier) for n, tier in enumerate(tiers, 1))
            )
        return choices
