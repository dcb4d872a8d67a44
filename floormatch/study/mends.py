"""Changes that let a market's rules be met, each found by trying it on the whole market.

A conflict names one clash, and a market may have several. So a mend is not read off the conflict.
For each kind of change, the search first makes every such change in the extreme, such as every
floor lowered to 0. If the rules can then be met, it takes back all that it can: whole changes by a
deletion filter, and then part of each figure by exponential search. Loosening never makes the
rules harder to meet, so what is left is minimal, though a smaller mend may exist. The exception is
to release a fixed doctor, who may not accept her hospital. There the taking back is repeated until
nothing changes.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import get_args

from floormatch import clock
from floormatch.infeasibility.conflict import Conflict
from floormatch.market import Market, Rule
from floormatch.market.tree import nest
from floormatch.preparation import can_meet, levelled
from floormatch.preparation.posts import in_posts
from floormatch.reach.reserve import only_numbers_matter
from floormatch.study.amendments import SIDES, Amendment, amended
from floormatch.study.kinds import Key, OwnKey
from floormatch.study.own_rules import team_of
from floormatch.study.procedure import entries_in

WORK = 3_000_000
"""What the search for one mend may spend. To read one entry of a list costs 1."""
_LEAST_COST = 2_000
"""What even the smallest market costs."""
_COST_OF_A_RULE = 4
"""What one hospital of one rule costs, in entries of lists."""
_COST_OF_A_PROGRAM = 5
"""How many times more a trial costs where it may need the integer solver."""
_MOST_ENTRIES_FOR_CLOSING = 50_000
"""What closes is decided by an integer program over all the lists."""


class TooMuchWorkError(Exception):
    """The market is too large, or has too many clashes, for a search that nobody asked for."""


def kinds_of_mend(conflict: Conflict) -> list[Key]:
    """The kinds of change that might mend this clash, and so are worth a search."""
    origins = {rule.origin for rule in (*conflict.floors, *conflict.ceilings)}
    might_help: dict[Key, bool] = {
        "floor": any(not rule.is_personal for rule in conflict.floors),
        "ceiling": any(not rule.is_personal for rule in conflict.ceilings),
        "posts": "load" in origins,
        "per_doctor": "per_doctor" in origins,
        "together": bool(conflict.teams),
        "apart": "apart" in origins,
        "capacity": True,  # even where doctors are lacking, a seat may let one serve two floors
        "fixed": bool(conflict.fixed),
        "unlisted": bool(conflict.floors or conflict.teams) and conflict.lacking != "seats",
        "may_close": conflict.closing_would_help,
    }
    return [kind for kind, might in might_help.items() if might]


LAST_RESORT: tuple[Key, ...] = ("floor", "posts", "fixed")
"""With no floor and no fixed pair, the empty matching meets the rules. So these always mend."""


def find_mend(market: Market, conflict: Conflict, kinds: Sequence[Key]) -> list[Amendment] | None:
    """Amendments of these kinds under which the rules can be met; None if there are none.

    Raises TooMuchWorkError.
    """
    closing = "may_close" in kinds
    if closing and entries_in(market) > _MOST_ENTRIES_FOR_CLOSING:
        raise TooMuchWorkError
    mends = _rationed_trial(market)
    everywhere = [one for kind in kinds for one in _in_the_extreme(market, kind)]
    at_the_clash = _at_the_clash(market, conflict, everywhere)
    if at_the_clash and mends(at_the_clash):
        found = at_the_clash
    elif len(everywhere) > len(at_the_clash) and mends(everywhere):
        found = everywhere
    else:
        return None
    if closing:  # to allow it closes nothing, and the lists choose better than a filter would
        return found
    while True:
        before, found = found, _fewest(found, mends)
        for place in range(len(found)):
            found[place] = _nearest(market, found, place, mends, conflict.short_by)
        if found == before or "fixed" not in kinds:
            return found


def soften(market: Market) -> tuple[list[Amendment], Market] | None:
    """The floors that must be soft for the rules to be met, and the market with all floors soft.

    The two come to the same levels, since a floor that reaches its figure loses nothing by being
    hard. None if soft floors are not enough.
    """
    softened = market.with_soft_floors()
    if not can_meet(softened):
        return None
    rules = zip(market.constraints.rules, levelled(softened).constraints.rules, strict=False)
    amendments = [
        Amendment("soft", index)
        for index, (written, at_its_level) in enumerate(rules)
        if _is_hard(written) and at_its_level.floor < written.floor
    ]
    return amendments, softened


Trial = Callable[[Sequence[Amendment]], bool]
"""Whether the rules can be met with these amendments."""


def _rationed_trial(market: Market) -> Trial:
    """A trial that raises TooMuchWorkError once `WORK` is spent."""
    trials_left = WORK // _cost_of_a_trial(market)

    def mends(amendments: Sequence[Amendment]) -> bool:
        nonlocal trials_left
        if not trials_left:
            raise TooMuchWorkError
        trials_left -= 1
        clock.check()
        return can_meet(amended(market, amendments))

    return mends


def _cost_of_a_trial(market: Market) -> int:
    """Roughly the work of deciding whether the market's rules can be met."""
    market = in_posts(market)
    constraints = market.constraints
    if only_numbers_matter(market) and not constraints.may_close:  # no list is read
        size = len(market.hospitals) + sum(len(rule.hospitals) for rule in constraints.rules)
        cost = _COST_OF_A_RULE * size
    else:
        cost = entries_in(market)
    cost = max(_LEAST_COST, cost)
    by_program = constraints.may_close or constraints.teams or not nest(constraints)
    return _COST_OF_A_PROGRAM * cost if by_program else cost


