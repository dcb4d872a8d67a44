"""The orders that a verdict may rest on, and that nobody wrote."""

from typing import Literal

from floormatch.market import Market, Matching
from floormatch.preparation.posts import in_posts

Unwritten = Literal["ties", "unlisted hospitals", "unranked doctors"]
"""Ties that were broken; the file order of the hospitals that a doctor leaves out; and the order of
the doctors that a hospital leaves out, where the priority is not a list without ties."""


def unwritten_orders(
    market: Market, matching: Matching | None = None, *, default_priority: bool = False
) -> list[Unwritten]:
    """The unwritten orders that the market uses.

    Given a matching, the order of unlisted hospitals matters only to doctors placed at one. A
    priority that is merely the order of the file counts only with `default_priority`.
    """
    priority = market.lists.priority
    priority_is_unwritten = (
        priority.source == "lottery"
        or priority.tiers
        or (default_priority and priority.source == "file")
    )
    orders: list[Unwritten] = []
    if market.doctor_tiers or market.lists.rankings.tiers:
        orders.append("ties")
    if market.doctors_accept_unlisted and _orders_unlisted_hospitals(market, matching):
        orders.append("unlisted hospitals")
    if priority_is_unwritten and _orders_unranked_doctors(market):
        orders.append("unranked doctors")
    return orders


def _orders_unlisted_hospitals(market: Market, matching: Matching | None) -> bool:
    """Whether a doctor leaves out two hospitals or more and, in any given matching, gets one."""
    short = len(market.hospitals) - 1
    if matching is None:
        return any(len(listed) < short for listed in market.preferences)
    return any(
        len(listed) < short and hospital is not None and hospital not in listed
        for listed, hospital in zip(in_posts(market).preferences, matching, strict=True)
    )


def _orders_unranked_doctors(market: Market) -> bool:
    """Whether a hospital that takes unranked doctors leaves out two or more."""
    return any(
        takes and len(ranking or ()) < len(market.doctors) - 1
        for takes, ranking in zip(market.takes_unlisted, market.rankings, strict=True)
    )
