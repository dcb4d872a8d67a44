"""Every feasible matching as a flow from the doctors, up through the rules, to one sink.

Each entrant sends one unit: to a *cell*, or straight to the sink if she is unplaced. A cell stands
for those doctors at one hospital whom the same bounds count, so each bound of the feasible set is
on the flow through some set of cells.

Sets that nest (a laminar family) form a tree from the cells to the sink, in which a bound is on
the one arc that leaves its node. With only those, the matrix is totally unimodular and every vertex
of the linear program is a matching. A bound that overlaps the tree, or hangs on a switch, is a
*side row*: a further linear constraint, which makes this an integer program.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress

import numpy as np

from floormatch import clock
from floormatch.errors import InfeasibleError
from floormatch.market import PreparedMarket
from floormatch.optimal.flow_problem import SideRow
from floormatch.solver.feasible_set import Bound, feasible_set
from floormatch.solver.matrix import Integers
from floormatch.solver.program import Terms, ones

SINK = 0

OUTSIDE = -1
"""In place of a choice number: the arc leads to a hospital that isn't on her list."""
UNPLACED = -2
"""In place of a choice number: the arc leads to the sink."""

_TIED_TO_OPENING = 8
"""How many of each doctor's first arcs get a row of their own, if their hospital may close."""


