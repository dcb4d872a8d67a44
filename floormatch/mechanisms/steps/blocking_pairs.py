"""The last step where rules cross: blocking pairs move, until none is left."""

from collections.abc import Iterator
from itertools import takewhile

from floormatch import clock
from floormatch.market import Matching, PreparedMarket
from floormatch.market.tally import Tally

_MOST_ROUNDS = 50
"""Several cycles at once could take very long to come round together."""


def let_pairs_move(market: PreparedMarket, matching: Matching) -> Matching:
    """The matching after blocking pairs have moved, in rounds, until none is left.

    In a round, each doctor in priority order moves to her best hospital that blocks with her. That
    may go round for ever. If it does, the last rounds fill only free seats, which must end, since
    each such move raises one doctor and lowers none.
    """
    pairs, seen = _Pairs(market, matching), set[tuple[int | None, ...]]()
    while len(seen) < _MOST_ROUNDS and tuple(pairs.matching) not in seen:
        seen.add(tuple(pairs.matching))
        if not pairs.round(may_fire=True):
            return pairs.matching
    while pairs.round(may_fire=False):
        pass
    return pairs.matching


class _Pairs:
    """A matching that changes as its blocking pairs move."""

    def __init__(self, market: PreparedMarket, matching: Matching) -> None:
        self._market, self.matching = market, list(matching)
        self._tally, self._staffs = Tally.of(market, matching), market.staffs(matching)
        self._allowed: dict[tuple[int, int | None, int, int | None], bool] = {}
        """The answers of `_allows` since the last move, by groups and hospitals."""

    def round(self, may_fire: bool) -> bool:
        """Give each doctor one move, and say whether anyone made it."""
        moved = False
        for doctor in self._market.entrants:
            clock.check()
            if move := next(self._blocks(doctor, may_fire), None):
                hospital, fired = move
                if fired is not None:
                    self._move(fired, None)
                self._move(doctor, hospital)
                moved = True
        return moved

    def _move(self, doctor: int, target: int | None) -> None:
        source, self.matching[doctor] = self.matching[doctor], target
        self._tally.change(source, -1, doctor)
        self._tally.change(target, +1, doctor)
        self._allowed.clear()
        if source is not None:
            self._staffs[source].remove(doctor)
        if target is not None:
            self._staffs[target].append(doctor)
            self._staffs[target].sort(key=lambda d: self._market.hospital_key(target, d))

    def _blocks(self, doctor: int, may_fire: bool) -> Iterator[tuple[int, int | None]]:
        """Each hospital that blocks with her, best first, and whom it fires: nobody, if it can."""
        market, source = self._market, self.matching[doctor]
        for hospital in takewhile(lambda h: h != source, market.order(doctor)):
            if not market.hospital_accepts(hospital, doctor):
                continue
            if self._tally.has_room(hospital) and self._allows(doctor, hospital, None):
                yield hospital, None
            if not may_fire:
                continue
            key = market.hospital_key(hospital, doctor)
            for other in reversed(self._staffs[hospital]):
                if market.hospital_key(hospital, other) < key:
                    break
                if self._allows(doctor, hospital, other):
                    yield hospital, other

    def _allows(self, doctor: int, hospital: int, fired: int | None) -> bool:
        """Whether the rules are met after the move, and it raises no count under a full ceiling."""
        group, tally, source = self._market.group, self._tally, self.matching[doctor]
        question = group[doctor], source, hospital, None if fired is None else group[fired]
        if question not in self._allowed:
            rules = tally.constraints.rules
            raises_a_full_count = any(
                tally.full(index) and (fired is None or not rules[index].counts(fired))
                for index in tally.constraints.counting(hospital, doctor)
            )
            vacated = None if fired is None else hospital
            tally.change(vacated, -1, fired)
            met = not raises_a_full_count and tally.met_after(source, hospital, doctor)
            tally.change(vacated, +1, fired)
            self._allowed[question] = met
        return self._allowed[question]
