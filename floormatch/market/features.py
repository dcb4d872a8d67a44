"""What a market has beyond capacities, which decides the mechanisms, audits and guarantees for it.

A mechanism or an audit lists the features that it takes, and `refusal` names the first other one.
"""

from collections.abc import Callable
from typing import Literal, get_args

from floormatch.errors import listing, quote
from floormatch.market.constraints import Rule
from floormatch.market.derived import derived
from floormatch.market.market import Market
from floormatch.market.tree import nest

Feature = Literal[
    "teams",
    "slots",
    "loads",
    "posts",
    "outside options",
    "fixed",
    "ceilings",
    "types",
    "own floors",
    "shared floors",
    "overlap",
    "crossing",
    "closing",
    "reserves",
]
"""`overlap` is not being nested; with a ceiling or a typed rule, that is also `crossing`. `slots`
are `per_doctor` regions that can bind, and `loads` are floors on doctors. Those two and `posts` are
features of the market of posts, so ask about that one."""

EVERYTHING: frozenset[Feature] = frozenset(get_args(Feature))
POSTS_ONE_BY_ONE: frozenset[Feature] = EVERYTHING - {"teams", "slots", "loads"}
"""Where each post can be placed and judged by itself."""
ONE_POST: frozenset[Feature] = POSTS_ONE_BY_ONE - {"posts"}


def crosses(market: Market) -> bool:
    """Whether the market has a ceiling or a typed rule, and isn't nested."""
    return not (market.constraints.floors_only or nest(market.constraints))


@derived
def features(market: Market) -> frozenset[Feature]:
    """The features that the market has."""
    constraints = market.constraints
    floors = [rule for rule in constraints.rules if rule.floor]
    origins = {rule.origin for rule in constraints.rules}
    has: dict[Feature, object] = {
        "teams": constraints.teams,
        "slots": "per_doctor" in origins,
        "loads": "load" in origins,
        "posts": market.posts,
        "outside options": market.has_outside_options,
        "fixed": market.fixed,
        "ceilings": constraints.has_ceilings,
        "types": constraints.counted_types,
        "own floors": not all(map(_is_shared, floors)),
        "shared floors": any(map(_is_shared, floors)) or market.place_most,
        "overlap": not nest(constraints),
        "crossing": crosses(market),
        "closing": constraints.may_close,
        "reserves": market.reserves,
    }
    return frozenset(feature for feature, present in has.items() if present)


def _is_shared(rule: Rule) -> bool:
    """Whether the rule is anything but one that a single hospital must always meet."""
    return bool(rule.entry) or len(rule.hospitals) != 1


def refusal(takes: frozenset[Feature], market: Market) -> str | None:
    """Why something that takes only these features refuses the market; None if it doesn't.

    It is the rest of a sentence that begins with that thing's name.
    """
    if takes == EVERYTHING:
        return None
    refused = features(market) - takes
    return _REFUSALS[min(refused, key=get_args(Feature).index)](market) if refused else None


def _named(market: Market, test: Callable[[Rule], object]) -> str:
    """The first few names of the rules that pass the test."""
    names = dict.fromkeys(quote(rule.name) for rule in market.constraints.rules if test(rule))
    return listing(list(names), 3)


def _outside_options(market: Market) -> str:
    cause = "`forbidden` or `eligible`" if market.has_bars else "`unlisted: unacceptable`"
    return f"needs everyone to be acceptable, and this market has {cause}"


def _slots(market: Market) -> str:
    return f"doesn't take `per_doctor` ({_named(market, lambda rule: rule.origin == 'per_doctor')})"


def _loads(market: Market) -> str:
    return f"takes no floor on a doctor's posts ({_named(market, lambda r: r.origin == 'load')})"


def _ceilings(market: Market) -> str:
    if market.apart:
        return "doesn't take `apart`"
    return f"takes no ceilings ({_named(market, lambda rule: rule.ceiling is not None)})"


def _types(market: Market) -> str:
    if market.apart:
        return "doesn't take `apart`"
    return f"takes no rules on types ({_named(market, lambda rule: rule.type and not rule.idle)})"


def _own_floors(market: Market) -> str:
    return f"takes no floors ({_named(market, lambda rule: rule.floor)})"


def _shared_floors(market: Market) -> str:
    if shared := _named(market, lambda rule: rule.floor and _is_shared(rule)):
        return f"doesn't take the floors of regions or `any_of` ({shared})"
    return "doesn't take `place: most`"


def _not_nested(market: Market) -> str:
    if market.constraints.entries:
        shape = "`any_of`"
    elif market.constraints.floors_only:
        shape = "overlapping regions"
    else:
        shape = "rules that cross"
    return f"takes only disjoint or nested rules, and this market has {shape}"


_REFUSALS: dict[Feature, Callable[[Market], str]] = {
    "teams": lambda _: "doesn't take teams (`together`)",
    "slots": _slots,
    "loads": _loads,
    "posts": lambda _: "gives each doctor one post, and this market has `posts`",
    "outside options": _outside_options,
    "fixed": lambda _: "doesn't take `fixed`",
    "ceilings": _ceilings,
    "types": _types,
    "own floors": _own_floors,
    "shared floors": _shared_floors,
    "overlap": _not_nested,
    "crossing": _not_nested,
    "closing": lambda _: "doesn't take `may_close`",
    "reserves": lambda _: "reads no ranking, and so takes no `reserve`",
}
