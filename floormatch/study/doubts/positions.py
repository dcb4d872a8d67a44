"""Inferred hospitals whose places in the lists are too regular to be anyone's preference."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from math import prod

from floormatch.errors import listing, quote
from floormatch.market import Market
from floormatch.study.doubts.doubt import Doubt, noun
from floormatch.study.doubts.mentions import Mentions

_BY_CHANCE = 1 / 500
"""A name is doubted if lists in random order would end in it less often than this."""
_DIFFERENT_LISTS = 3
"""Two names must be neighbours in so many different lists to be doubted."""


def _strict_lists(market: Market) -> set[tuple[int, ...]]:
    """The different lists that have no ties. Copies of a list are no further evidence."""
    lists = enumerate(market.preferences)
    return {tuple(listed) for doctor, listed in lists if doctor not in market.doctor_tiers}


def always_last(hospitals: Mentions, guessed: Collection[str]) -> Iterator[Doubt]:
    """A doubt about the `guessed` hospitals that nobody prefers to any other.

    That is how a word for "no further choice" shows, in any language.
    """
    market = hospitals.market
    lists = _strict_lists(market) if guessed else ()
    preferred = {hospital for listed in lists for hospital in listed[:-1]}
    lengths: dict[int, list[int]] = {}
    for listed in lists:
        if listed and listed[-1] not in preferred:
            lengths.setdefault(listed[-1], []).append(len(listed))
    names = tuple(
        market.hospitals[hospital]
        for hospital, own in sorted(lengths.items())
        if market.hospitals[hospital] in guessed and prod(1 / length for length in own) < _BY_CHANCE
    )
    if len(names) == 1:
        cause = f'{hospitals.described(names[0])} always comes last, as a word for "none" would.'
        mend = f"Check that it is a {noun(market, 'hospital')}."
        yield Doubt("always last", "hospital", names, cause, mend)
    elif names:
        cause = f"{listing(list(map(quote, names)), 4)} always come last."
        mend = "Check that the last column holds choices like the others."
        yield Doubt("always last", "hospital", names, cause, mend)


def always_together(hospitals: Mentions, guessed: Collection[str]) -> Iterator[Doubt]:
    """A doubt about the `guessed` hospitals of which one always directly follows the other.

    That is how a name shows that was cut in two at its own comma.
    """
    market = hospitals.market
    lists = _strict_lists(market) if guessed else ()
    alone = Counter(hospital for listed in lists for hospital in listed)
    beside = Counter(pair for listed in lists for pair in pairwise(listed))
    pairs = [
        (market.hospitals[first], market.hospitals[second])
        for (first, second), times in sorted(beside.items())
        if alone[first] == alone[second] == times >= _DIFFERENT_LISTS
    ]
    pairs = [pair for pair in pairs if all(name in guessed for name in pair)]
    if pairs:
        cause = (
            f"In every list that has either, {_neighbours(pairs)}. "
            f"That may be one {noun(market, 'hospital')}, whose name was cut in two."
        )
        names = tuple(dict.fromkeys(name for pair in pairs for name in pair))
        yield Doubt("always together", "hospital", names, cause, "Check that each is one.")


def _neighbours(pairs: Sequence[tuple[str, str]]) -> str:
    each = [f"{quote(second)} directly follows {quote(first)}" for first, second in pairs]
    return listing(each, 3)
