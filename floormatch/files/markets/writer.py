"""A market as the plain data of its file."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from floormatch.market import Market
from floormatch.version import FORMAT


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
    runs = groupby(zip(tiers, listed, strict=True), key=lambda pair: pair[0])
    ties = ([names[n] for n in sorted(number for _, number in run)] for _, run in runs)
    return [tie if len(tie) > 1 else tie[0] for tie in ties]


def market_data(market: Market) -> dict[str, Any]:
    """Data from which the same market is read again."""
    doctors, hospitals = market.doctors, market.hospitals
    specs, regions, *any_of = _sections(market)
    optional = {
        "regions": regions,
        "any_of": any_of,
        "types": {one.name: [doctors[d] for d in sorted(one.doctors)] for one in market.types},
        "fixed": {doctors[d]: hospitals[h] for d, h in market.fixed.items()},
        "forbidden": {
            doctors[d]: [hospitals[h] for h in sorted(barred)]
            for d, barred in market.lists.bars.forbidden.items()
        },
        "withdrawn": list(market.withdrawn),
        "place": "most" if market.place_most else None,
        "priority": _priority(market),
        "priority_from": market.lists.priority.taken_from,
        "words": {key: list(forms) for key, forms in market.words.items()},
        "details": {name: dict(own) for name, own in market.details.items()},
    }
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
        "hospitals": specs,
        **{key: value for key, value in optional.items() if value},
    }


def _priority(market: Market) -> object:
    """The value of `priority`; None where the order of `doctors` says it all."""
    priority = market.lists.priority
    if priority.source == "lottery":
        return "lottery"
    if priority.source == "list" or priority.order != tuple(range(len(market.doctors))):
        return as_written(market.doctors, priority.order, priority.tiers)
    return None


def _sections(market: Market) -> list[dict[str, Any]]:
    """The values of `hospitals` and `regions`, then each entry of `any_of`."""
    names = market.hospitals
    constraints = market.constraints
    specs: list[dict[str, Any]] = [{"capacity": capacity} for capacity in market.capacities]
    sections: list[dict[str, dict[str, Any]]] = [{} for _ in range(constraints.entries + 1)]

    def region(entry: int, name: str, hospitals: Sequence[int]) -> dict[str, Any]:
        return sections[entry].setdefault(name, {"hospitals": [names[h] for h in hospitals]})

    owners = dict(enumerate(specs))  # the entry in which each hospital's ranking is written
    for one in market.regions:
        owners |= dict.fromkeys(one.ranked, region(0, one.name, one.hospitals))
    for rule in constraints.rules:
        own = rule.origin == "hospital"
        spec = specs[rule.hospitals[0]] if own else region(rule.entry, rule.name, rule.hospitals)
        if rule.type:
            spec = spec.setdefault("types", {}).setdefault(rule.type.name, {})
        if rule.floor or rule.ceiling is None:
            spec["floor"] = rule.floor
        if rule.ceiling is not None:
            spec["ceiling"] = rule.ceiling
    for hospital, spec in enumerate(specs):
        if hospital in constraints.may_close:
            spec["may_close"] = True
        if hospital in market.targets:
            spec["target"] = market.targets[hospital]
        if hospital in market.lists.bars.eligible:
            spec["eligible"] = [one.name for one in market.lists.bars.eligible[hospital]]
        if names[hospital] in market.hospital_details:
            spec["details"] = dict(market.hospital_details[names[hospital]])
        if (ranking := market.rankings[hospital]) is not None and "ranking" not in owners[hospital]:
            tiers = market.lists.rankings.tiers.get(hospital)
            owners[hospital]["ranking"] = as_written(market.doctors, ranking, tiers)
    return [dict(zip(names, specs, strict=True)), *sections]
