"""Capacities that were hardly meant: none where many want to go, or far too many."""

from collections.abc import Iterator

from floormatch.errors import count, listing, quote
from floormatch.market import Market
from floormatch.study.doubts.doubt import Doubt, counted
from floormatch.study.doubts.mentions import Mentions

_SEATS_FOR_A_DOCTOR = 5
_SPARE_SEATS = 50
"""Seats are far too many only if they pass both of these."""


def wanted_without_seats(hospitals: Mentions) -> Iterator[Doubt]:
    """A doubt about the hospitals that some doctor lists, and that have a capacity of 0."""
    market = hospitals.market
    capacities = zip(market.hospitals, market.capacities, strict=True)
    names = [name for name, capacity in capacities if not capacity and hospitals.count(name)]
    if names:
        names.sort(key=hospitals.count, reverse=True)
        has = "has" if len(names) == 1 else "have"
        cause = f"{listing([hospitals.described(name) for name in names], 5)} {has} no seats."
        mend = "Check the capacity, unless nobody is to go there."
        yield Doubt("no seats", "hospital", tuple(names), cause, mend)


def far_more_seats(market: Market) -> Iterator[Doubt]:
    """A doubt if the seats are several times the posts, as when ids were read as capacities."""
    doctors = len(market.doctors)
    limited = {
        name: capacity
        for name, capacity in zip(market.hospitals, market.capacities, strict=True)
        if not _stands_for_no_limit(capacity, doctors)
    }
    seats = sum(limited.values())
    posts = sum(load.ceiling for load in market.loads) if market.loads else doctors
    if seats > _SEATS_FOR_A_DOCTOR * posts and seats - posts > _SPARE_SEATS:
        with_posts = "" if posts == doctors else f" with {count(posts, 'post')}"
        largest = max(limited, key=limited.__getitem__)
        who = "each" if len(set(market.capacities)) == 1 else quote(largest)
        cause = (
            f"There are {sum(market.capacities):,} seats for {counted(market, doctors, 'doctor')}"
            f"{with_posts}, in {counted(market, len(market.hospitals), 'hospital')}; "
            f"{who} has {limited[largest]:,}."
        )
        mend = "Check the capacities, and that nobody is missing."
        yield Doubt("many seats", "hospital", (largest,), cause, mend)


def _stands_for_no_limit(capacity: int, doctors: int) -> bool:
    """Whether the capacity is just a seat for every doctor, or a figure such as 999."""
    return capacity == doctors or (capacity >= 99 and set(str(capacity)) == {"9"})
