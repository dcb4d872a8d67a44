"""Another way to solve a market, set against the result at hand."""

from collections.abc import Collection

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.market import Market, Matching
from floormatch.mechanisms.running.mechanism import Mechanism, Property
from floormatch.mechanisms.running.registry import mechanism_named
from floormatch.preparation import held_to
from floormatch.preparation.posts import in_posts
from floormatch.stability.audit import audit
from floormatch.stability.notions import DEFAULT_NOTION, NOTIONS, PARETO, Notion
from floormatch.stability.wanted_moves import WantedMoves
from floormatch.study.measures import claiming_free_seat, envious
from floormatch.study.procedure import stability_is_defined


def properties_of(market: Market, mechanism: Mechanism) -> tuple[Property, ...]:
    """What is proved of the mechanism here. With no rule to meet, both stages come to DA."""
    constraints = in_posts(market).constraints
    has_rules = market.place_most or constraints.may_close or constraints.rules
    if mechanism.name in ("two-stage", "max-cutoff") and not has_rules:
        return mechanism_named("da").guarantees(market)
    return mechanism.guarantees(market)


def really_lost(
    market: Market, matching: Matching, at_risk: Collection[Property]
) -> list[Property]:
    """Those of the properties that the feasible matching isn't proved to have."""
    if not stability_is_defined(market):
        return list(at_risk)
    wanted = WantedMoves(held_to(market, matching), matching)
    return [one for one in at_risk if not _holds(one, wanted)]


def _holds(name: Property, wanted: WantedMoves) -> bool:
    clock.check()
    match name:
        case "floor_respecting_stable":
            return _passes(wanted, NOTIONS[DEFAULT_NOTION])
        case "pareto_efficient":
            return _passes(wanted, PARETO)
        case "fair":
            return not envious(wanted)
        case "non_wasteful":
            return not claiming_free_seat(wanted)
        case "strategy_proof":  # a property of a mechanism, which no single matching can show
            return False


def _passes(wanted: WantedMoves, notion: Notion) -> bool:
    verdict = audit(wanted, notion).verdict
    if verdict == "unknown":
        raise OutOfTimeError("The time limit ran out.")
    return verdict == "stable"


def with_justified_envy(market: Market, matching: Matching) -> int | None:
    """The number of doctors who prefer a hospital that holds someone whom it ranks lower.

    None where stability isn't defined.
    """
    return envious(WantedMoves(market, matching)) if stability_is_defined(market) else None
