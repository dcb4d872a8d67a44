"""List the stable matchings of a small market, by backtracking over the doctors in file order.

A branch is cut when every way to complete it breaks a rule or is blocked by a pair. Each complete
matching that is left is feasible, and goes to the audit. A doctor's posts are placed best first, so
that no matching is listed twice.
"""

from collections.abc import Iterator, Mapping
from itertools import takewhile

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.market import Market, Matching
from floormatch.market.tally import Tally
from floormatch.preparation import settle
from floormatch.stability.audit import audit
from floormatch.stability.notions import Notion
from floormatch.stability.wanted_moves import WantedMoves


def stable_matchings(market: Market, notion: Notion) -> Iterator[tuple[Matching, str]]:
    """Each matching whose verdict is `stable` or `depends`, with it. Raises OutOfTimeError."""
    market = settle(market, closed=None)
    for matching in _uncut_matchings(market, notion):
        verdict = audit(WantedMoves(market, matching), notion).verdict
        if verdict == "unknown":
            raise OutOfTimeError("The time limit ran out.")
        if verdict != "blocked":
            yield matching, verdict


def _uncut_matchings(market: Market, notion: Notion) -> Iterator[Matching]:
    """The complete matchings that no cut removes, by depth-first search without recursion."""
    partial = _PartialMatching(market, notion)
    untried: list[list[int | None]] = []  # for each doctor placed, her other places, best last
    while True:
        clock.check()
        if not partial.hopeless():
            if len(partial.places) == len(market.doctors):
                yield tuple(partial.places)
            else:
                untried.append(partial.next_places()[::-1])
        while untried and not untried[-1]:
            untried.pop()
        if not untried:
            return
        while len(partial.places) >= len(untried):
            partial.pop()
        partial.push(untried[-1].pop())


