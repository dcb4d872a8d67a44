"""Who must leave a published place, and where they go.

The aims, each among the best by those before it: the fewest move; the fewest lose their place
altogether; the fewest are worse off; the fewest move to a place off their lists. Then each in
priority order stays if she still can, and otherwise takes her best choice.

A published place is *standing* if its hospital is still there and the pair is still acceptable.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from floormatch.market import PreparedMarket, Priority
from floormatch.market.reserves import in_order_of_claim
from floormatch.market.tally import Tally
from floormatch.optimal.columns import Columns
from floormatch.optimal.head_counts import counts_after_fewest_moves
from floormatch.optimal.lexicographic import Optima, TooWideError
from floormatch.optimal.network import Network
from floormatch.optimal.ties import best_in_turn
from floormatch.solver.matrix import Integers, integers

WIDEST_SEARCH = 5_000
"""Columns. Where overlapping rules or closing would need a wider search, a small program settles
the head counts by the first two aims. The others then say who moves, and only after that where."""


def fewest_moves(market: PreparedMarket, published: Mapping[int, int | None]) -> dict[int, int]:
    """The new places of the published entrants, less any who get none.

    The other entrants can complete these places to a feasible matching.
    """
    standing = {d: h for d, h in published.items() if h is not None and market.acceptable(d, h)}
    turns = _turns(market, published, standing)
    network = Network(_with_own_place_first(market, turns, standing), pooled=True)
    with suppress(TooWideError):
        return _best_places(market, network, turns, standing)

    network.fix_head_counts(counts_after_fewest_moves(market, published, standing))
    places = _best_places(market, network, turns, standing)
    stayers = {d: h for d, h in standing.items() if places.get(d) == h}
    if not stayers:
        return places
    # The counts were chosen without regard to the movers' lists. Seat those who stay, and let the
    # movers choose again with the counts free, in what is now a smaller market.
    left = market.constraints.after_seating(stayers)
    rest = replace(market, constraints=left, fixed={**market.fixed, **stayers})
    movers = {doctor: hospital for doctor, hospital in published.items() if doctor not in stayers}
    return stayers | fewest_moves(rest, movers)


def _best_places(
    market: PreparedMarket, network: Network, turns: Sequence[int], standing: Mapping[int, int]
) -> dict[int, int]:
    """The published doctors' places in the network's best flow. Raises TooWideError.

    The network's first entrants are `turns`, and a standing place is its doctor's first choice.
    """
    columns = Columns(network)
    is_published = columns.per_entrant(1 for _ in turns)
    stays = columns.per_entrant(doctor in standing for doctor in turns) * (columns.choices == 1)
    moves = is_published - stays
    as_good_up_to = columns.per_entrant(
        _last_level_as_good(market, doctor, standing.get(doctor), columns.outside_level)
        for doctor in turns
    )
    worse = columns.levels > as_good_up_to

    optima = Optima(network, moves * columns.levels, _published_basis(network, standing))
    optima.widest_search = WIDEST_SEARCH
    optima.minimise(moves)
    for harm in (columns.unplaced, worse, columns.outside):
        optima.minimise(moves * harm)
    if not optima.is_network:
        earliness = columns.per_entrant(range(len(turns), 0, -1))
        optima.remove_side_rows(moves * columns.levels * earliness)
    places = zip(turns, best_in_turn(network, optima), strict=False)
    return {doctor: hospital for doctor, hospital in places if hospital is not None}


def _published_basis(network: Network, standing: Mapping[int, int]) -> Integers:
    """An arc out of each node, or -1: a spanning tree that carries the published matching.

    From that basis the simplex method takes only a few steps for each move.
    """
    arcs = np.full(network.nodes, -1)
    tails, first_arcs = np.unique(integers(network.tails), return_index=True)
    arcs[tails] = first_arcs
    for entrant, doctor in enumerate(network.market.entrants):
        if doctor not in standing:
            arcs[entrant + 1] = network.options[entrant][-1]  # she starts unplaced
    return arcs


def _with_own_place_first(
    market: PreparedMarket, turns: Sequence[int], standing: Mapping[int, int]
) -> PreparedMarket:
    """The market in which `turns` lead the priority, and a standing place leads its doctor's list.

    The lists have no ties.
    """
    lists = list(market.preferences)
    for doctor, hospital in standing.items():
        lists[doctor] = [hospital, *(other for other in lists[doctor] if other != hospital)]
    published = set(turns)
    priority = Priority((*turns, *(d for d in market.priority if d not in published)))
    preferences = replace(market.lists.preferences, lists=lists, tiers={})
    return replace(market, lists=replace(market.lists, preferences=preferences, priority=priority))


def _last_level_as_good(
    market: PreparedMarket, doctor: int, hospital: int | None, outside_level: int
) -> int:
    """The last of `Columns.levels` at which the doctor is no worse off than at her standing place.

    Putting that place first only reorders the entries that are as good, so this is their number.
    """
    if hospital is None:  # her place is gone, so every arc counts alike
        return 0
    choice = market.choice(doctor, hospital)
    if choice is None:  # it is off her list, so any hospital is as good
        return outside_level
    tiers = market.doctor_tiers.get(doctor)
    return sum(tier <= choice for tier in tiers) if tiers else choice


def _turns(
    market: PreparedMarket, published: Mapping[int, int | None], standing: Mapping[int, int]
) -> list[int]:
    """The published doctors, in the order in which they choose.

    That is the priority, except at a hospital whose standing doctors break a capacity or ceiling.
    They share out their turns by its ranking and reserves, so that those with most claim stay.
    """
    order = [doctor for doctor in market.priority if doctor in published]
    tally = Tally.of(market, [standing.get(doctor) for doctor in range(len(market.doctors))])
    overfull = {h for h, seats in enumerate(market.capacities) if tally.counts[h] > seats}
    for index in tally.exceeded:
        overfull.update(market.constraints.rules[index].hospitals)
    turns_at: defaultdict[int, list[int]] = defaultdict(list)
    for turn, doctor in enumerate(order):
        if standing.get(doctor) in overfull:
            turns_at[standing[doctor]].append(turn)
    for hospital, turns in turns_at.items():
        staff = in_order_of_claim(market, hospital, [order[turn] for turn in turns])
        for turn, doctor in zip(turns, staff, strict=True):
            order[turn] = doctor
    return order
