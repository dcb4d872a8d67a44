"""Find the hospitals that need hire only once, since their useful cycles share one doctor.

Take a minimal block, and split its circulation (see `circulation.py`) into simple cycles. Call a
cycle *useful* if some hire on it takes a free seat, or is followed on it by a leaver whom the
hospital likes less (or as much, where ties are kept).

**If the tree holds all the rules, every one of these cycles is useful.** For suppose that one is
not, and undo its moves. Every count then lies between its old value and its value in the block, so
the rules and shares hold. At each hospital, the cycle had only removed doctors or replaced them
with worse ones, so the hospital now likes its staff better still. Each hospital that hired has a
hire on a useful cycle (see `openings.py`), which it keeps, and so it may still fire. Where ties are
kept, someone must still gain: a hospital that the cycle harmed does, since it agreed even with the
harm. A smaller block is left, so the first was not minimal.

A doctor moves only once, so she is on only one of the cycles. If every useful cycle through a
hospital needs her move, then at most one passes the hospital. Without limits on types, a hospital
is a single node, which a simple cycle passes once. So it has at most one hire, who must be welcome,
and at most one leaver.
"""

from collections.abc import Container, Iterator
from copy import copy
from itertools import pairwise

from floormatch.stability.graphs import shortest_cycle
from floormatch.stability.pruning.candidates import Candidates
from floormatch.stability.pruning.circulation import circulation_graph, keep_welcome_given
from floormatch.stability.pruning.seats import (
    agreeable_tree_arcs,
    keep_seats_and_doctors_on_cycles,
    possible_leavers,
    prune_under_each_tree,
)

_CYCLES = 3
"""How many cycles are searched for a bottleneck before giving up."""
_ROUNDS = 3
"""How many rounds of pruning test one doctor. Fewer would only find fewer hospitals."""


def prune_by_bottlenecks(candidates: Candidates) -> None:
    """Mark such hospitals as `passed_once`, and prune again. Call `prune_by_seats` first.

    This is for the candidates of possible blocks only. Those of sure blocks drop each hire who is
    not welcome, and so would lose a useful cycle with a hire who beats only another cycle's leaver.
    """
    if not candidates.openings.tree_holds_all_rules:
        return
    with_typed_limits = {limit.hospitals[0] for limit in candidates.openings.limits.local}
    tried: set[int] = set()
    swapping = prune_under_each_tree(candidates)
    while candidates.hiring:
        for doctor in _doctors_on_some_cycles(candidates, swapping):
            if doctor in tried:
                continue
            tried.add(doctor)
            depending = _hospitals_depending_on(doctor, candidates, swapping)
            if found := depending - with_typed_limits - candidates.passed_once:
                candidates.passed_once = candidates.passed_once | found
                swapping = prune_under_each_tree(candidates)
                break
        else:  # none of these doctors is a new bottleneck
            return


def _doctors_on_some_cycles(candidates: Candidates, swapping: Container[int]) -> Iterator[int]:
    """The doctors of a few short cycles with a welcome hire. They are only guesses to be tested."""
    tree = candidates.openings.tree
    arcs = candidates.arcs()
    graph, node = circulation_graph(arcs, tree, agreeable_tree_arcs(candidates, tree, swapping))
    entering_chain = {node[candidates.source(doctor)]: doctor for doctor in candidates.tail_end}
    taking_arc = {
        (node[candidates.source(doctor)], node[candidates.wanted.cell(doctor, hospital)]): doctor
        for doctor, hospital, _ in candidates.listed
    }
    hires = [(node[source], node[target]) for source, target, welcome in arcs if welcome]
    stride = len(hires) // _CYCLES + 1
    for source, target in hires[::stride]:
        cycle = shortest_cycle(graph, source, [target])
        back_to_the_start = cycle + cycle[:1]
        for here, there in pairwise(back_to_the_start):
            is_chain = there > tree.root
            doctor = entering_chain.get(here) if is_chain else taking_arc.get((here, there))
            if doctor is not None:
                yield doctor


def _hospitals_depending_on(
    doctor: int, candidates: Candidates, swapping: Container[int]
) -> set[int]:
    """The hiring hospitals that are on no useful cycle once the doctor's moves are set aside.

    A useful cycle that doesn't need her survives the pruning of the rest whole, with the leaver
    or the free seat that makes its hire welcome. So it ends in a component with a welcome hire.
    But a hospital on it may owe its consent to her cycle, so `hiring` and `swapping` stay those of
    all the candidates. Its other hires may cease to count as welcome, but they stay: a hospital
    that is `passed_once` has no hire but its useful one.
    """
    rest = copy(candidates)
    rest.listed = [move for move in candidates.listed if move.doctor != doctor]
    rest.tail_end = {other: end for other, end in candidates.tail_end.items() if other != doctor}
    for _ in range(_ROUNDS):
        rest.hiring = candidates.hiring
        keep_welcome_given(rest, possible_leavers(rest))
        keep_seats_and_doctors_on_cycles(rest, candidates.openings.tree, swapping)
    wanted = candidates.wanted
    useful = {
        rest.component[wanted.cell(delegate, hospital)]
        for hospital in rest.hiring
        for delegate in wanted.delegates
    }
    # Cell h is hospital h's first. Without limits on types, its other cells have the same label.
    return {hospital for hospital in candidates.hiring if rest.component[hospital] not in useful}
