"""A market as a program sees it: by name."""

import os
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

from floormatch import market as model
from floormatch.answers.base.record import ReadOnly
from floormatch.answers.parts import rules
from floormatch.answers.parts.names import doctor_names, hospital_names
from floormatch.errors import count
from floormatch.files.documents.document import document_of
from floormatch.files.markets.reader import Unlisted, load_market, market_of
from floormatch.files.markets.writer import market_data
from floormatch.library.arrays import in_market
from floormatch.library.warning import warn
from floormatch.market.posts import Load, in_points
from floormatch.preparation import levelled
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
        if not self or max(len(self), len(self._others)) <= _MOST_SHOWN:
            return repr(dict(self))
        first = next(iter(self))
        example = f"{first!r}: {reprlib.repr(self[first])}"
        return f"<{count(len(self), 'list')} by name, such as {example}>"


class Floor(rules.Floor):
    """The fewest doctors, of one type or of any, that some hospitals must have between them."""

    hospitals: Sequence[str]
    soft: bool = False
    level: int | None = None
    """Of a soft floor: how far it can be met, which is what an outcome is held to."""


class Ceiling(rules.Ceiling):
    """The most doctors, of one type or of any, that some hospitals may have between them."""

    hospitals: Sequence[str]


@dataclass(frozen=True, eq=False, repr=False)
class Market:
    """A checked, immutable market. Get one from `load`, `from_dict` or `generate`."""

    _numbered: model.Market

    @property
    def doctors(self) -> tuple[str, ...]:
        """The names of the doctors who take part, in file order."""
        return self._numbered.doctors

    @property
    def hospitals(self) -> tuple[str, ...]:
        """The hospitals' names, in file order."""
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
        """The doctors whom the hospital may take: those it lists, then the rest by priority."""
        market = self._numbered
        listed = market.listed_rank[hospital]
        order = chain(listed, (doctor for doctor in market.priority if doctor not in listed))
        return (doctor for doctor in order if market.hospital_accepts(hospital, doctor))

    @cached_property
    def capacities(self) -> Mapping[str, int]:
        """The most doctors that each hospital can take."""
        return ReadOnly(zip(self.hospitals, self._numbered.capacities, strict=True))

    @cached_property
    def priority(self) -> tuple[str, ...]:
        """The doctors, first to last, after any lottery."""
        return tuple(map(self.doctors.__getitem__, self._numbered.priority))

    @cached_property
    def floors(self) -> tuple[Floor, ...]:
        """Every floor that the market states: the hospitals', the regions', then `any_of`'s."""
        market = self._numbered
        at_levels = levelled(market) if market.constraints.unsettled else market
        return tuple(
            Floor(
                **rules.naming(rule),
                floor=rule.written_floor,
                hospitals=self._hospitals_of(rule),
                soft=rule.soft,
                level=rule.floor if rule.soft else None,
            )
            for rule in at_levels.constraints.rules
            if rules.is_floor(rule) and not rule.is_personal
        )

    @cached_property
    def ceilings(self) -> tuple[Ceiling, ...]:
        """Every ceiling that the market states, beyond the capacities."""
        return tuple(
            Ceiling(**rules.naming(rule), ceiling=rule.ceiling, hospitals=self._hospitals_of(rule))
            for rule in self._numbered.constraints.rules
            if rule.ceiling is not None and not rule.is_personal
        )

    @cached_property
    def reserves(self) -> tuple[rules.Reserve, ...]:
        """Every reserve that the market states, in file order."""
        market = self._numbered
        return tuple(rules.reserve_named(market, one) for one in market.reserves.written)

    @property
    def reserves_on_top(self) -> bool:
        """Whether a doctor tries a hospital's open seats before the reserves of her types."""
        return self._numbered.reserves.on_top

    @cached_property
    def regions(self) -> Mapping[str, tuple[str, ...]]:
        """The hospitals of each region."""
        return ReadOnly({one.name: self._hospitals_of(one) for one in self._numbered.regions})

    def _hospitals_of(self, group: model.Rule | model.Region) -> tuple[str, ...]:
        return tuple(hospital_names(self._numbered, group.hospitals))

    @cached_property
    def types(self) -> Mapping[str, tuple[str, ...]]:
        """The doctors of each type, in file order."""
        market = self._numbered
        return ReadOnly(
            {one.name: tuple(doctor_names(market, sorted(one.doctors))) for one in market.types}
        )

    @cached_property
    def may_close(self) -> tuple[str, ...]:
        """The hospitals that may have nobody in spite of their own floors, in file order."""
        market = self._numbered
        return tuple(hospital_names(market, sorted(market.constraints.may_close)))

    @cached_property
    def fixed(self) -> Mapping[str, str]:
        """The hospital of each doctor who is seated before anything else; of several, the first."""
        pairs = self._numbered.fixed.items()
        return ReadOnly({self.doctors[doctor]: self.hospitals[place] for doctor, place in pairs})

    @cached_property
    def posts(self) -> Mapping[str, Load]:
        """The fewest and the most hospitals that each doctor gets, as `floor` and `ceiling`."""
        loads = self._numbered.loads or [Load()] * len(self.doctors)
        return ReadOnly(zip(self.doctors, loads, strict=True))

    @cached_property
    def fixed_posts(self) -> Mapping[str, tuple[str, ...]]:
        """All the hospitals of each doctor who is in `fixed`."""
        market = self._numbered
        return ReadOnly(
            (self.doctors[doctor], hospital_names(market, market.fixed_places(doctor)))
            for doctor in market.fixed
        )

    @cached_property
    def per_doctor(self) -> Mapping[str, int]:
        """For each region that states it, the most posts that one doctor has there."""
        regions = self._numbered.regions
        return ReadOnly((one.name, one.per_doctor) for one in regions if one.per_doctor is not None)

    @cached_property
    def together(self) -> tuple[tuple[str, ...], ...]:
        """The members of each team, in the order written."""
        teams = self._numbered.constraints.teams
        return tuple(tuple(member.name for member in team.members) for team in teams)

    @cached_property
    def apart(self) -> tuple[tuple[str, ...], ...]:
        """The members of each group of whom no two share a hospital, in file order."""
        market = self._numbered
        return tuple(tuple(doctor_names(market, sorted(one.doctors))) for one in market.apart)

    @cached_property
    def points(self) -> Mapping[str, tuple[float, ...]]:
        """What each choice number is worth to each doctor. Empty if the market has no `points`."""
        if (points := self._numbered.points) is None:
            return ReadOnly()
        return ReadOnly(
            (name, tuple(map(in_points, points.own.get(doctor, points.shared))))
            for doctor, name in enumerate(self.doctors)
        )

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
    soft_floors: bool = False,
) -> Market:
    """Read a YAML or JSON market file. Raises InputError."""
    market = load_market(path, unlisted, seed, encoding, place, warn=warn)
    return Market(market.with_soft_floors() if soft_floors else market)


def from_dict(
    data: Mapping[str, Any],
    *,
    unlisted: Unlisted = None,
    seed: int | None = None,
    place: str | None = None,
    soft_floors: bool = False,
) -> Market:
    """Make a market from data in the shape of a market file. Raises InputError."""
    document = document_of("market", data, in_market)
    market = market_of(document, unlisted, in_market(seed, ("seed",)), place=place)
    return Market(market.with_soft_floors() if soft_floors else market)


def numbered(market: Market) -> model.Market:
    """The engines' market behind a program's, in which agents are numbers."""
    if not isinstance(market, Market):
        raise TypeError("Pass a Market, from floormatch.load(path) or floormatch.from_dict(data).")
    return market._numbered
