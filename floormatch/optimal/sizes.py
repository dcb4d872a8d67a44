"""The size up to which equal outcomes are settled exactly, whatever the shape of the rules."""

from floormatch.market import Market

MOST_DOCTORS_ASKED, MOST_PAIRS_ASKED = 100, 10_000


def is_small(market: Market) -> bool:
    """Whether the solver can be asked about each entrant in turn."""
    size = len(market.entrants)
    return size <= MOST_DOCTORS_ASKED and size * len(market.hospitals) <= MOST_PAIRS_ASKED
