"""A whole matching of posts or teams as an integer program, with a variable for each pair.

A *pair* is a party (see `market/parties.py`) and a hospital. Its variable is 1 if the party has the
hospital, and weighs as many doctors as it seats there. So a doctor's posts aren't told apart, which
spares the solver their symmetry; she has no hospital twice; and a team can't be split.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from floormatch import clock
from floormatch.market import DoctorType, Market, Matching
from floormatch.market.parties import Member, Party, fixed_places, parties_of
from floormatch.solver.feasible_set import Bound, feasible_set
from floormatch.solver.parties.clashes import broken_limits, strengthened
from floormatch.solver.program import Program, Terms, ones

Row = tuple[Terms, int, int]
"""A linear expression, then the least and the most that it may be."""


class PartyProgram(Program):
    """The feasible matchings of a market whose fixed doctors are seated, as in a prepared one.

    A fixed pair has a variable too, which is held at 1. It weighs only the teammates who must join.
    """

    def __init__(
        self, market: Market, *, counting_unfilled: bool = False, rule_by_rule: bool = False
    ) -> None:
        """Unless `rule_by_rule`, a party's time slots are merged into stronger rows."""
        super().__init__()
        self.market = market
        self.parties = parties_of(market)
        self.pairs: dict[Party, dict[int, int]] = {}
        """For each party, by hospital in its order: the pair's variable."""
        self.size_row: dict[Party, int] = {}
        """For each party, the row that counts its hospitals."""
        self.unfilled: dict[Party, list[int]] = {}
        """If `counting_unfilled`, a variable for each of a party's posts, from its first.

        As many are 1 as it has posts without a hospital, and `size_row` counts those too."""
        self.floor_row: dict[int, int] = {}
        """By the index of each rule that has a floor: that floor's row."""
        self.ceiling_row: dict[int, int] = {}
        """The same for each ceiling that can bind, and that is not merged."""

        self._feasible = feasible_set(market.constraints)
        self._entrants = len(market.entrants)
        self._seated_at: list[Terms] = [[] for _ in market.hospitals]
        """For each hospital, the number of entrants there."""
        self._member_of: dict[int, tuple[Party, Member]] = {}
        """By entrant."""
        self._opening: dict[int, int] = {}
        """For each pair whose hospital may close: the switch that opens it."""
        self.clashes: dict[Party, Sequence[Sequence[int]]] = {}
        """For each party that has time slots: sets of its pairs, of which it may have one each."""
        self._members_of_type = cache(self._members_who_are)
        for party in self.parties:
            clock.check()
            self._add_party(party, counting_unfilled)
        self._is_on = self._add_switches()
        self._add_capacities()
        self._add_rules(rule_by_rule)

    @property
    def switches(self) -> list[int]:
        """The variables that choose an entry of `any_of`, or open a hospital."""
        return list(self._is_on.values())

    def hospitals_of(self, party: Party, values: Sequence[int]) -> list[int]:
        """The party's hospitals in a solution."""
        return [hospital for hospital, pair in self.pairs[party].items() if values[pair]]

    def matching(self, values: Sequence[int]) -> Matching:
        """The entrants' matching in a solution. A doctor's free posts have hers, best first."""
        market = self.market
        matching: list[int | None] = [None] * len(market.doctors)
        for party in self.parties:
            held = self.hospitals_of(party, values)
            for member in party.members:
                own = set(held).difference(fixed_places(market, member))
                best_first = sorted(own, key=lambda h: market.doctor_key(member[0], h))
                free_posts = (post for post in member if post not in market.fixed)
                for post, hospital in zip(free_posts, best_first, strict=False):
                    matching[post] = hospital
        return matching

    def first_come(self) -> list[int]:
        """Values that are a start for local search: the parties take what has room, in rounds.

        Only capacities and time slots are heeded. The rounds go to and fro, as in a draft.
        """
        values, room = list(self.lower), list(self.market.capacities)
        options = {party: iter(self.pairs[party].items()) for party in self.parties}
        for turn in range(max((party.posts for party in self.parties), default=0)):
            clock.check()
            for party in self.parties[:: -1 if turn % 2 else 1]:
                if len(party.fixed) <= turn < party.posts:
                    self._take_first(party, options[party], values, room)
        for party, unfilled in self.unfilled.items():
            for variable in unfilled[len(self.hospitals_of(party, values)) :]:
                values[variable] = 1
        for pair, switch in self._opening.items():
            values[switch] |= values[pair]
        return values

    def _take_first(
        self, party: Party, options: Iterator[tuple[int, int]], values: list[int], room: list[int]
    ) -> None:
        """Give the party the next of its options that has room and fits its time slots."""
        held = {pair for pair in self.pairs[party].values() if values[pair]}
        clashing = held.union(
            *(one for one in self.clashes.get(party, ()) if not held.isdisjoint(one))
        )
        for hospital, pair in options:
            if pair not in clashing and room[hospital] >= len(party.members):
                values[pair] = 1
                room[hospital] -= len(party.members)
                return

    def cuts(self, values: Sequence[float]) -> list[Row]:
        """Rows that every whole solution meets, and that these fractional values break."""
        broken = (limit for own in self.clashes.values() for limit in broken_limits(own, values))
        return [(ones(pairs), 0, most) for pairs, most in broken]

    def _add_party(self, party: Party, counting_unfilled: bool) -> None:
        pairs = {h: self.variable(lower=int(h in party.fixed)) for h in party.hospitals}
        self.pairs[party] = pairs
        for hospital, pair in pairs.items():
            if weight := self._weight(party, party.members, hospital):
                self._seated_at[hospital].append((pair, weight))
        for member in party.members:
            self._member_of.update(dict.fromkeys(member, (party, member)))
        if not party.fixed.issubset(pairs):  # a member is fixed where a teammate can't follow
            self.require([], least=1)
        size, least = ones(pairs.values()), 0
        if counting_unfilled:
            self.unfilled[party] = [self.variable() for _ in range(party.posts)]
            size, least = size + ones(self.unfilled[party]), party.posts
        self.size_row[party] = self.require(size, least, party.posts)

    def _weight(self, party: Party, members: Sequence[Member], hospital: int) -> int:
        """How many of these members the pair seats. Any who are fixed there are seated already."""
        if hospital not in party.fixed:
            return len(members)
        return sum(hospital not in fixed_places(self.market, member) for member in members)

    def _members_who_are(self, counted: DoctorType) -> dict[Party, list[Member]]:
        """The doctors who have a post of this type, by party."""
        found: defaultdict[Party, list[Member]] = defaultdict(list)
        for post in sorted(counted.doctors):
            party, member = self._member_of[post]
            if member not in found[party]:
                found[party].append(member)
        return found

    def _add_switches(self) -> dict[int, int]:
        """A variable for each switch that some floor hangs on, and for each entry of `any_of`."""
        feasible = self._feasible
        with_floors = {b.switch for b in feasible.rules if b.floor and b.switch is not None}
        is_on = {switch: self.variable() for switch in sorted(with_floors.union(feasible.entries))}
        if feasible.entries:
            self.require(ones(is_on[switch] for switch in feasible.entries), 1, 1)
        return is_on

    def _add_capacities(self) -> None:
        openings = self._feasible.openings
        is_open = {openings[switch]: on for switch, on in self._is_on.items() if switch in openings}
        for hospital, bound in enumerate(self._feasible.seats):
            seated = self._seated_at[hospital]
            seats = bound.ceiling_among(_most(seated))
            if hospital in is_open:
                self.require([*seated, (is_open[hospital], -seats)], most=0)
                self._opening.update((pair, is_open[hospital]) for pair, _ in seated)
            elif seats < _most(seated):
                self.require(seated, most=seats)

    def _add_rules(self, rule_by_rule: bool) -> None:
        slots: defaultdict[Party, list[list[int]]] = defaultdict(list)
        for index, rule in enumerate(self.market.constraints.rules):
            if rule.origin == "once" or rule.idle:  # no pair's variable exceeds 1 in any case
                continue
            bound, counted = self._feasible.rules[index], self._counted_by(index)
            if rule.origin == "per_doctor" and rule.type and rule.ceiling == 1 and not rule_by_rule:
                [party] = self._members_of_type(rule.type)
                if len(counted) > 1:
                    slots[party].append([pair for pair, _ in counted])
            elif bound.ceiling is not None and bound.ceiling < _most(counted):
                self.ceiling_row[index] = self.require(counted, most=bound.ceiling)
            if bound.floor:
                self.floor_row[index] = self._add_floor(counted, bound)
        for party, own in slots.items():
            self.clashes[party] = strengthened(own)
            for clashing in self.clashes[party]:
                self.require(ones(clashing), most=1)

    def _counted_by(self, index: int) -> Terms:
        """The number of entrants whom the rule of this index counts."""
        bound = self._feasible.rules[index]
        if bound.type is None:
            return [term for hospital in bound.hospitals for term in self._seated_at[hospital]]
        return [
            (self.pairs[party][hospital], weight)
            for party, members in self._members_of_type(bound.type).items()
            for hospital in bound.hospitals
            if hospital in self.pairs[party] and (weight := self._weight(party, members, hospital))
        ]

    def _add_floor(self, counted: Terms, bound: Bound) -> int:
        floor = bound.floor_among(self._entrants)
        if bound.switch is None:
            return self.require(counted, least=floor)
        return self.require([*counted, (self._is_on[bound.switch], -floor)], least=0)


def _most(counted: Terms) -> int:
    """The count if every one of its pairs is taken."""
    return sum(weight for _, weight in counted)
