"""The places that a matching file gives, by name, whatever its form."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal
from unicodedata import normalize

from floormatch.errors import count, quote
from floormatch.files.documents.document import Document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets.names import Roster, name_fault
from floormatch.files.markets.schema import describe
from floormatch.files.markets.writer import unlisted_of
from floormatch.files.tables.spelling import folded
from floormatch.market import Market, Matching
from floormatch.messages import Message, Setting, Warn
from floormatch.preparation.posts import by_post, entrants_of

Names = Literal["known", "judged", "former", "any"]
"""Which names a file may have. `known` are the market's. `former` allows others if the file records
that it was solved from another market file, so that they are no slips of the pen. `judged` is
`known` for a matching whose breaches are to be listed, so that a doctor may have any hospitals."""

Exchange = tuple[str, str | None, str | None]
"""A doctor, a hospital that she gave up, and one that she got for it."""

PUBLISHED_PLACE = "published place"
"""The title of the column in which a revised result has the places that it was given to keep."""
MOVED_UP = "moved up"
"""The title of the column that a result has if its waiting lists were to move."""
BEST_FOUND = "best found when the time ran out"
"""The `status` that a table gives a result whose search was cut short."""


@dataclass(frozen=True)
class Placements:
    """Each doctor's places, by name. It may be of the market as it once was, or later became."""

    source: str
    posts: Mapping[str, Sequence[str]]
    """Each doctor's hospitals, in the order given."""
    ranks: Mapping[str, Any] = field(default_factory=dict)
    """The choice number that it records for each doctor's first hospital, unchecked."""
    mechanism: str | None = None
    """The name of the mechanism that it records, unchecked. Its places may have been edited."""
    earlier: "Placements | None" = None
    """The result that it revises, if it was solved by keeping that one's places."""
    move_up: bool = False
    """Whether it records that free seats were given out from the waiting lists."""
    best_found: bool = False
    """Whether it records that it is only the best that was found before the time ran out."""

    @cached_property
    def places(self) -> Mapping[str, str | None]:
        """Each doctor's first hospital, or None."""
        return {doctor: own[0] if own else None for doctor, own in self.posts.items()}

    def revising(self, former: Mapping[str, Sequence[str]]) -> "Placements":
        """The same places, as a revision of a result in which these doctors had `former` places."""
        return replace(self, earlier=Placements(self.source, {**self.posts, **former}))

    def after(self, exchanges: Iterable[Exchange], market: Market) -> "Placements":
        """The same places, as a revision of the result that they were before these exchanges."""
        former: dict[str, list[str]] = {}
        for doctor, old, new in exchanges:
            unchanged = self.posts.get(doctor, ()) if market.loads else ()
            own = former.setdefault(doctor, list(unchanged))
            if new in own:
                own.remove(new)
            if old is not None:
                own.append(old)
        return self.revising(former)

    def rank(self, doctor: str) -> int | None:
        """The doctor's recorded choice number, if any. A spreadsheet may have saved 3 as `3.0`."""
        try:
            figure = float(str(self.ranks.get(doctor)))
        except ValueError:
            return None
        return int(figure) if figure.is_integer() and figure > 0 else None

    def hospitals_by_doctor(self, market: Market) -> list[list[int]]:
        """Each doctor's hospitals by number. A name that the market lacks is passed over."""
        number = {name: hospital for hospital, name in enumerate(market.hospitals)}
        return [
            [number[name] for name in self.posts.get(doctor, ()) if name in number]
            for doctor in market.doctors
        ]

    def numbered(self, market: Market) -> Matching:
        """The matching by number, and by post. The file must have been read with `known` names."""
        if market.loads:
            return by_post(market, self.hospitals_by_doctor(market))
        number: dict[str | None, int] = {name: h for h, name in enumerate(market.hospitals)}
        return list(map(number.get, map(self.places.get, market.doctors)))

    def of_the_placed(self, market: Market) -> dict[int, int | None]:
        """The hospital of each post that has one, by number; None if the market now lacks it.

        A doctor who now has fewer posts than hospitals has here the best of those that she can
        have. The others are her `surplus`.
        """
        if not (market.loads or self._has_several):
            matching = enumerate(self.numbered(market))
            return {d: hospital for d, hospital in matching if self.places.get(market.doctors[d])}
        placed: dict[int, int | None] = {}
        held = zip(self.hospitals_by_doctor(market), entrants_of(market), strict=True)
        for doctor, (own, posts) in enumerate(held):
            fixed = market.fixed_places(doctor)
            placed |= {post: h for post, h in zip(posts, fixed, strict=False) if h in own}
            others = self._not_fixed(market, doctor, own)
            placed.update(zip(posts[len(fixed) :], others, strict=False))
        return placed

    def surplus(self, market: Market) -> dict[int, list[int | None]]:
        """By her first post: the hospitals of each doctor that her free posts are too few for."""
        if not (market.loads or self._has_several):
            return {}
        surplus = {}
        held = zip(self.hospitals_by_doctor(market), entrants_of(market), strict=True)
        for doctor, (own, posts) in enumerate(held):
            free = len(posts) - len(market.fixed_places(doctor))
            if free > 0 and (beyond := self._not_fixed(market, doctor, own)[free:]):
                surplus[posts[0]] = beyond
        return surplus

    def _not_fixed(self, market: Market, doctor: int, own: Sequence[int]) -> list[int | None]:
        """The doctor's hospitals but the fixed, and then None for each that the market lacks."""
        gone = len(self.posts.get(market.doctors[doctor], ())) - len(own)
        others = set(own).difference(market.fixed_places(doctor))
        return [*_in_order_of_keeping(market, doctor, others), *[None] * gone]

    @property
    def _has_several(self) -> bool:
        return any(len(own) > 1 for own in self.posts.values())


