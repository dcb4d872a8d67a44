"""Choosing in turn where doctors have several posts or are in teams."""

from collections.abc import Iterator, Sequence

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


def draft_of_those_needed(market: Market) -> Matching:
    """The matching of just those posts that the rules need, which choose in draft order.

    First each post in turn is let go, if the rules can be met without it and those before it.
    """
    solutions = feasible_matchings(market)
    for party in turns(market):
        size = solutions.place_of_row(solutions.program.size_row[party])
        solutions.lower_to(size, solutions.upper[size] - 1)
    return draft(solutions)


def those_needed_at(market: Market, hospital: int, willing: Sequence[int]) -> list[int]:
    """The posts that meet the rules by joining this hospital, the only one that has seats left.

    Each party is let go if the rest will do, in the order of its last post in `willing`. Raises
    InfeasibleError if not even all of them will.
    """
    solutions = feasible_matchings(market)
    program = solutions.program
    party_of = {post: p for p in program.parties for member in p.members for post in member}
    last_first = dict.fromkeys(party_of[post] for post in reversed(willing))
    for party in reversed(last_first):
        if hospital in program.pairs[party]:
            solutions.lower_to(program.pairs[party][hospital], 0)
    matching = program.matching(solutions.values.tolist())
    return [post for post, place in enumerate(matching) if place == hospital]


def turns(market: Market) -> Iterator[Party]:
    """The party that chooses at each turn of the draft.

    A team has the turns of its last member in priority. Fixed hospitals use up the first turns.
    """
    party_at: dict[int, Party] = {}
    for party in parties_of(market):
        last_member = max(party.members, key=lambda member: market.position[member[0]])
        party_at.update(dict.fromkeys(last_member[len(party.fixed) :], party))
    return (party_at[post] for post in market.priority if post in party_at)
