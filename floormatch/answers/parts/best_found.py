"""How far an optimal mechanism had come when its time ran out."""

from collections.abc import Mapping, Sequence
from dataclasses import field, fields
from typing import TYPE_CHECKING

from floormatch.answers.base.record import NO_ENTRIES, Record
from floormatch.answers.parts.figures import Fill, Ranks
from floormatch.answers.parts.rules import CeilingCount, FloorCount

if TYPE_CHECKING:
    from floormatch.optimal.best_found import Attained


class Aim(Record):
    """How a matching does by one of an optimal mechanism's aims."""

    aim: str
    """`placed`, `with_2_posts` and so on, `within_lists`, `sum_of_choices`, `points`, or
    `beyond_choice_1` and so on."""
    value: int | float


class OpenAim(Aim):
    """The first aim by which the matching isn't proved the best."""

    could_improve_by: int | float
    bound: int | float
    """No feasible matching that is as good by the proved aims does better than this."""


class BestFound(Record):
    """The best matching that an optimal mechanism had when its time ran out.

    It meets the rules. The keys after the first two are as in a solution.
    """

    proved: Sequence[Aim]
    """The first aims, in order, by which no feasible matching is better."""
    next: OpenAim | None = field()
    """Null if every aim is proved, and only equally good matchings were left to choose among."""
    assignment: Mapping[str, str | None]
    stage: Mapping[str, int | None]
    rank: Mapping[str, int | None]
    posts: Mapping[str, Sequence[str]] | None = None
    post_ranks: Mapping[str, Sequence[int | None]] = NO_ENTRIES
    post_stages: Mapping[str, Sequence[int | None]] = NO_ENTRIES
    unfilled: Mapping[str, int] = NO_ENTRIES
    total_points: int | float | None = None
    hospitals: Mapping[str, Fill]
    floors: Sequence[FloorCount]
    ceilings: Sequence[CeilingCount]
    closed: Sequence[str]
    regions: Mapping[str, Sequence[str]]
    per_doctor: Mapping[str, int] = NO_ENTRIES
    ranks: Ranks
    keeping: bool = False
    """With `--keep`: the aims are then proved only with those published places that stand."""


OF_THE_MATCHING = [
    one.name for one in fields(BestFound) if one.name not in ("proved", "next", "keeping")
]
"""The fields that a solution has too."""


def open_aim(attained: "Attained") -> OpenAim:
    """The aim with the best figure that is still possible."""
    gap = attained.could_improve_by
    bound = attained.value + gap if attained.maximised else attained.value - gap
    return OpenAim(
        aim=attained.name, value=attained.value, could_improve_by=gap, bound=round(bound, 3)
    )
