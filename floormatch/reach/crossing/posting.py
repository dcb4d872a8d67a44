"""The reserve under rules that overlap or cross, when it matters who is who.

Each question is whether the rules stay within reach after some change. A `Plan` that meets them is
kept as the witness, and these are tried in turn:

1. Yes, if the plan still meets the rules, perhaps with one post withdrawn.
2. No, if a certificate from an earlier question still holds.
3. Yes, if one augmenting path mends the plan.
4. Otherwise `Completions` proposes head counts, or shows that there are none, and the plan tries to
   staff them. If it can't, it names a Hall violator, which the program heeds from then on. Counts
   that heed a set of cells can't fail on that set again, so this ends.
"""

from collections.abc import Sequence
from typing import NamedTuple

from floormatch.errors import InfeasibleError
from floormatch.market import Market
from floormatch.market.tally import Tally
from floormatch.reach.crossing.completion import Completions
from floormatch.reach.crossing.plan import Plan

Pair = tuple[int, int]
"""A doctor and a hospital."""


class _Step(NamedTuple):
    """What a question would change. Any part may be absent."""

    seated: Pair | None = None
    """A doctor who would be held, and where."""
    unseated: Pair | None = None
    """A doctor who would no longer be held, and where she is."""
    leaver: int | None = None
    """A doctor who would leave the reserve."""


