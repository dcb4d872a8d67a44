"""A result as explanations consult it: who is where, and what is known of how it was made."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from floormatch.market import Market, Matching, Rule
from floormatch.market.features import features
from floormatch.market.tally import Tally
from floormatch.preparation.reserves import constraints_in_parts
from floormatch.study.explain.seats import Seats
from floormatch.study.written_ranks import written_rank


@dataclass(frozen=True)
class Cutoff:
    """How far down their rankings the hospitals under a ceiling went."""

    rank: int
    """The worst rank that any doctor whom it counts has where she was admitted."""
    one_ranking: bool
    """Whether the hospitals all rank alike."""
    fixed_below: bool
    """Whether it also counts a fixed doctor, whose rank is worse still."""


@dataclass(frozen=True)
class Result:
    """A matching, and the settled market whose rules it was held to.

    With several posts, `market` is the market of posts, and each "doctor" of it is one post.
    """

    written: Market
    market: Market
    matching: Matching
    second_stage: Sequence[int] | None = None
    """The doctors who chose in turn, in that order; None if there were no stages."""
    holds_back: bool = False
    """Whether stage 2 is of doctors who were held back because the floors need them."""
    by_aims: bool = False
    """Whether an optimal mechanism made it, which reads no hospital's ranking."""
    by_choosing: bool = False
    """Whether everyone in turn chose the best that some feasible matching would give her."""
    published: Mapping[int, Collection[int | None]] | None = None
    """If it moves the fewest from an earlier result: the hospitals that each doctor had there.

    None among them is one that the market no longer has. They go by the doctor as written, since
    her posts are numbered anew whenever her hospitals change.
    """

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
    def seats(self) -> list[Seats]:
        """Who holds each hospital's seats."""
        return [Seats(self.market, h, staff, self.team_of) for h, staff in enumerate(self.staffs)]

    def rank(self, hospital: int, doctor: int) -> int:
        """The doctor's rank at the hospital, as people read it."""
        return written_rank(self.written, self.market, hospital, doctor)

    def posts_of(self, doctor: int) -> range:
        """The posts of a doctor of the market as written."""
        return self.market.posts.of[doctor] if self.market.posts else range(doctor, doctor + 1)

    def owner(self, post: int) -> int:
        """The post's doctor, in the market as written."""
        return self.market.posts.owner[post] if self.market.posts else post

    def held_with(self, post: int) -> list[int]:
        """All the hospitals of this post's doctor."""
        places = (self.matching[one] for one in self.posts_of(self.owner(post)))
        return [place for place in places if place is not None]

    @cached_property
    def team_of(self) -> dict[int, list[int]]:
        """For each post of a doctor in a team: a post of each member, the first-named first."""
        return {
            post: [min(one.doctors) for one in team.members if one.doctors]
            for team in self.market.constraints.teams
            for member in team.members
            for post in member.doctors
        }

    def is_in_team(self, post: int) -> bool:
        return post in self.team_of

    @cached_property
    def turns(self) -> dict[int, int]:
        """Each stage 2 doctor's turn, from 0, where the counts at the turns explain the places.

        They don't where doctors were held back under rules that cross, since blocking pairs then
        move after stage 2. Nor do they with teams, or floors on doctors, which are others' affairs.
        """
        market = self.market
        if market.reserves:
            market = market.with_constraints(constraints_in_parts(market))
        has = features(market) if self.second_stage else frozenset()
        if (self.holds_back and "crossing" in has) or not has.isdisjoint(("teams", "loads")):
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

    def _published_for(self, post: int) -> Collection[int | None]:
        return (self.published or {}).get(self.owner(post), ())

    def keeps_published_place(self, post: int) -> bool:
        """Whether the post is at a hospital that its doctor had in an earlier result."""
        place = self.matching[post]
        return place is not None and place in self._published_for(post)

    def is_newly_placed(self, post: int) -> bool:
        """Whether the post was left to the mechanism, and was neither kept nor moved.

        Where a doctor has lost a published place, any of her posts may be the one that moved.
        """
        lost_none = set(self._published_for(post)).issubset(self.held_with(post))
        return lost_none and not self.keeps_published_place(post)

    @cached_property
    def cutoffs(self) -> dict[Rule, Cutoff]:
        """The cut-off of each full ceiling under which anyone was admitted by her rank alone."""
        market = self.market
        cutoffs: dict[Rule, Cutoff] = {}
        if market.posts:
            return cutoffs
        for index, rule in enumerate(market.constraints.rules):
            if rule.is_personal or not self.tally.full(index):
                continue
            if not market.reserves.at.keys().isdisjoint(rule.hospitals):
                continue
            lowest = ((h, d) for h in rule.hospitals for d in self.seats[h].lowest)
            if ranks := [market.hospital_rank(h, d) for h, d in lowest if rule.counts(d)]:
                first, *others = (market.rankings[hospital] for hospital in rule.hospitals)
                worst = max(ranks)
                cutoffs[rule] = Cutoff(
                    rank=worst,
                    one_ranking=all(other == first for other in others),
                    fixed_below=any(
                        market.hospital_rank(h, d) > worst
                        for h, d in self.fixed_under.get(rule, ())
                    ),
                )
        return cutoffs

    @cached_property
    def fixed_under(self) -> dict[Rule, list[tuple[int, int]]]:
        """For each ceiling that isn't personal: the fixed pairs that it counts, hospital first."""
        if not self.market.fixed:
            return {}
        return {
            rule: [(h, d) for h in rule.hospitals for d in self.seats[h].fixed if rule.counts(d)]
            for rule in self.market.constraints.rules
            if rule.ceiling is not None and not rule.is_personal
        }

    @cached_property
    def has_only_nested_floors(self) -> bool:
        """Whether everyone is acceptable, and the rules are floors on all doctors that nest."""
        return features(self.market).isdisjoint(("outside options", "overlap", "ceilings", "types"))
