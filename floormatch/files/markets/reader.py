"""From a market file to the market: check it, number it, and break its ties."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

from floormatch.errors import InputError, listing, quote, suggest
from floormatch.files.documents.document import Document
from floormatch.files.documents.reader import IMPORT_IT, read_document
from floormatch.files.markets.lists import ListReader
from floormatch.files.markets.minimums import check_minimums, reserves_of, shares_of
from floormatch.files.markets.misplaced import refuse_misplaced_lines
from floormatch.files.markets.names import Roster, declared_names
from floormatch.files.markets.newcomers import left_out_of_priority
from floormatch.files.markets.posts import PostsReader
from floormatch.files.markets.regions_in_lists import RegionsInLists
from floormatch.files.markets.rules import RulesReader, by_doctor, mapping
from floormatch.files.markets.schema import MEANINGS, Details, MarketFile, describe
from floormatch.files.markets.shape import validated
from floormatch.files.source import read_source
from floormatch.market import Market, Region, ticket
from floormatch.market.lists import Bars, Lists, Preferences, Priority, Rankings
from floormatch.messages import Message, Setting, Warn, technical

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
    """The market in a file. `unlisted`, `seed` and `place` override the file's own."""
    document, digest = read_market(path, encoding, warn)
    return market_of(document, unlisted, seed, digest, place)


def read_market(
    path: str | os.PathLike[str], encoding: str | None, warn: Warn
) -> tuple[Document, str]:
    """The file's data, not yet checked, and its SHA-256."""
    source = read_source(path, encoding, warn=warn)
    if source.ending in (".csv", ".tsv"):
        raise InputError(f"{source.name}: this is a table. " + IMPORT_IT)
    return read_document(source), hashlib.sha256(source.data).hexdigest()


def unlisted_by_side(unlisted: Unlisted) -> dict[str, str]:
    """The meaning of a partial list, for each side that is given one.

    It is given as `last`, as `unacceptable`, as a mapping by side, or as text such as
    `doctors=last,hospitals=unacceptable`.
    """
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
            Message(
                Setting("unlisted"),
                f" is {quote(unlisted)}. Give `last`, `unacceptable`, "
                "or each side's, as in `doctors=unacceptable,hospitals=last`.",
            )
        )
    return sides


def market_of(
    document: Document,
    unlisted: Unlisted = None,
    seed: int | None = None,
    sha256: str | None = None,
    place: str | None = None,
) -> Market:
    """The market that a document describes. `unlisted`, `seed` and `place` override its own.

    Every name is numbered first, so that one `InputError` can list all the faults. Only a sound
    document has its ties broken.
    """
    _check_place(place)
    override = unlisted_by_side(unlisted)
    _require_mapping(document)
    spec = validated(document)
    doctors, withdrawn = _doctors(document)
    hospitals = _hospitals(document)
    refuse_misplaced_lines(document, doctors, hospitals)
    preferences = _written_preferences(document, doctors, hospitals)
    rankings = _written_rankings(document, doctors)
    rules = RulesReader(document, doctors, hospitals)
    regions, ranked_by = _regions(document, rules, rankings, doctors, hospitals)
    posts = PostsReader(document, doctors)
    posts.check_fixed(rules.fixed)
    written_priority = _written_priority(document, doctors)
    details_keys = _details_keys(document, doctors)
    meanings = _meanings(document, override, {"doctors": preferences, "hospitals": rankings})
    if spec:
        _check_targets(document, spec)
        check_minimums(document, spec)
    document.raise_faults()
    assert spec

    seed = spec.seed if seed is None else seed
    priority = _strict_priority(written_priority, spec, seed, doctors)
    lists = Lists(
        _strict_preferences(preferences, meanings["doctors"], seed, doctors, hospitals),
        _strict_rankings(rankings, meanings["hospitals"], ranked_by, priority),
        priority,
        Bars(rules.eligible, rules.forbidden),
    )
    return Market(
        doctors=doctors.names,
        hospitals=hospitals.names,
        lists=lists,
        constraints=posts.added_to(rules.constraints(spec), hospitals.names),
        types=rules.types,
        fixed={doctor: places[0] for doctor, places in rules.fixed.items()},
        also_fixed={doctor: places[1:] for doctor, places in rules.fixed.items() if places[1:]},
        loads=posts.loads,
        points=posts.points,
        apart=posts.apart,
        place_most=bool(place or spec.place),
        reserves=reserves_of(spec, rules.types),
        targets=_targets(spec),
        seed=seed,
        mechanism=spec.mechanism,
        name=spec.name,
        sha256=sha256,
        regions=_with_per_doctor(regions, spec),
        shares=dict(shares_of(spec)),
        withdrawn=withdrawn,
        words={key: forms for key, forms in spec.words or () if forms},
        details=_doctors_details(spec, details_keys),
        hospital_details=_hospitals_details(spec, hospitals),
    )


