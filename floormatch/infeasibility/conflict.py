"""Why the rules can't be met: a minimal set of them that clash, and what is lacking."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.infeasibility.causes import Lacking, short_of_doctors, what_is_lacking
from floormatch.infeasibility.clash import minimal_clash
from floormatch.infeasibility.give_way import least_to_give_way
from floormatch.infeasibility.shortage import doctors_lacking, seats_lacking
from floormatch.market import Market, Rule
from floormatch.market.constraints import Team
from floormatch.preparation import can_meet
from floormatch.preparation.posts import in_posts


@dataclass(frozen=True)
class Conflict:
    """Rules, fixed pairs and teams that can't all hold, though they could without any one.

    Where there are posts, doctors are numbered as in the market of posts.
    """

    floors: Sequence[Rule]
    """Among them may be doctors' loads."""
    ceilings: Sequence[Rule]
    """Among them may be those of `per_doctor` and `apart`, but none of origin `once`."""
    fixed: Mapping[int, int]
    teams: Sequence[Team]
    short_by: int
    """For floors alone, the seats that they lack plus the fewest extra doctors who meet the rest.
    Otherwise the least that must be taken from the floors and the fixed pairs."""
    lacking: Lacking
    short_by_overall: int | None
    """The extra doctors for all the market's floors, if it has floors alone and they have seats."""
    short_of_doctors: Sequence[int]
    """Where willing doctors are lacking, and each has one post: the hospitals that lack them."""
    willing_there: int
    """The number of doctors who can go to those hospitals."""
    closing_would_help: bool
    """True if it is proved that the rules could be met, were hospitals allowed to close."""


def find_conflict(market: Market) -> Conflict:
    """One conflict of a market whose rules can't be met, with the figures that explain it."""
    market = in_posts(market).without_soft_floors()
    clash = minimal_clash(market)
    if _has_floors_alone(clash):
        short_by, lacking = _shortage_of_floors(clash)
    else:
        short_by = least_to_give_way(clash)
        lacking = what_is_lacking(clash)
    short_by_overall = None
    if _has_floors_alone(market) and not seats_lacking(market.constraints):
        short_by_overall = doctors_lacking(market)
    short_hospitals: list[int] = []
    willing_there = 0
    if lacking == "willing doctors" and not market.posts:
        short_hospitals, willing_there = short_of_doctors(clash)
    return Conflict(
        floors=[rule for rule in clash.constraints.rules if rule.floor],
        ceilings=[r for r in clash.constraints.rules if not r.floor and r.origin != "once"],
        fixed=clash.fixed,
        teams=clash.constraints.teams,
        short_by=short_by,
        lacking=lacking,
        short_by_overall=short_by_overall,
        short_of_doctors=short_hospitals,
        willing_there=willing_there,
        closing_would_help=_closing_would_help(market, clash),
    )


def _has_floors_alone(market: Market) -> bool:
    """Whether the market has no ceiling, typed rule, fixed pair, team or closing."""
    constraints = market.constraints
    return constraints.floors_only and not (
        market.fixed or constraints.may_close or constraints.teams
    )


def _shortage_of_floors(clash: Market) -> tuple[int, Lacking]:
    """By how much a clash of floors alone falls short, and of what."""
    seats = seats_lacking(clash.constraints)
    doctors = doctors_lacking(clash)
    # A floor that is too large for the solver clashes by itself, and one floor needs no solver.
    assert doctors is not None
    if not doctors:
        return seats, "seats"
    if doctors_lacking(clash, by_the_lists=False):
        return seats + doctors, "doctors"
    return seats + doctors, "willing doctors"


def _closing_would_help(market: Market, clash: Market) -> bool:
    """Whether the rules are proved feasible once any hospital with a floor of its own may close.

    This is only advice, and NP-hard to decide, so it gets a quarter of the time that is left.
    """
    if _with_own_floors(clash) <= market.constraints.may_close:
        return False  # no further floor of the clash would lapse, so the clash would stand
    closable = replace(market.constraints, may_close=_with_own_floors(market))
    with suppress(OutOfTimeError), clock.limited_to(clock.remaining() / 4):
        return can_meet(market.with_constraints(closable))
    return False


def _with_own_floors(market: Market) -> frozenset[int]:
    """The hospitals that have a floor of their own, for all doctors or for a type."""
    rules = market.constraints.rules
    return frozenset(
        rule.hospitals[0] for rule in rules if rule.floor and rule.origin == "hospital"
    )
