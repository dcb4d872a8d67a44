"""Blocking pairs: one doctor moves up, to a free seat or by having one doctor fired."""

from collections.abc import Iterator
from functools import cache

from floormatch import clock
from floormatch.market import Moves
from floormatch.stability.allowed import allowed
from floormatch.stability.bitsets import EVERY_HOSPITAL, bitset, first_of, numbered_below
from floormatch.stability.notions import Notion
from floormatch.stability.openings import Openings
from floormatch.stability.wanted_moves import WantedMoves


def blocking_pairs(openings: Openings) -> Iterator[Moves]:
    """The moves of blocking pairs, each with its hire first. Every doctor who has one appears.

    A pair's only hire must be welcome. So her move is in the listing, or else it is a tail move to
    a vacant hospital under no full ceiling, where a firing would be of no use.
    """
    yield from _listed_pairs(openings)
    yield from _tail_pairs(openings)


def _listed_pairs(openings: Openings) -> Iterator[Moves]:
    """The pair of each listed move that has one."""
    wanted = openings.wanted
    tally = wanted.tally
    rules = tally.constraints.rules

    @cache
    def hospitals_of(index: int) -> frozenset[int]:
        return frozenset(rules[index].hospitals)

    @cache
    def confinement(doctor: int) -> frozenset[int] | None:
        """The hospitals of the smallest floor that can't spare the doctor; None if all can.

        A pair has no second hire to make up for her, so she must stay among them.
        """
        binding = (
            index
            for index in wanted.rules_counting(doctor)
            if tally.totals[index] <= rules[index].floor and not rules[index].entry
        )
        return min(map(hospitals_of, binding), key=len, default=None)

    for doctor, hospital, welcome in openings.listing():
        if not welcome:
            continue
        within = confinement(doctor)
        if within is not None and hospital not in within:
            continue
        if moves := _pair(wanted, openings.notion, doctor, hospital):
            yield moves


def _pair(wanted: WantedMoves, notion: Notion, doctor: int, hospital: int) -> Moves | None:
    """The moves by which this doctor and hospital block; None if they don't."""
    if wanted.tally.has_room(hospital):
        if allowed(wanted, notion, {doctor: hospital}):
            return {doctor: hospital}
        if not wanted.market.constraints.has_ceilings:
            return None  # a floor is in the way, and no firing helps a floor
    if not notion.may_fire:
        return None
    # The rules treat doctors of one profile alike, so only the worst of each need be tried.
    key = wanted.market.hospital_key
    tried: set[int] = set()
    for fired in reversed(wanted.movable[hospital]):
        if len(tried) == len(wanted.delegates) or key(hospital, fired) < key(hospital, doctor):
            break
        if wanted.profile[fired] not in tried:
            tried.add(wanted.profile[fired])
            moves = {doctor: hospital, fired: None}
            if allowed(wanted, notion, moves):
                return moves
    return None


def _tail_pairs(openings: Openings) -> Iterator[Moves]:
    """For each doctor with tail moves, the first vacant hospital to which the rules let her go."""
    seats = _FreeSeats(openings)
    for doctor, end in openings.wanted.tail_end.items():
        clock.check()
        if hospitals := seats.allowed_for(doctor) & numbered_below(end):
            yield {doctor: first_of(hospitals)}


class _FreeSeats:
    """The vacant hospitals to which one doctor may move, worked out for all at once in bitsets."""

    def __init__(self, openings: Openings) -> None:
        self._openings = openings
        self._wanted = openings.wanted
        self._tally = openings.wanted.tally
        rules = self._tally.constraints.rules
        self._full = [index for index in range(len(rules)) if self._tally.full(index)]
        self._passable: set[int] = set()
        """The full ceilings under which a seat may pass from one hospital to another."""
        if not openings.notion.keeps_shares:
            self._passable = {index for index in self._full if len(rules[index].hospitals) > 1}
        self._counted_at = cache(self._find_counted_at)
        self._uncapped = cache(self._find_uncapped)

    def allowed_for(self, doctor: int) -> int:
        """The vacant hospitals at which the rules would hold with the doctor moved there."""
        wanted = self._wanted
        tally = self._tally
        profile = wanted.profile[doctor]
        source = wanted.matching[doctor]

        tally.change(source, -1, doctor)
        mending = self._mending(profile)
        relieved = frozenset(
            index
            for index in wanted.rules_counting(doctor)
            if index in self._passable and not tally.full(index)
        )
        tally.change(source, +1, doctor)

        excluded = bitset(hospital for hospital in wanted.excluded(doctor) if hospital is not None)
        return self._uncapped(profile, relieved) & mending & ~excluded

    def _mending(self, profile: int) -> int:
        """The hospitals at which one more doctor of the profile lifts the tally to the floors."""
        tally = self._tally
        if tally.exceeded:
            return 0
        hospitals = 0
        for floors in tally.mends():
            if all(tally.lack(index) == 1 for index in floors):
                under_all = EVERY_HOSPITAL
                for index in floors:
                    under_all &= self._counted_at(index, profile)
                hospitals |= under_all
        return hospitals

    def _find_counted_at(self, index: int, profile: int) -> int:
        """The hospitals at which the rule counts a doctor of the profile."""
        rule = self._tally.constraints.rules[index]
        return bitset(rule.hospitals) if self._wanted.counts(rule, profile) else 0

    def _find_uncapped(self, profile: int, relieved: frozenset[int]) -> int:
        """The profile's vacant hospitals that are under no full ceiling but the `relieved` ones."""
        hospitals = bitset(self._openings.vacant[profile])
        for index in self._full:
            if index not in relieved:
                hospitals &= ~self._counted_at(index, profile)
        return hospitals
