"""Solving again after publication: the published places stand, as far as the rules allow."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from floormatch.market import Market, Matching, Outcome
from floormatch.market.parties import needs_parties
from floormatch.market.reserves import Reserves
from floormatch.mechanisms.running.mechanism import Mechanism, SuppliedMechanism
from floormatch.mechanisms.running.moving_up import moved_up
from floormatch.mechanisms.steps import targets
from floormatch.mechanisms.steps.choosing import choose_in_turn
from floormatch.mechanisms.steps.sweeps import sweep
from floormatch.preparation import (
    can_meet,
    check_feasible,
    levelled,
    most_placed,
    prepare,
    restore,
    settle,
)
from floormatch.preparation.closing import left_empty
from floormatch.preparation.entrants import entrants_alone
from floormatch.preparation.posts import entrants_of, with_best_posts_first
from floormatch.reach.reserve import reserve_of

Published = Mapping[int, int | None]
"""Each placed doctor's hospital, or each filled post's; None if the market no longer has it."""

Surplus = Mapping[int, Sequence[int | None]]
"""By a doctor's first post: any published hospitals of hers beyond what her free posts can hold."""


def keep(
    market: Market, mechanism: Mechanism, published: Published, surplus: Surplus | None = None
) -> Outcome:
    """The outcome in which the fewest move, and the mechanism places those who have no place.

    Raises InfeasibleError if the rules can't be met, however many move.
    """
    market = levelled(mechanism.heeded(market))
    seated = _with_more_fixed(market, _places_after_fewest_moves(market, published, surplus or {}))
    if "fixed" in mechanism.takes and not isinstance(mechanism, SuppliedMechanism):
        matching = mechanism.run(seated).matching
    else:
        matching = _run_on_the_rest(mechanism, seated)
    return with_best_posts_first(market, Outcome(matching, closed=left_empty(market, matching)))


def keep_and_move_up(
    market: Market, mechanism: Mechanism, published: Published, surplus: Surplus | None = None
) -> Outcome:
    """The outcome in which the fewest must move, and then all wait in the same queues.

    Doctors who have no place get one ahead of the queues only where a floor or a teammate needs
    them. The floor of `place: most` needs them only if the queues would otherwise leave it unmet.
    """
    market = levelled(mechanism.heeded(market))
    seated = _with_more_fixed(market, _places_after_fewest_moves(market, published, surplus or {}))
    if market.place_most:
        without_most = _those_needed_placed(replace(seated, place_most=False))
        outcome = moved_up(replace(market, place_most=False), without_most)
        if sum(place is not None for place in outcome.matching) == most_placed(market):
            return outcome
    return moved_up(market, _those_needed_placed(seated))


def _those_needed_placed(market: Market) -> Outcome:
    """The fixed doctors, with those others whom the floors need, as in stage 2 of `two-stage`."""
    market = replace(market, reserves=Reserves())
    all_empty_closed = settle(market, left_empty(market, list(market.fixed.values())))
    prepared = prepare(all_empty_closed if can_meet(all_empty_closed) else market)
    if needs_parties(prepared):
        from floormatch.mechanisms.steps.drafting import draft_of_those_needed

        return restore(prepared, Outcome(draft_of_those_needed(prepared)))
    reserve = reserve_of(prepared)
    needed = sweep(prepared, reserve.release)
    nobody = [None] * len(market.doctors)
    return restore(prepared, Outcome(choose_in_turn(prepared, reserve, needed, nobody)))


def _places_after_fewest_moves(
    market: Market, published: Published, surplus: Surplus
) -> Mapping[int, int]:
    """Where the published doctors go: where they were, if all those places can stand."""
    free = {d: h for d, h in published.items() if d not in market.fixed}
    places = {d: h for d, h in free.items() if h is not None and market.acceptable(d, h)}
    if len(places) == len(free) and not surplus and _can_stand(market, places):
        return places
    from floormatch.optimal.fewest_moves import fewest_moves
    from floormatch.optimal.posts.fewest_moves import fewest_posts_moved

    check_feasible(market)
    prepared = prepare(market, leaving=["closing"])
    if not (surplus or needs_parties(market)):
        return fewest_moves(prepared, free)
    held = {
        own[0]: hospitals
        for own in entrants_of(market)
        if (hospitals := published_hospitals(own, published, surplus))
    }
    return fewest_posts_moved(prepared, held)


def published_hospitals(
    posts: Sequence[int], published: Published, surplus: Surplus
) -> list[int | None]:
    """All that was published for the doctor who has these posts."""
    beyond = (hospital for post in posts for hospital in surplus.get(post, ()))
    return [*(published[post] for post in posts if post in published), *beyond]


def _with_more_fixed(market: Market, places: Mapping[int, int]) -> Market:
    return replace(market, fixed={**market.fixed, **places})


def _can_stand(market: Market, places: Mapping[int, int]) -> bool:
    """Whether some feasible matching has all these places."""
    seated = _with_more_fixed(market, places)
    if not can_meet(seated):
        return False
    return not market.place_most or most_placed(seated) == most_placed(market)


def _run_on_the_rest(mechanism: Mechanism, market: Market) -> Matching:
    """The matching of a mechanism that knows nothing of fixed doctors: it gets what they leave."""
    rest, left = entrants_alone(market)
    if mechanism.objection is targets.objection:
        rest = replace(rest, targets=_targets_left(market, rest))
    places = dict(zip(left, mechanism.run(rest).matching, strict=True)) | dict(market.fixed)
    return [places[doctor] for doctor in range(len(market.doctors))]


def _targets_left(market: Market, rest: Market) -> dict[int, int]:
    """Each hospital's target, less its fixed doctors.

    Where some hospitals are above their targets, the last in the file make up for it.
    """
    taken = market.head_counts(list(market.fixed.values()))
    left = {h: max(0, target - taken[h]) for h, target in enumerate(targets.targets_of(market))}
    for rule, room in targets.ceilings_of(rest):
        for hospital in sorted(rule.hospitals):
            left[hospital] = min(left[hospital], room)
            room -= left[hospital]
    return left
