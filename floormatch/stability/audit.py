"""Decide whether anything blocks a matching, by the cheapest argument that settles it."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, islice
from typing import Literal

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.market import Certainty, Moves
from floormatch.stability.definition import Block, blocks, consenting
from floormatch.stability.notions import Notion
from floormatch.stability.openings import Openings
from floormatch.stability.pruning.candidates import Candidates
from floormatch.stability.pruning.prune import prune_by_all_rules, pruned
from floormatch.stability.pruning.sharpen import prune_by_bottlenecks, sharpen
from floormatch.stability.search.coalitions import find_coalition
from floormatch.stability.search.cycles import likely_blocks
from floormatch.stability.search.pairs import allowed, blocking_pairs
from floormatch.stability.search.reassignment import find_reassignment, forced_swaps
from floormatch.stability.wanted_moves import WantedMoves

_FEW = 500
"""So few moves that a program decides them at once."""
_MANY = 400_000
"""So many that it pays to look for a cycle before listing the rest."""
_MOVES_A_SECOND = 10_000
"""No program is built and solved faster, so a larger one would only fill the memory."""


@dataclass(frozen=True)
class Finding:
    verdict: Literal["stable", "blocked", "depends", "unknown"]
    block: Block | None = None
    minimal: bool = True
    """False only if the time ran out while the block was being shrunk."""
    none_sure: bool = False
    """Of `unknown`: whether `blocked` was ruled out before the time ran out."""


def audit(wanted: WantedMoves, notion: Notion) -> Finding:
    """The verdict on a feasible matching. Under `PARETO`, `stable` means efficient."""
    try:
        finding = _search(wanted, notion)
    except OutOfTimeError:
        return Finding("unknown")
    if finding.block:
        expected = "surely" if finding.verdict == "blocked" else "perhaps"
        if blocks(wanted.market, wanted.matching, finding.block, notion) != expected:
            raise AssertionError("a witness failed the definition")
    return finding


def _search(wanted: WantedMoves, notion: Notion) -> Finding:
    matching, openings = wanted.matching, Openings(wanted, notion)
    for moves in blocking_pairs(openings) if not notion.consults_all or None in matching else ():
        if not notion.consults_all or matching[next(iter(moves))] is None:
            return Finding("blocked", consenting(matching, moves, notion))
    if notion.pairs_only:
        return Finding("stable")
    if notion.may_reassign:
        return _search_with_reassignment(openings)
    return _search_for_coalition(openings)


def _search_for_coalition(openings: Openings) -> Finding:
    wanted, notion = openings.wanted, openings.notion
    if moves := _among_the_first(openings):
        return _shrink(wanted, moves, notion, "surely")
    possible = pruned(openings, "perhaps")
    if large := _is_large(possible):
        sharpen(possible)
    if not possible.hiring:
        return Finding("stable")
    if moves := _sure_block(pruned(openings, "surely"), large):
        return _shrink(wanted, moves, notion, "surely")
    try:
        if large:
            prune_by_bottlenecks(possible)
        moves = _by_program(possible)
    except OutOfTimeError:
        return Finding("unknown", none_sure=True)
    return _shrink(wanted, moves, notion, "perhaps") if moves else Finding("stable")


def _among_the_first(openings: Openings) -> Moves | None:
    """Far from a stable matching, the moves are too many to hold, but the first have a cycle."""
    first = list(islice(openings.listing(), _MANY))
    if len(first) < _MANY:
        return None
    return _first_sure(openings, likely_blocks(Candidates(openings, first, "surely"), True))


def _is_large(candidates: Candidates) -> bool:
    return bool(candidates.hiring) and any(islice(candidates.options(), _FEW, None))


def _sure_block(candidates: Candidates, large: bool) -> Moves | None:
    openings = candidates.openings
    if moves := _first_sure(openings, likely_blocks(candidates)):
        return moves
    if large:
        sharpen(candidates)
        cycles = likely_blocks(candidates, with_chains=True)
        if (first := next(cycles, None)) is not None:
            return _first_sure(openings, chain([first], cycles)) or _by_program(candidates)
        if openings.notion.consults_all and len(openings.wanted.kinds) == 1:
            return None  # each leaver's seat would go to someone as good, and that makes a cycle
    return _by_program(candidates)


def _first_sure(openings: Openings, proposals: Iterable[Moves]) -> Moves | None:
    wanted, notion = openings.wanted, openings.notion
    for moves in proposals:
        if allowed(wanted, notion, moves):  # which is far quicker to find out
            block = consenting(wanted.matching, moves, notion)
            if blocks(wanted.market, wanted.matching, block, notion) == "surely":
                return moves
    return None


def _by_program(candidates: Candidates) -> Moves | None:
    prune_by_all_rules(candidates)
    if not candidates.hiring:
        return None
    most = min(_MOVES_A_SECOND * clock.remaining() + _FEW, sys.maxsize / 2)
    if len(options := list(islice(candidates.options(), int(most) + 1))) > most:
        raise OutOfTimeError("The time limit is too short.")
    return find_coalition(candidates.wanted, options, candidates.notion, candidates.certainty)


def _search_with_reassignment(openings: Openings) -> Finding:
    if block := next(forced_swaps(openings.wanted), None) or find_reassignment(openings, "surely"):
        return Finding("blocked", block)
    block = find_reassignment(openings, "perhaps")
    return Finding("depends" if block else "stable", block)


def _shrink(wanted: WantedMoves, moves: Moves, notion: Notion, certainty: Certainty) -> Finding:
    """Keep the fewest of these moves that still block. No pair does, so two moves are minimal."""
    minimal = True
    if len(moves) > 2:
        try:
            moves = find_coalition(wanted, moves.items(), notion, certainty, fewest=True) or moves
        except OutOfTimeError:
            minimal = False
    block = consenting(wanted.matching, moves, notion)
    return Finding("blocked" if certainty == "surely" else "depends", block, minimal)
