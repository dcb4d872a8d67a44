"""Each hospital's waiting list. Together they can outgrow a solution, so they are no part of it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from floormatch.answers.solution import Solution, matching_of
from floormatch.market import Market
from floormatch.mechanisms.running.moving_up import waiting_lists
from floormatch.preparation.posts import in_posts


class Waiting(NamedTuple):
    """A doctor who lists a hospital above her place, and whom it accepts."""

    hospital: str
    position: int
    """Her place in its queue, from 1, by the hospital's own order."""
    doctor: str
    choice: int | None
    """Which choice the hospital is on her list."""
    reserves: Sequence[str]
    """Those of her types for which it reserves seats."""


def waiting_in(market: Market, solution: Solution) -> Iterator[Waiting]:
    """The entries of every waiting list, by hospital in file order."""
    matching, market = matching_of(market, solution), in_posts(market)
    for hospital, queue in enumerate(waiting_lists(market, matching)):
        doctors = _each_once(market, solution, hospital, queue) if solution.posts else queue
        reserves = market.reserves.at.get(hospital, ())
        for position, doctor in enumerate(doctors, 1):
            yield Waiting(
                market.hospitals[hospital],
                position,
                market.doctors[doctor],
                market.choice(doctor, hospital),
                [one.type.name for one in reserves if doctor in one.type.doctors],
            )


def _each_once(
    market: Market, solution: Solution, hospital: int, queue: Sequence[int]
) -> list[int]:
    """The first post in the queue of each doctor who doesn't have the hospital already."""
    held = solution.posts or {}
    first: dict[str, int] = {}
    for post in queue:
        if market.hospitals[hospital] not in held[market.doctors[post]]:
            first.setdefault(market.doctors[post], post)
    return list(first.values())
