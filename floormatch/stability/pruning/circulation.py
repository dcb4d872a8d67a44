"""Rule out the moves that lie on no cycle, by strongly connected components.

**A block is a circulation.** Send one unit along each move, from the doctor's old cell to her new
one, with the root of a tree of rules standing for having no place. Where a node's count rises by
k, send k units up to its parent; where it falls by k, send k units down from its parent. Every
node then sends as much as it receives. A block is feasible, and keeps any shares that the notion
asks it to, so only the arcs of `RuleTree.arcs` are used.

A circulation is a sum of cycles (flow decomposition). So each move of a block lies on a cycle of
this graph, as does each rise or fall of a count.
"""

from collections.abc import Collection, Iterable

from floormatch import clock
from floormatch.market import Certainty
from floormatch.stability.graphs import Graph, strong_components
from floormatch.stability.openings import Move, Openings
from floormatch.stability.pruning.candidates import Arc, Candidates
from floormatch.stability.rule_tree import RuleTree


def pruned(openings: Openings, certainty: Certainty) -> Candidates:
    """The wanted moves that survive `prune_by_cycles`."""
    candidates = Candidates(openings, openings.listing(), certainty)
    prune_by_cycles(candidates)
    return candidates


def prune_by_cycles(candidates: Candidates) -> None:
    """Repeat the three steps below, each of which gives the others more to drop, until none do."""
    tree = candidates.openings.tree
    while candidates.hiring:
        before = len(candidates.hiring), len(candidates.listed)
        keep_moves_among_hirers(candidates)
        if not candidates.may_fire:  # then a doctor leaves only by being hired elsewhere
            keep_welcome_given(candidates, candidates.movers())
        keep_moves_on_cycles(candidates, tree, tree.arcs())
        if before == (len(candidates.hiring), len(candidates.listed)):
            return


def keep_moves_among_hirers(candidates: Candidates) -> None:
    """Drop the moves to a hospital that can't hire, and those of doctors who may not leave.

    No minimal block has the first, by the meaning of `hiring`, or the second: see `may_leave`.
    """
    candidates.listed = [
        move
        for moves in clock.paced(candidates.listed)
        for move in moves
        if move.hospital in candidates.hiring and candidates.may_leave(move.doctor)
    ]


def keep_welcome_given(candidates: Candidates, leavers: Iterable[int]) -> set[int]:
    """Judge again which hires are welcome, given that only these doctors might leave.

    The argument of `openings.py` pairs a hire with a free seat or with someone who does leave. So
    a hire with no room, who beats none of the leavers, can't be her hospital's welcome one. She
    stays as an unwelcome hire, unless the hospital makes none.

    Returns the hospitals that can still swap a leaver for a listed hire.
    """
    cell_of = candidates.wanted.cell
    key = candidates.wanted.market.hospital_key
    threshold = candidates.openings.thresholds(leavers)
    swapping = set()
    kept = []
    for moves in clock.paced(candidates.listed):
        for move in moves:
            doctor, hospital, welcome = move
            if welcome:
                cell = cell_of(doctor, hospital)
                if key(hospital, doctor) < threshold[cell]:
                    swapping.add(hospital)
                elif not candidates.room[cell]:
                    move = Move(doctor, hospital, welcome=False)
            if move.welcome or not candidates.only_welcome(hospital):
                kept.append(move)
    candidates.listed = kept
    return swapping


def keep_moves_on_cycles(
    candidates: Candidates, tree: RuleTree, tree_arcs: Iterable[tuple[int, int]]
) -> list[int]:
    """Drop the moves on no cycle, and the hospitals that have no welcome hire on one.

    A block's moves all lie on cycles, and each hospital that hires in it makes a welcome hire.

    Returns the label of the strong component of each node of the tree.
    """
    arcs = candidates.arcs()
    graph, merged_into = circulation_graph(arcs, tree, tree_arcs)
    labels = strong_components(graph)
    component = [labels[node] for node in merged_into]
    candidates.component = component
    candidates.listed = [
        move
        for moves in clock.paced(candidates.listed)
        for move in moves
        if candidates.on_cycle(move.doctor, move.hospital)
    ]
    candidates.hiring = {
        candidates.wanted.hospital_of(cell)
        for source, cell, welcome in arcs
        if welcome and component[source] == component[cell]
    }
    return labels


def circulation_graph(
    arcs: Collection[Arc], tree: RuleTree, tree_arcs: Iterable[tuple[int, int]]
) -> tuple[Graph, list[int]]:
    """The graph of the moves and the tree together, and its node for each node of `arcs`.

    Each cell is merged into its node of the tree, and being unassigned into the root. The chains'
    nodes follow the root.
    """
    unassigned = len(tree.node_of)
    last_source = max((source for source, _, _ in arcs), default=0)
    chain_nodes = max(0, last_source - unassigned)  # each of them has an arc out
    node_count = tree.root + 1 + chain_nodes
    merged_into = [*tree.node_of, *range(tree.root, node_count)]
    graph: list[list[int]] = [[] for _ in range(node_count)]
    for source, target, _ in arcs:
        graph[merged_into[source]].append(merged_into[target])
    for source, target in tree_arcs:
        graph[source].append(target)
    return graph, merged_into
