"""Who must leave a published place, and where they go.

The aims, each among the best by those before it: the fewest move; the fewest lose their place
altogether; the fewest are worse off; the fewest move to a place off their lists. Then each in
priority order stays if she still can, and otherwise takes her best choice.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from floormatch.market import PreparedMarket, Priority
from floormatch.market.tally import Tally
from floormatch.optimal.head_counts import counts_after_fewest_moves
from floormatch.optimal.lexicographic import Optima, TooWideError
from floormatch.optimal.network import OUTSIDE, UNPLACED, Network
from floormatch.optimal.residual_cycles import Cycles
from floormatch.optimal.ties import best_in_turn
from floormatch.solver.matrix import Integers, integers

WIDEST_SEARCH = 5_000
"""Columns. Where overlapping rules or closing would need a wider search, a small program settles
the head counts by the first two aims. The others then say who moves, and only after that where."""


def fewest_moves(market: PreparedMarket, published: Mapping[int, int | None]) -> dict[int, int]:
    """The places of these entrants, less any who get none. The others can complete them."""
    staying = {d: h for d, h in published.items() if h is not None and market.acceptable(d, h)}
    order = _order(market, published, staying)
    network = Network(_with_own_place_first(market, order, staying), pooled=True)
    columns = _Columns(network, len(order))
    choices, moves = columns.choices, columns.of_owner([1] * len(order))
    moves -= columns.of_owner(doctor in staying for doctor in order) * (choices == 1)
    no_worse = columns.of_owner(_no_worse(market, d, staying.get(d)) for d in order)
    worse = columns.levels > np.where(no_worse == OUTSIDE, columns.outside, no_worse)

    def best() -> dict[int, int]:
        optima = Optima(network, moves * columns.levels, _published_flow(network, staying))
        optima.widest_search = WIDEST_SEARCH
        optima.minimise(moves)
        for harm in (choices == UNPLACED, worse, choices == OUTSIDE):
            optima.minimise(moves * harm)
        if not optima.is_network:
            turns = columns.of_owner(range(len(order), 0, -1))
            optima.settle_side_rows(moves * columns.levels * turns)
        flow = (figures.tolist() for figures in (optima.lower, optima.upper, optima.point))
        places = zip(order, best_in_turn(network, Cycles(network, *flow)), strict=False)
        return {doctor: hospital for doctor, hospital in places if hospital is not None}

    with suppress(TooWideError):
        return best()
    network.settle_counts(counts_after_fewest_moves(market, published, staying))
    places = best()
    if not (stayers := {d: h for d, h in staying.items() if places.get(d) == h}):
        return places
    left = market.constraints.after_seating(stayers)
    movers = {doctor: hospital for doctor, hospital in published.items() if doctor not in stayers}
    rest = replace(market, constraints=left, fixed={**market.fixed, **stayers})
    return stayers | fewest_moves(rest, movers)


class _Columns:
    """A figure for each column of a network, whose first doctors are the published."""

    def __init__(self, network: Network, published: int) -> None:
        padding = len(network.upper) - len(network.choices)
        self.choices = choices = integers(network.choices + [0] * padding)
        self.outside = int(choices.max(initial=0)) + 1
        self.levels = choices.clip(0) + self.outside * (choices == OUTSIDE)
        self.levels += 2 * self.outside * (choices == UNPLACED)
        nodes = network.tails[: len(network.choices)] + [published + 1] * padding
        self._owner = (integers(nodes) - 1).clip(max=published)

    def of_owner(self, figures: Iterable[int]) -> Integers:
        """Each published doctor's figure on her arcs, and 0 on every other column."""
        return integers([*figures, 0]).take(self._owner)


def _published_flow(network: Network, staying: Mapping[int, int]) -> Integers:
    """An arc out of each node. From there the simplex method takes a few steps for each move."""
    arcs = np.full(network.nodes, -1)
    tails, first_arcs = np.unique(integers(network.tails), return_index=True)
    arcs[tails] = first_arcs
    for node, doctor in enumerate(network.market.entrants, 1):
        if doctor not in staying:
            arcs[node] = network.options[node - 1][-1]
    return arcs


def _with_own_place_first(
    market: PreparedMarket, order: Sequence[int], staying: Mapping[int, int]
) -> PreparedMarket:
    lists, published = list(market.preferences), set(order)
    for doctor, hospital in staying.items():
        lists[doctor] = [hospital, *(other for other in lists[doctor] if other != hospital)]
    priority = Priority((*order, *(d for d in market.priority if d not in published)))
    preferences = replace(market.lists.preferences, lists=lists, tiers={})
    return replace(market, lists=replace(market.lists, preferences=preferences, priority=priority))


def _no_worse(market: PreparedMarket, doctor: int, hospital: int | None) -> int:
    """How many entries of her list, with her own place put first, are as good as that place.

    OUTSIDE if every hospital is.
    """
    if hospital is None:  # it is gone, or she can't have it
        return 0
    if (choice := market.choice(doctor, hospital)) is None:
        return OUTSIDE
    tiers = market.doctor_tiers.get(doctor)
    return sum(tier <= choice for tier in tiers) if tiers else choice


def _order(
    market: PreparedMarket, published: Mapping[int, int | None], staying: Mapping[int, int]
) -> Sequence[int]:
    """Priority, except that a hospital with too many for a limit puts its own in its own order."""
    order = [doctor for doctor in market.priority if doctor in published]
    tally = Tally.of(market, [staying.get(doctor) for doctor in range(len(market.doctors))])
    over = {h for h, seats in enumerate(market.capacities) if tally.counts[h] > seats}
    over.update(*(market.constraints.rules[index].hospitals for index in tally.exceeded))
    turns: defaultdict[int, list[int]] = defaultdict(list)
    for turn, doctor in enumerate(order):
        if staying.get(doctor) in over:
            turns[staying[doctor]].append(turn)
    for hospital, own in turns.items():
        staff = sorted((market.hospital_key(hospital, order[turn]), order[turn]) for turn in own)
        for turn, (_, doctor) in zip(own, staff, strict=True):
            order[turn] = doctor
    return order
