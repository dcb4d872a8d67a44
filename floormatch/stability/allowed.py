"""Which changes of counts the rules and the notion allow: as a test, and as rows of a program."""

from collections import defaultdict

from floormatch.market import Moves
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.program import Program, Terms
from floormatch.stability.definition import raises_a_share
from floormatch.stability.notions import Notion
from floormatch.stability.wanted_moves import WantedMoves


def allowed(wanted: WantedMoves, notion: Notion, moves: Moves) -> bool:
    """Whether the moves keep the floors, the ceilings and any shares. Capacities aren't checked."""
    tally = wanted.tally
    matching = wanted.matching

    def apply(sign: int) -> None:
        for doctor, place in moves.items():
            tally.change(matching[doctor], -sign, doctor)
            tally.change(place, sign, doctor)

    apply(+1)
    met = tally.met
    apply(-1)
    return met and not (notion.keeps_shares and raises_a_share(tally, matching, moves))


def require_allowed(
    program: Program, wanted: WantedMoves, notion: Notion, changes: list[Change]
) -> None:
    """Add the rows by which the changes keep the capacities, the rules and any shares."""
    tally = wanted.tally
    require_feasible(program, tally, changes, len(wanted.matching))
    if notion.keeps_shares and tally.constraints.has_ceilings:
        shares: defaultdict[tuple[int, int], Terms] = defaultdict(list)
        for hospital, variable, sign, doctor in changes:
            for rule in filter(tally.full, tally.constraints.counting(hospital, doctor)):
                shares[rule, hospital].append((variable, sign))
        for terms in shares.values():
            program.require(terms, most=0)
