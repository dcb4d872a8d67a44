"""Changes to single keys of a market file, made on the market that was read from it.

Advice is tried on the amended market. Each amendment knows its place in the file, so whoever
follows the advice gets the market that was tried.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import get_args

from floormatch.market import Constraints, Lists, Market
from floormatch.market.reserves import Reserves
from floormatch.market.shares import with_capacities
from floormatch.study.kinds import Key, OwnKey
from floormatch.study.own_rules import Easing, Edits

SIDES = ("doctors", "hospitals")
"""The sides of `unlisted`, which an amendment names by their places here."""

_SECTIONS = {"hospital": "hospitals", "region": "regions"}


@dataclass(frozen=True)
class Amendment:
    """A new figure; or a soft floor, a hospital that may close, a pair unfixed, or `last`."""

    key: Key
    subject: int
    """A rule's index for `floor`, `ceiling` and `soft`, a reserve's for `reserve`, a hospital for
    `capacity` and `may_close`, a doctor for `fixed` and `posts`, and one of the `SIDES` for
    `unlisted`. For `per_doctor`, `together` and `apart`, the region's or the group's place."""
    figure: int = 0
    """The new floor, ceiling, capacity, reserve, fewest `posts` or `per_doctor`."""

    def path(self, market: Market) -> tuple[str, ...]:
        """The keys that lead to the amended value in the market file. `edits_for` takes any key."""
        if self.key == "fixed":
            return "fixed", market.doctors[self.subject]
        if self.key == "unlisted":
            return "unlisted", SIDES[self.subject]
        if self.key in ("capacity", "may_close"):
            return "hospitals", market.hospitals[self.subject], self.key
        if self.key == "reserve":
            reserve = market.reserves.written[self.subject]
            hospital = market.hospitals[reserve.hospital]
            return "hospitals", hospital, "types", reserve.type.name, self.key
        rule = market.constraints.rules[self.subject]
        section = ("any_of", str(rule.entry)) if rule.entry else (_SECTIONS[rule.origin],)
        of_type = ("types", rule.type.name) if rule.type else ()
        return (*section, rule.name, *of_type, self.key)

    @property
    def value(self) -> int | bool | str | None:
        """The value to write at the path. None removes the key."""
        values: dict[Key, bool | str | None] = {
            "soft": True,
            "may_close": True,
            "fixed": None,
            "unlisted": "last",
        }
        return values.get(self.key, self.figure)

    def old_figure(self, market: Market) -> int | None:
        """The figure that the market has now; None for a key that has no figure."""
        if self.key == "floor":
            return market.constraints.rules[self.subject].floor
        if self.key == "ceiling":
            return market.constraints.rules[self.subject].ceiling
        if self.key == "capacity":
            return market.capacities[self.subject]
        if self.key == "reserve":
            return market.reserves.written[self.subject].seats
        if self.key == "posts" and market.loads:
            return market.loads[self.subject].floor
        if self.key == "per_doctor":
            return market.regions[self.subject].per_doctor
        return None


def amended(market: Market, amendments: Sequence[Amendment]) -> Market:
    """The market with all the amendments made. Doctors, hospitals and rules keep their numbers."""
    unfixed = {one.subject for one in amendments if one.key == "fixed"}
    sides = {SIDES[one.subject] for one in amendments if one.key == "unlisted"}
    capacities = {one.subject: one.figure for one in amendments if one.key == "capacity"}
    with_other_keys = replace(
        market,
        lists=_accepting_unlisted(market.lists, sides),
        constraints=_amended_constraints(market.constraints, amendments),
        fixed={doctor: h for doctor, h in market.fixed.items() if doctor not in unfixed},
        also_fixed={d: own for d, own in market.also_fixed.items() if d not in unfixed},
        reserves=_amended_reserves(market.reserves, amendments),
        shares=_shares_left(market, amendments),
    )
    return _easing(amendments).applied_to(with_capacities(with_other_keys, capacities))


def edits_for(market: Market, amendments: Sequence[Amendment]) -> Edits:
    """The paths and values that make the amendments in the market's file."""
    single: Edits = [(one.path(market), one.value) for one in _with_one_path(amendments)]
    return single + _easing(amendments).edits(market)


def _with_one_path(amendments: Sequence[Amendment]) -> list[Amendment]:
    """The amendments that have one path each: all but those of an `OwnKey`."""
    return [one for one in amendments if one.key not in get_args(OwnKey)]


def _easing(amendments: Sequence[Amendment]) -> Easing:
    """The amendments to the rules on particular doctors."""

    def figures(key: OwnKey) -> dict[int, int]:
        return {one.subject: one.figure for one in amendments if one.key == key}

    return Easing(figures("posts"), figures("per_doctor"), figures("together"), figures("apart"))


def _amended_reserves(reserves: Reserves, amendments: Sequence[Amendment]) -> Reserves:
    written = list(reserves.written)
    for one in amendments:
        if one.key == "reserve":
            written[one.subject] = replace(written[one.subject], seats=one.figure)
    return replace(reserves, written=tuple(written))


def _shares_left(
    market: Market, amendments: Sequence[Amendment]
) -> dict[tuple[int, str | None, str], str]:
    """The market's shares, less those that a plain figure replaces."""
    replaced = {one.path(market) for one in _with_one_path(amendments)} if market.shares else set()

    def path(hospital: int, type_name: str | None, key: str) -> tuple[str, ...]:
        of_type = () if type_name is None else ("types", type_name)
        return "hospitals", market.hospitals[hospital], *of_type, key

    return {where: share for where, share in market.shares.items() if path(*where) not in replaced}


def _amended_constraints(constraints: Constraints, amendments: Sequence[Amendment]) -> Constraints:
    rules = list(constraints.rules)
    may_close = set(constraints.may_close)
    for one in amendments:
        if one.key == "floor":
            rules[one.subject] = replace(rules[one.subject], floor=one.figure)
        elif one.key == "ceiling":
            rules[one.subject] = replace(rules[one.subject], ceiling=one.figure)
        elif one.key == "soft":
            rules[one.subject] = replace(rules[one.subject], soft=True)
        elif one.key == "may_close":
            may_close.add(one.subject)
    return replace(constraints, rules=tuple(rules), may_close=frozenset(may_close))


def _accepting_unlisted(lists: Lists, sides: set[str]) -> Lists:
    """The lists under `unlisted: last` for these sides."""
    if "doctors" in sides:
        lists = replace(lists, preferences=replace(lists.preferences, accept_unlisted=True))
    if "hospitals" in sides:
        rankings = replace(lists.rankings, accept_unlisted=True, earlier=lists.rankings)
        lists = replace(lists, rankings=rankings)
    return lists
