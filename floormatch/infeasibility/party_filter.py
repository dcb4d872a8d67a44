"""The deletion filter of `clash.py` for a market with posts or teams.

All its questions go to one program, in which a demand is dropped by lifting the bounds of its rows.
A solution is mended from one question to the next. Where the linear program has none, its proof
names the rows that it needs, and all other demands go at once (a sensitivity filter).
"""

from collections import deque
from collections.abc import Iterable, Sequence
from itertools import islice

from floormatch.infeasibility.demands import (
    Demand,
    Kept,
    drop,
    rules_of,
    with_fixed_pairs_as_floors,
    with_only,
)
from floormatch.market import Market
from floormatch.solver.parties.program import PartyProgram
from floormatch.solver.parties.solutions import Solutions


class PartyFilter:
    """Drops demands other than teams from `kept`, for as long as the rest still clash."""

    def __init__(self, market: Market, kept: Kept) -> None:
        stated = with_fixed_pairs_as_floors(with_only(market, list(kept)), rules_of(kept))
        program = PartyProgram(stated, rule_by_rule=True)
        self._kept = kept
        self._solutions = Solutions(program)
        self._place_of = {
            stated.constraints.rules[index]: self._solutions.place_of_row(row)
            for index, row in (program.floor_row | program.ceiling_row).items()
        }
        """For each rule that can bind, the place of its row's total."""
        self._out_of_reach = len(market.doctors) + 1

    def sift(self, candidates: Sequence[Demand], most_proved: int | None = None) -> None:
        """Drop each of these that the clash can do without.

        They are tried in blocks, which halve when one can't go and double when one can. So a clash
        that needs nearly all of them, as too many loads do, takes about one test for each. Once
        `most_proved` of them are shown to be needed, the rest are left untried.
        """
        if not candidates or self._drops(candidates):
            return
        self._drops([])  # for the sake of its proof
        waiting, size, proved = deque(candidates), len(candidates), 0
        while proved != most_proved:
            while waiting and waiting[0] not in self._kept:
                waiting.popleft()
            block = list(islice(filter(self._kept.__contains__, waiting), size))
            if not block:
                return
            if self._drops(block):
                size = 2 * len(block)
            elif len(block) > 1:
                size = len(block) // 2
            else:
                waiting.popleft()
                proved += 1

    def _drops(self, block: Sequence[Demand]) -> bool:
        """Whether the rest clash without these. If so they are dropped, perhaps with others."""
        solutions, places = self._solutions, self._places(block)
        bounds = solutions.lower[places], solutions.upper[places]
        self._lift(places)
        # The seats that a load took are what the loads before it lack, so free them.
        solutions.empty(self._places(rule for rule in rules_of(block) if rule.origin == "load"))
        if solutions.find():
            solutions.lower[places], solutions.upper[places] = bounds
            return False
        drop(block, self._kept)
        if (needed := solutions.places_in_proof()) is not None:
            idle = [one for one in self._kept if self._is_idle(one, needed)]
            self._lift(self._places(idle))
            drop(idle, self._kept)
        return True

    def _is_idle(self, demand: Demand, needed: set[int]) -> bool:
        """Whether the demand is made of rules, none of whose rows are among those needed."""
        return bool(rules_of([demand])) and needed.isdisjoint(self._places([demand]))

    def _places(self, demands: Iterable[Demand]) -> list[int]:
        return [self._place_of[rule] for rule in rules_of(demands) if rule in self._place_of]

    def _lift(self, places: list[int]) -> None:
        self._solutions.lower[places] = -self._out_of_reach
        self._solutions.upper[places] = self._out_of_reach
