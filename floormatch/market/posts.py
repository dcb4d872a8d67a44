"""Several posts for one doctor, and what each choice is worth in points.

A `Matching` gives each entrant one hospital. So where doctors have several posts, the engines take
the *market of posts*, in which each post is an entrant of its own: see `preparation/posts.py`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

POINT = 1000
"""Points have up to three decimals, and are held in thousandths."""


def in_points(thousandths: int) -> int | float:
    """The figure as a file or an answer gives it: a whole number if it is one."""
    return thousandths / POINT if thousandths % POINT else thousandths // POINT


class Load(NamedTuple):
    """The fewest and the most hospitals that one doctor gets."""

    floor: int = 0
    ceiling: int = 1


@dataclass(frozen=True, eq=False)
class Posts:
    """Whose posts the entrants of a market of posts are."""

    of: Sequence[range]
    """The posts of each doctor of the market as written, from her first to her last."""

    @cached_property
    def owner(self) -> list[int]:
        """Each post's doctor."""
        return [doctor for doctor, own in enumerate(self.of) for _ in own]

    def siblings(self, post: int) -> range:
        """All the posts of this one's doctor, itself among them."""
        return self.of[self.owner[post]]

    def turn(self, post: int) -> int:
        """Which of its doctor's posts this is, from 0."""
        return post - self.of[self.owner[post]].start


@dataclass(frozen=True, eq=False)
class Points:
    """The worth of each choice number, in thousandths. It never rises along a list."""

    shared: Sequence[int] = ()
    """For every doctor who has none of her own."""
    own: Mapping[int, Sequence[int]] = field(default_factory=dict)

    def worth(self, doctor: int, choice: int | None) -> int:
        """What this choice is worth to the doctor: 0 if it is unlisted, or beyond her points."""
        points = self.own.get(doctor, self.shared)
        return points[choice - 1] if choice is not None and choice <= len(points) else 0
