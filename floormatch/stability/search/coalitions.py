"""Definition 1 and Pareto dominance as an exact integer program, with a 0-1 variable a move."""

from collections import defaultdict
from collections.abc import Iterable

from floormatch import clock
from floormatch.market import Certainty, Moves
from floormatch.solver.feasible_set import Change
from floormatch.solver.program import Program, ones
from floormatch.stability.allowed import require_allowed
from floormatch.stability.notions import Notion
from floormatch.stability.search.agreement import require_agreement
from floormatch.stability.wanted_moves import WantedMoves


def find_coalition(
    wanted: WantedMoves,
    options: Iterable[tuple[int, int | None]],
    notion: Notion,
    certainty: Certainty,
    *,
    fewest: bool = False,
) -> Moves | None:
    """A block made of some of the `options`, each a wanted move or a firing; None if none is.

    With `fewest`, no block among the options has fewer moves.
    """
    coalition = _Coalition(wanted, notion)
    for doctor, target in options:
        clock.check()
        coalition.add_option(doctor, target)
    coalition.require_block(certainty)
    values = coalition.program.solve(optimal=fewest)
    if values is None:
        return None
    return {doctor: target for (doctor, target), move in coalition.moves.items() if values[move]}


class _Coalition:
    """The program, and its variables of moves, filed under each row that will need them."""

    def __init__(self, wanted: WantedMoves, notion: Notion) -> None:
        self._wanted = wanted
        self._notion = notion
        self.program = Program()
        self.moves: dict[tuple[int, int | None], int] = {}
        """By doctor and new place."""
        self._hires: defaultdict[int, dict[int, int]] = defaultdict(dict)
        """By hospital, and then by doctor."""
        self._departures: defaultdict[int, list[int]] = defaultdict(list)
        """By doctor."""
        self._changes: defaultdict[int, list[Change]] = defaultdict(list)
        """By hospital: the moves into it and out of it."""
        self._needing_consent: defaultdict[int, list[int]] = defaultdict(list)
        """By hospital: the moves to which it must agree."""
        self._gains: list[int] = []
        """The variables that are 1 only if someone is better off."""

    def add_option(self, doctor: int, target: int | None) -> None:
        """Add the variable of the doctor's move to `target`, or of her firing."""
        market = self._wanted.market
        source = self._wanted.matching[doctor]
        move = self.program.variable(cost=1)
        self.moves[doctor, target] = move
        self._departures[doctor].append(move)
        if source is not None:
            self._changes[source].append(Change(source, move, -1, doctor))
            # Under ceilings only a hospital that hires may fire, and one that agrees to lose a
            # doctor must hire. Without them, any other firing is merely needless.
            if self._notion.consults_all or (target is None and market.constraints.has_ceilings):
                self._needing_consent[source].append(move)
        if target is not None:
            self._hires[target][doctor] = move
            self._changes[target].append(Change(target, move, +1, doctor))
            self._needing_consent[target].append(move)
            if not self._wanted.keeps_ties or market.prefers(doctor, target, source):
                self._gains.append(move)

    def require_block(self, certainty: Certainty) -> None:
        """Add the rows: one move a doctor, a gain, the rules, and each hospital's consent."""
        wanted = self._wanted
        program = self.program
        for departures in self._departures.values():
            program.require(ones(departures), most=1)
        if not wanted.keeps_ties:
            program.require(ones(self._gains), least=1)
        changes = [change for own in self._changes.values() for change in own]
        require_allowed(program, wanted, self._notion, changes)
        for hospital in self._changes:
            clock.check()
            consulted = program.variable()
            for move in self._needing_consent[hospital]:
                program.require([(consulted, 1), (move, -1)], least=0)
            hires = self._hires[hospital]
            self._gains += require_agreement(
                program, wanted, hospital, hires, self._departures, consulted, certainty
            )
        if wanted.keeps_ties:  # the one who gains may be a hospital
            program.require(ones(self._gains), least=1)