class Network:
    """The market's `FlowProblem`. Node 0 is the sink, and node i + 1 is entrant i.

    The other nodes are cells, pools and the tree. The *columns* are the doctors' arcs, the other
    arcs, and then a 0-1 variable for each switch.

    If `pooled`, a doctor has one arc to her group's *pool* in place of an arc to each unlisted
    hospital that is open to the whole group, which avoids N x H arcs. A pool also leads to
    hospitals that are on her list, and would count them as OUTSIDE. So pooling is exact only under
    aims that prefer her own arc to such a hospital.

    Raises InfeasibleError if some bounds plainly contradict each other.
    """

    def __init__(self, market: PreparedMarket, *, pooled: bool) -> None:
        self.market = market
        self.nodes = 1 + len(market.entrants)
        """How many nodes there are."""
        self.options: list[range] = []
        """The arcs out of each entrant, best first. The last one leaves her unplaced."""
        self.hospital_at: dict[int, int] = {}
        """The hospital of each cell."""
        self.pools: dict[int, list[int]] = {}
        """The arcs out of each pool, in the order of the hospitals."""
        self.side_rows: list[SideRow] = []

        self._feasible = feasible_set(market.constraints)
        self._doctors = len(market.entrants)
        self._cells: dict[tuple[int, ...], int] = {}
        """Each cell, by the indexes of the bounds that count it."""
        self._cells_of_group: list[dict[int, int]] = [{} for _ in market.delegates]
        """For each group, by hospital: its cell there, if that has been looked up."""
        self._pool_of_group: dict[int, int] = {}
        self._exit: dict[int, int] = {}
        """For each cell and each node of the tree, the one arc that leaves it."""
        self._cells_under = {SINK: 0}
        """For each node of the tree, how many cells lead to it. The sink stands for no set."""

        # The arrays below, as lists that can grow.
        self._tails: list[int] = []
        self._heads: list[int] = []
        self._choices: list[int] = []
        self._add_doctors(pooled)
        self._lower = [0] * len(self._tails)
        self._upper = [1] * len(self._tails)
        self._add_pools()
        self._add_feasible_set()

        self.supply = np.zeros(self.nodes, np.int64)
        self.supply[SINK] = -self._doctors
        self.supply[1 : 1 + self._doctors] = 1
        self.tails, self.heads = _drained(self._tails), _drained(self._heads)
        self.lower, self.upper = _drained(self._lower), _drained(self._upper)
        self.choices = _drained(self._choices)
        """For each of the doctors' arcs: its choice number as written, OUTSIDE or UNPLACED."""

    def fix_head_counts(self, counts: Mapping[tuple[int, int], int]) -> None:
        """Fix the flow through each cell, so that a pure flow problem remains.

        The counts are by group and hospital. They must be feasible, since the side rows are
        dropped.
        """
        totals = dict.fromkeys(self._cells.values(), 0)
        for (group, hospital), count in counts.items():
            if count:
                totals[self._cell(group, hospital)] += count
        for cell, total in totals.items():
            self.lower[self._exit[cell]] = self.upper[self._exit[cell]] = total
        self.side_rows.clear()

    def places(self, flow: Integers) -> Iterator[int | None]:
        """Each entrant's hospital in a flow. Those in a pool take its exits in turn."""
        heads, on = self.heads.tolist(), flow.tolist()
        exits = {
            pool: iter([heads[arc] for arc in arcs for _ in range(on[arc])])
            for pool, arcs in self.pools.items()
        }
        for arcs in self.options:
            node = next(heads[arc] for arc in arcs if on[arc])
            yield self.hospital_at.get(next(exits[node]) if node in exits else node)

    def _new_node(self) -> int:
        self.nodes += 1
        return self.nodes - 1

    def _new_column(self, upper: int) -> int:
        self._lower.append(0)
        self._upper.append(upper)
        return len(self._upper) - 1

    def _new_arc(self, tail: int, head: int, upper: int) -> int:
        self._tails.append(tail)
        self._heads.append(head)
        return self._new_column(upper)

    def _cell(self, group: int, hospital: int) -> int:
        """The node for the group's doctors at the hospital. It is made when first asked for."""
        known = self._cells_of_group[group]
        if hospital not in known:
            counting = self._feasible.counting(hospital, self.market.delegates[group])
            if counting not in self._cells:
                cell = self._cells[counting] = self._new_node()
                self.hospital_at[cell] = hospital
            known[hospital] = self._cells[counting]
        return known[hospital]

    def _pool(self, group: int) -> int:
        """The node of the group's pool. It is made when first asked for."""
        if group not in self._pool_of_group:
            self._pool_of_group[group] = self._new_node()
        return self._pool_of_group[group]

    # The doctors' side.

    def _add_doctors(self, pooled: bool) -> None:
        """Add each entrant's arcs: to cells, perhaps to her pool, and to the sink."""
        market, heads, choices = self.market, self._heads, self._choices
        for node, doctor in enumerate(market.entrants, 1):
            clock.check()
            first_arc, group = len(heads), market.group[doctor]
            hospitals, numbers = _places(market, doctor, pooled)
            known = self._cells_of_group[group]  # which spares a call for nearly every arc
            heads += [known.get(hospital) or self._cell(group, hospital) for hospital in hospitals]
            choices += numbers
            if pooled and _has_unlisted(market, doctor):
                heads.append(self._pool(group))
                choices.append(OUTSIDE)
            heads.append(SINK)
            choices.append(UNPLACED)
            self._tails += [node] * (len(heads) - first_arc)
            self.options.append(range(first_arc, len(heads)))

    def _add_pools(self) -> None:
        """Add the arcs from each pool to its group's cells. They are never full."""
        for group, pool in self._pool_of_group.items():
            cells = [self._cell(group, hospital) for hospital in self.market.open_to[group]]
            self.pools[pool] = [self._new_arc(pool, cell, self._doctors + 1) for cell in cells]

    # The feasible set.

    def _add_feasible_set(self) -> None:
        """Join the cells to the sink, and impose every bound on them."""
        bounds = self._feasible.bounds
        cells_of: list[list[int]] = [[] for _ in bounds]
        for counting, cell in self._cells.items():
            self._exit[cell] = self._new_arc(cell, SINK, self._doctors)
            for index in counting:
                cells_of[index].append(cell)

        # The tree grows from the sink down, so larger sets go first. Sets of one type go last: one
        # that spans hospitals would otherwise push those hospitals' capacities into side rows.
        counted = list(zip(bounds, cells_of, strict=True))
        counted.sort(key=lambda pair: (pair[0].type is not None, -len(pair[1])))
        for bound, cells in counted:
            floor = bound.floor if bound.switch is None else 0
            if floor or bound.ceiling is not None:
                self._impose(cells, floor, bound.ceiling_among(self._doctors))
        self._add_switches(counted, cells_at=cells_of[len(self._feasible.rules) :])

    def _flow_through(self, cells: Sequence[int]) -> Terms:
        return ones(map(self._exit.__getitem__, cells))

    def _impose(self, cells: Sequence[int], floor: int, ceiling: int) -> None:
        """Bound the flow through the cells: on one arc if they nest, and else by a side row."""
        if floor > (ceiling if cells else 0):
            raise InfeasibleError
        if not cells:
            return
        parents = {self._heads[self._exit[cell]] for cell in cells}
        if len(parents) > 1:
            self.side_rows.append((self._flow_through(cells), floor, ceiling))
            return
        arc = self._exit[self._node_over(cells, parents.pop())]
        self._lower[arc] = max(self._lower[arc], floor)
        self._upper[arc] = min(self._upper[arc], ceiling)
        if self._lower[arc] > self._upper[arc]:
            raise InfeasibleError

    def _node_over(self, cells: Sequence[int], parent: int) -> int:
        """The node through which these cells flow, and no others. They all lead to `parent` now."""
        if len(cells) == 1:
            return cells[0]
        if len(cells) == self._cells_under[parent]:
            return parent
        node = self._new_node()
        self._cells_under[node] = len(cells)
        self._exit[node] = self._new_arc(node, parent, self._doctors)
        for cell in cells:
            self._heads[self._exit[cell]] = node
        return node

    def _add_switches(
        self, counted: Sequence[tuple[Bound, list[int]]], cells_at: Sequence[list[int]]
    ) -> None:
        """Add the switches' columns, and side rows for the floors that hang on them."""
        feasible, doctors, rows = self._feasible, self._doctors, self.side_rows
        column_of = {switch: self._new_column(1) for switch in feasible.entries}
        if feasible.entries:
            rows.append((ones(column_of.values()), 1, 1))
        for bound, cells in counted:
            if bound.switch is None or self._always_met(bound):
                continue
            if bound.switch not in column_of:
                column_of[bound.switch] = self._new_column(1)
            required = (column_of[bound.switch], -bound.floor_among(doctors))
            rows.append(([*self._flow_through(cells), required], 0, doctors))
        is_open = {
            feasible.openings[switch]: column
            for switch, column in column_of.items()
            if switch in feasible.openings
        }
        if is_open:
            self._keep_closed_hospitals_empty(is_open, cells_at)

    def _always_met(self, bound: Bound) -> bool:
        """Whether the bound's floor needs no row. An open hospital has one doctor in any case."""
        if bound.switch in self._feasible.openings and bound.type is None:
            return bound.floor <= 1
        return bound.floor == 0

    def _keep_closed_hospitals_empty(
        self, is_open: Mapping[int, int], cells_at: Sequence[list[int]]
    ) -> None:
        """Add `flow <= seats * switch` for each of these hospitals, given its switch's column."""
        for hospital, column in is_open.items():
            seats = self._feasible.seats[hospital].ceiling_among(self._doctors)
            terms = [*self._flow_through(cells_at[hospital]), (column, -seats)]
            self.side_rows.append((terms, -seats, 0))
        # In integers that implies `arc <= switch`, but saying so tightens the linear relaxation.
        for arcs in self.options:
            for arc in arcs[:_TIED_TO_OPENING]:
                place = self.hospital_at.get(self._heads[arc])
                if place is not None and place in is_open:
                    self.side_rows.append(([(arc, 1), (is_open[place], -1)], -1, 0))