class _PartialMatching:
    """A matching of the first few doctors, which knows when no completion can be stable.

    The cuts all rest on this: as more doctors are placed, counts only grow and nobody moves.
    """

    def __init__(self, market: Market, notion: Notion) -> None:
        self._market = market
        self._constraints = market.constraints
        self._tally = Tally(market.constraints)
        self.places: list[int | None] = []
        self._preferred: list[list[int]] = []
        """For each doctor placed, the better hospitals that accept her and have no ceiling."""

        # A post claims no hospital that its doctor has, so her `once` is in no claimant's way.
        rules = [r for r in market.constraints.rules if not r.idle and r.origin != "once"]
        self._under_ceiling = {h for r in rules if r.ceiling is not None for h in r.hospitals}
        self._may_fire_anyone: set[int] = set()
        """The hospitals with no fixed doctor, typed rule or reserve, if the notion lets them."""
        if notion.may_fire:
            under_typed_rule = {h for rule in rules if rule.type for h in rule.hospitals}
            everywhere = set(range(len(market.hospitals)))
            protecting = {*under_typed_rule, *market.fixed.values(), *market.reserves.at}
            self._may_fire_anyone = everywhere - protecting

    def next_places(self) -> list[int | None]:
        """The places that the next doctor can take, best first: free seats, and then none."""
        market = self._market
        doctor = len(self.places)

        def can_take(hospital: int) -> bool:
            return self._tally.has_room(hospital) and market.acceptable(doctor, hospital)

        if doctor in market.fixed:
            return [market.fixed[doctor]] if can_take(market.fixed[doctor]) else []
        places = [*filter(can_take, market.order(doctor)), None]
        earlier = [post for post in self._earlier_posts() if post not in market.fixed]
        if not earlier:
            return places
        last = self.places[earlier[-1]]
        return [place for place in places if place is None or market.prefers(doctor, last, place)]

    def _earlier_posts(self) -> range:
        """The posts that are already placed of the doctor whose post is next."""
        post, posts = len(self.places), self._market.posts
        return range(posts.siblings(post).start if posts else post, post)

    def push(self, place: int | None) -> None:
        """Give the next doctor this place."""
        market = self._market
        doctor = len(self.places)
        preferred = []
        if doctor not in market.fixed:
            held = {self.places[post] for post in self._earlier_posts()}
            preferred = [
                hospital
                for hospital in takewhile(lambda h: h != place, market.order(doctor))
                if hospital not in self._under_ceiling
                and hospital not in held
                and market.hospital_accepts(hospital, doctor)
            ]
        self._preferred.append(preferred)
        self.places.append(place)
        self._tally.change(place, +1, doctor)

    def pop(self) -> None:
        """Undo the last `push`."""
        self._preferred.pop()
        place = self.places.pop()
        self._tally.change(place, -1, len(self.places))

    def hopeless(self) -> bool:
        """Whether every completion is infeasible, or blocked by a pair."""
        doctors_left = len(self._market.doctors) - len(self.places)
        if self._breaks_a_rule(doctors_left):
            return True

        # A hospital with a claimant must end full, or she takes its free seat.
        best_claimant = self._best_claimants()
        free_seats = {h: self._market.capacities[h] - self._tally.counts[h] for h in best_claimant}
        if sum(free_seats.values()) > doctors_left:
            return True

        # If it may fire anyone, all its doctors must also be better than she is. Otherwise she
        # takes a worse one's seat, which changes none of its counts.
        to_beat = {h: key for h, key in best_claimant.items() if h in self._may_fire_anyone}
        return self._holds_someone_worse(to_beat) or self._too_few_better(to_beat, free_seats)

    def _breaks_a_rule(self, doctors_left: int) -> bool:
        """Whether a ceiling is broken, or each way to meet the floors has one that lacks too many.

        With no doctors left, this is exactly infeasibility.
        """
        if self._tally.exceeded:
            return True
        return all(
            any(self._lack(index) > doctors_left for index in floors)
            for floors in self._tally.mends()
        )

    def _lack(self, index: int) -> int:
        """The doctors whom the rule's floor is sure to need still."""
        rule = self._constraints.rules[index]
        if self._constraints.may_waive(rule) and self._may_end_closed(rule.hospitals[0]):
            return 0
        return self._tally.lack(index)

    def _may_end_closed(self, hospital: int) -> bool:
        return hospital in self._constraints.may_close and not self._tally.counts[hospital]

    def _best_claimants(self) -> dict[int, int]:
        """For each hospital that has a claimant, its key of the best one.

        A *claimant* prefers the hospital, and no rule will keep her from it in any completion: her
        own floors can spare her, no ceiling is over it, and it is sure to be open.
        """
        best: dict[int, int] = {}
        for doctor, preferred in enumerate(self._preferred):
            if preferred and self._can_be_spared(doctor):
                for hospital in preferred:
                    if not self._may_end_closed(hospital):
                        key = self._market.hospital_key(hospital, doctor)
                        best[hospital] = min(key, best.get(hospital, key))
        return best

    def _can_be_spared(self, doctor: int) -> bool:
        """Whether each floor that counts the doctor is met without her already."""
        place = self.places[doctor]
        if place is None:
            return True
        rules = self._constraints.rules
        counting = self._constraints.counting(place, doctor)
        return all(self._tally.totals[index] > rules[index].floor for index in counting)

    def _holds_someone_worse(self, to_beat: Mapping[int, int]) -> bool:
        """Whether one of these hospitals already holds a doctor who is worse than its claimant."""
        key = self._market.hospital_key
        return any(
            place in to_beat and key(place, doctor) > to_beat[place]
            for doctor, place in enumerate(self.places)
            if place is not None
        )

    def _too_few_better(self, to_beat: Mapping[int, int], free_seats: Mapping[int, int]) -> bool:
        """Whether one of them has more free seats than doctors are left to beat its claimant."""
        key = self._market.hospital_key
        later = range(len(self.places), len(self._market.doctors))
        return any(
            free_seats[hospital] > sum(key(hospital, doctor) < claimant for doctor in later)
            for hospital, claimant in to_beat.items()
        )
