"""The places that a matching file gives, by name, whatever its form."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal
from unicodedata import normalize

from floormatch.errors import quote
from floormatch.files.documents.document import Document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets.names import Roster, name_fault
from floormatch.files.markets.schema import describe
from floormatch.files.markets.writer import unlisted_of
from floormatch.files.tables.spelling import folded
from floormatch.market import Market, Matching
from floormatch.messages import Message, Setting, Warn

Names = Literal["known", "former", "any"]
"""Which names a file may have. `known` are the market's. `former` allows others if the file records
that it was solved from another market file, so that they are no slips of the pen."""

PUBLISHED_PLACE = "published place"
"""The title of the column in which a revised result has the places that it was given to keep."""
MOVED_UP = "moved up"
"""The title of the column that a result has if its waiting lists were to move."""


@dataclass(frozen=True)
class Placements:
    """Each doctor's place, by name. It may be of the market as it once was, or later became."""

    source: str
    places: Mapping[str, str | None]
    ranks: Mapping[str, Any] = field(default_factory=dict)
    """The choice numbers that it records, unchecked."""
    mechanism: str | None = None
    """The name of the mechanism that it records, unchecked. Its places may have been edited."""
    earlier: "Placements | None" = None
    """The result that it revises, if it was solved by keeping that one's places."""
    move_up: bool = False
    """Whether it records that free seats were given out from the waiting lists."""

    def revising(self, former: Mapping[str, str | None]) -> "Placements":
        """The same places, as a revision of a result in which these doctors had `former` places."""
        return replace(self, earlier=Placements(self.source, {**self.places, **former}))

    def rank(self, doctor: str) -> int | None:
        """The doctor's recorded choice number, if any. A spreadsheet may have saved 3 as `3.0`."""
        try:
            figure = float(str(self.ranks.get(doctor)))
        except ValueError:
            return None
        return int(figure) if figure.is_integer() and figure > 0 else None

    def numbered(self, market: Market) -> Matching:
        """The matching by number. A doctor or hospital that the market lacks is passed over."""
        number: dict[str | None, int] = {name: h for h, name in enumerate(market.hospitals)}
        return list(map(number.get, map(self.places.get, market.doctors)))

    def of_the_placed(self, market: Market) -> dict[int, int | None]:
        """The hospital of each doctor who has one, by number; None if the market now lacks it."""
        return {
            doctor: hospital
            for doctor, hospital in enumerate(self.numbered(market))
            if self.places.get(market.doctors[doctor])
        }


class _Roster(Roster):
    """Knows a name in spite of letter case and spacing, where only one name fits."""

    @cached_property
    def _spellings(self) -> dict[str, str | None]:
        """The name that each folded spelling stands for; None where it stands for several."""
        spellings: dict[str, str | None] = {}
        for name in (*self.names, *self.withdrawn):
            spellings[folded(name)] = None if folded(name) in spellings else name
        return spellings

    def spelt(self, name: str) -> str:
        """The name as the market spells it, or as given if no single name fits."""
        name = normalize("NFC", name)
        for exact in (name, name.strip()):
            if exact in self.number or exact in self.withdrawn:
                return exact
        return self._spellings.get(folded(name)) or name

    def knows(self, name: str) -> bool:
        """Whether the name is one of the market's, or that of a withdrawn doctor."""
        name = self.spelt(name)
        return name in self.number or name in self.withdrawn


class Reader:
    """Takes the places one by one, and records each fault."""

    def __init__(
        self, document: Document, market: Market, names: Names, about: Mapping[str, Any], warn: Warn
    ) -> None:
        """`about` is what a stored result says of how it was solved."""
        self._document = document
        self.places: dict[str, str | None] = {}
        self.doctors = _Roster(document, "doctor", market.doctors, market.withdrawn)
        self.hospitals = _Roster(document, "hospital", market.hospitals)
        of_other_file = about.get("market_sha256") not in (None, market.sha256)
        self._takes_any = names == "any" or (names == "former" and of_other_file)
        if names == "known" and market.sha256 and of_other_file:
            warn(f"{document.name} was solved from another market file: the SHA-256 hashes differ.")
        if names != "any":
            _warn_of_other_reading(document.name, about, market, warn)
        if names == "former":
            self.doctors.advice = " One who has left stays in the market file, under `withdrawn`."
            self.hospitals.advice = " One that has closed stays there, with a capacity of 0."

    def _name(self, roster: _Roster, name: object, where: Path | int) -> str | None:
        if isinstance(name, str):
            if name in roster.number:
                return name
            if roster.knows(name) or (self._takes_any and not name_fault(name)):
                return roster.spelt(name)
        roster.find(name, where)
        return None

    def hospital(self, name: object, where: Path | int) -> str | None:
        """The hospital's name as the market spells it; None, with a fault, if it is unknown."""
        return self._name(self.hospitals, name, where)

    def place(self, name: object, hospital: str | None, where: Path | int) -> str | None:
        """Record the doctor's place. Returns the name as the market spells it, or None."""
        if (doctor := self._name(self.doctors, name, where)) is not None:
            if doctor in self.places:
                entry = "row" if isinstance(where, int) else "place"
                self._document.fault(where, f"{quote(name)} is placed twice. Keep one {entry}.")
            self.places[doctor] = hospital
        return doctor

    def placements(self, ranks: Mapping[str, Any], mechanism: object) -> Placements:
        """All the places that were taken. Raises if any fault was recorded."""
        self._document.raise_faults()
        recorded = mechanism if isinstance(mechanism, str) and mechanism else None
        return Placements(self._document.name, self.places, ranks, recorded)


def _warn_of_other_reading(
    name: str, result: Mapping[str, Any], market: Market, warn: Warn
) -> None:
    if result.get("seed") not in (None, str(market.seed)):
        seed = describe(result["seed"])
        warn(f"{name} was solved with the seed {seed}, not {market.seed}. " + _give_again("seed"))
    if result.get("unlisted") not in (None, unlisted_of(market)):
        warn(f"{name} was solved with another meaning of `unlisted`. " + _give_again("unlisted"))
    if result.get("soft_floors") and not market.all_soft:
        warn(f"{name} was solved with every floor soft. " + _give_again("soft_floors"))


def _give_again(setting: str) -> Message:
    return Message("Give that ", Setting(setting), " here too.")
