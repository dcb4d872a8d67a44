"""The size of a market, and the choices that a matching gives."""

from collections.abc import Mapping, Sequence
from itertools import starmap
from typing import Literal

from floormatch.answers.base.record import Record
from floormatch.answers.parts.rules import is_floor
from floormatch.market import Market, Matching
from floormatch.market.features import features
from floormatch.market.posts import in_points
from floormatch.preparation.posts import in_posts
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
    posts: int | None = None
    """The most that the doctors could have in all, if the market has the key `posts`."""
    teams: int = 0
    apart: int = 0
    """The groups that are kept apart."""


class Fill(Record):
    """A hospital's seats, and how many of them are taken."""

    capacity: int
    count: int


class Ranks(Record):
    """How the doctors fare in one matching. With `posts`, each figure counts posts."""

    by_choice: Mapping[str, int]
    """How many got their first choice, their second and so on, on their lists as written."""
    outside_list: int
    unassigned: int
    mean: float | None
    """Of those placed within their lists only: read it with `outside_list` and `unassigned`."""


def size_of(market: Market) -> Size:
    """How many doctors, hospitals, seats, floors, ceilings and reserves the market has."""
    rules = [rule for rule in market.constraints.rules if not rule.is_personal]
    return Size(
        doctors=len(market.doctors),
        hospitals=len(market.hospitals),
        seats=sum(market.capacities),
        floors=sum(map(is_floor, rules)),
        ceilings=sum(rule.ceiling is not None for rule in rules),
        reserves=len(market.reserves.written),
        posts=len(in_posts(market).doctors) if market.loads else None,
        teams=len(market.constraints.teams),
        apart=len(market.apart),
    )


def shape_of(market: Market) -> Shape:
    """How the market's rules lie to each other, by the hardest case among them."""
    has = features(in_posts(market))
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
    choices = starmap(in_posts(market).choice, enumerate(matching))
    return ranks_from(study.ranks_of(choices, matching))


def points_in(market: Market, held: Sequence[Sequence[int]]) -> int | float | None:
    """The points of each doctor's hospitals, in all; None if the market has no `points`."""
    if (points := market.points) is None:
        return None
    pairs = ((doctor, hospital) for doctor, own in enumerate(held) for hospital in own)
    return in_points(sum(points.worth(d, market.choice(d, h)) for d, h in pairs))
