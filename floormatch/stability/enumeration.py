"""List the stable matchings of a small market."""

from collections.abc import Iterator
from itertools import filterfalse, takewhile

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.market import Market, Matching
from floormatch.market.tally import Tally
from floormatch.preparation import settle
from floormatch.stability.audit import audit
from floormatch.stability.notions import Notion
from floormatch.stability.wanted_moves import WantedMoves


class _Partial:
    """A matching of the first few doctors, which knows when no completion can be stable."""

    def __init__(self, market: Market, notion: Notion) -> None:
        self._market, constraints = market, market.constraints
        self.places: list[int | None] = []
        self.tally = Tally(constraints)
        self._wanted: list[list[int]] = []
        rules = [rule for rule in constraints.rules if not rule.idle]
        self._capped = {h for rule in rules if rule.ceiling is not None for h in rule.hospitals}
        self._may_fire = set(range(len(market.hospitals))) if notion.may_fire else set()
        """The hospitals that can fire anyone at all to make room."""
        self._may_fire.difference_update(
            market.fixed.values(), *(rule.hospitals for rule in rules if rule.type)
        )

    def options(self) -> Iterator[int | None]:
        market, doctor = self._market, len(self.places)
        fixed = market.fixed.get(doctor)
        for hospital in market.order(doctor) if fixed is None else [fixed]:
            if self.tally.has_room(hospital) and market.acceptable(doctor, hospital):
                yield hospital
        if fixed is None:
            yield None

    def push(self, place: int | None) -> None:
        market, doctor = self._market, len(self.places)
        better = (
            () if doctor in market.fixed else takewhile(lambda h: h != place, market.order(doctor))
        )
        self._wanted.append(
            [h for h in better if h not in self._capped and market.hospital_accepts(h, doctor)]
        )
        self.places.append(place)
        self.tally.change(place, +1, doctor)

    def pop(self) -> None:
        self._wanted.pop()
        self.tally.change(self.places.pop(), -1, len(self.places))

    def _may_end_closed(self, hospital: int) -> bool:
        return hospital in self._market.constraints.may_close and not self.tally.counts[hospital]

    def _lack(self, index: int) -> int:
        rule = self._market.constraints.rules[index]
        waived = rule.origin == "hospital" and self._may_end_closed(rule.hospitals[0])
        return 0 if waived else self.tally.lack(index)

    def _free_to_leave(self, doctor: int) -> bool:
        """Whether the floors of her place will hold without her, however the rest are placed."""
        constraints, place = self._market.constraints, self.places[doctor]
        counting = () if place is None else constraints.counting(place, doctor)
        return all(self.tally.totals[index] > constraints.rules[index].floor for index in counting)

    def hopeless(self) -> bool:
        market, tally = self._market, self.tally
        left = len(market.doctors) - len(self.places)
        if tally.exceeded or all(any(self._lack(i) > left for i in mend) for mend in tally.mends()):
            return True
        best_suitor: dict[int, int] = {}
        for doctor, wanted in enumerate(self._wanted):
            if wanted and self._free_to_leave(doctor):
                for hospital in filterfalse(self._may_end_closed, wanted):
                    key = market.hospital_key(hospital, doctor)
                    best_suitor[hospital] = min(key, best_suitor.get(hospital, key))
        # Each of these hospitals must end full, and of better doctors, or else a pair blocks.
        seats = {h: market.capacities[h] - tally.counts[h] for h in best_suitor}
        if sum(seats.values()) > left:
            return True
        bars = {h: key for h, key in best_suitor.items() if h in self._may_fire}
        later = range(len(self.places), len(market.doctors))
        return any(
            place is not None and market.hospital_key(place, doctor) > bars[place]
            for doctor, place in enumerate(self.places)
            if place in bars
        ) or any(
            seats[h] > sum(market.hospital_key(h, doctor) < bar for doctor in later)
            for h, bar in bars.items()
        )


def stable_matchings(market: Market, notion: Notion) -> Iterator[tuple[Matching, str]]:
    """Each matching whose verdict is `stable` or `depends`. Raises OutOfTimeError."""
    market = settle(market, closed=None)
    partial = _Partial(market, notion)
    untried: list[Iterator[int | None]] = []
    while True:
        clock.check()
        if not partial.hopeless():
            if len(partial.places) < len(market.doctors):
                untried.append(iter(list(partial.options())))
            else:
                verdict = audit(WantedMoves(market, partial.places), notion).verdict
                if verdict == "unknown":
                    raise OutOfTimeError("The time limit ran out.")
                if verdict != "blocked":
                    yield tuple(partial.places), verdict
        while untried:
            if len(partial.places) == len(untried):
                partial.pop()
            if (place := next(untried[-1], -1)) != -1:
                partial.push(place)
                break
            untried.pop()
        else:
            return
