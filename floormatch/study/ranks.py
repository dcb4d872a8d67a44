"""How many doctors got which choice."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from floormatch.market import Matching


@dataclass(frozen=True)
class Ranks:
    by_choice: dict[int, int]
    """How many doctors got their first choice, their second, and so on, as they wrote them."""
    outside_list: int
    unassigned: int

    @property
    def mean(self) -> float | None:
        """The mean choice of those placed within their lists."""
        placed = sum(self.by_choice.values())
        return sum(rank * n for rank, n in self.by_choice.items()) / placed if placed else None


def ranks_of(choices: Iterable[int | None], matching: Matching) -> Ranks:
    """The count of each choice. A choice of None is outside the list, or else unassigned."""
    tally = Counter(choices)
    unassigned = matching.count(None)
    by_choice = {rank: tally[rank] for rank in sorted(filter(None, tally))}
    return Ranks(by_choice, tally[None] - unassigned, unassigned)
