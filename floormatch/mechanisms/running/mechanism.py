"""What a mechanism declares about itself, and how it is run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from floormatch.errors import NotApplicableError, listing
from floormatch.market import Market, Outcome, PreparedMarket
from floormatch.market.features import EVERYTHING, ONE_POST, Feature, features, refusal
from floormatch.mechanisms.running.registry import DEFAULT, mechanism_named, takers_of
from floormatch.messages import Message, Setting, Text, technical
from floormatch.optimal.best_found import BestFoundError
from floormatch.preparation import prepare, restore
from floormatch.preparation.posts import in_posts
from floormatch.preparation.reserves import constraints_in_parts

Property = Literal[
    "floor_respecting_stable", "pareto_efficient", "fair", "non_wasteful", "strategy_proof"
]

WITHOUT_RANKINGS: frozenset[Feature] = EVERYTHING - {"reserves"}
"""All that a mechanism can take if it reads no hospital's ranking."""

STABLE: tuple[Property, ...] = ("floor_respecting_stable", "pareto_efficient", "non_wasteful")
"""Floor respecting stability, and what follows from it where there is no ceiling."""

OWN_FLOORS: frozenset[Feature] = frozenset({"own floors", "closing", "reserves"})
ANY_FLOORS: frozenset[Feature] = OWN_FLOORS | {"shared floors", "overlap"}

Condition = Feature | Literal["reserves beside ceilings or types"]
"""What in a market can cost a mechanism a promise."""
Losses = Mapping[Condition, tuple[Property, ...]]

LOSSES_TO_RESERVES: Losses = {
    # A reserve is there to pass over doctors who rank higher.
    "reserves": ("fair",),
    # An audit seats each staff anew, and under a ceiling that can change what blocks.
    "reserves beside ceilings or types": ("floor_respecting_stable", "pareto_efficient"),
}
"""What reserves cost any mechanism that takes them."""

LOSSES: Losses = {
    **LOSSES_TO_RESERVES,
    "outside options": ("strategy_proof",),
    "fixed": ("fair",),
    "ceilings": ("non_wasteful", "strategy_proof"),
    "types": ("fair", "strategy_proof"),
    "crossing": ("floor_respecting_stable", "pareto_efficient"),
    "closing": ("strategy_proof",),
    "posts": ("strategy_proof",),
}
"""What each condition costs a mechanism that says nothing else."""


@dataclass(frozen=True, eq=False)
class Mechanism:
    """An algorithm, with the markets that it takes and what it promises of them."""

    name: str
    algorithm: Callable[[PreparedMarket], Outcome]
    promises: tuple[Property, ...]
    """What holds of every feasible outcome in the paper's model."""
    takes: frozenset[Feature] = ANY_FLOORS
    losses: Losses = field(default_factory=lambda: LOSSES)
    """The promises that are not proved under each condition."""
    ignores_rules: bool = False
    """Whether it may break floors and ceilings. It still keeps fixed and barred pairs."""
    optimises: bool = False
    """Whether it places the most doctors, and decides what closes, by itself."""
    objection: Callable[[Market], str | None] | None = None
    """Any further reason to refuse a market, as the rest of a sentence after the name."""

    def run(self, market: Market) -> Outcome:
        """The outcome of a market that it takes. Raises InfeasibleError.

        If an optimal mechanism runs out of time, it may raise a BestFoundError with an outcome.
        """
        prepared = prepare(
            self.heeded(market), leaving=("most", "closing") if self.optimises else ()
        )
        try:
            return restore(prepared, self.algorithm(prepared))
        except BestFoundError as error:
            error.outcome = restore(prepared, error.outcome)
            raise

    def heeded(self, market: Market) -> Market:
        """The market with only those rules that its outcomes, and later changes, are to keep."""
        return market.without_rules() if self.ignores_rules else market

    def check_applies(self, market: Market) -> None:
        """Raises NotApplicableError if it isn't made for the market."""
        if cause := self.refusal(market):
            raise NotApplicableError(f"{self.name} {cause}.", self._mend(market))

    def refusal(self, market: Market) -> str | None:
        """Why it isn't made for the market, as the rest of a sentence after its name; or None."""
        market = in_posts(market)
        cause = refusal(self.takes, market)
        if cause is None and self.objection:
            cause = self.objection(market)
        if cause is None and not _features_in_parts(market) <= self.takes:
            cause = "takes a `reserve` only at a hospital that has no other rule of its own"
        return cause

    def _mend(self, market: Market) -> Text:
        """What to do instead: name a mechanism that takes the market, or change the market."""
        if market.reserves and "reserves" not in self.takes:
            as_soft_floors = (
                technical("Write each as a `floor` with", "Make each a `floor`") + " `soft: true`"
            )
            has_taker = not mechanism_named(DEFAULT).refusal(market)
            return as_soft_floors + (f", or use {DEFAULT}." if has_taker else ".")
        takers = [DEFAULT] if not mechanism_named(DEFAULT).refusal(market) else takers_of(market)
        if not takers:
            return "No mechanism takes that beside a `reserve`. Write each reserve as a soft floor."
        first = Setting("mechanism", takers[0])
        or_write_it = f", or write `mechanism: {first.value}` in the market file."
        return Message(
            f"{listing(takers)} {'takes' if len(takers) == 1 else 'take'} this market. ",
            technical(Message("Give ", first, or_write_it), Message("Choose ", first, ".")),
        )

    def guarantees(self, market: Market) -> tuple[Property, ...]:
        """The promises that are proved for a market with this one's features."""
        lost = self.lost_promises(market)
        return tuple(promise for promise in self.promises if promise not in lost)

    def lost_promises(self, market: Market) -> dict[Property, tuple[Feature, ...]]:
        """Each promise that is not proved for the market, with the features that cost it.

        `reserves` is named only where no feature of the market without them is a cause.
        """
        market = in_posts(market)
        written = sorted(features(market) - {"reserves"})
        of_reserves = self._conditions_of_reserves(market)
        lost: dict[Property, tuple[Feature, ...]] = {}
        for promise in self.promises:
            if causes := tuple(one for one in written if promise in self.losses.get(one, ())):
                lost[promise] = causes
            elif any(promise in self.losses.get(one, ()) for one in of_reserves):
                lost[promise] = ("reserves",)
        return lost

    def _conditions_of_reserves(self, market: Market) -> set[Condition]:
        """The conditions that hold once the reserves are parts; none if there are no reserves."""
        if not market.reserves:
            return set()
        conditions: set[Condition] = {"reserves", *_features_in_parts(market)}
        if not self.heeded(market).constraints.floors_only:
            conditions.add("reserves beside ceilings or types")
        return conditions


def _features_in_parts(market: Market) -> frozenset[Feature]:
    """The features of the rules once they are over the parts of hospitals; none if there are none.

    A hospital's own floor is then shared among its parts, and its typed rules cross them.
    """
    if not market.reserves:
        return frozenset()
    return features(market.with_constraints(constraints_in_parts(market)))


@dataclass(frozen=True, eq=False, kw_only=True)
class SuppliedMechanism(Mechanism):
    """A program's own mechanism. It gets the market as written, and is promised nothing."""

    algorithm: Callable[[Market], Outcome]
    promises: tuple[Property, ...] = ()
    takes: frozenset[Feature] = ONE_POST
    ignores_rules: bool = True

    def run(self, market: Market) -> Outcome:
        return self.algorithm(market)

    def heeded(self, market: Market) -> Market:
        return market
