"""Envy and waste in a matching, and who gains against another."""

from floormatch.market import Market, Matching
from floormatch.stability.notions import Notion
from floormatch.stability.openings import Openings
from floormatch.stability.search.pairs import blocking_pairs
from floormatch.stability.wanted_moves import WantedMoves


def envious(wanted: WantedMoves) -> int:
    """The doctors who prefer a hospital that holds someone whom it ranks below them."""
    doctors = range(len(wanted.matching))
    return sum(next(wanted.envy(doctor), None) is not None for doctor in doctors)


def claiming_free_seat(wanted: WantedMoves) -> int:
    """The doctors who could move up to a free seat with the rules met."""
    pairs = blocking_pairs(Openings(wanted, Notion(may_fire=False)))
    return len({doctor for moves in pairs for doctor in moves})


def better_and_worse(market: Market, matching: Matching, baseline: Matching) -> tuple[int, int]:
    """How many doctors do better than in the baseline, and how many do worse.

    In a market `AsWritten`, a move within a tie or among the unlisted hospitals is neither.
    """
    key = market.doctor_key
    gains = [key(d, baseline[d]) - key(d, h) for d, h in enumerate(matching) if h != baseline[d]]
    return sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains)
