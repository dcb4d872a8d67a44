"""Call a hire welcome only if the free seat or the leaver that she needs is on a cycle too.

`circulation.py` takes any free seat, and anyone who might be fired, as a reason to welcome a hire.
But a hospital's growth and a firing are arcs of the circulation, so they too must lie on cycles.
Using that means listing more tail moves, a cost that only a large program would repay.

The graph is that of `circulation.py`. Its nodes are the cells, one for having no place, and those
of a tree of rules. Each move is an arc from the doctor's cell to her new one, and a firing is an
arc to having no place. A tree node has an arc up if its count may rise, and one down to it if it
may fall. An arc lies on a cycle exactly if its ends are in one strong component.

`Candidates` holds what survives: the hospitals that may still be `hiring`, and the moves that are
`listed` one by one. Tail moves are too many to list. They run through *chains*, paths of nodes by
which one arc stands for a doctor's moves to every hospital before her `tail_end`.
"""

from collections.abc import Container, Iterator
from itertools import cycle

from floormatch import clock
from floormatch.stability.openings import Move
from floormatch.stability.pruning.candidates import Candidates
from floormatch.stability.pruning.circulation import (
    keep_moves_among_hirers,
    keep_moves_on_cycles,
    keep_welcome_given,
)
from floormatch.stability.rule_tree import RuleTree


def prune_by_seats(candidates: Candidates) -> None:
    """Prune as above. Afterwards every surviving move that could be a swap is `listed`."""
    _list_tail_moves_of_the_barred(candidates)
    _list_tail_swaps(candidates)
    prune_under_each_tree(candidates)


def _list_tail_moves_of_the_barred(candidates: Candidates) -> None:
    """Take the doctors with forbidden hospitals off the chains, which can't skip a hospital.

    Their tail moves are listed instead, all as welcome, which only allows more.
    """
    forbidden = candidates.wanted.market.lists.bars.forbidden
    barred = [doctor for doctor in candidates.tail_end if doctor in forbidden]
    moves = [Move(d, h, welcome=True) for d, h in candidates.unlisted_tail_moves(barred)]
    candidates.listed = candidates.listed + moves
    candidates.tail_end = {d: end for d, end in candidates.tail_end.items() if d not in forbidden}


def _list_tail_swaps(candidates: Candidates) -> None:
    """List every surviving tail move that could take someone's seat.

    Until now, a move to a vacant hospital has counted as welcome for the free seat alone. That
    seat may soon be ruled out, and the move must stay welcome if it could also be a swap.
    """
    wanted = candidates.wanted
    threshold = [
        key if wanted.hospital_of(cell) in candidates.hiring else 0  # which nobody beats
        for cell, key in enumerate(candidates.openings.threshold)
    ]
    indexes = {p: wanted.tail_index(threshold[wanted.cells_of(p)], p) for p in candidates.vacant}
    listed = candidates.listed_by_tail_doctor()
    moves = []
    for doctor in filter(candidates.may_leave, candidates.tail_end):
        clock.check()
        for hospital in wanted.tail_moves_beating(doctor, indexes[wanted.profile[doctor]]):
            if hospital not in listed[doctor] and candidates.on_cycle(doctor, hospital):
                moves.append(Move(doctor, hospital, welcome=True))
    candidates.listed = candidates.listed + moves


def prune_under_each_tree(candidates: Candidates) -> set[int]:
    """Prune under one tree after another, until a whole round of them drops nothing.

    A block is a circulation in every tree, so each may drop moves that the others kept. The tail
    swaps must be listed already.

    Returns the hospitals that might swap a leaver for a hire.
    """
    openings = candidates.openings
    trees = [openings.tree]
    if not openings.tree_holds_all_rules:
        trees += openings.limits.binding_trees()
    swapping: set[int] = set()
    idle_turns = 0
    for tree in cycle(trees):
        if not candidates.hiring or idle_turns == len(trees):
            break
        before = _sizes(candidates)
        keep_moves_among_hirers(candidates)
        swapping = keep_welcome_given(candidates, possible_leavers(candidates))
        keep_seats_and_doctors_on_cycles(candidates, tree, swapping)
        idle_turns = idle_turns + 1 if _sizes(candidates) == before else 0
    return swapping


def _sizes(candidates: Candidates) -> tuple[int, ...]:
    """Numbers that fall as the pruning makes progress. To miss some progress only prunes less."""
    cells_with_room = sum(candidates.room)
    return len(candidates.hiring), len(candidates.listed), len(candidates.tail_end), cells_with_room


def possible_leavers(candidates: Candidates) -> set[int]:
    """The doctors who might be hired elsewhere, and those whose firing lies on a cycle."""
    fired = (doctor for doctor in candidates.firings() if candidates.on_cycle(doctor, None))
    return candidates.movers().union(fired)


def agreeable_tree_arcs(
    candidates: Candidates, tree: RuleTree, swapping: Container[int]
) -> Iterator[tuple[int, int]]:
    """The tree's arcs, without those by which a consulted hospital would shrink against its will.

    This matters only where all hospitals are consulted. A smaller staff never dominates, so none
    shrinks in a sure block. In a possible block, one that shrinks fills no free seat, so its
    welcome hire is a swap. It then has a second leaver, and so isn't `passed_once`, which is to
    have at most one hire and one leaver. (A possible block has the certainty `perhaps`.)
    """
    if not candidates.notion.consults_all:
        yield from tree.arcs()
        return
    for source, target in tree.arcs():
        shrinks = target < candidates.wanted.hospital_count and source == tree.parent[target]
        if not shrinks or (
            candidates.certainty == "perhaps"
            and target in swapping
            and target not in candidates.passed_once
        ):
            yield source, target


def keep_seats_and_doctors_on_cycles(
    candidates: Candidates, tree: RuleTree, swapping: Container[int]
) -> None:
    """Drop the moves, the free seats and the doctors' tails that lie on no cycle."""
    hiring_before = candidates.hiring
    # This labels each node with its strong component, and narrows `hiring`.
    labels = keep_moves_on_cycles(candidates, tree, agreeable_tree_arcs(candidates, tree, swapping))
    if tree is candidates.openings.tree:  # in another, a typed region may displace a hospital
        _keep_seats_on_cycles(candidates, tree, labels)

    # Tails are judged by the hospitals that were hiring before this round, which only keeps more.
    # `bottlenecks.py` needs that. It asks what is left with one doctor's move set aside, and a
    # hospital whose welcome hire lies on her cycle may still hire on another.
    hiring_now = candidates.hiring
    candidates.hiring = hiring_before
    _keep_tails_on_cycles(candidates)
    candidates.hiring = hiring_now


def _keep_seats_on_cycles(candidates: Candidates, tree: RuleTree, labels: list[int]) -> None:
    """Take the room from each hospital whose growth, the arc to its parent, is on no cycle."""
    wanted = candidates.wanted
    may_grow = [labels[h] == labels[tree.parent[h]] for h in range(wanted.hospital_count)]
    candidates.room = [
        room and may_grow[wanted.hospital_of(cell)] for cell, room in enumerate(candidates.room)
    ]
    candidates.vacant = {
        profile: [hospital for hospital in hospitals if may_grow[hospital]]
        for profile, hospitals in candidates.vacant.items()
    }


def _keep_tails_on_cycles(candidates: Candidates) -> None:
    """Drop each tail with no move on a cycle, so that its doctor may cease to be a leaver."""
    candidates.tail_end = {
        doctor: candidates.tail_end[doctor]
        for doctor, hospitals in candidates.tail_targets(candidates.tail_end)
        if next(hospitals, None) is not None
    }
