"""The closed hospitals that are wanted back."""

from floormatch.answers.parts.audit import Missed
from floormatch.answers.parts.names import doctor_names
from floormatch.market import Market, Matching
from floormatch.stability.closed import missed


def missed_by_name(market: Market, matching: Matching) -> list[Missed]:
    """The closed hospitals that enough doctors would prefer, by name."""
    return [
        Missed(
            hospital=market.hospitals[one.hospital],
            floor=one.floor,
            doctors=doctor_names(market, one.doctors),
        )
        for one in missed(market, matching)
    ]
