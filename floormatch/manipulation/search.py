"""Search for profitable lies by running the mechanism, sharing the time among the agents.

Groups take one trial each in turn (round-robin), so a group with very many reports can't hide
another's easy lie.
"""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, islice
from typing import Literal

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.manipulation.trials import Group, Manipulation, Side, Trial

_AT_ONCE = 5000
"""The most groups whose searches are kept open, which bounds the memory."""

OnProgress = Callable[[int], None]
"""Is told the number of runs so far."""


@dataclass(frozen=True)
class Search:
    """What a search found, and how far it got."""

    found: dict[Group, Manipulation]
    reports_tried: int
    covered: float
    """The share of each group's reports that is settled, averaged over the groups."""
    complete: bool

    @property
    def verdict(self) -> Literal["found", "none", "depends", "unknown"]:
        """`none` and `depends` need a complete search; one sure lie is enough for `found`."""
        if any(found.certainty == "surely" for found in self.found.values()):
            return "found"
        if not self.complete:
            return "unknown"
        return "depends" if self.found else "none"


def find_manipulations(
    side: Side,
    agents: Sequence[int],
    group_size: int,
    jobs: int = 1,
    on_progress: OnProgress | None = None,
) -> Search:
    """The first profitable lie of each group of up to `group_size` of the agents."""
    # Once the time is up, the remaining agents count as hopeful without a look.
    hopeful = [agent for agent in agents if not clock.remaining() or side.could_gain(agent)]
    sizes = range(1, min(group_size, len(hopeful)) + 1)
    deadline = time.time() + clock.remaining()  # the one clock that worker processes share
    parts = [_Job(side, hopeful, sizes, number, jobs, deadline) for number in range(jobs)]
    if jobs == 1:
        results = [parts[0].run(on_progress)]
    else:
        from joblib import Parallel, delayed

        results = Parallel(n_jobs=jobs)(delayed(part.run)() for part in parts)

    complete = all(result.complete for result in results)
    covered = 1.0
    if not complete:
        # A group with a member who can't gain is settled without a run. There can be more groups
        # than a float holds, hence the fraction.
        settled = Fraction(sum(result.settled for result in results))
        unsettled = _count_groups(hopeful, sizes) - settled
        covered = float(1 - unsettled / _count_groups(agents, sizes))
    found = {group: lie for result in results for group, lie in result.found.items()}
    smallest_first = sorted(found, key=lambda group: (len(group), group))
    return Search(
        {group: found[group] for group in smallest_first},
        sum(result.runs for result in results),
        covered,
        complete,
    )


def _count_groups(agents: Sequence[int], sizes: range) -> int:
    return sum(math.comb(len(agents), size) for size in sizes)


@dataclass
class _Result:
    """What one job has done so far."""

    found: dict[Group, Manipulation] = field(default_factory=dict)
    runs: int = 0
    settled: float = 0.0
    """The sum, over the job's groups, of the share of reports that is settled."""
    complete: bool = False


@dataclass
class _OpenSearch:
    """A group's search that is under way."""

    group: Group
    trials: Iterator[Trial]
    settled: float = 0.0


@dataclass(frozen=True)
class _Job:
    """One process's part of the search: every `jobs`-th group, from the `number`-th."""

    side: Side
    agents: Sequence[int]
    sizes: range
    number: int
    jobs: int
    deadline: float

    def run(self, on_progress: OnProgress | None = None) -> _Result:
        """The result of searching until the end or the deadline."""
        result = _Result()
        waiting = (_OpenSearch(group, self.side.trials(group)) for group in self._groups())
        turns: deque[_OpenSearch] = deque()
        try:
            with clock.limited_to(max(0.0, self.deadline - time.time())):
                turns.extend(islice(waiting, _AT_ONCE))
                while turns:
                    clock.check()
                    if self._take_turn(turns[0], result):
                        turns.rotate(-1)
                    else:
                        result.settled += 1
                        turns.popleft()
                        turns.extend(islice(waiting, 1))
                    if on_progress:
                        on_progress(result.runs)
            result.complete = True
        except OutOfTimeError:
            result.settled += sum(search.settled for search in turns)
        return result

    def _groups(self) -> Iterator[Group]:
        """The job's groups, smallest first."""
        agents = _scattered(self.agents)
        groups = (group for size in self.sizes for group in combinations(agents, size))
        return (tuple(sorted(group)) for group in islice(groups, self.number, None, self.jobs))

    def _take_turn(self, search: _OpenSearch, result: _Result) -> bool:
        """Whether the group's search goes on after one more trial. A sure lie ends it."""
        trial = next(search.trials, None)
        if trial is None:
            return False
        result.runs += 1
        search.settled += trial.settled
        found = trial.found
        if found is None:
            return True
        is_sure = found.certainty == "surely"
        if is_sure or search.group not in result.found:
            if self.side.replay(found.reports) != found:
                raise AssertionError("a lie gave another outcome when replayed")
            result.found[search.group] = found
        return not is_sure


def _scattered(agents: Sequence[int]) -> list[int]:
    """The agents in bit-reversal order, of which every beginning is spread over the whole list."""
    places = sorted(range(len(agents)), key=lambda place: f"{place:032b}"[::-1])
    return [agents[place] for place in places]
