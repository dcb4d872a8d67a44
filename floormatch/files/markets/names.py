"""Names to numbers, with a fault for each name that is unknown, repeated or unusable."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any
from unicodedata import normalize

from floormatch.errors import quote, suggest
from floormatch.files import limits
from floormatch.files.documents.document import Document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets.key_places import if_meant_as_key
from floormatch.files.markets.schema import describe, has_half_character

Tiers = Sequence[Sequence[int]]
"""Each entry of a list as those who are tied in it."""

WORTH_SHARING = 32
"""A list of no more entries is cheaper to read again than to remember."""


def name_fault(name: str) -> str | None:
    """Why this text can't be a name, and the mend; None if it can."""
    if not name.strip():
        return "a name is empty. Give it one."
    if len(name) > limits.NAME_LENGTH:
        return f"a name is longer than {limits.NAME_LENGTH:,} characters. Shorten it."
    if has_half_character(name):
        return "a name holds half of a character. Save the file again as UTF-8."
    return None


def declared_names(document: Document, names: Iterable[str], path: Path) -> tuple[str, ...]:
    """The keys of a section in Unicode NFC, in which two spellings may prove to be one name."""
    normal, seen = [], set()
    for name in names:
        normal.append(normalize("NFC", name))
        if fault := name_fault(name):
            document.fault((*path, name), fault)
        elif normal[-1] in seen:
            document.fault((*path, name), "this name appears twice, typed in two ways. Rename one.")
        seen.add(normal[-1])
    return tuple(normal)


def names_in(entries: object) -> list[str]:
    """The names on a list and in its ties, in Unicode NFC. Anything else is passed over."""
    if not isinstance(entries, list):
        return []
    ties = (entry if isinstance(entry, list) else [entry] for entry in entries)
    return [normalize("NFC", name) for tie in ties for name in tie if isinstance(name, str)]


class Roster:
    """The doctors, hospitals or types of a market. A `withdrawn` name is silently skipped."""

    def __init__(
        self, document: Document, kind: str, names: tuple[str, ...], withdrawn: Iterable[str] = ()
    ) -> None:
        self.document, self.kind, self.names = document, kind, names
        self.withdrawn = frozenset(withdrawn)
        self.advice = ""
        """What more to say of an unknown name."""
        self.number = {name: number for number, name in enumerate(names)}
        # By the id of a list in the document, so that what aliases share is read and held once.
        self._resolved: dict[int, tuple[int, ...]] = {}
        self._untied: dict[int, tuple[int, ...]] = {}
        self._sets: dict[int, frozenset[int]] = {}

    def find(self, name: object, path: Path | int) -> int | None:
        """The name's number. None if it is withdrawn, or else unknown, which is a fault."""
        if not isinstance(name, str):
            what = f"{describe(name)} stands where a {self.kind}'s name belongs."
            self.document.fault(path, f"{what} Write the name, in quotes if it has punctuation.")
            return None
        number = self.number.get(normalize("NFC", name))
        if number is None and not self.is_withdrawn(name):
            mend = suggest(name, self.names, f"Check it against the market's `{self.kind}s`.")
            self.document.fault(path, f"there is no {self.kind} {quote(name)}. {mend}{self.advice}")
        return number

    def find_key(self, name: str, section: Path) -> int | None:
        """The same for a name that is a section's key, and so may be a line indented wrongly."""
        is_known = normalize("NFC", name) in self.number or self.is_withdrawn(name)
        if not is_known and (advice := if_meant_as_key(name)):
            self.document.fault(
                (*section, name), f"there is no {self.kind} {quote(name)}. {advice}"
            )
            return None
        return self.find(name, (*section, name))

    def is_withdrawn(self, name: object) -> bool:
        """Whether this is the name of a doctor who has withdrawn."""
        return isinstance(name, str) and normalize("NFC", name) in self.withdrawn

    def count_written(self, entries: list[Any]) -> int:
        """How many names a list holds, known or not, without the withdrawn."""
        ties = (entry if isinstance(entry, list) else [entry] for entry in entries)
        return sum(not self.is_withdrawn(name) for tie in ties for name in tie)

    def quickly(self, entries: list[Any]) -> tuple[int, ...] | None:
        """The numbers of a list without faults or ties; None for any other list."""
        if (numbers := self._resolved.get(id(entries))) is not None:
            return numbers
        try:
            numbers = tuple(map(self.number.__getitem__, entries))
        except (KeyError, TypeError):
            return None
        if len(set(numbers)) < len(numbers):
            return None
        if len(numbers) > WORTH_SHARING:
            self._resolved[id(entries)] = numbers
        return numbers

    def tiers(self, entries: list[Any], path: Path) -> Tiers:
        """The numbers of a list in which an inner list is a tie. Faults are recorded."""
        tiers = [self._tier_quickly(entry) for entry in entries]
        has_repeats = len(set(chain.from_iterable(tiers))) < sum(map(len, tiers))
        if all(tiers) and not has_repeats:
            return tiers
        return self._carefully(entries, path, ties=True)

    def _tier_quickly(self, entry: object) -> tuple[int, ...]:
        """The numbers of one name or one tie; empty if the entry needs a careful reading."""
        if type(entry) is list:
            return self.quickly(entry) or ()
        return (self.number[entry],) if type(entry) is str and entry in self.number else ()

    def _carefully(self, entries: list[Any], path: Path, *, ties: bool) -> Tiers:
        """The list's tiers, read name by name so that each fault is recorded at its place."""
        tiers, seen = [], set()
        for place, entry in enumerate(entries):
            tied = ties and isinstance(entry, list)
            tier = []
            for inner, name in enumerate(entry if tied else [entry]):
                where = (*path, place, inner) if tied else (*path, place)
                if (number := self.find(name, where)) is None:
                    continue
                if number in seen:
                    self.document.fault(where, f"{quote(name)} is listed twice. Remove one.")
                seen.add(number)
                tier.append(number)
            if entry == [] and ties:
                self.document.fault((*path, place), "a tie is empty. Remove the `[]`.")
            if tier:
                tiers.append(tier)
        return tiers

    def untied(self, entries: list[Any], path: Path) -> tuple[int, ...]:
        """The numbers of a list in which no tie is allowed. Faults are recorded."""
        numbers = self._untied.get(id(entries)) or self.quickly(entries)
        if not numbers:
            faults = self.document.fault_count
            numbers = tuple(chain.from_iterable(self._carefully(entries, path, ties=False)))
            if self.document.fault_count == faults:
                self._untied[id(entries)] = numbers
        return numbers

    def members(self, entries: object, path: Path) -> frozenset[int]:
        """The numbers as a set; empty if this is no list, which the schema has faulted."""
        numbers = self.untied(entries, path) if isinstance(entries, list) else ()
        if len(numbers) <= WORTH_SHARING:
            return frozenset(numbers)
        if id(entries) not in self._sets:
            self._sets[id(entries)] = frozenset(numbers)
        return self._sets[id(entries)]
