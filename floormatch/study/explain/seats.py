"""Who holds a hospital's seats, and which of them a doctor outside has the better claim to."""

from collections.abc import Container, Sequence

from floormatch.market import Market
from floormatch.market.reserves import ReservedSeats, seating


class Seats:
    """A hospital's admitted doctors, each in the seat that an audit gives her."""

    def __init__(
        self, market: Market, hospital: int, staff: Sequence[int], teamed: Container[int]
    ) -> None:
        """`staff` is best first, and includes the fixed doctors. `teamed` are those in teams."""
        self._market, self._hospital = market, hospital
        reserves = market.reserves.at.get(hospital, ())
        parts = seating(market, hospital, staff) if reserves else {}
        self.reserve_of: dict[int, ReservedSeats] = {
            doctor: reserves[part] for doctor, part in parts.items() if part < len(reserves)
        }
        """The reserve of each doctor who sits in one, whether or not she is of its type."""
        self.admitted = [doctor for doctor in staff if market.fixed.get(doctor) != hospital]
        """The staff without those who are fixed there, best first."""
        self.fixed = [doctor for doctor in staff if market.fixed.get(doctor) == hospital]
        """The rest of the staff, best first."""
        alike = {
            (market.group[d], d in teamed, self.reserve_of.get(d), self._is_favoured(d, d)): d
            for d in self.admitted
        }
        self.lowest = list(alike.values())
        """The lowest admitted of each kind that the rules and the reserves tell apart."""

    def _is_favoured(self, doctor: int, holder: int) -> bool:
        """Whether the holder's seat is reserved for a type that the doctor has."""
        reserve = self.reserve_of.get(holder)
        return reserve is not None and doctor in reserve.type.doctors

    def _claim(self, doctor: int, holder: int) -> tuple[bool, int]:
        """Orders doctors as the holder's seat does: the smaller, the better."""
        key = self._market.hospital_key(self._hospital, doctor)
        return not self._is_favoured(doctor, holder), key

    def has_better_claim(self, doctor: int, holder: int) -> bool:
        """Whether the holder's seat puts the doctor before her."""
        return self._claim(doctor, holder) < self._claim(holder, holder)

    def with_lesser_claim(self, doctor: int) -> list[int]:
        """One of each kind of those whose seats put the doctor before them."""
        return [holder for holder in self.lowest if self.has_better_claim(doctor, holder)]

    def ranks_lower(self, holder: int, doctor: int) -> bool:
        """Whether the hospital's own order puts the holder after the doctor."""
        key = self._market.hospital_key
        return key(self._hospital, holder) > key(self._hospital, doctor)

    def has_fixed_below(self, doctor: int) -> bool:
        """Whether the hospital's own order puts anyone who is fixed there after the doctor."""
        return bool(self.fixed) and self.ranks_lower(self.fixed[-1], doctor)

    def _is_kept_from(self, doctor: int, holder: int) -> bool:
        """Whether the holder has her seat by a type that the doctor lacks."""
        return self._is_favoured(holder, holder) and not self._is_favoured(doctor, holder)

    def reserved_from(self, doctor: int) -> list[ReservedSeats]:
        """The reserves, for types that the doctor lacks, that admitted someone of their type."""
        holders = (holder for holder in self.lowest if self._is_kept_from(doctor, holder))
        return list(dict.fromkeys(map(self.reserve_of.__getitem__, holders)))

    def last_rival(self, doctor: int) -> int | None:
        """The lowest admitted to a seat that was open to the doctor; None if there was none."""
        rivals = [holder for holder in self.lowest if not self._is_kept_from(doctor, holder)]
        key = self._market.hospital_key
        return max(rivals, key=lambda holder: key(self._hospital, holder), default=None)
