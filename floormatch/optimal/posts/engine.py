"""The `Engine` for a market with posts or teams."""

import numpy as np

from floormatch.market import Matching, PreparedMarket
from floormatch.market.parties import fixed_places
from floormatch.optimal.aims import Aim, PlacesOf
from floormatch.optimal.posts.lexicographic import PartyOptima
from floormatch.optimal.posts.ties import choose_in_draft_order
from floormatch.solver.matrix import Integers, integers
from floormatch.solver.parties.program import PartyProgram


class Costs:
    """What each variable of a program means to the entrants, from which its costs are made.

    A variable stands for one place of each member of its party, but for those who are fixed there.
    """

    def __init__(self, program: PartyProgram) -> None:
        market = program.market
        variables: list[int] = []
        pairs: list[tuple[int, int | None]] = []
        for party in program.parties:
            for member in party.members:
                seated = fixed_places(market, member)
                own = {h: pair for h, pair in program.pairs[party].items() if h not in seated}
                variables += [*own.values(), *program.unfilled[party]]
                pairs += [(member[0], hospital) for hospital in own]
                pairs += [(post, None) for post in member]
        self._program = program
        self.variables = integers(variables)
        """Each place's variable."""
        self.places = PlacesOf(market, pairs)

    def of(self, figures: Integers) -> Integers:
        """For each variable, the sum of the figures of its places."""
        cost = np.zeros(len(self._program.lower), np.int64)
        np.add.at(cost, self.variables, figures)
        return cost

    def guide(self) -> Integers:
        """A cost that is low for the matchings that every optimal mechanism likes."""
        at = self.places
        off_the_list = 4 * (int(at.choices.max(initial=0)) + 1)
        later_posts = int(at.turns.max(initial=0)) - at.turns
        return self.of(at.choices + off_the_list * (at.outside + at.unplaced * (2 + later_posts)))


class PartyEngine:
    """The best matchings so far, as the solutions of a `PartyProgram`."""

    def __init__(self, market: PreparedMarket) -> None:
        self._program = PartyProgram(market, counting_unfilled=True)
        self._costs = Costs(self._program)
        self._optima = PartyOptima(self._program, self._costs.guide())

    def minimise(self, aim: Aim) -> None:
        self._optima.minimise(self._costs.of(aim.cost(self._costs.places)))

    def worst_choice(self) -> int:
        taken = self._optima.values[self._costs.variables]
        return int((self._costs.places.choices * taken).max(initial=0))

    def settle_ties(self) -> Matching:
        choose_in_draft_order(self._optima)
        return self._program.matching(self._optima.values.tolist())

    def at_hand(self) -> Matching | None:
        if not self._optima.at_hand:
            return None
        return self._program.matching(self._optima.values.tolist())

    def least_cost(self) -> int:
        return self._optima.least


def most_posts_placed(market: PreparedMarket) -> int:
    """The most entrants in any feasible matching. Raises InfeasibleError."""
    program = PartyProgram(market, counting_unfilled=True)
    costs = Costs(program)
    optima = PartyOptima(program, costs.guide())
    optima.minimise(costs.of(costs.places.unplaced))
    return len(market.entrants) - optima.least