def _check_place(place: str | None) -> None:
    if place is None or place == "most":
        return
    mend = f"{suggest(place, ['most'], '')} Choose from most.".strip()
    raise InputError(Message("There is no ", Setting("place"), f" called {quote(place)}. {mend}"))


def _require_mapping(document: Document) -> None:
    data = document.data
    if not isinstance(data, dict):
        found = "the file is empty" if data in (None, "") else f"{describe(data)} is no market"
        raise InputError(
            f"{document.name}:1: {found}. A market has `doctors:` and `hospitals:`"
            + technical("; `floormatch init` writes one to start from.", ".")
        )


def _doctors(document: Document) -> tuple[Roster, tuple[str, ...]]:
    """Those who take part, and the names of those who have withdrawn."""
    names = declared_names(document, mapping(document.data.get("doctors")), ("doctors",))
    everyone = Roster(document, "doctor", names)
    listed = document.data.get("withdrawn")
    if not (names and isinstance(listed, list)):
        return everyone, ()
    gone = set(everyone.untied(listed, ("withdrawn",)))
    withdrawn = tuple(names[doctor] for doctor in sorted(gone))
    left = tuple(name for doctor, name in enumerate(names) if doctor not in gone)
    return Roster(document, "doctor", left, withdrawn), withdrawn


def _hospitals(document: Document) -> Roster:
    names = declared_names(document, mapping(document.data.get("hospitals")), ("hospitals",))
    return Roster(document, "hospital", names)


def _written_preferences(document: Document, doctors: Roster, hospitals: Roster) -> ListReader:
    """The lists of the doctors who take part, numbered and with their ties."""
    preferences = ListReader(drawn_for_each=True)
    regions = RegionsInLists(document, hospitals)
    for name, entries in document.data["doctors"].items():
        if not (doctors.withdrawn and doctors.is_withdrawn(name)):
            written = [] if entries is None else entries
            preferences.add(written, ("doctors", name), hospitals, regions.written_out)
    return preferences


def _written_rankings(document: Document, doctors: Roster) -> ListReader:
    """The hospitals' own rankings, numbered and with their ties."""
    rankings = ListReader()
    for name, entry in document.data["hospitals"].items():
        rankings.add(mapping(entry).get("ranking"), ("hospitals", name, "ranking"), doctors)
    return rankings


def _regions(
    document: Document, rules: RulesReader, rankings: ListReader, doctors: Roster, hospitals: Roster
) -> tuple[tuple[Region, ...], list[int]]:
    """The regions, whose rankings join `rankings`; and which of those serves each hospital."""
    ranked_by = list(range(len(hospitals.names)))
    regions = []
    offered_by: dict[int, str] = {}
    entries = mapping(document.data.get("regions")).items()
    for (key, entry), (name, members) in zip(entries, rules.regions, strict=False):
        path = ("regions", key, "ranking")
        ranked = []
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


def _with_per_doctor(regions: tuple[Region, ...], spec: MarketFile) -> tuple[Region, ...]:
    entries = zip(regions, (spec.regions or {}).values(), strict=True)
    return tuple(replace(region, per_doctor=entry.per_doctor) for region, entry in entries)


def _check_targets(document: Document, spec: MarketFile) -> None:
    """Record a fault for each target that is above its hospital's capacity."""
    for name, hospital in spec.hospitals.items():
        if hospital.target is not None and hospital.target > hospital.capacity:
            document.fault(
                ("hospitals", name, "target"),
                f"{hospital.target} is above the capacity of {hospital.capacity}. Lower it.",
            )


