"""How a result is made, so that advice can be tried by making it again on a changed market."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from floormatch.market import Market, Matching, Outcome
from floormatch.market.features import POSTS_ONE_BY_ONE, features
from floormatch.market.tally import Tally
from floormatch.mechanisms.running.mechanism import Mechanism, Property
from floormatch.mechanisms.running.registry import (
    DEFAULT,
    mechanism_for,
    mechanism_named,
    takers_of,
)
from floormatch.preparation import held_to
from floormatch.preparation.posts import in_posts


@dataclass(frozen=True)
class Procedure:
    """A mechanism, any published places that it keeps, and whether the waiting lists then move."""

    mechanism: Mechanism
    published: Mapping[int, int | None] | None = None
    """Each filled post's hospital; None for a hospital that the market no longer has."""
    move_up: bool = False
    surplus: Mapping[int, Sequence[int | None]] | None = None
    """By a doctor's first post: published hospitals that her posts are now too few for."""

    def run(self, market: Market) -> Outcome:
        """The outcome. Raises NotApplicableError or InfeasibleError."""
        self.mechanism.check_applies(market)
        if self.published is not None:
            from floormatch.mechanisms.running.keeping import keep, keep_and_move_up

            revise = keep_and_move_up if self.move_up else keep
            return revise(in_posts(market), self.mechanism, self.published, self.surplus)
        outcome = self.mechanism.run(market)
        if self.move_up:
            return _after_moving_up(self.mechanism.heeded(market), outcome)
        return outcome

    def guarantees(self, market: Market, outcome: Outcome) -> set[Property]:
        """The properties that are proved of this outcome, provided that it meets the rules.

        The mechanism's own outlast moving up only if nobody moved. Strategy-proofness needs more:
        that nobody could move whatever the lists, as is so where no seat is ever wasted.
        """
        own = set(self.mechanism.guarantees(market) if self.published is None else ())
        if not self.move_up:
            return own
        if outcome.moved_up:
            own.clear()
        if "non_wasteful" not in own:
            own.discard("strategy_proof")
            if _wastes_no_seat_after_moving_up(in_posts(market), outcome.matching):
                own.add("non_wasteful")
        return own


def _after_moving_up(market: Market, outcome: Outcome) -> Outcome:
    """The outcome once the waiting lists have moved. Nobody moves from one that breaks a rule."""
    from floormatch.mechanisms.running.moving_up import moved_up

    if not Tally.of(held_to(market, outcome.matching), outcome.matching).met:
        return replace(outcome, moved_up=())
    return moved_up(market, outcome)


def _wastes_no_seat_after_moving_up(market: Market, matching: Matching) -> bool:
    """Whether no doctor could take a free seat, even by an order that she didn't write.

    The waiting lists go by lists as written. So only a tie, or a place off a list, can leave one.
    """
    if not stability_is_defined(market):
        return False
    off_their_lists = (
        hospital is not None and hospital not in listed
        for listed, hospital in zip(market.preferences, matching, strict=True)
    )
    if not (market.doctor_tiers or any(off_their_lists)):
        return True
    from floormatch.stability.wanted_moves import WantedMoves
    from floormatch.study.measures import claiming_free_seat

    return not claiming_free_seat(WantedMoves(market, matching))


def usual_mechanism(market: Market) -> Mechanism:
    """The default mechanism if it takes the market; else the market's own, or the first taker.

    It keeps the rules. If no such mechanism takes the market, it is the default all the same.
    """
    default = mechanism_named(DEFAULT)
    if not default.refusal(market):
        return default
    takers = takers_of(market)
    if market.mechanism in takers:
        return mechanism_for(market)
    return mechanism_named(takers[0]) if takers else default


def stability_is_defined(market: Market) -> bool:
    """Whether each post can be judged alone: there is no team, slot or floor on a doctor."""
    if not (market.loads or market.posts or market.constraints.teams):
        return True
    return features(in_posts(market)) <= POSTS_ONE_BY_ONE


def entries_in(market: Market) -> int:
    """A measure of the work of one run: the doctors, the hospitals and the entries of the lists.

    What is tried unasked depends on this, and not on a clock, so that it is the same on every
    machine.
    """
    market = in_posts(market)
    return len(market.doctors) + len(market.hospitals) + sum(map(len, market.preferences))
