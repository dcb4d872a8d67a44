"""Who sits in a matching's reserves."""

from collections import Counter

from floormatch.market import Market, Matching
from floormatch.market.reserves import ReservedSeats, seating
from floormatch.preparation.posts import in_posts


def reserves_held(market: Market, matching: Matching) -> dict[int, ReservedSeats]:
    """The reserve of each doctor who sits in one, whether or not she is of its type.

    Each staff is seated among itself, as for an audit.
    """
    staffs: dict[int | None, list[int]] = {hospital: [] for hospital in market.reserves.at}
    for doctor, place in enumerate(matching):
        if place in staffs:
            staffs[place].append(doctor)
    return {
        doctor: reserves[part]
        for hospital, reserves in market.reserves.at.items()
        for doctor, part in seating(market, hospital, staffs[hospital]).items()
        if part < len(reserves)
    }


def filled_by_their_types(market: Market, matching: Matching) -> list[int]:
    """For each reserve as it is written, the number of doctors of its type who sit in it."""
    if not market.reserves.written:
        return []
    market = in_posts(market)
    held = reserves_held(market, matching).items()
    filled = Counter(reserve for doctor, reserve in held if doctor in reserve.type.doctors)
    return [filled[reserve] for reserve in market.reserves.written]
