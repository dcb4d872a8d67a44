"""A market as a program sees it: by name."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

from floormatch import market as model
from floormatch.answers.base.record import ReadOnly
from floormatch.files.documents.document import document_of
from floormatch.files.markets.reader import Unlisted, load_market, market_of
from floormatch.files.markets.writer import market_data
from floormatch.library.arrays import in_market
from floormatch.library.warning import warn
from floormatch.show.sentences.words import Words

_MOST_SHOWN = 20


class _Lists(Mapping[str, tuple[str, ...]]):
    """Each agent's list, built when it is first read, since with their tails they can be huge."""

    def __init__(
        self, agents: Sequence[str], others: Sequence[str], order: Callable[[int], Iterable[int]]
    ) -> None:
        self._numbers = {name: number for number, name in enumerate(agents)}
        self._others, self._order = others, order
        self._built: dict[str, tuple[str, ...]] = {}

    def __getitem__(self, name: str) -> tuple[str, ...]:
        if name not in self._built:
            order = self._order(self._numbers[name])
            self._built[name] = tuple(map(self._others.__getitem__, order))
        return self._built[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def __repr__(self) -> str:
        small = max(len(self), len(self._others)) <= _MOST_SHOWN
        return repr(dict(self)) if small else f"<{len(self):,} lists, by name>"


@dataclass(frozen=True, eq=False, repr=False)
class Market:
    """A checked, immutable market. Get one from `load`, `from_dict` or `generate`."""

    _numbered: model.Market

    @property
    def doctors(self) -> tuple[str, ...]:
        return self._numbered.doctors

    @property
    def hospitals(self) -> tuple[str, ...]:
        return self._numbered.hospitals

    @cached_property
    def preferences(self) -> Mapping[str, tuple[str, ...]]:
        """Every hospital that each doctor accepts, best first, with ties broken."""
        return _Lists(self.doctors, self.hospitals, self._numbered.order)

    @cached_property
    def rankings(self) -> Mapping[str, tuple[str, ...]]:
        """Every doctor whom each hospital may take, best first, with ties broken."""
        return _Lists(self.hospitals, self.doctors, self._ranking)

    def _ranking(self, hospital: int) -> Iterable[int]:
        market = self._numbered
        listed = market.listed_rank[hospital]
        order = chain(listed, (doctor for doctor in market.priority if doctor not in listed))
        return (doctor for doctor in order if market.hospital_accepts(hospital, doctor))

    @cached_property
    def capacities(self) -> Mapping[str, int]:
        return ReadOnly(zip(self.hospitals, self._numbered.capacities, strict=True))

    @cached_property
    def priority(self) -> tuple[str, ...]:
        """The doctors, first to last, after any lottery."""
        return tuple(map(self.doctors.__getitem__, self._numbered.priority))

    def to_dict(self) -> dict[str, Any]:
        """The market in the shape of its file, with lists as written. `from_dict` takes it."""
        return market_data(self._numbered)

    def __repr__(self) -> str:
        words = Words.of(self._numbered)
        sizes = words.doctor.count(len(self.doctors)), words.hospital.count(len(self.hospitals))
        return f"<Market: {', '.join(sizes)}>"


def load(
    path: str | os.PathLike[str],
    *,
    unlisted: Unlisted = None,
    seed: int | None = None,
    encoding: str | None = None,
    place: str | None = None,
) -> Market:
    """Read a YAML or JSON market file. Raises InputError."""
    return Market(load_market(path, unlisted, seed, encoding, place, warn=warn))


def from_dict(
    data: Mapping[str, Any],
    *,
    unlisted: Unlisted = None,
    seed: int | None = None,
    place: str | None = None,
) -> Market:
    """Make a market from data in the shape of a market file. Raises InputError."""
    document = document_of("market", data, in_market)
    return Market(market_of(document, unlisted, in_market(seed, ("seed",)), place=place))


def numbered(market: Market) -> model.Market:
    """The engines' market behind a program's, in which agents are numbers."""
    if not isinstance(market, Market):
        raise TypeError("Pass a Market, from floormatch.load(path) or floormatch.from_dict(data).")
    return market._numbered