def _has_unlisted(market: PreparedMarket, doctor: int) -> bool:
    """Whether the doctor accepts some hospital that isn't on her list."""
    listed = len(market.preferences[doctor])
    return market.doctors_accept_unlisted and listed < len(market.hospitals)


def _places(
    market: PreparedMarket, doctor: int, pooled: bool
) -> tuple[Sequence[int], Sequence[int]]:
    """The hospitals to which the doctor has arcs, best first, and their choice numbers."""
    hospitals = market.preferences[doctor]
    choices = market.doctor_tiers.get(doctor) or range(1, len(hospitals) + 1)
    if pooled and not market.has_outside_options:  # her pool leads to all the others
        return hospitals, choices
    if _has_unlisted(market, doctor):
        others = set(market.partners[doctor])
        if not pooled:
            others.update(market.open_to[market.group[doctor]])
        unlisted = sorted(others.difference(hospitals))
        hospitals, choices = [*hospitals, *unlisted], [*choices, *[OUTSIDE] * len(unlisted)]
    accepted = [market.hospital_accepts(hospital, doctor) for hospital in hospitals]
    return list(compress(hospitals, accepted)), list(compress(choices, accepted))


def _drained(values: list[int]) -> Integers:
    """The values as an array. The list is emptied, to free its memory."""
    array = np.fromiter(values, np.int64, len(values))
    values.clear()
    return array
