"""What a mechanism declares about itself."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from floormatch.errors import NotApplicableError, listing, quote
from floormatch.floors.tree import nest
from floormatch.market import Market, Outcome

Property = Literal[
    "floor_respecting_stable", "pareto_efficient", "fair", "non_wasteful", "strategy_proof"
]

STABLE: tuple[Property, ...] = ("floor_respecting_stable", "pareto_efficient", "non_wasteful")
"""Floor respecting stability, and what follows from it."""


@dataclass(frozen=True)
class Mechanism:
    rule: Callable[[Market], Outcome]
    promises: tuple[Property, ...]
    """What holds of every feasible outcome when everyone is acceptable."""
    floors: Literal["any", "nested", "own", "ignored"] = "any"
    promises_with_outside_options: tuple[Property, ...] | None = None
    """None if the mechanism refuses such markets."""

    def check_applies(self, name: str, market: Market) -> None:
        constraints = market.constraints
        if market.has_outside_options and self.promises_with_outside_options is None:
            raise NotApplicableError(
                f"{name} needs everyone to be acceptable, and this market has "
                "`unlisted: unacceptable`."
            )
        if self.floors == "own":
            shared = [
                quote(floor.name)
                for floor in constraints.floors
                if floor.minimum and (floor.entry or len(floor.hospitals) != 1)
            ]
            if shared:
                raise NotApplicableError(
                    f"{name} takes only hospitals' own floors, not those of regions or `any_of` "
                    f"({listing(shared, 3)})."
                )
        if self.floors in ("own", "nested") and not nest(constraints):
            shape = "`any_of`" if constraints.entries else "overlapping regions"
            raise NotApplicableError(
                f"{name} takes only disjoint or nested floors, and this market has {shape}."
            )

    def guarantees(self, market: Market) -> tuple[Property, ...]:
        if market.has_outside_options:
            return self.promises_with_outside_options or ()
        return self.promises
