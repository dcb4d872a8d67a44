"""The doctors held back for nested floors, in a market where it matters who is who."""

from floormatch.errors import InfeasibleError
from floormatch.market import PreparedMarket
from floormatch.market.tree import Tree
from floormatch.reach.nested.flow import Flow
from floormatch.reach.nested.need import TreeNeed


class FlowReserve:
    """A `NamedReserve` that asks a count first and a flow second.

    The count (`TreeNeed`) is a relaxation, in which any doctor can go anywhere. So its no is
    final, and spares a search. Its yes has to be confirmed by the flow.
    """

    def __init__(self, market: PreparedMarket, tree: Tree) -> None:
        self._need = TreeNeed(tree)
        if self._need.value > len(market.entrants):
            raise InfeasibleError
        self._flow = Flow(market, tree)
        for node in tree.order:
            if self._flow.meet(node) > 0:
                raise InfeasibleError
        self._group = market.group
        self._seats = [tree.seats_of(doctor) for doctor in market.delegates]
        """For each group, its doctors' seat at each hospital."""

    def fill(self, seat: int) -> None:
        """Count one more doctor from outside the reserve at the seat, which must have room."""
        self._need.fill(seat)
        self._flow.add_outsiders(seat, 1)

    def release(self, doctor: int) -> bool:
        """Let the doctor go if the others can meet the floors; return whether she went."""
        return self._flow.reserved > self._need.value and self._flow.release(doctor)

    def closed(self, doctor: int, hospital: int) -> bool:
        """Whether the count alone puts the hospital out of set (4) for doctors of her types."""
        return not self._count_allows(self._seats[self._group[doctor]][hospital])

    def place(self, doctor: int, hospital: int) -> bool:
        """Seat the doctor if the hospital is in her set (4); return whether she was seated."""
        seat = self._seats[self._group[doctor]][hospital]
        if not (self._count_allows(seat) and self._flow.place(doctor, seat)):
            return False
        self._need.fill(seat)
        return True

    def trade(self, doctor: int, seat: int) -> bool:
        """Let the doctor go and fill the seat, as one step; return whether that was possible."""
        if not (self._count_allows(seat) and self._flow.trade(doctor, seat)):
            return False
        self._need.fill(seat)
        return True

    def _count_allows(self, seat: int) -> bool:
        """Whether, with the seat filled, a reserve of one fewer would be as large as the need."""
        if self._flow.reserved > self._need.value:
            return self._need.has_room(seat)
        return self._need.lowered_by(seat)
