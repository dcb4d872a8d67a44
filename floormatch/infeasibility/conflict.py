"""Why the rules can't be met: a minimal set of them that clash, and what is lacking."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.infeasibility import shortage
from floormatch.infeasibility.clash import minimal_clash
from floormatch.market import Lists, Market, Rule
from floormatch.preparation import can_meet

Lacking = Literal["seats", "doctors", "willing doctors", "room"]
"""`room` is what a ceiling leaves."""


@dataclass(frozen=True)
class Conflict:
    """Floors, ceilings and fixed pairs that can't all hold, though they could without any one."""

    floors: Sequence[Rule]
    ceilings: Sequence[Rule]
    fixed: Mapping[int, int]
    short_by: int
    """For floors alone, the fewest extra doctors who meet them, given seats where one has too few.
    Otherwise the least that must be taken from the floors and the fixed pairs."""
    lacking: Lacking
    short_by_overall: int | None
    """The extra doctors for all the market's floors, if it has floors alone and they have seats."""
    short_of_doctors: Sequence[int]
    """Where willing doctors are lacking: the hospitals that lack them."""
    willing_there: int
    closing_would_help: bool
    """True if it is proved that the rules could be met, were hospitals allowed to close."""


def find_conflict(market: Market) -> Conflict:
    """The conflict of a market whose rules can't be met."""
    clash = minimal_clash(market)
    chosen = clash.constraints
    if _has_floors_alone(clash):
        short_by, lacking = _floors_shortage(clash)
    else:
        short_by, lacking = shortage.give_way(clash), _what_is_lacking(clash)
    overall = None
    seats = min(map(shortage.seats_lacking, shortage.alternatives(market.constraints)))
    if _has_floors_alone(market) and not seats:
        overall = shortage.doctors_lacking(market, market.constraints)
    return Conflict(
        [rule for rule in chosen.rules if rule.floor],
        [rule for rule in chosen.rules if not rule.floor],
        clash.fixed,
        short_by,
        lacking,
        overall,
        *(shortage.short_of_doctors(clash) if lacking == "willing doctors" else ([], 0)),
        _closing_would_help(market, clash),
    )


def _has_floors_alone(market: Market) -> bool:
    return market.constraints.floors_only and not (market.fixed or market.constraints.may_close)


def _floors_shortage(clash: Market) -> tuple[int, Lacking]:
    seats = min(map(shortage.seats_lacking, shortage.alternatives(clash.constraints)))
    doctors = shortage.doctors_lacking(clash, clash.constraints)
    assert doctors is not None  # a floor that large clashes by itself, and so forms a tree
    if not doctors:
        return seats, "seats"
    too_few = shortage.doctors_lacking(clash, clash.constraints, willing=False)
    return seats + doctors, "doctors" if too_few else "willing doctors"


def _what_is_lacking(clash: Market) -> Lacking:
    constraints = clash.constraints
    if constraints.has_ceilings:
        return "room"
    if any(rule.floor > constraints.seats(rule) for rule in constraints.rules):
        return "seats"
    if any(r.floor > len(r.type.doctors if r.type else clash.doctors) for r in constraints.rules):
        return "doctors"
    if not shortage.seats_suffice(clash):
        return "seats"
    anyone_anywhere = Lists(
        replace(clash.lists.preferences, accept_unlisted=True),
        replace(clash.lists.rankings, accept_unlisted=True, earlier=clash.lists.rankings),
        clash.lists.priority,
    )
    unbarred = replace(clash, lists=anyone_anywhere)
    return "willing doctors" if can_meet(unbarred) else "doctors"


def _closing_would_help(market: Market, clash: Market) -> bool:
    def own_floors(of: Market) -> frozenset[int]:
        rules = of.constraints.rules
        return frozenset(r.hospitals[0] for r in rules if r.floor and r.origin == "hospital")

    if own_floors(clash) - market.constraints.may_close:
        closable = replace(market.constraints, may_close=own_floors(market))
        with suppress(OutOfTimeError), clock.limited_to(clock.remaining() / 4):
            return can_meet(market.with_constraints(closable))
    return False