def _in_order_of_keeping(market: Market, doctor: int, hospitals: Iterable[int]) -> list[int]:
    """The hospitals that the doctor can still have, best first, and then the others."""
    return sorted(
        hospitals,
        key=lambda h: (not market.acceptable(doctor, h), market.doctor_key(doctor, h), h),
    )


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
        self.posts: dict[str, list[str]] = {}
        self._market = market
        self._names = names
        self.takes_several = bool(market.loads) or names == "judged"
        """Whether a doctor may have several entries."""
        self.doctors = _Roster(document, "doctor", market.doctors, market.withdrawn)
        self.hospitals = _Roster(document, "hospital", market.hospitals)
        of_other_file = about.get("market_sha256") not in (None, market.sha256)
        self._takes_any = names == "any" or (names == "former" and of_other_file)
        if names in ("known", "judged") and market.sha256 and of_other_file:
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
        """Record a place of the doctor's. Returns the name as the market spells it, or None."""
        if (doctor := self._name(self.doctors, name, where)) is None:
            return None
        if fault := self._fault_of_entry(doctor, hospital, isinstance(where, int)):
            self._document.fault(where, f"{quote(name)} {fault}")
        own = self.posts.setdefault(doctor, [])
        if hospital is not None:
            own.append(hospital)
        return doctor

    def _fault_of_entry(self, doctor: str, hospital: str | None, is_row: bool) -> str | None:
        """What is wrong with a further entry, as the rest of a sentence after the doctor's name."""
        entry = "row" if is_row else "place"
        if not self.takes_several:
            return f"is placed twice. Keep one {entry}." if doctor in self.posts else None
        if hospital is None or self._names == "judged":
            return None
        own = self.posts.get(doctor, ())
        if hospital in own:
            return f"is at {quote(hospital)} twice. Keep one {entry}."
        if self._names != "known" or doctor not in self.doctors.number:
            return None
        loads = self._market.loads
        most = loads[self.doctors.number[doctor]].ceiling if loads else 1
        if len(own) == most:
            return f"has more than {count(most, 'post')}. Remove one, or raise her `posts`."
        return None

    def placements(self, ranks: Mapping[str, Any], mechanism: object) -> Placements:
        """All the places that were taken. Raises if any fault was recorded."""
        self._document.raise_faults()
        recorded = mechanism if isinstance(mechanism, str) and mechanism else None
        return Placements(self._document.name, self.posts, ranks, recorded)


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
