"""Equation (4) of Akin (2021): doctors choose in turn among the hospitals that keep the floors."""

from collections import deque
from collections.abc import Sequence
from functools import partial
from heapq import merge

from floormatch.market import Matching, PreparedMarket
from floormatch.market.watched import open_entries
from floormatch.reach.reserve import Reserve


def choose_in_turn(
    market: PreparedMarket, reserve: Reserve, doctors: Sequence[int], so_far: Matching
) -> Matching:
    """`so_far`, with each of the reserved `doctors`, in order, at her best hospital in set (4)."""
    matching, chooser = list(so_far), _Chooser(market, reserve)
    for doctor in doctors:
        matching[doctor] = chooser.place(doctor)
        if matching[doctor] is None and not reserve.release(doctor):
            raise AssertionError("a doctor whom the floors need has no hospital")
    return matching


class _Chooser:
    """Offers a doctor's hospitals to the reserve, best first, until it seats her at one."""

    def __init__(self, market: PreparedMarket, reserve: Reserve) -> None:
        self._market, self._reserve = market, reserve
        self._still_open: dict[tuple[int, int], deque[int]] = {}
        """For those of a group who have one tail: its `open_to`, less the first few that are known
        to have left set (4). A hospital never returns to that set, so nobody scans them again."""

    def place(self, doctor: int) -> int | None:
        """The hospital at which the doctor is now seated; None if her set (4) is empty."""
        market, reserve = self._market, self._reserve

        def seats_her(hospital: int) -> bool:
            return market.hospital_accepts(hospital, doctor) and reserve.place(doctor, hospital)

        hospital = next(open_entries(market.preferences[doctor], seats_her), None)
        if hospital is None and market.doctors_accept_unlisted:
            return self._place_past_list(doctor)
        return hospital

    def _place_past_list(self, doctor: int) -> int | None:
        """The same among her unlisted hospitals, in the order of her tail."""
        market, reserve = self._market, self._reserve
        group, place_in_tail = market.group[doctor], partial(market.place_in_tail, doctor)
        alike = group, market.lists.parts.profiles.class_of[doctor] if market.lists.parts else 0
        if alike not in self._still_open:
            self._still_open[alike] = deque(sorted(market.open_to[group], key=place_in_tail))
        shared = self._still_open[alike]
        if market.has_outside_options and market.partners[doctor]:
            # She has options that others of her group lack, so a refusal may be of her alone.
            while shared and reserve.closed(doctor, shared[0]):
                shared.popleft()
            options = merge(
                sorted(market.partners[doctor], key=place_in_tail), shared, key=place_in_tail
            )
            return next((h for h in options if reserve.place(doctor, h)), None)
        # Anyone of her group could take her place, so what is closed to her is closed to them.
        while shared and not reserve.place(doctor, shared[0]):
            shared.popleft()
        return shared[0] if shared else None
