"""Which hospitals can take nobody more, as head counts grow under rules that count all doctors.

A hospital is *stopped* if it has a free seat, but no feasible head counts, of at most the market's
doctors, are at least the present ones and one more there. Counts only grow, so it stays stopped.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from floormatch import clock
from floormatch.errors import InfeasibleError
from floormatch.market import PreparedMarket
from floormatch.market.features import crosses
from floormatch.market.tally import Tally
from floormatch.market.tree import Tree, nest
from floormatch.reach.crossing.cover import smallest_cover
from floormatch.reach.reserve import need_of


class Stops(ABC):
    """Head counts that grow. Subclasses say which hospitals to look at again, and how to judge."""

    def __init__(self, market: PreparedMarket) -> None:
        self._free = list(market.capacities)
        self._running = {hospital: None for hospital, seats in enumerate(self._free) if seats}
        """The hospitals that have a free seat and aren't stopped."""
        self._unplaced = len(market.entrants)

    def at_the_start(self) -> list[int]:
        """The hospitals that are stopped before anyone is placed."""
        return self._stop(self._running)

    def after_filling(self, hospital: int) -> list[int]:
        """Count one more doctor at a running hospital; return those that this stops."""
        self._unplaced -= 1
        self._free[hospital] -= 1
        if not self._free[hospital]:
            del self._running[hospital]
        return self._stop(self._fill(hospital))

    def _stop(self, suspects: Iterable[int]) -> list[int]:
        running = [hospital for hospital in dict.fromkeys(suspects) if hospital in self._running]
        stopped = [hospital for hospital in running if not self._takes_another(hospital)]
        for hospital in stopped:
            del self._running[hospital]
        return stopped

    @abstractmethod
    def _fill(self, hospital: int) -> Iterable[int]:
        """Count the doctor, and return hospitals that include all those that she stops."""

    @abstractmethod
    def _takes_another(self, hospital: int) -> bool:
        """Whether the rules stay within reach with one more doctor there."""


def stops_of(market: PreparedMarket) -> Stops:
    """The stops of the empty matching. Raises InfeasibleError if the rules can't be met."""
    return _ByCompletions(market) if crosses(market) else _ByNeed(market)


class _ByNeed(Stops):
    """While the floors can spare a doctor, any room will do. Afterwards she must lower the need."""

    def __init__(self, market: PreparedMarket) -> None:
        super().__init__(market)
        self._need = need_of(market)  # which raises if the doctors are too few for it
        self._tree = nest(market.constraints)
        """None only where floors overlap. There is no ceiling then, or the rules would cross."""
        self._spare = self._unplaced - self._need.value
        """Never more than the doctors whom the floors can spare, and 0 only if there is none."""
        self._shut: set[int] = set()
        """The nodes of the tree that have been seen to take nobody more."""

    def _takes_another(self, hospital: int) -> bool:
        return self._need.has_room(hospital) if self._spare else self._need.lowered_by(hospital)

    def _fill(self, hospital: int) -> Iterable[int]:
        self._need.fill(hospital)
        if self._spare:
            # A doctor never raises the need, so she uses up at most one. The need may take a
            # solver to find, and is asked only when this bound runs out.
            self._spare -= 1
            if not self._spare:
                self._spare = self._unplaced - self._need.value
            if not self._spare:
                return self._running
        if self._tree:
            return self._under_newly_shut(self._tree, hospital)
        clock.check()
        return () if self._spare else self._running

    def _under_newly_shut(self, tree: Tree, hospital: int) -> list[int]:
        """The hospitals under each node above this one that has just stopped taking doctors.

        Only these nodes have changed. Any other hospital is affected through one of them. Hospital
        h is node h, and a `Need` answers for a region's node as it does for a hospital's.
        """
        hospitals: list[int] = []
        for node in tree.upward(hospital):
            if node not in self._shut and not self._takes_another(node):
                self._shut.add(node)
                rule = tree.rule[node]
                hospitals += rule.hospitals if rule else [node]
        return hospitals


class _ByCompletions(Stops):
    """Where ceilings cross: one feasible completion is kept, as a *plan*.

    A small change to the plan that keeps its floors and ceilings shows that most hospitals run.
    """

    def __init__(self, market: PreparedMarket) -> None:
        super().__init__(market)
        self._constraints, self._doctors = market.constraints, len(market.entrants)
        self._now = Tally(self._constraints)
        self._plan = Tally(self._constraints)
        self._planned = 0
        """The doctors of the plan, in all."""
        if not self._replan(self._now.counts):
            raise InfeasibleError

    def _fill(self, hospital: int) -> Iterable[int]:
        clock.check()
        if not self._plan_for(hospital):
            raise AssertionError("a stopped hospital took a doctor")
        was_met = self._now.met
        self._now.change(hospital, +1)
        if not was_met:
            return self._running
        # With every floor met, only a ceiling that has just filled can stop a hospital. So could
        # placing the very last doctor, but nobody is left then to be turned away.
        full = filter(self._now.full, self._constraints.containing[hospital])
        return [h for index in full for h in self._constraints.rules[index].hospitals]

    def _takes_another(self, hospital: int) -> bool:
        if any(map(self._now.full, self._constraints.containing[hospital])):
            return False
        return self._now.met or self._can_add(hospital) or self._plan_for(hospital)

    def _can_add(self, hospital: int) -> bool:
        """Whether the plan as it stands has room for one more doctor there."""
        room = self._planned < self._doctors and self._plan.has_room(hospital)
        return room and self._plan.met_after(None, hospital)

    def _plan_for(self, hospital: int) -> bool:
        """Make the plan hold one more there than now; return whether any plan can."""
        plan, counts = self._plan, self._now.counts
        if plan.counts[hospital] > counts[hospital]:
            return True
        if self._can_add(hospital):
            plan.change(hospital, +1)
            self._planned += 1
            return True
        for other in self._running:
            if plan.counts[other] > counts[other] and plan.met_after(other, hospital):
                plan.change(other, -1)
                plan.change(hospital, +1)
                return True
        return self._replan([n + 1 if h == hospital else n for h, n in enumerate(counts)])

    def _replan(self, counts: list[int]) -> bool:
        cover = smallest_cover(self._constraints, counts, self._doctors)
        if cover is None or sum(cover) > self._doctors:
            return False
        self._plan, self._planned = Tally(self._constraints, cover), sum(cover)
        return True
