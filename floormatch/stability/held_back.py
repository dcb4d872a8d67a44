"""What the rules are to thank for: the pairs that would block if there were only capacities.

Such pairs can number N x H, so each doctor's hospitals are one bitset.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from floormatch import clock
from floormatch.market import Rule
from floormatch.market.tally import Tally
from floormatch.stability.bitsets import bitset, numbered_below
from floormatch.stability.wanted_moves import WantedMoves


@dataclass(frozen=True)
class HeldBack:
    """The number of pairs that only a rule keeps from blocking, and those rules."""

    pairs: int
    floors: list[Rule]
    """Those that such a pair would break."""
    ceilings: list[Rule]
    """The full ones under which such a pair would raise a hospital's count."""


class _Effect(NamedTuple):
    """The hospitals at which one hire, with the firing that she needs, changes a rule's count."""

    raised_at: int
    lowered_at: int


def held_back(wanted: WantedMoves, may_fire: bool) -> HeldBack:
    """The pairs that the rules hold back, in a matching that no pair blocks.

    A hospital without a free seat is taken to fire its worst movable doctor.
    """
    tally = wanted.tally
    rules = tally.constraints.rules
    at_floor = _tight_floors(tally)

    @cache
    def effect(index: int, profile: int) -> _Effect:
        return _effect(wanted, rules[index], profile)

    # A floor breaks if a doctor whom it counts goes where she doesn't raise its count again.
    pairs = 0
    broken: set[int] = set()
    sought: dict[int, int] = {}  # for each profile, the hospitals of all its pairs
    for doctor, targets in _targets(wanted, may_fire):
        profile = wanted.profile[doctor]
        pairs += targets.bit_count()
        sought[profile] = sought.get(profile, 0) | targets
        for index in wanted.rules_counting(doctor):
            undecided = index in at_floor and index not in broken
            if undecided and targets & ~effect(index, profile).raised_at:
                broken.add(index)

    def some_pair_lowers(index: int) -> bool:
        return any(targets & effect(index, p).lowered_at for p, targets in sought.items())

    def some_pair_raises(index: int) -> bool:
        return any(targets & effect(index, p).raised_at for p, targets in sought.items())

    # A typed floor also breaks if a doctor of its type is fired for one of another.
    broken.update(index for index in at_floor if rules[index].type and some_pair_lowers(index))
    ceilings = [rule for i, rule in enumerate(rules) if tally.full(i) and some_pair_raises(i)]
    return HeldBack(pairs, [rules[index] for index in sorted(broken)], ceilings)


def _tight_floors(tally: Tally) -> set[int]:
    """The indexes of the floors that are met exactly, and not in an unmet entry of `any_of`."""
    return {
        index
        for index, rule in enumerate(tally.constraints.rules)
        if rule.floor and tally.totals[index] == rule.floor and tally.entry_met(rule.entry)
    }


def _effect(wanted: WantedMoves, rule: Rule, profile: int) -> _Effect:
    """The effect on the rule of hiring a doctor of this profile, apart from where she leaves."""
    full = (h for h in rule.hospitals if wanted.movable[h] and not wanted.tally.has_room(h))
    counts_the_fired = bitset(h for h in full if rule.counts(wanted.movable[h][-1]))
    counts_the_hire = bitset(rule.hospitals) if wanted.counts(rule, profile) else 0
    return _Effect(counts_the_hire & ~counts_the_fired, counts_the_fired & ~counts_the_hire)


def _targets(wanted: WantedMoves, may_fire: bool) -> Iterator[tuple[int, int]]:
    """Each doctor, with the hospitals that she wants and that have a seat or a worse doctor.

    Doctors come from the last in priority to the first. So their keys as unlisted doctors fall,
    and the set of hospitals that would take such a doctor only grows.
    """
    market = wanted.market
    has_room = wanted.tally.has_room
    worst = wanted.worst_keys(wanted.movable) if may_fire else [0] * wanted.hospital_count
    open_to = [bitset(hospitals) for hospitals in wanted.open_to]
    choosiest_first = sorted(range(wanted.hospital_count), key=lambda hospital: worst[hospital])
    taking = bitset(filter(has_room, choosiest_first))
    for doctor in reversed(market.priority):
        named = wanted.named[doctor]
        if not named and doctor not in wanted.tail_end:
            continue
        clock.check()
        targets = bitset(
            h for h in named if has_room(h) or market.hospital_key(h, doctor) < worst[h]
        )
        if end := wanted.tail_end.get(doctor):
            while choosiest_first and worst[choosiest_first[-1]] > market.unlisted_key(doctor):
                taking |= 1 << choosiest_first.pop()
            in_tail = taking & open_to[wanted.profile[doctor]] & numbered_below(end)
            targets |= in_tail & ~bitset(market.lists.bars.forbidden.get(doctor, ()))
        if targets:
            yield doctor, targets
