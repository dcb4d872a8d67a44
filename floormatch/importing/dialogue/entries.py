"""A list with ties: as the market file writes it, as tiers, and in words."""

from collections.abc import Sequence

Entries = list[str | list[str]]
"""A list as the market file writes it; an inner list is a tie."""


def entries_of(tiers: Sequence[Sequence[str]]) -> Entries:
    """The entries for these tiers. A tier of one is a bare name, and an empty one is dropped."""
    return [tier[0] if len(tier) == 1 else list(tier) for tier in tiers if tier]


def tiers_of(entries: Entries) -> list[list[str]]:
    """The entries as tiers, each a list of the names that are tied."""
    return [[entry] if isinstance(entry, str) else entry for entry in entries]


def names_in(entries: Entries) -> list[str]:
    """The names in the entries, best first, with ties flattened."""
    return [name for entry in entries for name in ([entry] if isinstance(entry, str) else entry)]


def in_words(tiers: Sequence[Sequence[str]]) -> str:
    """The list as `1st Kiln, 2nd Loom = Mill`, cut short after five choices or five in a tie."""
    ordinals = ("1st", "2nd", "3rd", "4th", "5th")
    most = len(ordinals)
    parts = []
    for ordinal, tier in zip(ordinals, tiers, strict=False):
        names = list(tier[:most])
        if len(tier) > most:
            names.append(f"{len(tier) - most:,} more")
        parts.append(f"{ordinal} {' = '.join(names)}")
    if rest := sum(map(len, tiers[most:])):
        parts.append(f"and {rest:,} more")
    return ", ".join(parts) or "no choice"