def _in_the_extreme(market: Market, kind: Key) -> list[Amendment]:
    """Every amendment of this kind, each going as far as could be of any use."""
    doctors = len(in_posts(market).doctors)
    rules = [pair for pair in enumerate(market.constraints.rules) if not pair[1].is_personal]
    match kind:
        case "floor":  # the filter keeps the last, and the largest floors can best spare a doctor
            rules.sort(key=lambda pair: pair[1].floor)
            return [Amendment(kind, index, 0) for index, rule in rules if _is_hard(rule)]
        case "ceiling":
            limits = {index: rule.ceiling for index, rule in rules if rule.ceiling is not None}
        case "capacity":
            limits = _capacities_that_can_rise(market)
        case "posts" | "per_doctor":
            return _own_figures_in_the_extreme(market, kind)
        case _:
            return [Amendment(kind, subject) for subject in _switchable(market, kind)]
    return [Amendment(kind, subject, doctors) for subject, old in limits.items() if old < doctors]


def _own_figures_in_the_extreme(market: Market, kind: Key) -> list[Amendment]:
    """Each doctor's floor at 0, with one amendment for a team; or each `per_doctor` lifted."""
    if kind == "posts":
        with_floors = (doctor for doctor, load in enumerate(market.loads or ()) if load.floor)
        return [Amendment(kind, d, 0) for d in with_floors if team_of(market, d)[0] == d]
    return [
        Amendment(kind, place, len(region.hospitals))
        for place, region in enumerate(market.regions)
        if region.per_doctor is not None and region.per_doctor < len(region.hospitals)
    ]


def _is_hard(rule: Rule) -> bool:
    """Whether the rule has a floor that doesn't bend."""
    return bool(rule.floor) and not rule.soft


def _capacities_that_can_rise(market: Market) -> dict[int, int]:
    """The capacities of the hospitals at which a further seat can only help.

    Elsewhere it would raise a floor that is a share, or two reserves that might then not fit.
    """
    shares = Counter((hospital, key) for hospital, _, key in market.shares)
    return {
        hospital: capacity
        for hospital, capacity in enumerate(market.capacities)
        if not shares[hospital, "floor"] and shares[hospital, "reserve"] <= 1
    }


