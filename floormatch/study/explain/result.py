"""A result as explanations consult it: who is where, and what is known of how it was made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from floormatch.market import Market, Matching, Rule
from floormatch.market.features import features
from floormatch.market.tally import Tally


@dataclass(frozen=True)
class Cutoff:
    """How far down their rankings the hospitals under a ceiling went."""

    rank: int
    """The worst rank that any doctor whom it counts has where she was admitted."""
    one_ranking: bool
    """Whether the hospitals all rank alike."""


@dataclass(frozen=True)
class Result:
    """A matching, and the settled market whose rules it was held to."""

    market: Market
    matching: Matching
    second_stage: Sequence[int] | None = None
    """The doctors who chose in turn, in that order; None if there were no stages."""
    holds_back: bool = False
    """Whether stage 2 is of doctors who were held back because the floors need them."""
    by_aims: bool = False
    """Whether an optimal mechanism made it, which reads no hospital's ranking."""
    published: Mapping[int, int | None] | None = None
    """If it moves the fewest from an earlier result: the places of those who had one there."""

    @cached_property
    def tally(self) -> Tally:
        return Tally.of(self.market, self.matching)

    @cached_property
    def closed(self) -> frozenset[int]:
        return frozenset(self.market.constraints.closed)

    @cached_property
    def staffs(self) -> list[list[int]]:
        """Each hospital's doctors, best first."""
        return self.market.staffs(self.matching)

    @cached_property
    def admitted(self) -> list[list[int]]:
        """Each hospital's doctors without those who are fixed there, best first."""
        fixed = self.market.fixed
        return [[d for d in staff if fixed.get(d) != h] for h, staff in enumerate(self.staffs)]

    @cached_property
    def _last_of_each_group(self) -> list[list[int]]:
        """For each hospital, the lowest whom it admitted of each group that rules tell apart."""
        group = self.market.group
        return [list({group[d]: d for d in admitted}.values()) for admitted in self.admitted]

    def admitted_below(self, doctor: int, hospital: int) -> list[int]:
        """Of those whom the hospital admitted and ranks below the doctor, one of each group."""
        key = self.market.hospital_key
        own = key(hospital, doctor)
        return [other for other in self._last_of_each_group[hospital] if key(hospital, other) > own]

    @cached_property
    def turns(self) -> dict[int, int]:
        """Each stage 2 doctor's turn, from 0, where the turns explain the places.

        They don't where doctors were held back under rules that cross, since blocking pairs then
        move after stage 2.
        """
        if self.holds_back and "crossing" in features(self.market):
            return {}
        return {doctor: turn for turn, doctor in enumerate(self.second_stage or ())}

    @cached_property
    def _in_second_stage(self) -> frozenset[int]:
        return frozenset(self.second_stage or ())

    def stage(self, doctor: int) -> int | None:
        """0 for a doctor who is fixed where she is; otherwise 1 or 2, or None without stages."""
        if doctor in self.market.fixed and self.market.fixed[doctor] == self.matching[doctor]:
            return 0
        if self.second_stage is None:
            return None
        return 2 if doctor in self._in_second_stage else 1

    def keeps_published_place(self, doctor: int) -> bool:
        """Whether the doctor had a place in an earlier result, and has it still."""
        place = self.matching[doctor]
        return place is not None and (self.published or {}).get(doctor) == place

    @cached_property
    def cutoffs(self) -> dict[Rule, Cutoff]:
        """The cut-off of each full ceiling under which anyone was admitted."""
        market, cutoffs = self.market, {}
        for index, rule in enumerate(market.constraints.rules):
            if not self.tally.full(index):
                continue
            lowest = ((h, d) for h in rule.hospitals for d in self._last_of_each_group[h])
            if ranks := [market.hospital_rank(h, d) for h, d in lowest if rule.counts(d)]:
                first, *others = (market.rankings[hospital] for hospital in rule.hospitals)
                cutoffs[rule] = Cutoff(max(ranks), all(other == first for other in others))
        return cutoffs

    @cached_property
    def has_only_nested_floors(self) -> bool:
        """Whether everyone is acceptable, and the rules are floors on all doctors that nest."""
        return features(self.market).isdisjoint(("outside options", "overlap", "ceilings", "types"))
