"""Amendments to the rules on particular doctors: their fewest posts, slots, teams and `apart`."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from floormatch.market import Market

Edits = list[tuple[tuple[str, ...], object]]
"""Paths in the market file, each with its new value. None removes the key."""


@dataclass(frozen=True)
class Easing:
    """Changes to those rules, which can be made on a market or written into its file."""

    floors: Mapping[int, int]
    """By doctor: the fewest posts that she must have. It holds for her whole team."""
    per_doctor: Mapping[int, int]
    """By a region's place in the file: its new figure."""
    teams: Collection[int]
    """The places of the teams that are dissolved."""
    apart: Collection[int]
    """The places of the groups that may meet."""

    def applied_to(self, market: Market) -> Market:
        """The market with the changes made. Only the rules of `apart`, which are last, can go."""
        if not (self.floors or self.per_doctor or self.teams or self.apart):
            return market
        floors, constraints = self._floors(market), market.constraints
        dropped = {market.apart[place] for place in self.apart}
        loads = market.loads and [
            load._replace(floor=floors.get(doctor, load.floor))
            for doctor, load in enumerate(market.loads)
        ]
        return replace(
            market,
            loads=loads,
            regions=tuple(
                replace(region, per_doctor=self.per_doctor.get(place, region.per_doctor))
                for place, region in enumerate(market.regions)
            ),
            apart=tuple(group for group in market.apart if group not in dropped),
            constraints=replace(
                constraints,
                rules=tuple(rule for rule in constraints.rules if rule.type not in dropped),
                teams=tuple(t for i, t in enumerate(constraints.teams) if i not in self.teams),
            ),
        )

    def edits(self, market: Market) -> Edits:
        """The changes to the market's file that give the same market."""
        eased = self.applied_to(market)
        edits: Edits = [
            (("posts", market.doctors[doctor]), load._asdict())
            for doctor, load in enumerate(eased.loads or ())
            if market.loads and load != market.loads[doctor]
        ]
        edits += [
            (("regions", market.regions[place].name, "per_doctor"), figure)
            for place, figure in self.per_doctor.items()
        ]
        if self.teams:
            edits.append((("together",), members_of_teams(eased) or None))
        if self.apart:
            edits.append((("apart",), members_apart(eased) or None))
        return edits

    def _floors(self, market: Market) -> dict[int, int]:
        return {mate: floor for d, floor in self.floors.items() for mate in team_of(market, d)}


def team_of(market: Market, doctor: int) -> list[int]:
    """The members of the doctor's team as it is written, or else herself alone."""
    for team in market.constraints.teams:
        members = [one for member in team.members for one in member.doctors]
        if doctor in members:
            return members
    return [doctor]


def members_of_teams(market: Market) -> list[list[str]]:
    """The names in each team."""
    return [[member.name for member in team.members] for team in market.constraints.teams]


def members_apart(market: Market) -> list[list[str]]:
    """The names in each group that is kept apart."""
    return [[market.doctors[doctor] for doctor in sorted(group.doctors)] for group in market.apart]
