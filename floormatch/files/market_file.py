"""From a market file to the market: check it, number it, and break its ties."""

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from floormatch.errors import InputError, listing, quote
from floormatch.files.document import Document, read_document
from floormatch.files.names import Roster, declared
from floormatch.files.schema import MEANINGS, MarketFile, describe, validated
from floormatch.files.source import read_source
from floormatch.files.yaml_events import Path
from floormatch.market import Constraints, Floor, Market, ticket

Unlisted = str | Mapping[str, str] | None


def load_market(
    path: str | os.PathLike[str],
    unlisted: Unlisted = None,
    seed: int | None = None,
    encoding: str | None = None,
) -> Market:
    source = read_source(path, encoding)
    if source.ending in (".csv", ".tsv"):
        raise InputError(
            f"{source.name}: this is a table. Make a market file of it with `floormatch import`."
        )
    digest, document = hashlib.sha256(source.data).hexdigest(), read_document(source)
    del source
    return market_of(document, unlisted, seed, digest)


def unlisted_by_side(unlisted: Unlisted) -> dict[str, str]:
    """Read `last`, `unacceptable`, a mapping by side, or `doctors=last,hospitals=unacceptable`."""
    if unlisted is None:
        return {}
    if isinstance(unlisted, str):
        text = unlisted.strip("{}").replace(":", "=").replace(" ", "")
        both = {"doctors": text, "hospitals": text}
        sides = dict(part.partition("=")[::2] for part in text.split(",")) if "=" in text else both
    else:
        sides = dict(unlisted)
    if not set(sides) <= {"doctors", "hospitals"} or not all(m in MEANINGS for m in sides.values()):
        raise InputError(
            f"--unlisted is {quote(unlisted)}. Give `last`, `unacceptable`, "
            "or each side's, as in `doctors=unacceptable,hospitals=last`."
        )
    return sides


@dataclass
class _Side:
    """One side's lists, numbered."""

    lists: list[Any] = field(default_factory=list)
    tied: dict[int, list[list[int]]] = field(default_factory=dict)
    first_partial: Path | None = None

    def add(self, entries: object, path: Path, others: Roster) -> None:
        if not isinstance(entries, list):
            self.lists.append(None)
            return
        numbers = others.strict(entries)
        if numbers is None:
            tiers = others.tiers(entries, path)
            numbers = tuple(number for tier in tiers for number in tier)
            if len(tiers) < len(numbers):
                self.tied[len(self.lists)] = tiers
            written = sum(len(entry) if isinstance(entry, list) else 1 for entry in entries)
        else:
            written = len(numbers)
        self.lists.append(numbers)
        if written < len(others.names) and not self.first_partial:
            self.first_partial = path

    def break_ties(self, key: Callable[[int, int], Any]) -> dict[int, Sequence[int]]:
        """Order each tie by `key(owner, entry)`; return each tied list's choice numbers."""
        choices: dict[int, Sequence[int]] = {}
        for owner, tiers in self.tied.items():
            order = partial(key, owner)
            ordered = (sorted(tier, key=order) if len(tier) > 1 else tier for tier in tiers)
            self.lists[owner] = tuple(number for tier in ordered for number in tier)
            choices[owner] = tuple(n for n, tier in enumerate(tiers, 1) for _ in tier)
        return choices


def _mapping(value: object) -> dict[str, Any]:
    """Names are checked even where the shape is wrong, so that all faults are told at once."""
    return value if isinstance(value, dict) else {}


