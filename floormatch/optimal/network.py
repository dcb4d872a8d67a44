"""Every feasible matching as a flow from the doctors, up through the rules, to one sink.

Rules that nest are nodes, and bound the arc that leaves them. The others, `any_of` and closing are
side rows over the arcs and some switches. Without side rows every vertex is a matching.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from floormatch import clock
from floormatch.errors import InfeasibleError
from floormatch.market import PreparedMarket, Rule
from floormatch.solver.program import Terms, ones

SINK = 0
OUTSIDE, UNPLACED = -1, -2
"""In place of a choice number, for a doctor's other arcs."""

_TIED_TO_OPENING = 8
"""A row that lets her in only if it is open tightens the relaxation. The top of a list gets one."""


class Network:
    """The columns are the arcs, then the switches. Doctors are the market's `entrants`.

    If `pooled`, a doctor reaches the hospitals that neither list her nor are on her list through
    one pool for her group. That can call a place on her list outside it, so it is right only where
    as many as possible are placed, and then within their lists.
    """

    def __init__(self, market: PreparedMarket, *, pooled: bool) -> None:
        self.market, self._most = market, len(market.entrants)
        self.tails: list[int] = []
        self.heads: list[int] = []
        self.choices: list[int] = []
        """For each of the doctors' arcs, which come first: her choice number as written."""
        self.options: list[range] = []
        """For each entrant her arcs, best first. She is the node after the one before her."""
        self.nodes = 1 + self._most
        self.hospital_at: dict[int, int] = {}
        """The hospital of each cell: a node for those there whom the same rules count."""
        self.pools: dict[int, list[int]] = {}
        """For each pool's node, its arcs, in the order of the hospitals."""
        self._cells: dict[tuple[int, ...], int] = {}
        self._entries: list[dict[int, int]] = [{} for _ in market.delegates]
        self._add_doctors(pooled)
        self.lower, self.upper = [0] * len(self.tails), [1] * len(self.tails)
        for group, pool in self._pool_of.items():
            cells = [self._cell(group, hospital) for hospital in market.open_to[group]]
            self.pools[pool] = [self._arc(pool, cell, self._most + 1) for cell in cells]
        self.side_rows: list[tuple[Terms, int, int]] = []
        self._add_rules()

    def settle_counts(self, counts: Mapping[tuple[int, int], int]) -> None:
        """Leave a plain network: fix the head counts, by group and hospital, at feasible ones."""
        totals = dict.fromkeys(self._cells.values(), 0)
        for (group, hospital), count in counts.items():
            if count:
                totals[self._cell(group, hospital)] += count
        for cell, total in totals.items():
            self.lower[self._exit[cell]] = self.upper[self._exit[cell]] = total
        self.side_rows.clear()

    def _node(self) -> int:
        self.nodes += 1
        return self.nodes - 1

    def _column(self, upper: int) -> int:
        self.lower.append(0)
        self.upper.append(upper)
        return len(self.upper) - 1

    def _arc(self, tail: int, head: int, upper: int) -> int:
        self.tails.append(tail)
        self.heads.append(head)
        return self._column(upper)

    def _cell(self, group: int, hospital: int) -> int:
        if (cell := self._entries[group].get(hospital)) is None:
            doctor = self.market.delegates[group]
            key = (hospital, *self.market.constraints.counting(hospital, doctor))
            if key not in self._cells:
                self._cells[key] = self._node()
            cell = self._entries[group][hospital] = self._cells[key]
            self.hospital_at[cell] = hospital
        return cell

    def _add_doctors(self, pooled: bool) -> None:
        market, heads, choices = self.market, self.heads, self.choices
        self._pool_of: defaultdict[int, int] = defaultdict(self._node)
        for node, doctor in enumerate(market.entrants, 1):
            clock.check()
            start, group, listed = len(heads), market.group[doctor], [*market.preferences[doctor]]
            tiers = market.doctor_tiers.get(doctor) or range(1, len(listed) + 1)
            places = list(zip(listed, tiers, strict=True))
            has_tail = market.doctors_accept_unlisted and len(listed) < len(market.hospitals)
            if has_tail:
                others = {*market.partners[doctor], *(() if pooled else market.open_to[group])}
                places += [(hospital, OUTSIDE) for hospital in sorted(others.difference(listed))]
            if market.has_outside_options:
                places = [place for place in places if market.hospital_accepts(place[0], doctor)]
            known = self._entries[group]
            heads += [known.get(hospital) or self._cell(group, hospital) for hospital, _ in places]
            choices += [choice for _, choice in places]
            if has_tail and pooled:
                heads.append(self._pool_of[group])
                choices.append(OUTSIDE)
            heads.append(SINK)
            choices.append(UNPLACED)
            self.tails += [node] * (len(heads) - start)
            self.options.append(range(start, len(heads)))

    def _add_rules(self) -> None:
        constraints, most = self.market.constraints, self._most
        self._exit = {cell: self._arc(cell, SINK, most) for cell in self._cells.values()}
        self._size = {SINK: 0}
        at: list[list[int]] = [[] for _ in constraints.capacities]
        under: list[list[int]] = [[] for _ in constraints.rules]
        for (hospital, *indexes), cell in self._cells.items():
            at[hospital].append(cell)
            for index in indexes:
                under[index].append(cell)
        seats = [Rule("", (h,), ceiling=n) for h, n in enumerate(constraints.capacities)]
        counted = [*zip(constraints.rules, under, strict=True), *zip(seats, at, strict=True)]
        counted.sort(key=lambda pair: (pair[0].type is not None, -len(pair[1])))
        optional: list[tuple[Rule, list[int]]] = []
        for rule, cells in counted:
            closes = rule.origin == "hospital" and rule.hospitals[0] in constraints.may_close
            if rule.floor and (rule.entry or (closes and (rule.type or rule.floor > 1))):
                optional.append((rule, cells))
            floor = 0 if closes or rule.entry else rule.floor
            if floor or rule.ceiling is not None:
                self._bound(cells, floor, most if rule.ceiling is None else min(most, rule.ceiling))
        self._add_switches(optional, at)

    def _count(self, cells: Sequence[int]) -> Terms:
        return ones(map(self._exit.__getitem__, cells))

    def _bound(self, cells: Sequence[int], floor: int, ceiling: int) -> None:
        """The larger sets come first, so one nests if its cells all lead to the same node."""
        if floor > (ceiling if cells else 0):
            raise InfeasibleError
        parents = {self.heads[self._exit[cell]] for cell in cells}
        if len(parents) > 1:
            self.side_rows.append((self._count(cells), floor, ceiling))
        elif parents:
            node = parents.pop()
            if len(cells) == 1:
                node = cells[0]
            elif len(cells) != self._size[node]:
                parent, node = node, self._node()
                self._size[node], self._exit[node] = len(cells), self._arc(node, parent, ceiling)
                for cell in cells:
                    self.heads[self._exit[cell]] = node
            arc = self._exit[node]
            self.lower[arc] = max(self.lower[arc], floor)
            self.upper[arc] = min(self.upper[arc], ceiling)
            if self.lower[arc] > self.upper[arc]:
                raise InfeasibleError

    def _add_switches(self, optional: list[tuple[Rule, list[int]]], at: list[list[int]]) -> None:
        """Each of these floors holds only if its entry is chosen, or its hospital is open."""
        constraints, most, rows = self.market.constraints, self._most, self.side_rows
        chosen = [self._column(1) for _ in range(constraints.entries)]
        if chosen:
            rows.append((ones(chosen), 1, 1))
        is_open: defaultdict[int, int] = defaultdict(lambda: self._column(1))
        for rule, cells in optional:
            switch = chosen[rule.entry - 1] if rule.entry else is_open[rule.hospitals[0]]
            rows.append(([*self._count(cells), (switch, -min(rule.floor, most + 1))], 0, most))
        for hospital, switch in is_open.items():
            seats = min(constraints.capacities[hospital], most)
            rows.append(([*self._count(at[hospital]), (switch, -seats)], -seats, 0))
        for arcs in self.options if is_open else ():
            for arc in arcs[:_TIED_TO_OPENING]:
                if (hospital := self.hospital_at.get(self.heads[arc], -1)) in is_open:
                    rows.append(([(arc, 1), (is_open[hospital], -1)], -1, 0))
