"""Envy and waste in a matching, and who gains against another."""

from itertools import starmap

from floormatch.market import Market, Matching
from floormatch.stability.notions import Notion
from floormatch.stability.openings import Openings
from floormatch.stability.search.pairs import blocking_pairs
from floormatch.stability.wanted_moves import WantedMoves


def envious(wanted: WantedMoves) -> int:
    """The doctors who prefer a hospital that holds someone whom it ranks below them.

    A reserved seat ranks its type first. Another seat of a doctor's own hospital is no cause.
    """

    def envies(doctor: int, place: int | None) -> bool:
        own = () if place is None else wanted.market.siblings(place)
        return any(hospital not in own for hospital in wanted.envy(doctor))

    return sum(starmap(envies, enumerate(wanted.matching)))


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
