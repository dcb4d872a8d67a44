"""Cover every order of some doctors' lists, branching only on the entries that a run read.

This is depth-first search of the mechanism's decision tree, as in stateless model checking.

Why the runs cover every order. A mechanism is deterministic, so a run that read only a prefix of
each list would go the same way for any lists with those prefixes: one run settles them all. Any
other lists first leave those prefixes at some member and some place, with some other hospital
there. Each such departure is a branch, and is searched in the same way with its beginning pinned.
The branches are disjoint, and each pins more than its parent, so the search ends.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from floormatch.manipulation.counting import log_orders
from floormatch.manipulation.trials import Manipulation

Lists = tuple[tuple[int, ...], ...]
"""One list for each member of a group."""


class WatchedList(Sequence[int]):
    """A doctor's report that remembers how far down it was read."""

    def __init__(self, entries: Sequence[int]) -> None:
        self.entries = entries
        self.read = 0

    def __len__(self) -> int:
        return len(self.entries)

    def __iter__(self) -> Iterator[int]:
        for place, entry in enumerate(self.entries, 1):
            self.read = max(self.read, place)
            yield entry

    def __getitem__(self, index: Any) -> Any:
        self.read = len(self.entries)
        return self.entries[index]


@dataclass(frozen=True)
class _Branch:
    """All the orders of these lists that keep the first `pinned` entries of each in place."""

    lists: Lists
    pinned: Sequence[int]


def cover_by_prefixes(
    start: Lists, run: Callable[[Sequence[WatchedList]], Manipulation | None]
) -> Iterator[tuple[Manipulation | None, float]]:
    """What each run found, with the logarithm of the number of orders that it settled."""
    stack = [iter([_Branch(start, [0] * len(start))])]
    while stack:
        branch = next(stack[-1], None)
        if branch is None:
            stack.pop()
            continue
        watched = [WatchedList(entries) for entries in branch.lists]
        found = run(watched)
        read = [max(one.read, least) for one, least in zip(watched, branch.pinned, strict=True)]
        stack.append(_departures(branch, read))
        unread = (len(entries) - length for entries, length in zip(start, read, strict=True))
        yield found, sum(map(log_orders, unread))


def _departures(branch: _Branch, read: Sequence[int]) -> Iterator[_Branch]:
    """The rest of the branch, split by where its lists first differ from the entries `read`."""
    lists, pinned = branch.lists, branch.pinned
    for member, entries in enumerate(lists):
        for place in range(pinned[member], read[member]):
            for other in range(place + 1, len(entries)):
                passed, after = entries[place:other], entries[other + 1 :]
                changed = (*entries[:place], entries[other], *passed, *after)
                yield _Branch(
                    (*lists[:member], changed, *lists[member + 1 :]),
                    [*read[:member], place + 1, *pinned[member + 1 :]],
                )
