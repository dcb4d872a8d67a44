"""The aims of the optimal mechanisms, stated once for every engine and for what is reported.

| Name | Figure | Best |
| --- | --- | --- |
| `placed` | Doctors who have a post | most |
| `with_2_posts`, `with_3_posts`, ... | Doctors who have at least so many | most |
| `within_lists` | Posts at a hospital on their doctor's list | most |
| `sum_of_choices` | The sum of those posts' choice numbers | least |
| `points` | The sum of their points | most |
| `beyond_choice_1`, `beyond_choice_2`, ... | Those of them at a later choice number | fewest |

Every mechanism begins with the first three rows. Its own aims follow.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from floormatch.market import Market
from floormatch.market.posts import in_points
from floormatch.solver.matrix import Integers, integers


class Places(Protocol):
    """Some places that posts have or could have, as arrays with a figure for each place."""

    @property
    def choices(self) -> Integers:
        """The choice number of a hospital on the doctor's list; otherwise 0."""

    @property
    def outside(self) -> Integers:
        """1 for a hospital that isn't on her list."""

    @property
    def unplaced(self) -> Integers:
        """1 for no hospital."""

    @property
    def turns(self) -> Integers:
        """Which of its doctor's posts this is, from 0."""

    @property
    def points(self) -> Integers:
        """What the place is worth to her, in thousandths."""


class PlacesOf:
    """The `Places` of some entrants at some hospitals."""

    def __init__(self, market: Market, pairs: Sequence[tuple[int, int | None]]) -> None:
        self._market = market
        self._entrants = [entrant for entrant, _ in pairs]
        self.choices = integers([market.choice(*pair) or 0 for pair in pairs])
        self.unplaced = integers([hospital is None for _, hospital in pairs])
        self.outside = integers(self.choices == 0) - self.unplaced

    @cached_property
    def turns(self) -> Integers:
        posts = self._market.posts
        return integers([posts.turn(entrant) if posts else 0 for entrant in self._entrants])

    @cached_property
    def points(self) -> Integers:
        return points_of(self._market, self._entrants, self.choices)


def points_of(market: Market, entrants: Iterable[int], choices: Integers) -> Integers:
    """What each of these choice numbers is worth to its entrant. 0 is no choice."""
    assert market.points
    worth, pairs = market.points.worth, zip(entrants, choices.tolist(), strict=True)
    return integers([worth(entrant, choice or None) for entrant, choice in pairs])


@dataclass(frozen=True)
class Aim:
    """A sum over the posts, to be made as small or as large as it can be."""

    name: str
    cost: Callable[[Places], Integers]
    """A figure of 0 or more for each place. The engines minimise its sum."""
    gain: Callable[[Places], Integers] | None = None
    """For an aim that is stated as a maximum: the figure that rises as the cost falls."""
    thousandths: int | None = None
    """If the gain is points: how many thousandths of a point one unit of cost is."""

    def value(self, places: Places) -> int | float:
        """The aim's figure, as people read it, for the places of a whole matching."""
        total = int((self.gain or self.cost)(places).sum())
        return total if self.thousandths is None else in_points(total)

    def worth_of(self, cost: int) -> int | float:
        """By how much the figure improves if the cost falls by so much."""
        return cost if self.thousandths is None else in_points(cost * self.thousandths)


Aims = Callable[[Market, Callable[[], int]], Iterable[Aim]]
"""Gives a mechanism's own aims in turn. Its second argument is a function that returns the worst
choice number in one of the best matchings so far."""


def shared_aims(market: Market) -> Iterator[Aim]:
    """The most doctors with one post, then with two, and so on; then the most within lists."""
    most_posts = max(map(len, market.posts.of), default=1) if market.posts else 1
    yield from map(_filling, range(max(1, most_posts)))
    yield Aim("within_lists", lambda at: at.outside, gain=lambda at: integers(at.choices > 0))


def _filling(turn: int) -> Aim:
    """The most doctors who have their post of this turn, which they do only after the earlier."""
    return Aim(
        f"with_{turn + 1}_posts" if turn else "placed",
        lambda at: at.unplaced * (at.turns == turn),
        gain=lambda at: (1 - at.unplaced) * (at.turns == turn),
    )


def least_sum_of_choices(_market: Market, _worst: Callable[[], int]) -> Iterator[Aim]:
    """The one aim of `min-rank`."""
    yield Aim("sum_of_choices", lambda at: at.choices)


def most_points(market: Market, _worst: Callable[[], int]) -> Iterator[Aim]:
    """The one aim of `max-points`.

    The shared aims have settled how many posts are within lists. So the most points are the least
    sum of what those posts fall short of the top figure.
    """
    assert market.points
    lists = [market.points.shared, *market.points.own.values()]
    figures = integers([figure for own in lists for figure in own])
    top, unit = int(figures.max(initial=0)), int(np.gcd.reduce(figures)) or 1
    yield Aim(
        "points",
        lambda at: (at.choices > 0) * (top - at.points) // unit,
        gain=lambda at: at.points,
        thousandths=unit,
    )


def fewest_beyond(choice: int) -> Aim:
    """The fewest posts that are on their lists at a later choice number than this."""
    return Aim(f"beyond_choice_{choice}", lambda at: integers(at.choices > choice))
