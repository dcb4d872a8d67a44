"""The size of a market, and the choices that a matching gives."""

from collections.abc import Mapping
from itertools import starmap
from typing import Literal

from floormatch.answers.base.record import Record
from floormatch.answers.parts.rules import is_floor
from floormatch.market import Market, Matching
from floormatch.market.features import features
from floormatch.study import ranks as study

Shape = Literal["nested", "overlapping", "any_of", "crossing"]


class Size(Record):
    """How much the market has of each."""

    doctors: int
    hospitals: int
    seats: int
    floors: int
    ceilings: int = 0
    reserves: int = 0


class Ranks(Record):
    """How the doctors fare in one matching."""

    by_choice: Mapping[str, int]
    """How many got their first choice, their second and so on, on their lists as written."""
    outside_list: int
    unassigned: int
    mean: float | None
    """Of those placed within their lists only: read it with `outside_list` and `unassigned`."""


def size_of(market: Market) -> Size:
    """How many doctors, hospitals, seats, floors, ceilings and reserves the market has."""
    rules = market.constraints.rules
    return Size(
        doctors=len(market.doctors),
        hospitals=len(market.hospitals),
        seats=sum(market.capacities),
        floors=sum(map(is_floor, rules)),
        ceilings=sum(rule.ceiling is not None for rule in rules),
        reserves=len(market.reserves.written),
    )


def shape_of(market: Market) -> Shape:
    """How the market's rules lie to each other, by the hardest case among them."""
    has = features(market)
    if "crossing" in has:
        return "crossing"
    if market.constraints.entries:
        return "any_of"
    return "overlapping" if "overlap" in has else "nested"


def ranks_from(ranks: study.Ranks) -> Ranks:
    """The ranks as an answer gives them, with the mean rounded."""
    return Ranks(
        by_choice={str(choice): doctors for choice, doctors in ranks.by_choice.items()},
        outside_list=ranks.outside_list,
        unassigned=ranks.unassigned,
        mean=ranks.mean and round(ranks.mean, 4),
    )


def ranks_in(market: Market, matching: Matching) -> Ranks:
    """The ranks that the doctors give their places in the matching."""
    return ranks_from(study.ranks_of(starmap(market.choice, enumerate(matching)), matching))
