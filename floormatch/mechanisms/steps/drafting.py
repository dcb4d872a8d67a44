"""Choosing in turn where doctors have several posts or are in teams."""

from collections.abc import Iterator

from floormatch.errors import InfeasibleError
from floormatch.market import Market, Matching
from floormatch.market.parties import Party, parties_of
from floormatch.solver.parties.program import PartyProgram
from floormatch.solver.parties.solutions import Solutions


def feasible_matchings(market: Market) -> Solutions:
    """The feasible matchings of a prepared market, with one at hand. Raises InfeasibleError."""
    solutions = Solutions(PartyProgram(market))
    if not solutions.find():
        raise InfeasibleError
    return solutions


def draft(solutions: Solutions) -> Matching:
    """The one of these matchings that the parties choose in draft order.

    At each turn a party takes the best hospital that it doesn't hold, and that some of them gives
    it along with all the choices so far. A refusal is final, since choices only narrow the rest.
    """
    program = solutions.program
    options = {
        party: iter([pair for hospital, pair in pairs.items() if hospital not in party.fixed])
        for party, pairs in program.pairs.items()
    }
    for party in turns(program.market):
        for pair in options[party]:
            if solutions.raise_to(pair, 1):
                break
    return program.matching(solutions.values.tolist())


def turns(market: Market) -> Iterator[Party]:
    """The party that chooses at each turn of the draft.

    A team has the turns of its last member in priority. Fixed hospitals use up the first turns.
    """
    party_at: dict[int, Party] = {}
    for party in parties_of(market):
        last_member = max(party.members, key=lambda member: market.position[member[0]])
        party_at.update(dict.fromkeys(last_member[len(party.fixed) :], party))
    return (party_at[post] for post in market.priority if post in party_at)
