"""One way in which the reserve could meet the rules, mended by chains of moves."""

from collections import Counter, deque
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice

from floormatch.market import Market
from floormatch.market.tally import Tally

Posts = dict[int | None, int]
"""How many are posted at each hospital; None counts those who aren't needed."""

_NEARBY = 100
"""Past so many posts, asking the solver is quicker than looking for a spare doctor."""


class Plan:
    """Doctors of one *kind* have the same types and acceptable hospitals, and are only counted."""

    def __init__(self, market: Market) -> None:
        self.size, counted = len(market.hospitals), market.constraints.counted_types
        marks = [tuple(d in one.doctors for one in counted) for d in market.delegates]
        examples = dict(zip(marks, market.delegates, strict=True))
        self.examples = list(examples.values())
        """A doctor for each combination of types."""
        numbers = {mark: number for number, mark in enumerate(examples)}
        kinds: dict[tuple[int, ...], int] = {}
        self.kind = {
            d: kinds.setdefault((market.group[d], *market.partners[d]), len(kinds))
            for d in reversed(market.entrants)  # those last in priority are recruited first
        }
        self.types = [numbers[marks[group]] for group, *_ in kinds]
        self.cells = [
            frozenset(types * self.size + h for h in (*market.open_to[group], *partners))
            for types, (group, *partners) in zip(self.types, kinds, strict=True)
        ]
        """Where each kind can go."""
        self.willing: list[dict[int, None]] = [{} for _ in range(len(examples) * self.size)]
        for kind, cells in enumerate(self.cells):
            for cell in cells:
                self.willing[cell][kind] = None
        self.posts: list[Posts] = [{None: n} for n in Counter(self.kind.values()).values()]
        self._posted: list[Counter[int]] = [Counter() for _ in market.hospitals]
        self.tally = Tally(market.constraints)
        """The doctors who are held, and those who are posted."""
        self._log: list[tuple[int, int | None, int]] = []

    def change(self, kind: int, hospital: int | None, by: int) -> None:
        self._log.append((kind, hospital, by))
        posts = self.posts[kind]
        if number := posts.pop(hospital, 0) + by:
            posts[hospital] = number
        if hospital is not None:
            self._posted[hospital][kind] = number
            if not number:
                del self._posted[hospital][kind]
            self.tally.change(hospital, by, self.examples[self.types[kind]])

    def _move(self, kind: int, source: int | None, target: int | None, number: int = 1) -> None:
        self.change(kind, source, -number)
        self.change(kind, target, +number)

    def kinds_left(self) -> list[int]:
        """The kinds that the reserve holds, or would hold after `undo`."""
        changed = {kind for kind, _, _ in self._log}
        return [kind for kind, posts in enumerate(self.posts) if posts or kind in changed]

    def commit(self) -> None:
        if self._log and not self.posts[kind := self._log[0][0]]:  # a leaver is the first change
            for cell in self.cells[kind]:
                del self.willing[cell][kind]
        self._log.clear()

    def undo(self) -> None:
        """Take back every change since the last `commit`."""
        for kind, hospital, by in self._log[::-1]:
            self.change(kind, hospital, -by)
        self._log.clear()

    def make_room(self, doctor: int, hospital: int) -> bool:
        """If a newcomer has broken a capacity or ceilings, withdraw one post that mends them."""
        tally, rules = self.tally, self.tally.constraints.rules
        overfull = tally.counts[hospital] > tally.constraints.capacities[hospital]
        if not (overfull or tally.exceeded):
            return True
        broken, own = [rules[index] for index in tally.exceeded], self.types[self.kind[doctor]]
        places: Iterable[int] = [hospital]
        if not overfull:
            places = sorted(set(broken[0].hospitals).intersection(*(r.hospitals for r in broken)))
        posts = (
            (self.types[kind] != own, place != hospital, kind, place)
            for place in places
            for kind in self._posted[place]
            if all(rule.counts(self.examples[self.types[kind]]) for rule in broken)
        )
        if best := min(posts, default=None):
            self._move(best[2], best[3], None)
        return best is not None

    def backfill(self, first: int | None) -> bool:
        """Mend the floors with one more doctor, at `first` or elsewhere in a short floor."""
        tally = self.tally
        short = tally.constraints.rules[tally.unmet()[0]]
        for types, example in enumerate(self.examples):
            searched: set[int] = set()
            for vacancy in (first, *short.hospitals) if short.counts(example) else ():
                if vacancy is None or vacancy in searched or not tally.has_room(vacancy):
                    continue
                if tally.met_after(None, vacancy, example):
                    can_spare = partial(self._can_spare, vacancy, example)
                    if not (stuck := self._recruit(types, vacancy, can_spare, _NEARBY)):
                        return True
                    searched |= stuck
        return False

    def _can_spare(self, vacancy: int, doctor: int, source: int | None) -> bool:
        tally, constraints = self.tally, self.tally.constraints
        for index in () if source is None else constraints.counting(source, doctor):
            binds = tally.totals[index] <= (rule := constraints.rules[index]).floor
            if binds and not rule.entry and index not in constraints.containing[vacancy]:
                return False  # the usual case, and much the quickest
        return tally.met_after(source, vacancy, doctor)

    def adopt(self, counts: dict[int, int]) -> set[int]:
        """Post so many in each cell. Returns cells that too few doctors can go to, if any."""
        lack = dict(counts)
        for hospital, posted in enumerate(self._posted):
            for kind, number in list(posted.items()):
                cell = self.types[kind] * self.size + hospital
                kept = min(number, lack.get(cell, 0))
                if kept:
                    lack[cell] -= kept
                if kept < number:
                    self._move(kind, hospital, None, number - kept)
        scarce: set[int] = set()
        for cell, number in lack.items():
            types, hospital = divmod(cell, self.size)
            for kind in self.willing[cell] if number else ():
                if idle := min(number, self.posts[kind].get(None, 0)):
                    self._move(kind, None, hospital, idle)
                    if not (number := number - idle):
                        break
            for _ in range(0 if cell in scarce else number):
                if stuck := self._recruit(types, hospital, lambda source: source is None):
                    scarce.update(types * self.size + h for h in stuck)
                    break
        return scarce

    def _recruit(
        self,
        types: int,
        vacancy: int,
        can_spare: Callable[[int | None], bool],
        most: int | None = None,
    ) -> set[int]:
        """Fill the vacancy by a chain of moves from a place that can spare a doctor.

        If there is no such chain, return the hospitals that were searched. Only the `most` latest
        posts of each kind are tried.
        """
        next_move: dict[int, tuple[int, int] | None] = {vacancy: None}
        queue = deque([vacancy])
        while queue:
            hospital = queue.popleft()
            for kind in self.willing[types * self.size + hospital]:
                posts = self.posts[kind]
                for source in (None,) if None in posts else islice(reversed(posts), most):
                    if source in next_move:
                        continue
                    if can_spare(source):
                        move: tuple[int, int] | None = kind, hospital
                        while move:
                            self._move(move[0], source, move[1])
                            source, move = move[1], next_move[move[1]]
                        return set()
                    assert source is not None
                    next_move[source] = kind, hospital
                    queue.append(source)
        return set(next_move)
