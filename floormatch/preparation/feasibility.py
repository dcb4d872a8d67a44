"""Whether any matching meets all of a market's rules."""

from contextlib import suppress

from floormatch.errors import InfeasibleError
from floormatch.market import Market, PreparedMarket
from floormatch.market.parties import needs_parties
from floormatch.market.tree import nest
from floormatch.preparation import closing, fixed
from floormatch.preparation.most import most_by_program
from floormatch.preparation.posts import in_posts
from floormatch.reach.nested.need import TreeNeed
from floormatch.reach.reserve import reserve_of


def can_meet(market: Market) -> bool:
    """Whether some matching meets every rule."""
    try:
        check_feasible(market)
    except InfeasibleError:
        return False
    return True


def check_feasible(market: Market) -> None:
    """Raises InfeasibleError unless some matching meets every rule. Soft floors can bend."""
    prepared = fixed.seat(in_posts(market).without_soft_floors())
    if needs_parties(prepared):
        if not _met_by_parties(prepared):
            raise InfeasibleError
        return
    may_close = prepared.constraints.may_close
    if not may_close:
        if not _met_greedily(prepared):
            reserve_of(prepared)
        return
    # Closing all, or opening all, often does without a search.
    for closed in (may_close, ()):
        with suppress(InfeasibleError):
            reserve_of(closing.close(prepared, closed))
            return
    most_by_program(prepared)


def _met_by_parties(market: PreparedMarket) -> bool:
    """Whether some matching meets the rules of a market with posts or teams."""
    constraints = market.constraints
    must_hold = (rule for rule in constraints.rules if not constraints.may_waive(rule))
    someone_follows = market.fixed and constraints.teams
    if not (someone_follows or any(rule.floor for rule in must_hold)):
        return True  # placing nobody will do
    from floormatch.solver.parties.program import PartyProgram
    from floormatch.solver.parties.solutions import Solutions

    return Solutions(PartyProgram(market)).find()


def _met_greedily(market: PreparedMarket) -> bool:
    """Whether nested floors are met by sending each doctor to the first of them that needs her.

    Where doctors abound that is a quick yes, for which no flow need be built. False proves nothing.
    """
    tree = nest(market.constraints) if market.has_outside_options else None
    if not tree:
        return False
    need, seats = TreeNeed(tree), [tree.seats_of(doctor) for doctor in market.delegates]
    for doctor in market.entrants:
        if not need.value:
            break
        own_seats = seats[market.group[doctor]]
        for hospital in market.partners[doctor]:
            if need.lowered_by(own_seats[hospital]):
                need.fill(own_seats[hospital])
                break
    return not need.value
