"""A market as the plain data of its file."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from floormatch.market import Market, Rule
from floormatch.market.posts import Load, Points, in_points
from floormatch.market.reserves import ReservedSeats
from floormatch.version import FORMAT

Entry = dict[str, Any]
"""The keys of one hospital, one region or one floor of `any_of`."""


def unlisted_of(market: Market) -> dict[str, str]:
    """What a partial list means on each side: `last` or `unacceptable`."""
    accepts = {
        "doctors": market.doctors_accept_unlisted,
        "hospitals": market.lists.rankings.accept_unlisted,
    }
    return {side: "last" if accept else "unacceptable" for side, accept in accepts.items()}


def unlisted_value(sides: dict[str, str]) -> str | dict[str, str]:
    """The value of `unlisted`: one word where both sides agree."""
    return sides["doctors"] if len(sides) == 2 and len(set(sides.values())) == 1 else sides


def as_written(
    names: Sequence[str], listed: Sequence[int], tiers: Sequence[int] | None
) -> list[str | list[str]]:
    """A list by name, where an inner list is a tie."""
    if not tiers:
        return [names[number] for number in listed]
    entries: list[str | list[str]] = []
    for _, run in groupby(zip(tiers, listed, strict=True), key=lambda pair: pair[0]):
        in_file_order = sorted(number for _, number in run)  # not as the tie was broken
        tie = [names[number] for number in in_file_order]
        entries.append(tie if len(tie) > 1 else tie[0])
    return entries


def market_data(market: Market) -> dict[str, Any]:
    """Data from which the same market is read again."""
    doctors, hospitals = market.doctors, market.hospitals
    lists = {
        name: as_written(hospitals, listed, market.doctor_tiers.get(doctor))
        for doctor, (name, listed) in enumerate(zip(doctors, market.preferences, strict=True))
    }
    return {
        "format": FORMAT,
        **({} if market.name is None else {"name": market.name}),
        **({} if market.mechanism is None else {"mechanism": market.mechanism}),
        "seed": market.seed,
        "unlisted": unlisted_value(unlisted_of(market)),
        "doctors": lists | {name: [] for name in market.withdrawn},
        "hospitals": _hospitals(market),
        **({} if market.loads is None else {"posts": _posts(market, market.loads)}),
        **({} if market.points is None else {"points": _points(market, market.points)}),
        **{key: value for key, value in _optional_keys(market).items() if value},
    }


def _optional_keys(market: Market) -> dict[str, Any]:
    """The keys that a file leaves out where they are empty."""
    doctors, hospitals = market.doctors, market.hospitals
    regions, *any_of = _regions_and_alternatives(market)
    return {
        "regions": regions,
        "any_of": any_of,
        "types": {one.name: [doctors[d] for d in sorted(one.doctors)] for one in market.types},
        "fixed": {doctors[doctor]: _fixed(market, doctor) for doctor in market.fixed},
        "together": [[one.name for one in team.members] for team in market.constraints.teams],
        "apart": [[doctors[d] for d in sorted(group.doctors)] for group in market.apart],
        "forbidden": {
            doctors[d]: [hospitals[h] for h in sorted(barred)]
            for d, barred in market.lists.bars.forbidden.items()
        },
        "reserves": "on-top" if market.reserves.on_top else None,
        "withdrawn": list(market.withdrawn),
        "place": "most" if market.place_most else None,
        "priority": _priority(market),
        "priority_from": market.lists.priority.taken_from,
        "words": {key: list(forms) for key, forms in market.words.items()},
        "details": {name: dict(own) for name, own in market.details.items()},
    }


def _fixed(market: Market, doctor: int) -> str | list[str]:
    """The hospital, or the hospitals, at which the doctor is fixed."""
    names = [market.hospitals[hospital] for hospital in market.fixed_places(doctor)]
    return names if len(names) > 1 else names[0]


def _posts(market: Market, loads: Sequence[Load]) -> object:
    """The value of `posts`: one number if that says it all."""
    if len(set(loads)) == 1 and not loads[0].floor:
        return loads[0].ceiling
    return {
        name: load._asdict() if load.floor else load.ceiling
        for name, load in zip(market.doctors, loads, strict=True)
        if load != Load()
    }


def _points(market: Market, points: Points) -> object:
    """The value of `points`."""
    if points.own:
        return {market.doctors[d]: list(map(in_points, own)) for d, own in points.own.items()}
    return list(map(in_points, points.shared))


def _priority(market: Market) -> object:
    """The value of `priority`; None where the order of `doctors` says it all."""
    priority = market.lists.priority
    if priority.source == "lottery":
        return "lottery"
    if priority.source == "list" or priority.order != tuple(range(len(market.doctors))):
        return as_written(market.doctors, priority.order, priority.tiers)
    return None


def _hospitals(market: Market) -> dict[str, Entry]:
    """The value of `hospitals`."""
    entries = [_hospital(market, hospital) for hospital in range(len(market.hospitals))]
    for rule in market.constraints.rules:
        if rule.origin == "hospital":
            _write_bounds(entries[rule.hospitals[0]], rule)
    for hospital, reserves in groupby(market.reserves.written, key=lambda one: one.hospital):
        entries[hospital]["types"] = _with_reserves(entries[hospital].get("types", {}), reserves)
    for (hospital, type_name, key), share in market.shares.items():
        _bounds_in(entries[hospital], type_name)[key] = share
    ranked_by_region = {hospital for region in market.regions for hospital in region.ranked}
    for hospital, entry in enumerate(entries):
        if hospital not in ranked_by_region and market.rankings[hospital] is not None:
            entry["ranking"] = _ranking(market, hospital)
    return dict(zip(market.hospitals, entries, strict=True))


def _with_reserves(bounded: dict[str, Entry], reserves: Iterable[ReservedSeats]) -> Entry:
    """A hospital's `types`. The reserves keep their order and so do the floors: both matter."""
    types: dict[str, Entry] = {}
    names = list(bounded)
    for reserve in reserves:
        name = reserve.type.name
        if name in bounded:
            types |= {earlier: bounded[earlier] for earlier in names[: names.index(name) + 1]}
        types.setdefault(name, {})["reserve"] = reserve.seats
    return types | bounded


