"""Further pruning, at a cost that only a large program would repay."""

from collections.abc import Container, Iterator
from copy import copy
from itertools import cycle, islice, pairwise

from floormatch import clock
from floormatch.stability.openings import Move
from floormatch.stability.pruning.candidates import Candidates
from floormatch.stability.pruning.graph import shortest_cycle
from floormatch.stability.pruning.prune import (
    demote,
    graph_of,
    keep_those_on_cycles,
    keep_those_who_may_move,
    movers,
)
from floormatch.stability.rule_tree import RuleTree

_CYCLES = 3
"""How many cycles are searched for a bottleneck before giving up."""


def sharpen(left: Candidates) -> None:
    """Call a hire welcome only if the free seat or the leaver that she needs is on a cycle too."""
    _list_implied(left)
    _settle(left)


def _list_implied(left: Candidates) -> None:
    """List the implied moves that could take someone's seat, and all of those who have bars."""
    wanted, size, forbidden = left.wanted, left.wanted.size, left.wanted.market.lists.bars.forbidden
    moves = [Move(*move, True) for move in left.implied(d for d in left.reach if d in forbidden)]
    left.reach = {doctor: reach for doctor, reach in left.reach.items() if doctor not in forbidden}
    bar = [bar * (cell % size in left.hiring) for cell, bar in enumerate(left.openings.bar)]
    indexes = {k: wanted.index(bar[k * size : (k + 1) * size], k) for k in left.vacant}
    known = left.listed_with_reach()
    for doctor in filter(left.may_leave, left.reach):
        clock.check()
        for hospital in wanted.implied_below(doctor, indexes[wanted.kind[doctor]]):
            if hospital not in known[doctor] and left.on_cycle(doctor, hospital):
                moves.append(Move(doctor, hospital, True))
    left.listed = left.listed + moves


def _settle(left: Candidates) -> set[int]:
    """Prune under each tree in turn. Returns the hospitals that can swap for the better."""
    openings, swapping = left.openings, set[int]()
    trees = [openings.tree, *(() if openings.tree_is_whole else openings.limits.binding_trees())]
    idle, before = 0, None
    for tree in cycle(trees):
        now = len(left.hiring), len(left.listed), len(left.reach), sum(left.room)
        idle, before = idle + 1 if now == before else 0, now
        if not left.hiring or idle == len(trees):
            break
        keep_those_who_may_move(left)
        swapping = demote(left, _leavers(left))
        _keep_seats_and_doctors_on_cycles(left, tree, swapping)
    return swapping


def _leavers(left: Candidates) -> set[int]:
    return movers(left).union(d for d in left.firings() if left.on_cycle(d, None))


def _tree_arcs(
    left: Candidates, tree: RuleTree, swapping: Container[int]
) -> Iterator[tuple[int, int]]:
    """If all are consulted, a hospital shrinks only as it swaps for the better, and not surely."""
    for source, h in tree.arcs():
        shrinks = h < left.wanted.size and source == tree.parent[h]
        agrees = left.certainty == "perhaps" and h in swapping and h not in left.single
        if agrees or not (shrinks and left.notion.consults_all):
            yield source, h


def _keep_seats_and_doctors_on_cycles(
    left: Candidates, tree: RuleTree, swapping: Container[int]
) -> None:
    hiring, size = left.hiring, left.wanted.size
    label = keep_those_on_cycles(left, tree, _tree_arcs(left, tree, swapping))
    if tree is left.openings.tree:
        grows = [label[hospital] == label[tree.parent[hospital]] for hospital in range(size)]
        left.room = [room and grows[cell % size] for cell, room in enumerate(left.room)]
        left.vacant = {kind: [h for h in hs if grows[h]] for kind, hs in left.vacant.items()}
    hiring, left.hiring = left.hiring, hiring
    reached = left.within_reach(left.reach)
    left.reach = {d: left.reach[d] for d, hs in reached if next(hs, None) is not None}
    left.hiring = hiring


def prune_by_bottlenecks(left: Candidates) -> None:
    """After `sharpen`: find hospitals whose every useful cycle runs through one doctor.

    Where the tree holds all rules, a block stays one without its cycles that have no welcome hire.
    So such a hospital need be passed only once, and then it makes no unwelcome hire.
    """
    if not left.openings.tree_is_whole:
        return
    swapping, tried = _settle(left), set[int]()
    typed = {limit.hospitals[0] for limit in left.openings.limits.local}
    while left.hiring:
        for doctor in _on_some_cycles(left, swapping):
            if doctor not in tried:
                tried.add(doctor)
                if found := _depending_on(doctor, left, swapping) - typed - left.single:
                    left.single |= found
                    swapping = _settle(left)
                    break
        else:
            return


def _on_some_cycles(left: Candidates, swapping: Container[int]) -> Iterator[int]:
    """The doctors of a few short cycles, each with a welcome hire."""
    tree, wanted = left.openings.tree, left.wanted
    arcs = left.arcs()
    graph, node = graph_of(arcs, tree, _tree_arcs(left, tree, swapping))
    reaching = {node[left.source(doctor)]: doctor for doctor in left.reach}
    moving = {(node[left.source(d)], node[wanted.cell(d, h)]): d for d, h, _ in left.listed}
    hires = [(node[source], node[target]) for source, target, welcome in arcs if welcome]
    for source, target in islice(hires, 0, None, len(hires) // _CYCLES + 1):
        nodes = shortest_cycle(graph, source, [target])
        for at, to in pairwise(nodes + nodes[:1]):
            if (doctor := reaching.get(at) if to > tree.root else moving.get((at, to))) is not None:
                yield doctor


def _depending_on(doctor: int, left: Candidates, swapping: Container[int]) -> set[int]:
    """The hospitals that, without her moves, are on no cycle with a welcome hire."""
    rest = copy(left)
    rest.listed = [move for move in left.listed if move.doctor != doctor]
    rest.reach = {other: reach for other, reach in left.reach.items() if other != doctor}
    for _ in range(3):
        rest.hiring = left.hiring  # any of them may make its welcome hire on her cycle
        demote(rest, _leavers(rest))
        _keep_seats_and_doctors_on_cycles(rest, left.openings.tree, swapping)
    kinds, size = range(len(left.wanted.kinds)), left.wanted.size
    useful = {rest.component[kind * size + h] for h in rest.hiring for kind in kinds}
    return {hospital for hospital in left.hiring if rest.component[hospital] not in useful}
