"""A market without ties as the plain data of its file."""

from typing import Any

from floormatch.market import Market
from floormatch.version import FORMAT


def unlisted_of(market: Market) -> dict[str, str]:
    accepts = {
        "doctors": market.doctors_accept_unlisted,
        "hospitals": market.hospitals_accept_unlisted,
    }
    return {side: "last" if accept else "unacceptable" for side, accept in accepts.items()}


def unlisted_value(sides: dict[str, str]) -> str | dict[str, str]:
    """The value of `unlisted`: one word where both sides agree."""
    return sides["doctors"] if len(sides) == 2 and len(set(sides.values())) == 1 else sides


def market_data(market: Market) -> dict[str, Any]:
    doctors, hospitals = market.doctors, market.hospitals
    specs: list[dict[str, Any]] = [{"capacity": capacity} for capacity in market.capacities]
    sections: list[dict[str, Any]] = [{} for _ in range(market.constraints.entries + 1)]
    for floor in market.constraints.floors:
        if floor.kind == "hospital":
            specs[floor.hospitals[0]]["floor"] = floor.minimum
        else:
            members = [hospitals[h] for h in floor.hospitals]
            sections[floor.entry][floor.name] = {"hospitals": members, "floor": floor.minimum}
    for spec, ranking in zip(specs, market.rankings, strict=True):
        if ranking is not None:
            spec["ranking"] = [doctors[doctor] for doctor in ranking]
    in_file_order = market.priority == tuple(range(len(doctors)))
    optional = {
        "regions": sections[0],
        "any_of": sections[1:],
        "priority": [] if in_file_order else [doctors[doctor] for doctor in market.priority],
    }
    return {
        "format": FORMAT,
        "seed": market.seed,
        "unlisted": unlisted_value(unlisted_of(market)),
        "doctors": {
            name: [hospitals[h] for h in listed]
            for name, listed in zip(doctors, market.preferences, strict=True)
        },
        "hospitals": dict(zip(hospitals, specs, strict=True)),
        **{key: value for key, value in optional.items() if value},
    }
