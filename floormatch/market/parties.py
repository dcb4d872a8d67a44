"""Those who are placed as one: a team, or a doctor with all her posts."""

from collections.abc import Sequence
from dataclasses import dataclass

from floormatch.errors import InputError
from floormatch.market.derived import derived
from floormatch.market.market import Market

MOST_PAIRS = 1_500_000
"""Of a doctor and a hospital that she accepts. Each can be a variable of an integer program."""

Member = Sequence[int]
"""A doctor, as her entrants: her posts from the first to the last, or else just herself."""


@dataclass(frozen=True, eq=False)
class Party:
    """A team, or a doctor who is in none. All its members have the same hospitals."""

    members: tuple[Member, ...]
    """In the order written."""
    hospitals: Sequence[int]
    """Those that every member can have, in the order of the first member's list."""
    fixed: frozenset[int]
    """Those at which some member is fixed, and which the party must therefore have."""

    @property
    def posts(self) -> int:
        """The most hospitals that the party may have."""
        return len(self.members[0])


def needs_parties(market: Market) -> bool:
    """Whether the market has posts or teams, so that its entrants can't be placed one by one."""
    return bool(market.posts or market.constraints.teams)


@derived
def parties_of(market: Market) -> list[Party]:
    """The parties that have a post, in the priority order of their first posts."""
    if has_too_many_pairs(market):
        raise InputError(
            f"With `posts` or `together`, this market has more than {MOST_PAIRS:,} pairs of a "
            "doctor and a hospital that she accepts, each of which must be weighed. "
            "Use `unlisted: unacceptable`, or shorter lists."
        )
    doctors: Sequence[Member]
    doctors = market.posts.of if market.posts else [[d] for d in range(len(market.doctors))]
    teams = [
        tuple(sorted(member.doctors) for member in team.members)
        for team in market.constraints.teams
    ]
    in_a_team = {post for team in teams for member in team for post in member}
    alone = [(own,) for own in doctors if in_a_team.isdisjoint(own)]
    groups = [members for members in [*teams, *alone] if members[0]]
    groups.sort(key=lambda members: min(market.position[member[0]] for member in members))
    return [_party(market, members) for members in groups]


def has_too_many_pairs(market: Market) -> bool:
    """Whether the doctors and the hospitals that each accepts make more than `MOST_PAIRS`."""
    doctors = [own[0] for own in market.posts.of if own] if market.posts else market.priority
    if market.doctors_accept_unlisted:
        return len(doctors) * len(market.hospitals) > MOST_PAIRS
    return sum(len(market.preferences[doctor]) for doctor in doctors) > MOST_PAIRS


def fixed_places(market: Market, member: Member) -> list[int]:
    """The hospitals at which the member's own posts are fixed."""
    return [market.fixed[post] for post in member if post in market.fixed]


def _party(market: Market, members: tuple[Member, ...]) -> Party:
    first, *others = (_within_reach(market, member) for member in members)
    hospitals = first
    for allowed in map(set, others):
        hospitals = [hospital for hospital in hospitals if hospital in allowed]
    fixed = frozenset(h for member in members for h in fixed_places(market, member))
    return Party(members, hospitals, fixed)


def _within_reach(market: Market, member: Member) -> list[int]:
    """The hospitals that the member can have, best first. A fixed one need not be acceptable."""
    post = member[0]
    acceptable = [h for h in market.order(post) if market.hospital_accepts(h, post)]
    return list(dict.fromkeys([*acceptable, *fixed_places(market, member)]))