def market_of(
    document: Document,
    unlisted: Unlisted = None,
    seed: int | None = None,
    sha256: str | None = None,
) -> Market:
    data, override = document.data, unlisted_by_side(unlisted)
    if not isinstance(data, dict):
        found = "the file is empty" if data in (None, "") else f"{describe(data)} is no market"
        raise InputError(
            f"{document.name}:1: {found}. A market has `doctors:` and `hospitals:`; "
            "`floormatch init` writes one to start from."
        )
    spec = validated(document)
    doctors, hospitals = (
        Roster(document, kind, declared(document, _mapping(data.get(f"{kind}s")), (f"{kind}s",)))
        for kind in ("doctor", "hospital")
    )
    if not all(isinstance(data.get(section), dict) for section in ("doctors", "hospitals")):
        document.raise_faults()  # every name would be unknown
    wishes, rankings = _Side(), _Side()
    for name, entries in data["doctors"].items():
        wishes.add([] if entries is None else entries, ("doctors", name), hospitals)
    for name, entry in data["hospitals"].items():
        rankings.add(_mapping(entry).get("ranking"), ("hospitals", name, "ranking"), doctors)
    members = list(_region_members(document, hospitals))
    priority = _written_priority(document, doctors)
    meanings = _meanings(document, override, {"doctors": wishes, "hospitals": rankings})
    document.raise_faults()
    assert spec

    seed = spec.seed if seed is None else seed
    if spec.priority == "lottery":
        priority = tuple(sorted(priority, key=lambda d: ticket(seed, doctors.names[d])))
    position = dict(zip(priority, range(len(priority)), strict=True)) if rankings.tied else {}
    doctor_tiers = wishes.break_ties(
        lambda d, h: ticket(seed, doctors.names[d], hospitals.names[h])
    )
    hospital_tiers = rankings.break_ties(lambda _, doctor: position[doctor])
    return Market(
        doctors=doctors.names,
        hospitals=hospitals.names,
        preferences=tuple(wishes.lists),
        rankings=tuple(rankings.lists),
        constraints=_constraints(spec, hospitals.names, members),
        priority=priority,
        doctors_accept_unlisted=meanings["doctors"] == "last",
        hospitals_accept_unlisted=meanings["hospitals"] == "last",
        doctor_tiers=doctor_tiers,
        hospital_tiers=hospital_tiers,
        seed=seed,
        name=spec.name,
        sha256=sha256,
    )


def _region_members(document: Document, hospitals: Roster) -> Iterator[tuple[str, tuple[int, ...]]]:
    """The name and hospitals of each region, then of each floor of `any_of`."""
    entries = document.data.get("any_of")
    sections: list[tuple[Path, object]] = [(("regions",), document.data.get("regions"))]
    if isinstance(entries, list):
        sections += [(("any_of", place), entry) for place, entry in enumerate(entries)]
    for path, section in sections:
        regions = _mapping(section)
        for name, key in zip(declared(document, regions, path), regions, strict=True):
            if isinstance(listed := _mapping(regions[key]).get("hospitals"), list):
                yield name, hospitals.untied(listed, (*path, key, "hospitals"))


def _written_priority(document: Document, doctors: Roster) -> tuple[int, ...]:
    written = document.data.get("priority")
    if not isinstance(written, list):
        return tuple(doctors.number.values())
    priority = doctors.untied(written, ("priority",))
    if len(written) < len(doctors.names):
        present = set(priority)
        missing = [quote(name) for name, number in doctors.number.items() if number not in present]
        document.fault(
            ("priority",), f"it leaves out {listing(missing, 5)}. List every doctor once."
        )
    return priority


def _meanings(
    document: Document, override: dict[str, str], sides: dict[str, _Side]
) -> dict[str, Any]:
    written = document.data.get("unlisted")
    stated = (
        written if isinstance(written, dict) else dict.fromkeys(sides if written else (), written)
    )
    stated = stated | override
    for name, side in sides.items():
        if side.first_partial and name not in stated:
            document.fault(side.first_partial, PARTIAL_LIST)
            break
    return dict.fromkeys(sides, "last") | stated


PARTIAL_LIST = (
    "this list is partial, so say what that means with --unlisted, or in the market file:\n"
    "  unlisted: last          the rest follow, so a doctor may go where she didn't ask\n"
    "  unlisted: unacceptable  the rest are ruled out, so a doctor may be left without a place"
)


def _constraints(
    spec: MarketFile, names: tuple[str, ...], members: list[tuple[str, tuple[int, ...]]]
) -> Constraints:
    hospitals = list(spec.hospitals.values())
    floors = [
        Floor(names[number], (number,), hospital.floor, "hospital")
        for number, hospital in enumerate(hospitals)
        if hospital.floor
    ]
    sections = [spec.regions or {}, *(spec.any_of or [])]
    regions = [(entry, region) for entry, own in enumerate(sections) for region in own.values()]
    for (entry, region), (name, numbers) in zip(regions, members, strict=True):
        floors.append(Floor(name, numbers, region.floor, "any_of" if entry else "region", entry))
    capacities = tuple(hospital.capacity for hospital in hospitals)
    return Constraints(capacities, tuple(floors), len(sections) - 1)
