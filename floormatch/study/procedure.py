"""How a result is made, so that advice can be tried by making it again on a changed market."""

from collections.abc import Mapping
from dataclasses import dataclass

from floormatch.market import Market, Outcome
from floormatch.mechanisms.running.mechanism import Mechanism


@dataclass(frozen=True)
class Procedure:
    """A mechanism, and the published places that it keeps, if any."""

    mechanism: Mechanism
    published: Mapping[int, int | None] | None = None
    """Each placed doctor's hospital; None for a hospital that the market no longer has."""

    def run(self, market: Market) -> Outcome:
        """The outcome. Raises NotApplicableError or InfeasibleError."""
        self.mechanism.check_applies(market)
        if self.published is None:
            return self.mechanism.run(market)
        from floormatch.mechanisms.running.keeping import keep

        return keep(market, self.mechanism, self.published)


def entries_in(market: Market) -> int:
    """A measure of the work of one run: the doctors, the hospitals and the entries of the lists.

    What is tried unasked depends on this, and not on a clock, so that it is the same on every
    machine.
    """
    return len(market.doctors) + len(market.hospitals) + sum(map(len, market.preferences))
