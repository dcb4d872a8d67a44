"""Rule out the moves that no feasible rearrangement of head counts can use.

Every hospital that hires in a block makes a welcome hire, and the change from one feasible
matching to another is a circulation. So if no circulation uses a welcome move, nothing blocks.
"""

from collections.abc import Collection, Iterable

from floormatch import clock
from floormatch.market import Certainty
from floormatch.stability.openings import Move, Openings
from floormatch.stability.pruning.candidates import Candidates
from floormatch.stability.pruning.graph import components
from floormatch.stability.pruning.head_counts import Arc, rearrangement
from floormatch.stability.rule_tree import RuleTree


def pruned(openings: Openings, certainty: Certainty) -> Candidates:
    candidates = Candidates(openings, openings.listing(), certainty)
    _prune(candidates)
    return candidates


def _prune(left: Candidates) -> None:
    tree, before = left.openings.tree, None
    while left.hiring and before != (before := (len(left.hiring), len(left.listed))):
        keep_those_who_may_move(left)
        if not left.may_fire:
            demote(left, movers(left))
        keep_those_on_cycles(left, tree, tree.arcs())


def prune_by_all_rules(left: Candidates) -> None:
    """Where the tree holds only some rules, keep the hires and firings that all allow."""
    if not left.hiring or left.openings.tree_is_whole:
        return
    arcs, shown = left.arcs(), set[int | None]()
    while found := rearrangement(left.openings, arcs, shown):
        shown |= found
    left.hiring &= shown
    left.may_fire &= None in shown
    _prune(left)


def movers(left: Candidates) -> set[int]:
    return {move.doctor for move in left.listed}.union(left.reach)


def keep_those_who_may_move(left: Candidates) -> None:
    left.listed = [
        move
        for moves in clock.paced(left.listed)
        for move in moves
        if move.hospital in left.hiring and left.may_leave(move.doctor)
    ]


def demote(left: Candidates, leavers: Iterable[int]) -> set[int]:
    """Without a free seat, a hire is welcome only if one of these leavers is worse.

    Returns the hospitals that can make such a swap.
    """
    cell_of, key = left.wanted.cell, left.wanted.market.hospital_key
    bar, swapping, kept = left.openings.bars(leavers), set(), []
    for moves in clock.paced(left.listed):
        for move in moves:
            doctor, hospital, welcome = move
            if welcome and key(hospital, doctor) < bar[cell := cell_of(doctor, hospital)]:
                swapping.add(hospital)
            elif welcome and not left.room[cell]:
                move = Move(doctor, hospital, False)
            if move.welcome or not left.only_welcome(hospital):
                kept.append(move)
    left.listed = kept
    return swapping


def graph_of(
    arcs: Collection[Arc], tree: RuleTree, tree_arcs: Iterable[tuple[int, int]]
) -> tuple[list[list[int]], list[int]]:
    """The arcs, with each cell merged into its node of the tree; and where each node went."""
    chains = max(0, max((source for source, _, _ in arcs), default=0) - len(tree.node_of))
    node = [*tree.node_of, *range(tree.root, tree.root + chains + 1)]
    graph: list[list[int]] = [[] for _ in range(node[-1] + 1)]
    for source, target, _ in arcs:
        graph[node[source]].append(node[target])
    for source, target in tree_arcs:
        graph[source].append(target)
    return graph, node


def keep_those_on_cycles(
    left: Candidates, tree: RuleTree, tree_arcs: Iterable[tuple[int, int]]
) -> list[int]:
    """One round of pruning. Returns the strong component of each node of the tree."""
    arcs = left.arcs()
    graph, node = graph_of(arcs, tree, tree_arcs)
    by_node = components(graph)
    label = left.component = list(map(by_node.__getitem__, node))
    left.listed = [
        move
        for moves in clock.paced(left.listed)
        for move in moves
        if left.on_cycle(move.doctor, move.hospital)
    ]
    hires = (cell for at, cell, welcome in arcs if welcome and label[at] == label[cell])
    left.hiring = {cell % left.wanted.size for cell in hires}
    return by_node
