"""The waiting lists' step, which can end any outcome.

While some doctor could move alone to a free seat that she prefers, on her list as written, with the
rules still met, the first such hospital in the file takes the one of them whom it ranks highest.
When none can, the first closed hospital whose floors the unplaced doctors can meet opens.

Each move raises a doctor and lowers none, so it ends, and nobody loses by it. With `posts`, each
post waits by itself. A team moves together, when the turn of a member who gains by it comes, and
only if none of the others loses.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import heappop, heappush

from floormatch import clock
from floormatch.errors import InfeasibleError
from floormatch.market import Market, Matching, Outcome
from floormatch.market.as_written import AsWritten
from floormatch.market.parties import Member, needs_parties
from floormatch.market.reserves import in_order_of_claim
from floormatch.market.tally import Tally
from floormatch.preparation import closing, fixed, settle
from floormatch.preparation.posts import in_posts, with_best_posts_first
from floormatch.reach.reserve import named_reserve_of


def moved_up(market: Market, outcome: Outcome) -> Outcome:
    """The outcome after the waiting lists have moved. Its matching must meet the rules."""
    market = in_posts(market)
    queues = _Queues(settle(market, closed=None), outcome.matching)
    queues.fill_free_seats()
    while queues.open_a_hospital():
        queues.fill_free_seats()
    matching = queues.matching
    movers = [d for d in market.priority if matching[d] != outcome.matching[d]]
    closed = closing.left_empty(market, matching) if movers else outcome.closed
    return with_best_posts_first(
        market, replace(outcome, matching=matching, closed=closed, moved_up=movers)
    )


def waiting_lists(market: Market, matching: Matching) -> list[list[int]]:
    """For each hospital, in its order, those who list it above their place and whom it accepts."""
    waiting: list[list[int]] = [[] for _ in market.hospitals]
    for doctor in market.entrants:
        own_choice = market.choice(doctor, matching[doctor])
        listed = market.preferences[doctor]
        choices = market.doctor_tiers.get(doctor) or range(1, len(listed) + 1)
        for hospital, choice in zip(listed, choices, strict=True):
            if own_choice is not None and choice >= own_choice:
                break
            if market.hospital_accepts(hospital, doctor):
                waiting[hospital].append(doctor)
    for hospital, doctors in enumerate(waiting):
        doctors.sort(key=lambda doctor: market.hospital_key(hospital, doctor))
    return waiting


class _Queues:
    """A matching that changes as doctors move up.

    A hospital that has nobody to take is not looked at again until something that stood in its way
    has changed: its own count, the count of a rule that refused a move, or that doctor's place.
    """

    def __init__(self, market: Market, matching: Matching) -> None:
        self._market = market
        self._prefers = AsWritten.of(market).prefers
        self.matching = list(matching)
        self._tally = Tally.of(market, matching)
        self._staffs = [set(staff) for staff in market.staffs(matching)]
        self._waiting = waiting_lists(market, matching)
        self._unplaced = {doctor: None for doctor in market.entrants if matching[doctor] is None}
        """They also wait for the hospitals that they leave out, if they accept those."""

        self._teammates = _teammates(market)

        self._to_look_at = list(range(len(market.hospitals)))
        """A heap, with the hospitals of `_is_due`."""
        self._is_due = set(self._to_look_at)
        self._held_up_by_rule: defaultdict[int, set[int]] = defaultdict(set)
        self._held_up_by_doctor: defaultdict[int, set[int]] = defaultdict(set)

    def fill_free_seats(self) -> None:
        """Make single moves until none is left."""
        while self._to_look_at:
            clock.check()
            hospital = heappop(self._to_look_at)
            self._is_due.remove(hospital)
            if self._tally.has_room(hospital):
                moves = (self._movers(doctor, hospital) for doctor in self._queue(hospital))
                for doctor in next(filter(None, moves), ()):
                    self._move(doctor, hospital)

    def open_a_hospital(self) -> bool:
        """Open the first closed hospital that can with unplaced doctors; return whether one did."""
        for hospital in closing.left_empty(self._market, self.matching):
            clock.check()
            if founders := self._founders(hospital):
                for doctor in founders:
                    self._move(doctor, hospital)
                return True
        return False

    def _queue(self, hospital: int) -> Iterator[int]:
        """Those who prefer the hospital and whom it accepts, in the order of their claims."""
        market, matching = self._market, self.matching
        queue = [d for d in self._waiting[hospital] if self._prefers(d, hospital, matching[d])]
        self._waiting[hospital] = queue
        if market.doctors_accept_unlisted and self._unplaced:
            queue = [*queue, *(d for d in self._unplaced if market.hospital_accepts(hospital, d))]
        elif hospital not in market.reserves.at:
            return iter(queue)
        staff = self._staffs[hospital]
        return (
            d for d in in_order_of_claim(market, hospital, staff.union(queue)) if d not in staff
        )

    def _movers(self, doctor: int, hospital: int) -> list[int]:
        """The doctor and her teammates, if they can move to the hospital; otherwise nobody."""
        market, source = self._market, self.matching[doctor]
        movers = [doctor]
        for mate in self._teammates.get(doctor, ()):
            post = next(post for post in mate if self.matching[post] == source)
            is_free = post not in market.fixed and market.acceptable(post, hospital)
            if not is_free or self._prefers(post, source, hospital):
                self._held_up_by_doctor[doctor].add(hospital)
                return []
            movers.append(post)
        fits = self._tally.counts[hospital] + len(movers) <= market.capacities[hospital]
        return movers if fits and self._may_move(movers, hospital) else []

    def _may_move(self, movers: Sequence[int], hospital: int) -> bool:
        """Whether the rules are met after this move. If not, note what would have to change."""
        tally, constraints = self._tally, self._market.constraints
        source = self.matching[movers[0]]
        # The first doctor at a closed hospital brings back its floors, of whatever type.
        opens = hospital in constraints.may_close and not tally.counts[hospital]
        touched = list(constraints.containing[hospital]) if opens else []
        for doctor in movers:
            touched += constraints.counting(hospital, doctor)
            if source is not None:
                touched += constraints.counting(source, doctor)
            tally.change(source, -1, doctor)
            tally.change(hospital, +1, doctor)
        broken = [index for index in touched if self._is_broken(index)]
        if not tally.any_of_met:
            broken += (index for index, rule in enumerate(constraints.rules) if rule.entry)
        for doctor in movers:
            tally.change(hospital, -1, doctor)
            tally.change(source, +1, doctor)

        for index in broken:
            self._held_up_by_rule[index].add(hospital)
        if broken:
            self._held_up_by_doctor[movers[0]].add(hospital)
        return not broken

    def _is_broken(self, index: int) -> bool:
        """Whether a rule that must always hold doesn't. A closed hospital's own floors lapse."""
        tally, constraints = self._tally, self._market.constraints
        rule = constraints.rules[index]
        lapses = constraints.may_waive(rule) and not tally.counts[rule.hospitals[0]]
        return index in tally.exceeded or (tally.lack(index) > 0 and not (rule.entry or lapses))

    def _move(self, doctor: int, hospital: int) -> None:
        source, self.matching[doctor] = self.matching[doctor], hospital
        self._tally.change(source, -1, doctor)
        self._tally.change(hospital, +1, doctor)
        self._unplaced.pop(doctor, None)
        self._staffs[hospital].add(doctor)
        changed = [hospital]
        if source is not None:
            self._staffs[source].remove(doctor)
            changed.append(source)

        self._look_again_at(changed)
        self._look_again_at(self._held_up_by_doctor.pop(doctor, ()))
        for place in changed:
            for index in self._market.constraints.containing[place]:
                self._look_again_at(self._held_up_by_rule.pop(index, ()))

    def _look_again_at(self, hospitals: Iterable[int]) -> None:
        for hospital in hospitals:
            if hospital not in self._is_due:
                self._is_due.add(hospital)
                heappush(self._to_look_at, hospital)

    def _founders(self, hospital: int) -> list[int]:
        """Unplaced doctors who just meet the closed hospital's floors; empty if they can't.

        All who could come are held in reserve for it. From its last in rank to its first, each is
        let go if the rest will do.
        """
        market = self._market
        willing = [doctor for doctor in self._unplaced if market.acceptable(doctor, hospital)]
        if len(willing) < max(1, market.constraints.own_floors[hospital]):
            return []
        placed = {d: h for d, h in enumerate(self.matching) if h is not None}
        others_closed = set(closing.left_empty(market, self.matching)) - {hospital}
        left = fixed.seat(replace(closing.close(market, others_closed), fixed=placed))
        only_there = [0] * len(market.hospitals)
        only_there[hospital] = left.capacities[hospital]
        only_it = left.with_constraints(replace(left.constraints, capacities=tuple(only_there)))
        last_first = in_order_of_claim(market, hospital, willing)[::-1]
        try:
            if needs_parties(market):
                from floormatch.mechanisms.steps.drafting import those_needed_at

                return those_needed_at(only_it, hospital, last_first)
            reserve = named_reserve_of(only_it)
        except InfeasibleError:
            return []
        return [doctor for doctor in last_first if not reserve.release(doctor)]


def _teammates(market: Market) -> dict[int, list[Member]]:
    """For each entrant in a team: the other members."""
    mates: dict[int, list[Member]] = {}
    for team in market.constraints.teams:
        for member in team.members:
            others: list[Member] = [sorted(o.doctors) for o in team.members if o is not member]
            mates.update(dict.fromkeys(member.doctors, others))
    return mates
