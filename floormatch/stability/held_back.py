"""What the rules are to thank for: the pairs that would block if there were only capacities."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from floormatch import clock
from floormatch.market import Rule
from floormatch.stability.wanted_moves import WantedMoves, bits


@dataclass(frozen=True)
class HeldBack:
    pairs: int
    floors: list[Rule]
    """Those that such a pair would break."""
    ceilings: list[Rule]
    """The full ones under which such a pair would raise a hospital's count."""


def held_back(wanted: WantedMoves, may_fire: bool) -> HeldBack:
    """Of a matching that no pair blocks. A hospital without a free seat would fire its worst."""
    tally, rules, pairs = wanted.tally, wanted.tally.constraints.rules, 0
    binding = {
        index
        for index, rule in enumerate(rules)
        if 0 < rule.floor == tally.totals[index] and tally.entry_met(rule.entry)
    }

    @cache
    def effect(index: int, kind: int) -> tuple[int, int]:
        """The hospitals at which hiring this kind raises the rule's count, and lowers it."""
        rule = rules[index]
        staffs = ((h, wanted.movable[h]) for h in rule.hospitals if not tally.has_room(h))
        loses = bits(h for h, staff in staffs if staff and rule.counts(staff[-1]))
        gains = bits(rule.hospitals) if wanted.counts(rule, kind) else 0
        return gains & ~loses, loses & ~gains

    broken, sought = set[int](), [0] * len(wanted.kinds)
    for doctor, targets in _targets(wanted, may_fire):
        kind, source = wanted.kind[doctor], wanted.matching[doctor]
        pairs += targets.bit_count()
        sought[kind] |= targets
        for index in () if source is None else tally.constraints.counting(source, doctor):
            if index in binding and index not in broken and targets & ~effect(index, kind)[0]:
                broken.add(index)

    def some_pair(index: int, side: int) -> bool:
        return any(hs & effect(index, kind)[side] for kind, hs in enumerate(sought) if hs)

    broken.update([index for index in binding if rules[index].type and some_pair(index, 1)])
    ceilings = [rule for i, rule in enumerate(rules) if tally.full(i) and some_pair(i, 0)]
    return HeldBack(pairs, [rules[index] for index in sorted(broken)], ceilings)


def _targets(wanted: WantedMoves, may_fire: bool) -> Iterator[tuple[int, int]]:
    """Each doctor, with the hospitals that she wants and that have a seat or a worse doctor."""
    market, has_room = wanted.market, wanted.tally.has_room
    worst = wanted.worst_keys(wanted.movable) if may_fire else [0] * wanted.size
    open_to = list(map(bits, wanted.open_to))
    choosy = sorted(range(wanted.size), key=worst.__getitem__)
    taking = bits(filter(has_room, choosy))
    for doctor in reversed(market.priority):
        if not (named := wanted.named[doctor]) and doctor not in wanted.reach:
            continue
        clock.check()
        targets = bits(h for h in named if has_room(h) or market.hospital_key(h, doctor) < worst[h])
        if reach := wanted.reach.get(doctor):
            while choosy and worst[choosy[-1]] > market.unlisted_key(doctor):
                taking |= 1 << choosy.pop()
            implied = taking & open_to[wanted.kind[doctor]] & ((1 << reach) - 1)
            targets |= implied & ~bits(market.lists.bars.forbidden.get(doctor, ()))
        if targets:
            yield doctor, targets