class PostingReserve:
    """`NamedReserve` for any rules. It also tells DA which doctors it may hold.

    A doctor is *held* if she has a place and isn't in the reserve. Raises InfeasibleError if the
    entrants can't meet the rules.
    """

    def __init__(self, market: Market) -> None:
        self._market = market
        self._held = Tally(market.constraints)
        self._plan = Plan(market)
        self._completions = Completions(self._held, self._plan)
        self._certificates = self._completions.certificates
        # Releasing or placing a reserved doctor only takes completions away. So a refusal stands
        # until a doctor from outside the reserve is held.
        self._refused_classes: set[tuple[int, int | None]] = set()
        """Each is a class, and a hospital that it can't take; None if it can't be released."""
        self._refused_profiles: set[tuple[int, int | None]] = set()
        """The same for every class of a profile."""
        if not (self._plan.tally.met or self._replan()):
            raise InfeasibleError
        self._plan.commit()

    # What every reserve answers: see `reach/reserve.py`.

    def release(self, doctor: int) -> bool:
        return self._leave_for(doctor, None)

    def place(self, doctor: int, hospital: int) -> bool:
        return self._held.has_room(hospital) and self._leave_for(doctor, hospital)

    def closed(self, doctor: int, hospital: int) -> bool:
        if not self._held.has_room(hospital):
            return True
        return (self._profile(doctor), hospital) in self._refused_profiles

    def fill(self, seat: int) -> None:
        if not self.hold(self._market.entrants[0], seat):  # under floors alone, anyone will do
            raise AssertionError("a doctor more put the floors out of reach")

    def trade(self, doctor: int, seat: int) -> bool:
        self._forget_refusals()
        return self._attempt(_Step(seated=(doctor, seat), leaver=doctor))

    # What DA asks where ceilings or typed rules cross.

    def cell(self, doctor: int, hospital: int) -> int:
        """The doctor's cell at the hospital. Those who share a cell count for the same rules."""
        return self._plan.cell(self._profile(doctor), hospital)

    def hold(self, doctor: int, hospital: int, instead_of: Pair | None = None) -> bool:
        """Count a doctor from outside the reserve, perhaps for another, if the rules allow it."""
        if held := self._attempt(_Step(seated=(doctor, hospital), unseated=instead_of)):
            self._forget_refusals()
        return held

    def worth_freeing(self, doctor: int, hospital: int) -> list[int]:
        """Some cells, among them all in which one doctor fewer would let this one be held."""
        held, plan = self._held, self._plan
        self._count_held(doctor, hospital, +1)
        cells: Sequence[int] = range(len(plan.willing))
        if held.exceeded:  # only a doctor whom that ceiling counts can make room under it
            rule = held.constraints.rules[min(held.exceeded)]
            cells = [
                cell
                for profile, delegate in enumerate(plan.delegates)
                if rule.counts(delegate)
                for cell in plan.cells(profile, rule.hospitals)
            ]
        hopeful = self._certificates.worth_freeing(cells)
        self._count_held(doctor, hospital, -1)
        return hopeful

    def _profile(self, doctor: int) -> int:
        return self._plan.profile_of[self._plan.class_of[doctor]]

    def _forget_refusals(self) -> None:
        self._refused_classes.clear()
        self._refused_profiles.clear()

    def _leave_for(self, doctor: int, place: int | None) -> bool:
        """Let a reserved doctor take this place, or just go, if the rules stay within reach."""
        class_, profile = self._plan.class_of[doctor], self._profile(doctor)
        if (class_, place) in self._refused_classes or (profile, place) in self._refused_profiles:
            return False
        self._completions.searched = False
        if self._attempt(_Step(seated=None if place is None else (doctor, place), leaver=doctor)):
            return True
        self._refused_classes.add((class_, place))
        # With no certificate, each class would cost a search. One more may answer for them all.
        if self._completions.searched and self._completions.rules_out(profile, place):
            self._refused_profiles.add((profile, place))
        return False

    def _attempt(self, step: _Step) -> bool:
        """Take the step if the rules then stay within reach. Otherwise nothing changes."""
        vacated = None if step.leaver is None else self._take_out_of_plan(step.leaver, step.seated)
        self._count(step, +1)
        if self._mend(step.seated, vacated):
            self._plan.commit()
            return True
        self._count(step, -1)
        self._plan.undo()
        return False

    def _take_out_of_plan(self, leaver: int, seated: Pair | None) -> int | None:
        """Drop the post of the leaver's class that will be missed least, and return its place."""
        class_ = self._plan.class_of[leaver]
        posts = self._plan.posts[class_]
        vacated: int | None
        if seated and seated[1] in posts:
            vacated = seated[1]
        elif None in posts:
            vacated = None
        else:
            vacated = next(iter(posts))
        self._plan.change(class_, vacated, -1)
        return vacated

    def _count(self, step: _Step, sign: int) -> None:
        """Enter the step in the tallies and the certificates; with a sign of -1, take it out."""
        if step.seated:
            self._count_held(*step.seated, sign)
        if step.unseated:
            self._count_held(*step.unseated, -sign)
        if step.leaver is not None:
            self._certificates.count_reserved(self._plan.class_of[step.leaver], -sign)

    def _count_held(self, doctor: int, hospital: int, by: int) -> None:
        self._held.change(hospital, by, doctor)
        self._plan.tally.change(hospital, by, doctor)
        self._certificates.count_held(self.cell(doctor, hospital), by)

    def _mend(self, seated: Pair | None, vacated: int | None) -> bool:
        """Whether the rules are within reach. If so, the plan now meets them."""
        plan, held = self._plan, self._held
        within_ceilings = True
        if seated:
            doctor, hospital = seated
            if held.exceeded or held.counts[hospital] > held.constraints.capacities[hospital]:
                return False
            within_ceilings = plan.make_room(doctor, hospital)
        if within_ceilings and plan.tally.met:
            return True
        if all(self._certificates.refuted()):
            return False
        return (within_ceilings and plan.backfill(vacated)) or self._replan()

    def _replan(self) -> bool:
        """Whether the reserve can staff some feasible head counts. If so, they are the plan's."""
        plan = self._plan
        while (counts := self._completions.solve()) is not None:
            scarce = plan.adopt(counts)
            if not scarce:
                seats = zip(plan.tally.counts, self._market.capacities, strict=True)
                if not plan.tally.met or any(count > capacity for count, capacity in seats):
                    raise ArithmeticError("HiGHS returned a solution that fails in integers")
                return True
            self._completions.add_scarce(scarce)
        return False
