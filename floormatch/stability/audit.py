"""Decide whether anything blocks a matching, by the cheapest argument that settles it.

1. Look for a blocking pair.
2. Prune the moves that no possible block needs. If no hospital can still hire, it is `stable`.
3. Look for a sure block, among cycles of seats and then by an integer program: `blocked`.
4. Look for a possible block by an integer program: `depends`, or else `stable`.

A block is then shrunk, and checked against the definition. The notions that let outsiders be sent
elsewhere have a search of their own in place of steps 2 to 4.
"""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, islice
from typing import Literal

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.market import Certainty, Moves
from floormatch.stability.allowed import allowed
from floormatch.stability.definition import Block, blocks, consenting
from floormatch.stability.notions import Notion
from floormatch.stability.openings import Openings
from floormatch.stability.pruning.bottlenecks import prune_by_bottlenecks
from floormatch.stability.pruning.candidates import Candidates
from floormatch.stability.pruning.circulation import pruned
from floormatch.stability.pruning.head_counts import prune_by_all_rules
from floormatch.stability.pruning.seats import prune_by_seats
from floormatch.stability.search.coalitions import find_coalition
from floormatch.stability.search.pairs import blocking_pairs
from floormatch.stability.search.reassignment import find_reassignment, forced_swaps
from floormatch.stability.search.seat_cycles import likely_blocks
from floormatch.stability.wanted_moves import WantedMoves

_FEW = 500
"""So few moves that a program decides them at once."""
_MANY = 400_000
"""So many that it pays to look for a cycle before listing the rest."""
_MOVES_A_SECOND = 10_000
"""No program is built and solved faster, so a larger one would only fill the memory."""


@dataclass(frozen=True)
class Finding:
    """A verdict, with the witness of `blocked` or `depends`."""

    verdict: Literal["stable", "blocked", "depends", "unknown"]
    block: Block | None = None
    minimal: bool = True
    """False only if the time ran out while the block was being shrunk."""
    none_sure: bool = False
    """Of `unknown`: whether `blocked` was ruled out before the time ran out."""


def audit(wanted: WantedMoves, notion: Notion) -> Finding:
    """The verdict on a feasible matching. Under `PARETO`, `stable` means efficient."""
    try:
        finding = _search(Openings(wanted, notion))
    except OutOfTimeError:
        return Finding("unknown")
    if finding.block:
        expected = "surely" if finding.verdict == "blocked" else "perhaps"
        if blocks(wanted.market, wanted.matching, finding.block, notion) != expected:
            raise AssertionError("a witness failed the definition")
    return finding


def _search(openings: Openings) -> Finding:
    """The finding, with a witness that is still to be checked."""
    notion = openings.notion
    if moves := _first_pair(openings):
        return Finding("blocked", consenting(openings.wanted.matching, moves, notion))
    if notion.pairs_only:
        # No pair was missed. Nor is any in doubt: staffs that differ by one hire and at most one
        # leaver can always be compared by dominance.
        return Finding("stable")
    if notion.may_reassign:
        return _search_with_reassignment(openings)
    return _search_for_coalition(openings)


def _first_pair(openings: Openings) -> Moves | None:
    """The moves of a pair that blocks under the notion; None if no pair does."""
    if not openings.notion.consults_all:
        return next(blocking_pairs(openings), None)
    # The hospital that a doctor leaves would refuse, so she must be one who has no place.
    matching = openings.wanted.matching
    if None in matching:
        for moves in blocking_pairs(openings):
            hire = next(iter(moves))
            if matching[hire] is None:
                return moves
    return None


def _search_for_coalition(openings: Openings) -> Finding:
    """The finding of steps 2 to 4, for a matching that no pair blocks."""
    if moves := _sure_block_among_the_first_moves(openings):
        return _shrunk(openings, moves, "surely")

    possible = pruned(openings, "perhaps")
    large = _is_large(possible)
    if large:
        prune_by_seats(possible)
    if not possible.hiring:
        # Every block has a hire, and every sure block is a possible one.
        return Finding("stable")

    if moves := _sure_block(pruned(openings, "surely"), large):
        return _shrunk(openings, moves, "surely")
    try:
        if large:
            prune_by_bottlenecks(possible)
        moves = _block_by_program(possible)
    except OutOfTimeError:
        return Finding("unknown", none_sure=True)
    return _shrunk(openings, moves, "perhaps") if moves else Finding("stable")


