"""The two questions that mechanisms ask about the rules, and who answers each.

A *seat* is a hospital or, where it has rules on types, a doctor's node of the tree there.
"""

from typing import Protocol

from floormatch.errors import InfeasibleError
from floormatch.market import Market, PreparedMarket
from floormatch.market.features import crosses
from floormatch.market.tree import Tree, nest
from floormatch.reach.crossing.cover import CoverNeed
from floormatch.reach.crossing.two_trees import TwoTreesNeed, two_trees
from floormatch.reach.nested.flow import Flow
from floormatch.reach.nested.need import TreeNeed


class Need(Protocol):
    """The fewest further doctors who lift the head counts to the floors, if any would do."""

    @property
    def value(self) -> int: ...

    def fill(self, seat: int) -> None:
        """Count one more doctor at the seat, which has room."""

    def has_room(self, seat: int) -> bool:
        """Whether the capacity and the ceilings allow one more, and still every floor."""

    def lowered_by(self, seat: int) -> bool:
        """Whether it has room, and a doctor there would lower the need."""


class Reserve(Protocol):
    """Doctors not yet placed, who between them can always still meet the rules."""

    def release(self, doctor: int) -> bool:
        """Let the doctor go if the others can meet the floors without her."""

    def place(self, doctor: int, hospital: int) -> bool:
        """Seat her at this mutually acceptable hospital if it is in her set (4)."""

    def closed(self, doctor: int, hospital: int) -> bool:
        """True only if it is in the set (4) of nobody of her types, now or later in stage 2."""


class NamedReserve(Reserve, Protocol):
    """A reserve in which it matters who is who, since not everyone can go or count everywhere."""

    def fill(self, seat: int) -> None:
        """Count one more doctor from outside the reserve at the seat, which has room."""

    def trade(self, doctor: int, seat: int) -> bool:
        """Let the doctor go and fill the seat, if the rules are then within reach."""


class CountedReserve:
    """`Reserve` when doctors are interchangeable, so that only their number matters."""

    def __init__(self, need: Need, size: int) -> None:
        self._need = need
        self._size = size
        self._slack = 0  # never more than the true slack

    def _has_slack(self) -> bool:
        self._slack = self._slack or self._size - self._need.value
        return self._slack > 0

    def release(self, doctor: int) -> bool:
        if not self._has_slack():
            return False
        self._slack -= 1
        self._size -= 1
        return True

    def closed(self, doctor: int, hospital: int) -> bool:
        if self._has_slack():
            return not self._need.has_room(hospital)
        return not self._need.lowered_by(hospital)

    def place(self, doctor: int, hospital: int) -> bool:
        if self.closed(doctor, hospital):
            return False
        self._slack = max(0, self._slack - 1)
        self._size -= 1
        self._need.fill(hospital)
        return True


class FlowReserve:
    """`NamedReserve` for nested rules. The tree settles what it can before the flow is asked."""

    def __init__(self, market: PreparedMarket, tree: Tree) -> None:
        self._need = TreeNeed(tree)
        if self._need.value > len(market.entrants):
            raise InfeasibleError
        self._flow = Flow(market, tree)
        if any(map(self._flow.meet, tree.order)):
            raise InfeasibleError
        self._group, self._seats = market.group, list(map(tree.seats_of, market.delegates))

    def fill(self, seat: int) -> None:
        self._need.fill(seat)
        self._flow.add_outsiders(seat, 1)

    def release(self, doctor: int) -> bool:
        return self._flow.reserved > self._need.value and self._flow.release(doctor)

    def _open(self, seat: int) -> bool:
        if self._flow.reserved > self._need.value:
            return self._need.has_room(seat)
        return self._need.lowered_by(seat)

    def closed(self, doctor: int, hospital: int) -> bool:
        return not self._open(self._seats[self._group[doctor]][hospital])

    def place(self, doctor: int, hospital: int) -> bool:
        seat = self._seats[self._group[doctor]][hospital]
        if placed := self._open(seat) and self._flow.place(doctor, seat):
            self._need.fill(seat)
        return placed

    def trade(self, doctor: int, seat: int) -> bool:
        if traded := self._open(seat) and self._flow.trade(doctor, seat):
            self._need.fill(seat)
        return traded


def only_numbers_matter(market: Market) -> bool:
    """Whether a `Need` answers for the market, as it does in the paper."""
    return not (market.has_outside_options or market.constraints.counted_types or crosses(market))


def need_of(market: PreparedMarket) -> Need:
    """The need of the empty matching. Raises InfeasibleError if the doctors can't meet it."""
    constraints, doctors = market.constraints, len(market.entrants)
    need: Need
    if tree := nest(constraints):
        need = TreeNeed(tree)
    elif trees := two_trees(constraints):
        need = TwoTreesNeed(constraints, trees)
    else:
        need = CoverNeed(constraints, doctors)
    if need.value > doctors:
        raise InfeasibleError
    return need


def named_reserve_of(market: PreparedMarket) -> NamedReserve:
    if tree := nest(market.constraints):
        return FlowReserve(market, tree)
    from floormatch.reach.crossing.posting import PostingReserve

    return PostingReserve(market)


def reserve_of(market: PreparedMarket) -> Reserve:
    """A reserve of all the entrants. Raises InfeasibleError if they can't meet the rules."""
    if only_numbers_matter(market):
        return CountedReserve(need_of(market), len(market.entrants))
    return named_reserve_of(market)
