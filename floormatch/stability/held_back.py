"""What the rules are to thank for: the pairs that would block if there were only capacities.

Such pairs can number N x H, so each doctor's hospitals are one bitset.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from floormatch import clock
from floormatch.market import Market, Rule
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
    paired: dict[str, int] = {}  # by a doctor's name, so that all her posts count as one
    broken: set[int] = set()
    sought: dict[int, int] = {}  # for each profile, the hospitals of all its pairs
    for doctor, targets in _targets(wanted, may_fire):
        profile = wanted.profile[doctor]
        name = wanted.market.doctors[doctor]
        paired[name] = paired.get(name, 0) | targets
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
    pairs = sum(map(_whole_hospitals_among(wanted.market), paired.values()))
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

    A hospital that she has already, in another part or by another post, is left out.
    """
    market = wanted.market
    has_room = wanted.tally.has_room
    worst = wanted.worst_keys(wanted.movable) if may_fire else [0] * wanted.hospital_count
    takers = {p: _Takers(wanted, worst, p) for p in wanted.profiles_with_tails}
    for doctor in reversed(market.priority):
        named = wanted.named[doctor]
        if not named and doctor not in wanted.tail_end:
            continue
        clock.check()
        targets = bitset(
            h for h in named if has_room(h) or market.hospital_key(h, doctor) < worst[h]
        )
        if end := wanted.tail_end.get(doctor):
            in_tail = takers[wanted.profile[doctor]].of(doctor) & numbered_below(end)
            targets |= in_tail & ~bitset(market.lists.bars.forbidden.get(doctor, ()))
        if market.lists.parts or market.posts:
            targets &= ~_already_held(wanted, doctor)
        if targets:
            yield doctor, targets


def _already_held(wanted: WantedMoves, post: int) -> int:
    """All the parts of all the hospitals that this post's doctor has."""
    market = wanted.market
    own = market.posts.siblings(post) if market.posts else (post,)
    places = (place for one in own if (place := wanted.matching[one]) is not None)
    return bitset(part for place in places for part in market.siblings(place))


class _Takers:
    """The hospitals that would take an unlisted doctor of one profile.

    Doctors must come from the last in priority to the first. Their keys then fall, and the set of
    hospitals only grows.
    """

    def __init__(self, wanted: WantedMoves, worst: list[int], profile: int) -> None:
        self._market = wanted.market
        handicap = wanted.market.handicaps[wanted.delegates[profile]]
        open_to = wanted.open_to[profile]
        self._choosiest_first = sorted((worst[h] - handicap[h], h) for h in open_to)
        self._taking = bitset(filter(wanted.tally.has_room, open_to))

    def of(self, doctor: int) -> int:
        key = self._market.unlisted_key(doctor)
        while self._choosiest_first and self._choosiest_first[-1][0] > key:
            self._taking |= 1 << self._choosiest_first.pop()[1]
        return self._taking


def _whole_hospitals_among(market: Market) -> Callable[[int], int]:
    """A function that counts the whole hospitals with a part in a bitset."""
    parts = market.lists.parts
    if parts is None:
        return int.bit_count
    most = max(map(len, parts.of))
    nth_parts = [bitset(own[n] for own in parts.of if n < len(own)) for n in range(most)]

    def count(hospitals: int) -> int:
        on_first_parts = 0
        for n, mask in enumerate(nth_parts):
            on_first_parts |= (hospitals & mask) >> n
        return on_first_parts.bit_count()

    return count
