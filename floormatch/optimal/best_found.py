"""What is left of a search for the optimum when the time runs out."""

from collections.abc import Sequence
from dataclasses import dataclass

from floormatch.errors import OutOfTimeError
from floormatch.market import Outcome


@dataclass(frozen=True)
class Attained:
    """How well a matching does by one aim. `aims.py` has the names."""

    name: str
    value: int | float
    """A count of doctors or posts, a sum of choice numbers, or points. Fixed pairs count too."""
    maximised: bool
    """Whether more is better."""
    could_improve_by: int | float = 0
    """No feasible matching that is as good by the earlier aims is better by more than this."""


class BestFoundError(OutOfTimeError):
    """The time ran out, but a matching that meets every rule had been found by then."""

    def __init__(
        self, outcome: Outcome, proved: Sequence[Attained], unproved: Attained | None
    ) -> None:
        super().__init__("The time limit ran out.")
        self.outcome = outcome
        self.proved = proved
        """The first aims, in order, by which the matching is known to be the best."""
        self.unproved = unproved
        """The next aim. None if all are proved, and only equal outcomes were left to settle."""
