"""From a market file to the market: check it, number it, and break its ties."""

import hashlib
import os
from collections.abc import Mapping
from typing import Any

from floormatch.errors import InputError, listing, quote, require_choice
from floormatch.files.documents.document import Document, read_document
from floormatch.files.markets.lists import Lists
from floormatch.files.markets.names import Roster, declared
from floormatch.files.markets.rules import Rules, by_doctor, mapping
from floormatch.files.markets.schema import MEANINGS, MarketFile, describe, validated
from floormatch.files.source import read_source
from floormatch.market import Market, Region, ticket
from floormatch.market import lists as market_lists
from floormatch.messages import Warn

Unlisted = str | Mapping[str, str] | None


def load_market(
    path: str | os.PathLike[str],
    unlisted: Unlisted = None,
    seed: int | None = None,
    encoding: str | None = None,
    place: str | None = None,
    *,
    warn: Warn,
) -> Market:
    document, digest = read_market(path, encoding, warn)
    return market_of(document, unlisted, seed, digest, place)


def read_market(
    path: str | os.PathLike[str], encoding: str | None, warn: Warn
) -> tuple[Document, str]:
    """The file's data, not yet checked, and its SHA-256."""
    source = read_source(path, encoding, warn=warn)
    if source.ending in (".csv", ".tsv"):
        raise InputError(
            f"{source.name}: this is a table. Make a market file of it with `floormatch import`."
        )
    return read_document(source), hashlib.sha256(source.data).hexdigest()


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


def market_of(
    document: Document,
    unlisted: Unlisted = None,
    seed: int | None = None,
    sha256: str | None = None,
    place: str | None = None,
) -> Market:
    if place is not None:
        require_choice("--place called", place, ("most",))
    data, override = document.data, unlisted_by_side(unlisted)
    if not isinstance(data, dict):
        found = "the file is empty" if data in (None, "") else f"{describe(data)} is no market"
        raise InputError(
            f"{document.name}:1: {found}. A market has `doctors:` and `hospitals:`; "
            "`floormatch init` writes one to start from."
        )
    spec = validated(document)
    doctors, withdrawn = _doctors(document)
    hospitals = Roster(
        document, "hospital", declared(document, mapping(data.get("hospitals")), ("hospitals",))
    )
    if not all(isinstance(data.get(section), dict) for section in ("doctors", "hospitals")):
        document.raise_faults()  # every name would be unknown
    preferences, rankings = Lists(drawn_for_each=True), Lists()
    for name, entries in data["doctors"].items():
        if not (withdrawn and doctors.is_withdrawn(name)):
            preferences.add([] if entries is None else entries, ("doctors", name), hospitals)
    for name, entry in data["hospitals"].items():
        rankings.add(mapping(entry).get("ranking"), ("hospitals", name, "ranking"), doctors)
    rules = Rules(document, doctors, hospitals)
    regions, ranked_by = _regions(document, rules, rankings, doctors, hospitals)
    priority = _written_priority(document, doctors)
    detailed = [(doctor, path[1]) for doctor, path, _ in by_doctor(document, "details", doctors)]
    meanings = _meanings(document, override, {"doctors": preferences, "hospitals": rankings})
    targets = _targets(document, spec) if spec else {}
    document.raise_faults()
    assert spec

    seed = spec.seed if seed is None else seed
    priority_tiers = priority.break_ties(lambda _, d: ticket(seed, doctors.names[d])).get(0, ())
    order = priority.lists[0]
    if spec.priority == "lottery":
        order = tuple(sorted(order, key=lambda d: ticket(seed, doctors.names[d])))
    position = dict(zip(order, range(len(order)), strict=True)) if rankings.tied else {}
    doctor_tiers = preferences.break_ties(
        lambda d, h: ticket(seed, doctors.names[d], hospitals.names[h])
    )
    tiers = rankings.break_ties(lambda _, doctor: position[doctor])
    details = {doctors.names[d]: (spec.details or {})[str(key)] or {} for d, key in detailed}
    lists = market_lists.Lists(
        market_lists.Preferences(
            tuple(preferences.lists), meanings["doctors"] == "last", doctor_tiers
        ),
        market_lists.Rankings(
            tuple(map(rankings.lists.__getitem__, ranked_by)),
            len(doctors.names),
            meanings["hospitals"] == "last",
            {h: tiers[owner] for h, owner in enumerate(ranked_by) if owner in tiers},
        ),
        market_lists.Priority(
            order,
            priority_tiers,
            "lottery"
            if spec.priority == "lottery"
            else "file"
            if spec.priority is None
            else "list",
            spec.priority_from,
        ),
        market_lists.Bars(rules.eligible, rules.forbidden),
    )
    return Market(
        doctors=doctors.names,
        hospitals=hospitals.names,
        lists=lists,
        constraints=rules.constraints(spec),
        types=rules.types,
        fixed=rules.fixed,
        place_most=bool(place or spec.place),
        targets=targets,
        seed=seed,
        name=spec.name,
        sha256=sha256,
        regions=regions,
        withdrawn=withdrawn,
        words={key: forms for key, forms in spec.words or () if forms},
        details={d: {key: text or "" for key, text in own.items()} for d, own in details.items()},
    )


