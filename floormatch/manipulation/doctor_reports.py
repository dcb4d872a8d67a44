"""The lists that a doctor can report."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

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

    def with_first(self, hospital: int) -> list[int]:
        """Her true order with the hospital moved to the top."""
        return [hospital, *(h for h in self.true_list if h != hospital)]

    def simple(self) -> Iterator[list[int]]:
        """Her simple reports, each once, with those that pay most often first.

        They are each better hospital moved to the top and, where length counts, each cut of her
        list and each better hospital alone. Her best hospital is at the top already, and alone it
        is the cut after one entry.
        """
        better, true_list = self.better, self.true_list
        if not self.length_counts:
            yield from map(self.with_first, better[1:])
            return
        yield better
        for rank, hospital in enumerate(better):
            if rank > 0:
                yield self.with_first(hospital)
                yield [hospital]
            if rank + 1 < len(better):
                yield better[: rank + 1]
        # The longest cut is her whole order. It can differ from her list as written, by a tail
        # that is spelt out or a tie that is broken.
        for length in range(len(better) + 1, len(true_list) + 1):
            yield true_list[:length]
        if better:
            yield []

    def count_simple(self) -> int:
        """The number of her simple reports."""
        below_the_top = len(self.better[1:])
        cuts = len(self.true_list) + 1
        return 2 * below_the_top + cuts if self.length_counts else below_the_top

    def likely_beyond_simple(self) -> Iterator[list[int]]:
        """Where she can't cut her list: a better hospital, and then the rest from the bottom up."""
        if not self.length_counts and len(self.true_list) > 2:
            for hospital in self.better:
                yield [hospital, *(h for h in reversed(self.true_list) if h != hospital)]

    def likely(self) -> Iterator[list[int]]:
        """The reports that pay most often. A group's members each make their k-th together."""
        return chain(self.simple(), self.likely_beyond_simple())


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
