"""Doctors who may be one person, who sent a form twice and spelt her name in two ways."""

from collections.abc import Iterator

from floormatch.errors import listing, quote
from floormatch.market import Market
from floormatch.study.doubts.doubt import Doubt, Origins

_PARTICULARS = {"id": "id", "email": "e-mail address"}
_EXCEPTIONAL = 4
"""A field tells people apart if at most one in so many shares her value with another."""


def one_person_twice(market: Market, origins: Origins) -> Iterator[Doubt]:
    """A doubt about each group of doctors with one id or address, where most have their own."""
    doubted: set[str] = set(origins.confirmed)
    for field, in_words in _PARTICULARS.items():
        holders: dict[str, list[str]] = {}
        for name in market.doctors:
            value = market.details.get(name, {}).get(field, "").casefold()
            if any(map(str.isdigit, value)) or "@" in value:  # unlike `none` or `-`
                holders.setdefault(value, []).append(name)
        groups = [names for names in holders.values() if len(names) > 1]
        if _EXCEPTIONAL * sum(len(names) - 1 for names in groups) > len(holders):
            continue
        for names in groups:
            if doubted.isdisjoint(names):
                doubted.update(names)
                cause = f"{listing(list(map(quote, names)), 4)} have the same {in_words}."
                mend = "If they are one person, keep one of them."
                yield Doubt("one person twice", "doctor", tuple(names), cause, mend)