def _switchable(market: Market, kind: Key) -> list[int]:
    """The subjects that are open to an amendment which has no figure."""
    if kind == "fixed":
        return list(market.fixed)
    if kind in ("together", "apart"):
        return list(range(len(market.apart if kind == "apart" else market.constraints.teams)))
    if kind == "unlisted":
        accepts = {"doctors": market.doctors_accept_unlisted}
        accepts["hospitals"] = all(market.takes_unlisted)
        return [number for number, side in enumerate(SIDES) if not accepts[side]]
    own = [rule for rule in market.constraints.rules if rule.origin == "hospital"]
    with_floors = {rule.hospitals[0] for rule in own if rule.floor}
    with_soft_floors = {rule.hospitals[0] for rule in own if rule.soft}  # these may not close
    return sorted(with_floors - with_soft_floors - market.constraints.may_close)


def _at_the_clash(
    market: Market, conflict: Conflict, amendments: Sequence[Amendment]
) -> list[Amendment]:
    """Those of the amendments that touch the rules of the conflict, or their hospitals."""
    floors = set(map(_identity, conflict.floors))
    ceilings = set(map(_identity, conflict.ceilings))
    hospitals = {hospital for rule in conflict.floors for hospital in rule.hospitals}
    hospitals.update(conflict.fixed.values())
    fixed = {in_posts(market).doctors[post] for post in conflict.fixed}

    def touches(one: Amendment) -> bool:
        if one.key in ("floor", "ceiling"):
            clashing = floors if one.key == "floor" else ceilings
            return _identity(market.constraints.rules[one.subject]) in clashing
        if one.key == "fixed":
            return market.doctors[one.subject] in fixed
        if one.key in get_args(OwnKey):
            return _is_in_the_clash(market, conflict, one)
        return one.key == "unlisted" or one.subject in hospitals

    return list(filter(touches, amendments))


def _is_in_the_clash(market: Market, conflict: Conflict, amendment: Amendment) -> bool:
    """Whether an amendment of an `OwnKey` is to a load, slot, team or group of the conflict."""
    subject = amendment.subject
    if amendment.key == "posts":
        team = {market.doctors[doctor] for doctor in team_of(market, subject)}
        return any(rule.origin == "load" and rule.name in team for rule in conflict.floors)
    if amendment.key == "together":
        first = market.constraints.teams[subject].members[0].name
        return any(team.members[0].name == first for team in conflict.teams)
    if amendment.key == "apart":
        named = [rule.type.name for rule in conflict.ceilings if rule.type]
        return market.apart[subject].name in named
    slots = [rule.name for rule in conflict.ceilings if rule.origin == "per_doctor"]
    return market.regions[subject].name in slots


def _identity(rule: Rule) -> tuple[object, ...]:
    """What tells a rule from the others. A conflict holds copies, each with one bound alone."""
    return rule.origin, rule.entry, rule.name, rule.type and rule.type.name


def _fewest(amendments: Sequence[Amendment], mends: Trial) -> list[Amendment]:
    """The amendments, less each that the rest can do without.

    They are taken back in blocks, and a block that can't go as a whole is halved.
    """
    kept = list(amendments)
    blocks = [kept]
    while blocks:
        block = blocks.pop()
        dropped = set(block)
        rest = [one for one in kept if one not in dropped]
        if rest and mends(rest):  # with none left, the market is the one that has the conflict
            kept = rest
        elif len(block) > 1:
            middle = len(block) // 2
            blocks += [block[middle:], block[:middle]]
    return kept


def _nearest(
    market: Market, amendments: Sequence[Amendment], place: int, mends: Trial, guess: int
) -> Amendment:
    """The amendment at this place, with its figure as near the old one as the others allow.

    `guess` is the likeliest distance between the two figures. If it is right, two trials prove it.
    """
    extreme = amendments[place]
    old = extreme.old_figure(market)
    if old is None:
        return extreme
    others = [*amendments[:place], *amendments[place + 1 :]]
    sign = 1 if extreme.figure > old else -1

    def moved_by(distance: int) -> Amendment:
        return replace(extreme, figure=old + sign * distance)

    # After the guess, the distance doubles until it is enough, and only then is bisected.
    too_little, enough = 0, abs(extreme.figure - old)
    while too_little + 1 < enough:
        untried = [one for one in (guess, guess - 1) if too_little < one < enough]
        distance = untried[0] if untried else min(2 * too_little + 1, (too_little + enough) // 2)
        if mends([*others, moved_by(distance)]):
            enough = distance
        else:
            too_little = distance
    return moved_by(enough)
