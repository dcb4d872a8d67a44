"""Rules that overlap or cross, when it matters who is who.

One plan is kept and mended. Where that fails, a program chooses head counts, and chains of moves
find the doctors for them. Where they can't, some cells were asked for more doctors than can go
there (Hall's theorem), and from then on the program counts who can go to those.
"""

from collections.abc import Sequence

from floormatch.errors import InfeasibleError
from floormatch.market import Market
from floormatch.market.tally import Tally
from floormatch.reach.crossing.completion import Completions
from floormatch.reach.crossing.plan import Plan

Change = tuple[int, int, int]
"""A hospital, one doctor more or fewer there, and which doctor."""


class PostingReserve:
    """`Reserve` for any rules. It also tells DA which doctors it may hold."""

    def __init__(self, market: Market) -> None:
        self._market, self._plan, self._held = market, Plan(market), Tally(market.constraints)
        plan, self._program = self._plan, Completions(self._held, self._plan)
        self._refused: set[tuple[int, int | None]] = set()
        """A kind, and a place that it can't take until DA's counts change."""
        self._closed: set[tuple[int, int | None]] = set()
        """The same for every kind with a combination of types."""
        if not (plan.tally.met or self._replan()):
            raise InfeasibleError
        plan.commit()

    def cell(self, doctor: int, hospital: int) -> int:
        """Doctors who share a cell count for the same rules."""
        return self._plan.types[self._plan.kind[doctor]] * self._plan.size + hospital

    def fill(self, seat: int) -> None:
        if not self.hold(self._market.entrants[0], seat):  # under floors alone, anyone will do
            raise AssertionError("a doctor more put the floors out of reach")

    def hold(self, doctor: int, hospital: int, instead_of: tuple[int, int] | None = None) -> bool:
        """Count a doctor from outside the reserve, perhaps for another, if the rules allow it."""
        changes = [(hospital, +1, doctor)]
        changes += [(instead_of[1], -1, instead_of[0])] if instead_of else []
        if held := self._attempt(changes):
            self._refused.clear()
            self._closed.clear()
        return held

    def worth_freeing(self, doctor: int, hospital: int) -> list[int]:
        """Cells that include all in which one doctor fewer would let her be held."""
        held, plan, arrival = self._held, self._plan, [(hospital, +1, doctor)]
        self._apply(arrival, None, +1)
        cells: Sequence[int] = range(len(plan.willing))
        if held.exceeded:
            rule = held.constraints.rules[min(held.exceeded)]
            counted = (types for types, one in enumerate(plan.examples) if rule.counts(one))
            cells = [types * plan.size + h for types in counted for h in rule.hospitals]
        cells = self._program.proofs.worth_freeing(cells)
        self._apply(arrival, None, -1)
        return cells

    def trade(self, doctor: int, seat: int) -> bool:
        self._refused.clear()
        self._closed.clear()
        return self._attempt([(seat, +1, doctor)], doctor)

    def closed(self, doctor: int, hospital: int) -> bool:
        types = self._plan.types[self._plan.kind[doctor]]
        return not self._held.has_room(hospital) or (types, hospital) in self._closed

    def release(self, doctor: int) -> bool:
        return self._settle(doctor, None)

    def place(self, doctor: int, hospital: int) -> bool:
        return self._held.has_room(hospital) and self._settle(doctor, hospital)

    def _settle(self, doctor: int, place: int | None) -> bool:
        kind = self._plan.kind[doctor]
        types = self._plan.types[kind]
        if (kind, place) in self._refused or (types, place) in self._closed:
            return False
        self._program.searched = False
        if self._attempt([] if place is None else [(place, +1, doctor)], doctor):
            return True
        self._refused.add((kind, place))
        if self._program.searched and self._program.rules_out(types, place):
            self._closed.add((types, place))
        return False

    def _attempt(self, changes: list[Change], leaver: int | None = None) -> bool:
        """Make the changes, and let the `leaver` go, if the rules stay within reach."""
        plan, post = self._plan, None
        if leaver is not None:
            kind = plan.kind[leaver]
            posts = plan.posts[kind]
            post = next(p for p in (*(h for h, _, _ in changes), None, *posts) if p in posts)
            plan.change(kind, post, -1)
        self._apply(changes, leaver, +1)
        if self._mend(changes, post):
            plan.commit()
            return True
        self._apply(changes, leaver, -1)
        plan.undo()
        return False

    def _apply(self, changes: list[Change], leaver: int | None, sign: int) -> None:
        for hospital, by, doctor in changes:
            self._held.change(hospital, sign * by, doctor)
            self._plan.tally.change(hospital, sign * by, doctor)
            self._program.proofs.count_held(self.cell(doctor, hospital), sign * by)
        if leaver is not None:
            self._program.proofs.count_reserved(self._plan.kind[leaver], -sign)

    def _mend(self, changes: list[Change], vacated: int | None) -> bool:
        plan, held, roomy = self._plan, self._held, True
        for hospital, _, doctor in changes[:1]:
            if held.exceeded or held.counts[hospital] > held.constraints.capacities[hospital]:
                return False
            roomy = plan.make_room(doctor, hospital)
        if roomy and plan.tally.met:
            return True
        if all(self._program.proofs.refuted()):
            return False
        return (roomy and plan.backfill(vacated)) or self._replan()

    def _replan(self) -> bool:
        plan = self._plan
        while (counts := self._program.solve()) is not None:
            if not (scarce := plan.adopt(counts)):
                seats = zip(plan.tally.counts, self._market.capacities, strict=True)
                if not plan.tally.met or any(count > capacity for count, capacity in seats):
                    raise ArithmeticError("HiGHS returned a solution that fails in integers")
                return True
            self._program.add_scarce(scarce)
        return False
