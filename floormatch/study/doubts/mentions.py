"""Who stands behind each name: a hospital's applicants, a region's hospitals, a type's doctors."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from floormatch.errors import count, quote
from floormatch.market import Market
from floormatch.study.doubts.doubt import Term, counted


@dataclass(frozen=True)
class Mentions:
    """The names of one sort, each with the numbers of the doctors or hospitals that bear it out."""

    market: Market
    term: Term
    of: Mapping[str, Collection[int]]
    _sets: dict[str, frozenset[int]] = field(default_factory=dict)

    def count(self, name: str) -> int:
        """The number of lists that name a hospital, or the size of a region or a type."""
        return len(self.of[name])

    def meet(self, first: str, second: str) -> bool:
        """Whether one list, hospital or doctor has both names, which shows that they are two."""
        return not self._set_of(first).isdisjoint(self._set_of(second))

    def _set_of(self, name: str) -> frozenset[int]:
        if name not in self._sets:
            self._sets[name] = frozenset(self.of[name])
        return self._sets[name]

    def described(self, name: str) -> str:
        """The name with its count: `'Kiln' (in 3 lists)`, `'Rural' (2 hospitals)`."""
        if self.term == "hospital":
            return f"{quote(name)} (in {count(self.count(name), 'list')})"
        members = "hospital" if self.term == "region" else "doctor"
        return f"{quote(name)} ({counted(self.market, self.count(name), members)})"


def mentions_in(market: Market) -> dict[Term, Mentions]:
    """The mentions of the market's hospitals, of its regions and of its types."""
    applicants: list[list[int]] = [[] for _ in market.hospitals]
    for doctor, listed in enumerate(market.preferences):
        for hospital in listed:
            applicants[hospital].append(doctor)
    by_term: dict[Term, Mapping[str, Collection[int]]] = {
        "hospital": dict(zip(market.hospitals, applicants, strict=True)),
        "region": {region.name: region.hospitals for region in market.regions},
        "type": {one.name: one.doctors for one in market.types},
    }
    return {term: Mentions(market, term, of) for term, of in by_term.items()}
