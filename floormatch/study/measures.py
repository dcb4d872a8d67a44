"""Envy and waste in a matching, and who gains against another."""

from collections import Counter
from collections.abc import Sequence

from floormatch.market import Market, Matching
from floormatch.preparation.posts import entrants_of, in_posts
from floormatch.stability.notions import Notion
from floormatch.stability.openings import Openings
from floormatch.stability.search.pairs import blocking_pairs
from floormatch.stability.wanted_moves import WantedMoves
from floormatch.study.differences import fate
from floormatch.study.kinds import Fate


def envious(wanted: WantedMoves) -> int:
    """The doctors who prefer a hospital that holds someone whom it ranks below them.

    A reserved seat ranks its type first. Another seat of a hospital that a doctor has is no cause.
    """
    market, matching = wanted.market, wanted.matching

    def envies(posts: Sequence[int]) -> bool:
        places = (place for post in posts if (place := matching[post]) is not None)
        own = {part for place in places for part in market.siblings(place)}
        return any(hospital not in own for post in posts for hospital in wanted.envy(post))

    return sum(map(envies, entrants_of(market)))


def claiming_free_seat(wanted: WantedMoves) -> int:
    """The doctors who could move up to a free seat with the rules met."""
    pairs = blocking_pairs(Openings(wanted, Notion(may_fire=False)))
    return len({wanted.market.doctors[doctor] for moves in pairs for doctor in moves})


def better_and_worse(market: Market, matching: Matching, baseline: Matching) -> tuple[int, int]:
    """How many doctors do better than in the baseline, and how many do worse.

    In a market `AsWritten`, a move within a tie or among the unlisted hospitals is neither. Of
    several posts, one must be better and none worse, or the other way round.
    """
    fates = fates_against(market, matching, baseline)
    return fates["better"], fates["worse"]


def fates_against(market: Market, matching: Matching, baseline: Matching) -> Counter[Fate]:
    """How many doctors fare in each way against the baseline, of those whose places differ."""
    market = in_posts(market)
    moved = (post for post, place in enumerate(matching) if place != baseline[post])
    if market.posts:
        doctors = {market.posts.of[market.posts.owner[post]] for post in moved}
        return Counter(_fate(market, posts, matching, baseline) for posts in doctors)
    key = market.doctor_key
    gains = (key(doctor, baseline[doctor]) - key(doctor, matching[doctor]) for doctor in moved)
    return Counter("better" if gain > 0 else "worse" for gain in gains if gain)


def _fate(market: Market, posts: Sequence[int], matching: Matching, baseline: Matching) -> Fate:
    """How one doctor fares, with her best post set against her best before, and so on."""
    now, before = (
        sorted(market.doctor_key(post, places[post]) for post in posts)
        for places in (matching, baseline)
    )
    changed = [(new, old) for new, old in zip(now, before, strict=True) if new != old]
    return fate(["better" if new < old else "worse" for new, old in changed] or ["same"])
