"""A place that differs between two results."""

from floormatch.answers.base.record import Record
from floormatch.study.kinds import Direction


class Change(Record):
    """A doctor whose place differs. One with several posts has a change for each that does."""

    doctor: str
    from_: str | None
    to: str | None
    change: Direction
    """By the list as written. `same` is a move within a tie, or between unlisted hospitals."""
    from_rank: int | None
    to_rank: int | None
