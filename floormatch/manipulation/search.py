"""Search for profitable lies by running the mechanism, sharing the time among the agents.

There are two passes: each agent's simple reports, and then all reports of each group. In both,
groups take one trial each in turn (round-robin), so that one with very many reports can't hide
another's easy lie.
"""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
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
    simple_clear: bool
    """Whether the pass over the simple reports reached its end, and found no lie."""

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
    only_simple: bool = False,
) -> Search:
    """The first profitable lie of each group of up to `group_size` of the agents.

    With `only_simple`, the search is complete after its first pass, which is of single agents.
    """
    # Once the time is up, the remaining agents count as hopeful without a look.
    hopeful = [agent for agent in agents if not clock.remaining() or side.could_gain(agent)]
    sizes = range(1, min(group_size, len(hopeful)) + 1)
    deadline = time.time() + clock.remaining()  # the one clock that worker processes share
    parts = [
        _Job(side, hopeful, sizes, only_simple, number, jobs, deadline) for number in range(jobs)
    ]
    results = _run_jobs(parts, on_progress)
    complete = all(result.complete for result in results)
    return Search(
        found=_smallest_groups_first(results),
        reports_tried=sum(result.runs for result in results),
        covered=1.0 if complete else _covered(results, agents, hopeful, sizes),
        complete=complete,
        simple_clear=all(result.simple_clear for result in results),
    )


def _run_jobs(parts: Sequence["_Job"], on_progress: OnProgress | None) -> list["_Result"]:
    """Each job's result. Several jobs get a process each, and report no progress."""
    if len(parts) == 1:
        return [parts[0].run(on_progress)]
    from joblib import Parallel, delayed

    return list(Parallel(n_jobs=len(parts))(delayed(part.run)() for part in parts))


def _smallest_groups_first(results: Sequence["_Result"]) -> dict[Group, Manipulation]:
    """All the jobs' lies, in an order that doesn't depend on how the groups were shared out."""
    found = {group: lie for result in results for group, lie in result.found.items()}
    return {group: found[group] for group in sorted(found, key=lambda group: (len(group), group))}


def _covered(
    results: Sequence["_Result"], agents: Sequence[int], hopeful: Sequence[int], sizes: range
) -> float:
    """The mean share of each group's reports that is settled.

    A group with a member who isn't `hopeful` is settled without a run. There can be more groups
    than a float holds, hence the fraction.
    """
    settled = Fraction(sum(result.settled for result in results))
    unsettled = _count_groups(hopeful, sizes) - settled
    return float(1 - unsettled / _count_groups(agents, sizes))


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
    simple_clear: bool = False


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
    only_simple: bool
    number: int
    jobs: int
    deadline: float

    def run(self, on_progress: OnProgress | None = None) -> _Result:
        """The result of searching until the end or the deadline."""
        result = _Result()
        with suppress(OutOfTimeError), clock.limited_to(max(0.0, self.deadline - time.time())):
            # Each job checks, since an order such as a set's can differ between processes.
            self.side.confirm_truth()
            singles = self._groups(self.sizes[:1])
            simple = (_OpenSearch(one, self.side.simple_trials(*one)) for one in singles)
            self._make_pass(simple, result, on_progress, is_last=self.only_simple)
            result.simple_clear = not result.found
            if not self.only_simple:
                left = (group for group in self._groups(self.sizes) if group not in result.found)
                full = (_OpenSearch(group, self.side.trials(group)) for group in left)
                self._make_pass(full, result, on_progress, is_last=True)
            result.complete = True
        return result

    def _groups(self, sizes: range) -> Iterator[Group]:
        """The job's groups of these sizes, smallest first."""
        agents = _scattered(self.agents)
        groups = (group for size in sizes for group in combinations(agents, size))
        return (tuple(sorted(group)) for group in islice(groups, self.number, None, self.jobs))

    def _make_pass(
        self,
        waiting: Iterator[_OpenSearch],
        result: _Result,
        on_progress: OnProgress | None,
        is_last: bool,
    ) -> None:
        """Take the searches to their ends in turns. Raises OutOfTimeError.

        A lie settles its group in either pass. Other shares count only in the last, which covers
        all that was asked for.
        """
        turns = deque(islice(waiting, _AT_ONCE))
        try:
            while turns:
                clock.check()
                if self._take_turn(turns[0], result):
                    turns.rotate(-1)
                else:
                    ended = turns.popleft()
                    if is_last or ended.group in result.found:
                        result.settled += 1
                    turns.extend(islice(waiting, 1))
                if on_progress:
                    on_progress(result.runs)
        finally:
            if is_last:
                result.settled += sum(search.settled for search in turns)

    def _take_turn(self, search: _OpenSearch, result: _Result) -> bool:
        """Whether the group's search goes on after one more trial. A sure lie ends it."""
        trial = next(search.trials, None)
        if trial is None:
            return False
        result.runs += trial.runs
        search.settled += trial.settled
        found = trial.found
        if found is None:
            return True
        is_sure = found.certainty == "surely"
        if is_sure or search.group not in result.found:
            self.side.confirm(found)
            result.found[search.group] = found
        return not is_sure


def _scattered(agents: Sequence[int]) -> list[int]:
    """The agents in bit-reversal order, of which every beginning is spread over the whole list."""
    places = sorted(range(len(agents)), key=lambda place: f"{place:032b}"[::-1])
    return [agents[place] for place in places]
