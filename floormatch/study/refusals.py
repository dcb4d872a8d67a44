"""What a matching itself shows of why a doctor isn't at a hospital that she prefers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from floormatch.market import Market, Matching, Rule
from floormatch.market.tally import Tally

Cause = Literal[
    "forbidden",
    "ineligible",
    "unacceptable",
    "closed",
    "no-seats",
    "fixed-seats",
    "filled",
    "filled-before-turn",
    "ceiling",
    "kept-for-type",
    "needed-for-floors",
    "free-seat",
    "passed-over",
]


@dataclass(frozen=True)
class Refusal:
    hospital: int
    cause: Cause
    ceilings: Sequence[Rule] = ()
    """Full ceilings that would count her there."""
    kept: Sequence[Rule] = ()
    """Floors for types that she doesn't have, which hold the seats that she might have had."""
    floors: Sequence[tuple[Rule, int]] = ()
    """Floors that need her elsewhere, and by how many each was short, or would be."""
    more_floors: int = 0
    free: bool = False
    """Whether the hospital had a free seat."""


class Refusals:
    """Reasons that hold whatever made the matching. The market has its closing settled."""

    def __init__(self, market: Market, matching: Matching) -> None:
        self._market, self._matching, self._closed = (
            market,
            matching,
            set(market.constraints.closed),
        )
        self._tally, self.staffs = Tally.of(market, matching), market.staffs(matching)
        self.admitted = [
            [d for d in staff if market.fixed.get(d) != h] for h, staff in enumerate(self.staffs)
        ]
        """Each staff without those who are fixed there, best first."""
        self._lowest = [
            {market.group[d]: d for d in admitted}.values() for admitted in self.admitted
        ]

    def outright(self, doctor: int, hospital: int) -> Refusal | None:
        """A reason that doesn't depend on where the other entrants are."""
        market = self._market
        if market.has_bars and market.barred(doctor, hospital):
            forbidden = hospital in market.lists.bars.forbidden.get(doctor, ())
            return Refusal(hospital, "forbidden" if forbidden else "ineligible")
        if not market.hospital_accepts(hospital, doctor):
            return Refusal(hospital, "unacceptable")
        if hospital in self._closed:
            return Refusal(hospital, "closed")
        if not market.capacities[hospital]:
            return Refusal(hospital, "no-seats")
        if not (self.admitted[hospital] or self._tally.has_room(hospital)):
            return Refusal(hospital, "fixed-seats")
        return None

    def below(self, doctor: int, hospital: int) -> list[int]:
        """Of those whom it admitted and ranks below her, one of each group."""
        key = self._market.hospital_key
        own = key(hospital, doctor)
        return [other for other in self._lowest[hospital] if key(hospital, other) > own]

    def of(self, doctor: int, hospital: int) -> Refusal:
        """She could have a free seat, or that of someone ranked lower. What stops each of those?"""
        if outright := self.outright(doctor, hospital):
            return outright
        free, rules = self._tally.has_room(hospital), self._market.constraints.rules
        leavers: list[int | None] = [*[None] * free, *self.below(doctor, hospital)]
        if not leavers:
            return Refusal(hospital, "filled")
        full = full_ceilings(self._tally, doctor, hospital)
        ceilings: list[Rule] = []
        kept: list[Rule] = []
        floors: dict[Rule, int] = {}
        for leaver in leavers:
            if raised := [rule for rule in full if leaver is None or not rule.counts(leaver)]:
                ceilings += raised
                continue
            broken = self._broken_by(doctor, hospital, leaver)
            if held := [rules[index] for index in broken if not rules[index].counts(doctor)]:
                kept += held
            elif broken:
                floors |= {rules[index]: lack for index, lack in broken.items()}
            else:
                return Refusal(hospital, "free-seat" if leaver is None else "passed-over")
        cause: Cause = "ceiling" if ceilings else "kept-for-type" if kept else "needed-for-floors"
        return Refusal(hospital, cause, _once(ceilings), _once(kept), [*floors.items()], free=free)

    def _broken_by(self, doctor: int, hospital: int, leaver: int | None) -> dict[int, int]:
        """The floors that her move would leave short, or shorter, and what each would lack."""
        tally, source = self._tally, self._matching[doctor]
        changes = [(source, -1, doctor), (hospital, +1, doctor)]
        changes += [] if leaver is None else [(hospital, -1, leaver)]
        counting = tally.constraints.counting
        losing = (counting(h, d) for h, by, d in changes if by < 0 and h is not None)
        before = {index: tally.totals[index] for indexes in losing for index in indexes}
        for place, by, mover in changes:
            tally.change(place, by, mover)
        broken = {
            index: tally.lack(index)
            for index, total in before.items()
            if tally.totals[index] < total and tally.lack(index) and self._matters(index)
        }
        for place, by, mover in changes:
            tally.change(place, -by, mover)
        return broken

    def _matters(self, index: int) -> bool:
        """A floor of `any_of` doesn't, while some entry is met."""
        constraints = self._tally.constraints
        entries = range(1, constraints.entries + 1)
        return not (constraints.rules[index].entry and any(map(self._tally.entry_met, entries)))


def full_ceilings(tally: Tally, doctor: int, hospital: int) -> list[Rule]:
    constraints = tally.constraints
    if not constraints.has_ceilings:
        return []
    return [constraints.rules[i] for i in constraints.counting(hospital, doctor) if tally.full(i)]


def _once(rules: Iterable[Rule]) -> list[Rule]:
    return list(dict.fromkeys(rules))