def _targets(spec: MarketFile) -> dict[int, int]:
    """The target of each hospital that has one."""
    hospitals = enumerate(spec.hospitals.values())
    return {number: entry.target for number, entry in hospitals if entry.target is not None}


def _written_priority(document: Document, doctors: Roster) -> ListReader:
    """A reader that holds one list of all the doctors: `priority`, or else the file's order."""
    written = document.data.get("priority")
    if not isinstance(written, list):
        return ListReader([tuple(doctors.number.values())])
    priority = ListReader()
    priority.add(written, ("priority",), doctors)
    if priority.first_partial:
        document.fault(("priority",), left_out_of_priority(priority.left_out))
    return priority


def _meanings(
    document: Document, override: dict[str, str], sides: dict[str, ListReader]
) -> dict[str, Any]:
    """What a partial list means on each side. To have one and not say is a fault."""
    written = document.data.get("unlisted")
    if isinstance(written, dict):
        stated = written | override
    elif written:
        stated = dict.fromkeys(sides, written) | override
    else:
        stated = override
    for name, side in sides.items():
        if side.first_partial and name not in stated:
            document.fault(side.first_partial, _partial_list(side.left_out))
            break
    return dict.fromkeys(sides, "last") | stated


def _partial_list(left_out: list[str]) -> Message:
    """The cause and the mends for a partial list whose meaning nobody has stated."""
    names = listing([quote(name) for name in left_out], 3)
    return Message(
        f"this list is partial: it leaves out {names}. Complete it, or say what that means with ",
        Setting("unlisted"),
        ", or in the market file:\n"
        "  unlisted: last          the rest follow, so a doctor may go where she didn't ask\n"
        "  unlisted: unacceptable  the rest are ruled out, so a doctor may be left without a place",
    )


def _strict_priority(written: ListReader, spec: MarketFile, seed: int, doctors: Roster) -> Priority:
    """The priority order, with its ties, or the whole of it, drawn by the doctors' tickets."""

    def ticket_of(doctor: int) -> Any:
        return ticket(seed, doctors.names[doctor])

    tiers = written.break_ties(lambda _, doctor: ticket_of(doctor)).get(0, ())
    order = written.lists[0]
    source: Literal["file", "list", "lottery"] = "file" if spec.priority is None else "list"
    if spec.priority == "lottery":
        source = "lottery"
        order = tuple(sorted(order, key=ticket_of))
    return Priority(order, tiers, source, spec.priority_from)


def _strict_preferences(
    written: ListReader, unlisted: str, seed: int, doctors: Roster, hospitals: Roster
) -> Preferences:
    """The doctors' lists, with each tie broken by a ticket for the doctor and the hospital."""
    tiers = written.break_ties(lambda d, h: ticket(seed, doctors.names[d], hospitals.names[h]))
    return Preferences(tuple(written.lists), unlisted == "last", tiers)


def _strict_rankings(
    written: ListReader, unlisted: str, ranked_by: list[int], priority: Priority
) -> Rankings:
    """Each hospital's ranking, its own or its region's, with ties broken by the priority."""
    position = priority.position if written.tied else []
    tiers = written.break_ties(lambda _, doctor: position[doctor])
    return Rankings(
        tuple(written.lists[owner] for owner in ranked_by),
        len(priority.order),
        unlisted == "last",
        {hospital: tiers[owner] for hospital, owner in enumerate(ranked_by) if owner in tiers},
    )


def _details_keys(document: Document, doctors: Roster) -> dict[str, str]:
    """By the name of each doctor who has details: her name as that section spells it."""
    entries = by_doctor(document, "details", doctors)
    return {doctors.names[doctor]: str(path[1]) for doctor, path, _ in entries}


def _doctors_details(spec: MarketFile, keys: dict[str, str]) -> dict[str, dict[str, str]]:
    written = spec.details or {}
    return {name: _texts(written[key]) for name, key in keys.items()}


def _hospitals_details(spec: MarketFile, hospitals: Roster) -> dict[str, dict[str, str]]:
    entries = zip(hospitals.names, spec.hospitals.values(), strict=True)
    return {name: _texts(entry.details) for name, entry in entries if entry.details}


def _texts(details: Details | None) -> dict[str, str]:
    """One doctor's or hospital's details, with empty text for a missing value."""
    return {key: text or "" for key, text in (details or {}).items()}
