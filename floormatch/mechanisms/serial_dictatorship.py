"""Equation (4) of Akin (2021): doctors choose in turn among the hospitals that keep the floors."""

from collections import deque
from collections.abc import Sequence
from heapq import merge

from floormatch.market import Matching, Outcome, PreparedMarket
from floormatch.market.features import EVERYTHING
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.reach.reserve import Reserve, reserve_of


def choose_in_turn(
    market: PreparedMarket, reserve: Reserve, doctors: Sequence[int], so_far: Matching
) -> Matching:
    """Give each of the reserved `doctors`, in order, her best hospital in her set (4)."""
    matching = list(so_far)
    still_open: dict[int, deque[int]] = {}

    def choose(doctor: int) -> int | None:
        for hospital in market.preferences[doctor]:
            if market.hospital_accepts(hospital, doctor) and reserve.place(doctor, hospital):
                return hospital
        if not market.doctors_accept_unlisted:
            return None
        if (group := market.group[doctor]) not in still_open:
            still_open[group] = deque(market.open_to[group])
        shared = still_open[group]
        if partners := market.has_outside_options and market.partners[doctor]:
            while shared and reserve.closed(doctor, shared[0]):
                shared.popleft()
            return next((h for h in merge(partners, shared) if reserve.place(doctor, h)), None)
        # Anyone of her group could take her place, so what is closed to her is closed to them.
        while shared and not reserve.place(doctor, shared[0]):
            shared.popleft()
        return shared[0] if shared else None

    for doctor in doctors:
        matching[doctor] = choose(doctor)
        if matching[doctor] is None and not reserve.release(doctor):
            raise AssertionError("a doctor whom the floors need has no hospital")
    return matching


def serial_dictatorship(market: PreparedMarket) -> Outcome:
    nobody = [None] * len(market.doctors)
    matching = choose_in_turn(market, reserve_of(market), market.entrants, nobody)
    return Outcome(matching, second_stage=market.entrants)


MECHANISM = Mechanism(
    "serial-dictatorship",
    serial_dictatorship,
    promises=("pareto_efficient", "non_wasteful", "strategy_proof"),
    takes=EVERYTHING,
    losses={"outside options": ("strategy_proof",), "closing": ("strategy_proof",)},
)
