"""The way in to `reach/`: a `Need` or a `Reserve`, by the algorithm that suits the market.

A `Reserve` is the doctors held back for the floors, not seats that are set aside for a type.

    The rules              Only numbers matter     It matters who is who
    ---------------------  ----------------------  ---------------------
    one laminar family     nested/need.py          nested/flow_reserve.py
    two laminar families   crossing/two_trees.py   crossing/posting.py
    anything else          crossing/cover.py       crossing/posting.py

The middle column gives a `Need`, of which `counted.py` makes a `Reserve`.
"""

from floormatch.errors import InfeasibleError
from floormatch.market import Market, PreparedMarket
from floormatch.market.features import crosses
from floormatch.market.tree import nest
from floormatch.reach.counted import CountedReserve
from floormatch.reach.crossing.cover import CoverNeed
from floormatch.reach.crossing.two_trees import TwoTreesNeed, two_trees
from floormatch.reach.interfaces import NamedReserve, Need, Reserve
from floormatch.reach.nested.flow_reserve import FlowReserve
from floormatch.reach.nested.need import TreeNeed

__all__ = [
    "CountedReserve",
    "NamedReserve",
    "Need",
    "Reserve",
    "named_reserve_of",
    "need_of",
    "only_numbers_matter",
    "reserve_of",
]


def only_numbers_matter(market: Market) -> bool:
    """Whether a `Need` decides reach: anyone can go and count anywhere, and no ceiling crosses."""
    return not (market.has_outside_options or market.constraints.counted_types or crosses(market))


def need_of(market: PreparedMarket) -> Need:
    """The need of the empty matching. Raises InfeasibleError if the entrants are too few for it."""
    constraints = market.constraints
    doctors = len(market.entrants)
    need: Need
    if tree := nest(constraints):
        need = TreeNeed(tree)
    elif trees := two_trees(constraints):
        need = TwoTreesNeed(constraints, trees)
    else:
        need = CoverNeed(constraints, doctors)
    if need.value > doctors:
        raise InfeasibleError
    return need


def named_reserve_of(market: PreparedMarket) -> NamedReserve:
    """All the entrants, held back by name. Raises InfeasibleError if they can't meet the rules."""
    if tree := nest(market.constraints):
        return FlowReserve(market, tree)
    from floormatch.reach.crossing.posting import PostingReserve

    return PostingReserve(market)


def reserve_of(market: PreparedMarket) -> Reserve:
    """All the entrants, held back. Raises InfeasibleError if they can't meet the rules."""
    if only_numbers_matter(market):
        return CountedReserve(need_of(market), len(market.entrants))
    return named_reserve_of(market)
