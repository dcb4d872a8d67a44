"""Cover every order of one doctor's list, where it is read only to take her best open hospital.

Call the hospitals that are open to her at such a choice its *menu*. A doctor in stage 2 makes one
choice, from her set (4). In deferred acceptance she makes another each time that she is displaced.
The search is depth-first over these choices, with at most one run for each member of a menu and
one to find that it has no more.

Why the runs cover every order. The promises are those of `market.watched.open_entries`.

1. The set of names is the same in all these orders, so whatever depends on it is too. That
   includes, under outside options, which floors she can help to meet. `doctors.py` covers each
   set in turn.
2. Passing over a closed hospital changes nothing. So two orders that make the same choices give
   the same run, and the menu at a choice depends only on the choices before it.
3. Whatever her order, her next choice is a member of that menu, or nothing if the menu is empty.
   Each member is tried, by listing it right after the earlier choices. The hospitals that were
   closed before go last, where they are still closed. So every sequence of choices that some
   order makes is made by a run, unless step 4 cuts it off.
4. A hospital that was closed to her, or that she has lost, is out of her reach for the rest of the
   run. Once that holds of all that are better than her truthful place, no further choice can pay.

No step assumes that the mechanism is strategy-proof. Every menu is learned from a run.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from floormatch.manipulation.trials import Manipulation, Trial
from floormatch.market.watched import Choice, WatchedList


@dataclass
class _Menu:
    """The search of one choice, among the orders that make the `earlier` ones."""

    earlier: list[int]
    candidates: list[int]
    """The hospitals that she hasn't lost, and that no run has yet found closed."""
    share: float
    """Of all the orders, the share that this search stands for."""
    members: list[int] = field(default_factory=list)
    """The candidates that were found open, each of which has had its own search."""
    passed_down: float = 0.0
    """The part of `share` that those searches stood for."""

    def learn(self, choice: Choice) -> "_Menu | None":
        """The search of the next choice, if this one took a new member."""
        closed = set(choice.refused)
        self.candidates = [h for h in self.candidates if h not in closed]
        if choice.taken is None or choice.taken in self.members:
            return None
        self.members.append(choice.taken)
        # Members stand for equal shares, and there are no more members than candidates.
        share = self.share / len(self.candidates)
        self.passed_down += share
        left = [h for h in self.candidates if h != choice.taken]
        return _Menu([*self.earlier, choice.taken], left, share)

    def untried(self) -> list[int]:
        """The candidates that are not known to be members."""
        return [h for h in self.candidates if h not in self.members]

    def next_order(self, names: Sequence[int]) -> list[int]:
        """An order that makes the earlier choices, and then takes a new member if there is one."""
        front = [*self.earlier, *self.untried(), *self.members]
        in_front = set(front)
        return front + [h for h in names if h not in in_front]


def cover_by_menus(
    first: WatchedList,
    better: set[int],
    run: Callable[[WatchedList], Manipulation | None],
) -> Iterator[Trial]:
    """Trials that cover all the orders of a list, of which `first` has been run.

    `better` has the hospitals by which she would gain. Shares are of the orders of this list.
    """
    stack = [_Menu([], list(first.entries), share=1.0)]
    yield Trial(settled=_descend(stack, first.choices), runs=0)
    while stack:
        menu = stack[-1]
        if not menu.untried() or better.isdisjoint(menu.candidates):
            stack.pop()
            yield Trial(settled=menu.share - menu.passed_down, runs=0)
            continue
        watched = WatchedList(menu.next_order(first.entries))
        found = run(watched)
        taken_before = [choice.taken for choice in watched.choices[: len(menu.earlier)]]
        if not watched.only_chosen_from or taken_before != menu.earlier:
            raise AssertionError("a mechanism broke the promises of open_entries")
        yield Trial(found, _descend(stack, watched.choices))


def _descend(stack: list[_Menu], choices: Sequence[Choice]) -> float:
    """Open a search for each new choice that a run made; return the share that it settled."""
    for choice in choices[len(stack[-1].earlier) :]:
        following = stack[-1].learn(choice)
        if following is None:
            return 0.0
        stack.append(following)
    return stack.pop().share  # no choice followed the last, so the rest of her list is unread


def idle_at_the_top(listed: WatchedList) -> set[int]:
    """The hospitals that, moved to the top of a list that was run, would give the same run.

    They are those that her first choice passed over, and the one that it took. The first choice
    stays the same, and so does the order of all that is open to her later (step 2).
    """
    if not listed.only_chosen_from:
        return set()
    first = listed.choices[0]
    return set(first.refused) if first.taken is None else {*first.refused, first.taken}
