"""The orders that a verdict may rest on, and that nobody wrote."""

from typing import Literal

from floormatch.market import Market, Matching

Unwritten = Literal["ties", "unlisted hospitals", "unranked doctors"]
"""Ties that were broken; the file order of the hospitals that a doctor leaves out; and the order of
the doctors that a hospital leaves out, where the priority is not a list without ties."""


def unwritten_orders(
    market: Market, matching: Matching | None = None, *, default_priority: bool = False
) -> list[Unwritten]:
    """Given a matching, the order of unlisted hospitals matters only to those placed at one.

    A priority that is merely the order of the file counts only with `default_priority`.
    """
    drawn = market.lists.priority.source == "lottery" or market.lists.priority.tiers
    hospitals, doctors = len(market.hospitals), len(market.doctors)
    lists = zip(market.preferences, matching or [-1] * doctors, strict=True)
    used: dict[Unwritten, object] = {
        "ties": market.doctor_tiers or market.lists.rankings.tiers,
        "unlisted hospitals": market.doctors_accept_unlisted
        and any(len(own) < hospitals - 1 and h is not None and h not in own for own, h in lists),
        "unranked doctors": (drawn or (default_priority and market.lists.priority.source == "file"))
        and any(
            takes and len(ranking or ()) < doctors - 1
            for takes, ranking in zip(market.takes_unlisted, market.rankings, strict=True)
        ),
    }
    return [order for order, present in used.items() if present]
