"""Cover every order of some doctors' lists, branching only on the entries that a run read.

This is depth-first search of the mechanism's decision tree, as in stateless model checking.

Why the runs cover every order. A mechanism is deterministic, so a run that read only a prefix of
each list would go the same way for any lists with those prefixes: one run settles them all. Any
other lists first leave those prefixes at some member and some place, with some other hospital
there. Each such departure is a branch, and is searched in the same way with its beginning pinned.
The branches are disjoint, and each pins more than its parent, so the search ends.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from floormatch.manipulation.counting import log_orders
from floormatch.manipulation.trials import Manipulation, Trial
from floormatch.market.watched import WatchedList

Lists = tuple[tuple[int, ...], ...]
"""One list for each member of a group."""


@dataclass(frozen=True)
class _Branch:
    """All the orders of these lists that keep the first `pinned` entries of each in place."""

    lists: Lists
    pinned: Sequence[int]


def cover_by_prefixes(
    first: Sequence[WatchedList], run: Callable[..., Manipulation | None]
) -> Iterator[Trial]:
    """Trials that cover all the orders of some lists, of which `first` has been run.

    `run` takes a watched list for each member. Shares are of the orders of these lists.
    """
    root = _Branch(tuple(tuple(one.entries) for one in first), pinned=[0] * len(first))
    stack: list[Iterator[_Branch]] = []
    yield Trial(settled=_split(stack, root, first), runs=0)
    while stack:
        branch = next(stack[-1], None)
        if branch is None:
            stack.pop()
            continue
        watched = [WatchedList(entries) for entries in branch.lists]
        found = run(*watched)
        yield Trial(found, _split(stack, branch, watched))


def _split(
    stack: list[Iterator[_Branch]], branch: _Branch, watched: Sequence[WatchedList]
) -> float:
    """Stack what a run leaves of its branch; return the share of all orders that it settled."""
    read = [max(one.read, least) for one, least in zip(watched, branch.pinned, strict=True)]
    stack.append(_departures(branch, read))
    log_shares = (
        log_orders(len(entries) - length) - log_orders(len(entries))
        for entries, length in zip(branch.lists, read, strict=True)
    )
    return math.exp(sum(log_shares))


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
