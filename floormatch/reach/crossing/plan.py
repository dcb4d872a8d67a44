"""One way in which the reserve could meet the rules, mended by augmenting paths.

The words are those of `market/alike.py`. A *class* is a set of interchangeable doctors, who are
only counted. A *profile* is a combination of the types that rules count. A *cell* is a profile at a
hospital, so the doctors in one cell count for the same rules.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import islice

from floormatch.market import Market
from floormatch.market.alike import interchangeable, profiles
from floormatch.market.tally import Tally

Posts = dict[int | None, int]
"""How many of a class are posted at each hospital, with the latest change last.

None counts those who are *idle*: the plan doesn't need them. No count is 0.
"""

_NEARBY = 100
"""Past so many posts, asking the solver is quicker than looking for a spare doctor."""


class Plan:
    """A posting of the reserved doctors. At first every entrant is reserved, and idle.

    Changes are logged, so that a question can be tried out and then committed or undone.
    """

    def __init__(self, market: Market) -> None:
        self.hospitals = len(market.hospitals)
        """How many hospitals there are."""
        by_profile = profiles(len(market.doctors), market.constraints.counted_types)
        self.delegates = by_profile.delegates
        """For each profile, one doctor who has it."""
        # Classes are recruited in order. Those last in priority are the last to be asked to leave.
        classes = interchangeable(market, reversed(market.entrants))
        self.class_of = {d: class_ for class_, doctors in enumerate(classes) for d in doctors}
        """Each entrant's class."""
        self.profile_of = [by_profile.class_of[doctors[0]] for doctors in classes]
        """Each class's profile."""
        self.cells_of = [
            self._cells_open_to(market, doctors[0], profile)
            for doctors, profile in zip(classes, self.profile_of, strict=True)
        ]
        """For each class, the cells that it can go to."""
        cells = len(self.delegates) * self.hospitals
        self.willing: list[dict[int, None]] = [{} for _ in range(cells)]
        """For each cell, the classes still in the reserve that can go to it, as an ordered set."""
        for class_, own in enumerate(self.cells_of):
            for cell in own:
                self.willing[cell][class_] = None

        self.posts: list[Posts] = [{None: len(doctors)} for doctors in classes]
        """For each class, where its reserved doctors are."""
        self._posted_at: list[Counter[int]] = [Counter() for _ in market.hospitals]
        """For each hospital, how many of each class are posted there."""
        self.tally = Tally(market.constraints)
        """The doctors who are posted. The plan's owner adds those who are held."""
        self._log: list[tuple[int, int | None, int]] = []
        """The arguments of each `change` since the last `commit`."""

    def cell(self, profile: int, hospital: int) -> int:
        """The number of a cell. Modulo the number of hospitals, it is the hospital."""
        return profile * self.hospitals + hospital

    def cells(self, profile: int, hospitals: Iterable[int]) -> list[int]:
        """The profile's cell at each of these hospitals."""
        first = self.cell(profile, 0)
        return [first + hospital for hospital in hospitals]

    def _cells_open_to(self, market: Market, doctor: int, profile: int) -> frozenset[int]:
        hospitals = (*market.open_to[market.group[doctor]], *market.partners[doctor])
        return frozenset(self.cells(profile, hospitals))

    # Changing it.

    def change(self, class_: int, hospital: int | None, by: int) -> None:
        """Post so many more of the class at the hospital, or have so many more idle."""
        self._log.append((class_, hospital, by))
        posts = self.posts[class_]
        number = posts.pop(hospital, 0) + by
        if number:
            posts[hospital] = number
        if hospital is not None:
            if number:
                self._posted_at[hospital][class_] = number
            else:
                del self._posted_at[hospital][class_]
            self.tally.change(hospital, by, self.delegates[self.profile_of[class_]])

    def _move(self, class_: int, source: int | None, target: int | None, number: int = 1) -> None:
        self.change(class_, source, -number)
        self.change(class_, target, +number)

    def commit(self) -> None:
        """Keep the changes. If a doctor has left the reserve, that must be the first of them."""
        if self._log:
            class_, _, _ = self._log[0]
            if not self.posts[class_]:  # she was the last of her class
                for cell in self.cells_of[class_]:
                    del self.willing[cell][class_]
        self._log.clear()

    def undo(self) -> None:
        """Take back every change since the last `commit`."""
        for class_, hospital, by in self._log[::-1]:
            self.change(class_, hospital, -by)
        self._log.clear()

    def classes_left(self) -> list[int]:
        """The classes that the reserve holds, or would hold after `undo`."""
        changed = {class_ for class_, _, _ in self._log}
        return [class_ for class_, posts in enumerate(self.posts) if posts or class_ in changed]

    # Quick repairs. These are heuristics: their failure proves nothing.

    def make_room(self, doctor: int, hospital: int) -> bool:
        """Whether the capacity and ceilings hold with this newcomer, once one post is withdrawn.

        None is withdrawn if they hold already. The first choice is one of her own profile, and then
        one at her own hospital, since that disturbs the fewest floors.
        """
        tally, constraints = self.tally, self.tally.constraints
        overfull = tally.counts[hospital] > constraints.capacities[hospital]
        if not (overfull or tally.exceeded):
            return True
        broken = [constraints.rules[index] for index in tally.exceeded]
        places: Iterable[int] = [hospital]
        if not overfull:
            places = sorted(set(broken[0].hospitals).intersection(*(r.hospitals for r in broken)))
        profile = self.profile_of[self.class_of[doctor]]
        candidates = [
            (self.profile_of[class_] != profile, place != hospital, class_, place)
            for place in places
            for class_ in self._posted_at[place]
            if all(rule.counts(self.delegates[self.profile_of[class_]]) for rule in broken)
        ]
        if not candidates:
            return False
        _, _, class_, place = min(candidates)
        self._move(class_, place, None)
        return True

    def backfill(self, first: int | None) -> bool:
        """Whether one more doctor was found who mends every floor. Some floor must be short.

        She is sought for the hospital `first`, and then for the others of a short floor.
        """
        tally = self.tally
        short = tally.constraints.rules[tally.unmet()[0]]
        for profile, delegate in enumerate(self.delegates):
            if not short.counts(delegate):
                continue
            searched: set[int] = set()
            for vacancy in (first, *short.hospitals):
                if vacancy is None or vacancy in searched or not tally.has_room(vacancy):
                    continue
                if tally.met_after(None, vacancy, delegate):
                    can_spare = partial(self._can_spare, vacancy, delegate)
                    stuck = self._recruit(profile, vacancy, can_spare, _NEARBY)
                    if not stuck:
                        return True
                    searched |= stuck
        return False

    def _can_spare(self, vacancy: int, doctor: int, source: int | None) -> bool:
        """Whether the rules are met once a doctor like this one goes from `source` to `vacancy`."""
        tally, constraints = self.tally, self.tally.constraints
        if source is not None:
            # The usual answer, found much sooner: she would leave a floor that has nobody to spare.
            for index in constraints.counting(source, doctor):
                rule = constraints.rules[index]
                binds = tally.totals[index] <= rule.floor and not rule.entry
                if binds and index not in constraints.containing[vacancy]:
                    return False
        return tally.met_after(source, vacancy, doctor)

    # Staffing given counts, which is exact.

    def adopt(self, counts: Mapping[int, int]) -> set[int]:
        """Post so many in each cell, by bipartite matching. The result is empty if that succeeds.

        Otherwise it is a Hall violator: cells that ask for more doctors than can go to them.
        """
        scarce: set[int] = set()
        for cell, lacking in self._withdraw_beyond(counts).items():
            if not lacking:
                continue
            profile, hospital = divmod(cell, self.hospitals)
            lacking -= self._post_idle(cell, lacking)
            if cell in scarce:  # a search from it has failed already
                continue
            for _ in range(lacking):
                if stuck := self._recruit(profile, hospital, lambda source: source is None):
                    scarce.update(self.cells(profile, stuck))
                    break
        return scarce

    def _withdraw_beyond(self, counts: Mapping[int, int]) -> dict[int, int]:
        """Withdraw the posts beyond these counts by cell, and return what each cell still lacks."""
        lacking = dict(counts)
        for hospital, posted in enumerate(self._posted_at):
            for class_, number in list(posted.items()):
                cell = self.cell(self.profile_of[class_], hospital)
                kept = min(number, lacking.get(cell, 0))
                if kept:
                    lacking[cell] -= kept
                if kept < number:
                    self._move(class_, hospital, None, number - kept)
        return lacking

    def _post_idle(self, cell: int, wanted: int) -> int:
        """Post up to so many idle doctors in the cell, and return how many were found."""
        found = 0
        for class_ in self.willing[cell]:
            if idle := min(wanted - found, self.posts[class_].get(None, 0)):
                self._move(class_, None, cell % self.hospitals, idle)
                found += idle
                if found == wanted:
                    break
        return found

    def _recruit(
        self,
        profile: int,
        vacancy: int,
        can_spare: Callable[[int | None], bool],
        most: int | None = None,
    ) -> set[int]:
        """Fill the vacancy by an augmenting path from a place that can spare a doctor.

        Everyone on the path has this profile, so only the counts at its two ends change. The search
        is breadth first, and tries only the `most` latest posts of each class.

        The result is empty on success, and otherwise holds the hospitals that were searched. Unless
        `most` cut it short, everyone of the profile who can go to those is posted there already.
        """
        next_move: dict[int, tuple[int, int] | None] = {vacancy: None}
        """For each hospital reached: a class there, and where it would go toward the vacancy."""
        queue = deque([vacancy])
        while queue:
            hospital = queue.popleft()
            for class_ in self.willing[self.cell(profile, hospital)]:
                posts = self.posts[class_]
                sources = (None,) if None in posts else islice(reversed(posts), most)
                for source in sources:
                    if source in next_move:
                        continue
                    if can_spare(source):
                        self._move_along(source, (class_, hospital), next_move)
                        return set()
                    assert source is not None  # an idle doctor can always be spared
                    next_move[source] = class_, hospital
                    queue.append(source)
        return set(next_move)

    def _move_along(
        self,
        source: int | None,
        move: tuple[int, int] | None,
        next_move: Mapping[int, tuple[int, int] | None],
    ) -> None:
        """Make this move from the source, and each that follows it on the way to the vacancy."""
        while move is not None:
            class_, target = move
            self._move(class_, source, target)
            source, move = target, next_move[target]
