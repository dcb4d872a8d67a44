"""The lists that a doctor can report."""

from collections.abc import Iterator
from dataclasses import dataclass

from floormatch.manipulation.counting import log_lists, subsets
from floormatch.market import Market


@dataclass(frozen=True)
class DoctorReports:
    """One doctor's possible lists."""

    true_list: list[int]
    """Her true order, with any implied tail written out."""
    others: list[int]
    """The hospitals that she doesn't accept, and could add."""
    length_counts: bool
    """Whether leaving a hospital out can differ from ranking it last."""
    better: list[int]
    """The hospitals that she prefers to her truthful place, best first."""

    def name_sets(self) -> Iterator[tuple[int, ...]]:
        """Each set of hospitals that her list can hold. Her reports are the orders of these."""
        if self.length_counts:
            return subsets(self.true_list, self.others)
        return iter([tuple(self.true_list)])

    def log_count(self) -> float:
        """The logarithm of the number of her reports."""
        return log_lists(len(self.true_list) + len(self.others), self.length_counts)

    def likely(self) -> Iterator[list[int]]:
        """The reports that pay most often: a better hospital moved to the top, and truncations."""
        better = self.better
        if self.length_counts and better != self.true_list:
            yield better
        for rank, hospital in enumerate(better):
            rest = [h for h in self.true_list if h != hospital]
            if rank > 0:
                yield [hospital, *rest]
            if self.length_counts:
                yield [hospital]
                if 0 < rank < len(better) - 1:
                    yield better[: rank + 1]
            elif len(rest) > 1:
                yield [hospital, *reversed(rest)]


def reports_of(market: Market, doctor: int, place: int | None, literal: bool) -> DoctorReports:
    """The possible lists of a doctor whose truthful place is `place`.

    Where she may refuse hospitals, those that refuse her are left out: listing them changes
    nothing, unless the mechanism is `literal`.
    """
    true_list = list(market.order(doctor))
    others = []
    if not market.doctors_accept_unlisted:
        hospitals = range(len(market.hospitals))
        useful = {h for h in hospitals if literal or market.hospital_accepts(h, doctor)}
        true_list = [h for h in true_list if h in useful]
        others = sorted(useful.difference(true_list))
    return DoctorReports(
        true_list,
        others,
        length_counts=literal or not market.doctors_accept_unlisted,
        better=true_list if place is None else true_list[: true_list.index(place)],
    )