def _doctors(document: Document) -> tuple[Roster, tuple[str, ...]]:
    """Those who take part, and the names of those who have withdrawn."""
    names = declared(document, mapping(document.data.get("doctors")), ("doctors",))
    everyone, listed = Roster(document, "doctor", names), document.data.get("withdrawn")
    if not (names and isinstance(listed, list)):
        return everyone, ()
    gone = set(everyone.untied(listed, ("withdrawn",)))
    withdrawn = tuple(names[doctor] for doctor in sorted(gone))
    left = tuple(name for doctor, name in enumerate(names) if doctor not in gone)
    return Roster(document, "doctor", left, withdrawn), withdrawn


def _regions(
    document: Document, rules: Rules, rankings: Lists, doctors: Roster, hospitals: Roster
) -> tuple[tuple[Region, ...], list[int]]:
    """The regions, whose rankings join `rankings`; and which of those serves each hospital."""
    ranked_by, regions = list(range(len(hospitals.names))), []
    offered_by: dict[int, str] = {}
    entries = mapping(document.data.get("regions")).items()
    for (key, entry), (name, members) in zip(entries, rules.members, strict=False):
        path, ranked = ("regions", key, "ranking"), []
        if isinstance(ranking := mapping(entry).get("ranking"), list):
            ranked = [h for h in members if rankings.lists[h] is None]
            rankings.add(ranking, path, doctors)
        for hospital in ranked:
            if offered_by.setdefault(hospital, name) != name:
                document.fault(
                    path,
                    f"{quote(hospitals.names[hospital])} would take a ranking from "
                    f"{quote(offered_by[hospital])} too. Give it its own, or remove one.",
                )
            ranked_by[hospital] = len(rankings.lists) - 1
        regions.append(Region(name, members, tuple(ranked)))
    return tuple(regions), ranked_by


def _targets(document: Document, spec: MarketFile) -> dict[int, int]:
    targets = {}
    for number, (name, hospital) in enumerate(spec.hospitals.items()):
        if hospital.target is not None:
            targets[number] = hospital.target
            if hospital.target > hospital.capacity:
                document.fault(
                    ("hospitals", name, "target"),
                    f"{hospital.target} is above the capacity of {hospital.capacity}. Lower it.",
                )
    return targets


def _written_priority(document: Document, doctors: Roster) -> Lists:
    written, priority = document.data.get("priority"), Lists()
    if not isinstance(written, list):
        return Lists([tuple(doctors.number.values())])
    priority.add(written, ("priority",), doctors)
    if priority.first_partial:
        present = set(priority.lists[0])
        missing = [quote(name) for name, number in doctors.number.items() if number not in present]
        document.fault(
            ("priority",), f"it leaves out {listing(missing, 5)}. List every doctor once."
        )
    return priority


def _meanings(
    document: Document, override: dict[str, str], sides: dict[str, Lists]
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
