"""The entrants as a market of their own, for a mechanism that knows nothing of fixed doctors."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from floormatch.market import Bars, DoctorType, Lists, Market
from floormatch.market.reserves import ReservedSeats, Reserves, seating
from floormatch.preparation import fixed


def entrants_alone(market: Market) -> tuple[Market, list[int]]:
    """The market as if the fixed doctors and their seats were deleted, and who is left.

    The second item has the old number of each doctor of the new market.
    """
    left = sorted(market.entrants)
    renumbering = _Renumbering(left)
    types = {
        one: DoctorType(one.name, frozenset(renumbering.of(one.doctors))) for one in market.types
    }
    constraints = fixed.seat(market).constraints
    rules = tuple(replace(rule, type=rule.type and types[rule.type]) for rule in constraints.rules)
    names = tuple(market.doctors[doctor] for doctor in left)
    alone = replace(
        market,
        doctors=names,
        lists=renumbering.of_lists(market.lists, types),
        constraints=replace(constraints, rules=rules),
        types=tuple(types.values()),
        fixed={},
        reserves=_reserves_left(market, types),
        details={name: market.details[name] for name in names if name in market.details},
    )
    return alone, left


def _reserves_left(market: Market, types: Mapping[DoctorType, DoctorType]) -> Reserves:
    """The reserves, less the seats that the fixed doctors take, and for the renumbered types."""
    left = []
    for hospital, reserves in market.reserves.at.items():
        staff = [doctor for doctor, place in market.fixed.items() if place == hospital]
        taken = Counter(seating(market, hospital, staff).values())
        left += [
            ReservedSeats(hospital, types[reserve.type], reserve.seats - taken[part])
            for part, reserve in enumerate(reserves)
        ]
    return replace(market.reserves, written=tuple(left))


class _Renumbering:
    """Numbers the doctors who are left from 0, and drops the others from whatever names them."""

    def __init__(self, left: Sequence[int]) -> None:
        self._new = {doctor: number for number, doctor in enumerate(left)}

    def of(self, doctors: Iterable[int]) -> tuple[int, ...]:
        return tuple(self._new[doctor] for doctor in doctors if doctor in self._new)

    def _tiers(self, doctors: Sequence[int] | None, tiers: Sequence[int]) -> list[int]:
        pairs = zip(doctors or (), tiers, strict=False)
        return [tier for doctor, tier in pairs if doctor in self._new]

    def of_lists(self, lists: Lists, types: Mapping[DoctorType, DoctorType]) -> Lists:
        new, preferences, rankings = self._new, lists.preferences, lists.rankings
        distinct = {id(ranking): ranking for ranking in rankings.lists}
        shortened = {key: ranking and self.of(ranking) for key, ranking in distinct.items()}
        return Lists(
            replace(
                preferences,
                lists=[preferences.lists[doctor] for doctor in new],
                tiers={new[d]: tiers for d, tiers in preferences.tiers.items() if d in new},
            ),
            replace(
                rankings,
                lists=[shortened[id(ranking)] for ranking in rankings.lists],
                doctors=len(new),
                tiers={h: self._tiers(rankings.lists[h], t) for h, t in rankings.tiers.items()},
                earlier=None,
            ),
            replace(
                lists.priority,
                order=self.of(lists.priority.order),
                tiers=self._tiers(lists.priority.order, lists.priority.tiers),
            ),
            Bars(
                {h: tuple(types[one] for one in own) for h, own in lists.bars.eligible.items()},
                {new[d]: barred for d, barred in lists.bars.forbidden.items() if d in new},
            ),
        )