def _hospital(market: Market, hospital: int) -> Entry:
    """One hospital's entry, without its floors, ceilings and ranking."""
    entry: Entry = {"capacity": market.capacities[hospital]}
    if hospital in market.constraints.may_close:
        entry["may_close"] = True
    if hospital in market.targets:
        entry["target"] = market.targets[hospital]
    if hospital in market.lists.bars.eligible:
        entry["eligible"] = [one.name for one in market.lists.bars.eligible[hospital]]
    if details := market.hospital_details.get(market.hospitals[hospital]):
        entry["details"] = dict(details)
    return entry


def _regions_and_alternatives(market: Market) -> list[dict[str, Entry]]:
    """The value of `regions`, then each entry of `any_of`. So a rule's `entry` is its index."""
    sections: list[dict[str, Entry]] = [{} for _ in range(market.constraints.entries + 1)]

    def entry_for(section: int, name: str, hospitals: Sequence[int]) -> Entry:
        members = [market.hospitals[hospital] for hospital in hospitals]
        return sections[section].setdefault(name, {"hospitals": members})

    for region in market.regions:
        entry = entry_for(0, region.name, region.hospitals)
        if region.per_doctor is not None:
            entry["per_doctor"] = region.per_doctor
    for rule in market.constraints.rules:
        if rule.origin in ("region", "any_of"):
            _write_bounds(entry_for(rule.entry, rule.name, rule.hospitals), rule)
    for region in market.regions:
        if region.ranked:
            sections[0][region.name]["ranking"] = _ranking(market, region.ranked[0])
    return sections


def _write_bounds(entry: Entry, rule: Rule) -> None:
    """Put the rule's floor and ceiling in the entry of its hospital or region."""
    entry = _bounds_in(entry, rule.type.name if rule.type else None)
    if rule.floor or rule.ceiling is None:
        entry["floor"] = rule.floor
    if rule.floor and rule.soft:
        entry["soft"] = True
    if rule.ceiling is not None:
        entry["ceiling"] = rule.ceiling


def _bounds_in(entry: Entry, type_name: str | None) -> Entry:
    """The part of a hospital's or a region's entry that bounds this type, or all doctors."""
    if type_name is None:
        return entry
    bounds: Entry = entry.setdefault("types", {}).setdefault(type_name, {})
    return bounds


def _ranking(market: Market, hospital: int) -> list[str | list[str]]:
    """The ranking that serves the hospital, as it was written."""
    tiers = market.lists.rankings.tiers.get(hospital)
    return as_written(market.doctors, market.rankings[hospital] or (), tiers)