def _sure_block_among_the_first_moves(openings: Openings) -> Moves | None:
    """A sure block found early, if the moves are very many. None proves nothing.

    Far from a stable matching, the moves are too many to hold, but the first ones have a cycle.
    """
    first = list(islice(openings.listing(), _MANY))
    if len(first) < _MANY:
        return None
    candidates = Candidates(openings, first, "surely")
    return _first_sure(openings, likely_blocks(candidates, with_unassigned=True))


def _is_large(candidates: Candidates) -> bool:
    """Whether more than `_FEW` moves survive."""
    if not candidates.hiring:
        return False
    first = list(islice(candidates.options(), _FEW + 1))
    return len(first) > _FEW


def _sure_block(candidates: Candidates, large: bool) -> Moves | None:
    """The moves of a sure block; None if there is none."""
    openings = candidates.openings
    if moves := _first_sure(openings, likely_blocks(candidates)):
        return moves
    if large:
        prune_by_seats(candidates)
        cycles = likely_blocks(candidates, with_unassigned=True)
        first = next(cycles, None)
        if first is not None:
            return _first_sure(openings, chain([first], cycles)) or _block_by_program(candidates)
        if _sure_blocks_show_as_cycles(openings):
            return None
    return _block_by_program(candidates)


def _sure_blocks_show_as_cycles(openings: Openings) -> bool:
    """Whether, after `prune_by_seats`, no likely block means no sure block.

    It does if all hospitals are consulted and all doctors have one profile. Every staff in a sure
    block then dominates the old one, so each leaver's seat goes to a hire who is as good. The moves
    thus form cycles of seats, and paths from a doctor with no place to a free seat. No hospital
    shrinks, so the tree's counts all rise from that seat to the root, which closes the path.
    Someone gains on one of these cycles, and none of its arcs is missing from the graph of
    `seat_cycles.py`, since `prune_by_seats` has listed every swap.
    """
    return openings.notion.consults_all and len(openings.wanted.delegates) == 1


def _first_sure(openings: Openings, proposals: Iterable[Moves]) -> Moves | None:
    """The first of the proposals that is a sure block by the definition."""
    wanted = openings.wanted
    notion = openings.notion
    for moves in proposals:
        if allowed(wanted, notion, moves):  # which is far quicker to find out
            block = consenting(wanted.matching, moves, notion)
            if blocks(wanted.market, wanted.matching, block, notion) == "surely":
                return moves
    return None


def _block_by_program(candidates: Candidates) -> Moves | None:
    """The moves of a block of the candidates' certainty; None if there is none."""
    prune_by_all_rules(candidates)
    if not candidates.hiring:  # and every block has a hire
        return None
    affordable = _FEW + _MOVES_A_SECOND * clock.remaining()  # infinite, if there is no time limit
    most = int(min(affordable, sys.maxsize - 1))
    options = list(islice(candidates.options(), most + 1))
    if len(options) > most:
        raise OutOfTimeError("The time limit is too short.")
    return find_coalition(candidates.wanted, options, candidates.notion, candidates.certainty)


def _search_with_reassignment(openings: Openings) -> Finding:
    """The finding under a notion that lets outsiders be sent elsewhere."""
    if block := next(forced_swaps(openings.wanted), None) or find_reassignment(openings, "surely"):
        return Finding("blocked", block)
    if block := find_reassignment(openings, "perhaps"):
        return Finding("depends", block)
    return Finding("stable")


def _shrunk(openings: Openings, moves: Moves, certainty: Certainty) -> Finding:
    """The finding whose witness is the fewest of these moves that still block."""
    wanted = openings.wanted
    notion = openings.notion
    minimal = True
    if len(moves) > 2:  # one move alone would be a blocking pair, so two are minimal
        try:
            moves = find_coalition(wanted, moves.items(), notion, certainty, fewest=True) or moves
        except OutOfTimeError:
            minimal = False
    block = consenting(wanted.matching, moves, notion)
    return Finding("blocked" if certainty == "surely" else "depends", block, minimal)
