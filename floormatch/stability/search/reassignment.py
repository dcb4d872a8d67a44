"""Blocks under `no-consent` and `no-firing`, where outsiders can be sent anywhere (Section 4.2).

Without condition (iv), any one hospital of a coalition blocks by itself with its new staff: all
other doctors only have to be arranged so that the floors hold.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

from floormatch import clock
from floormatch.market import Certainty, Moves
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.program import Program, Terms, ones
from floormatch.stability.definition import Block
from floormatch.stability.notions import Notion
from floormatch.stability.openings import Openings
from floormatch.stability.search.coalitions import require_agreement
from floormatch.stability.wanted_moves import WantedMoves

Places = dict[int, int | None]


def forced_swaps(wanted: WantedMoves) -> Iterator[Block]:
    """A doctor takes a worse one's seat, who is sent to the seat that she leaves."""
    market = wanted.market
    for doctor, source in enumerate(wanted.matching):
        clock.check()
        for hospital in wanted.envy(doctor) if source is not None else ():
            worst = wanted.staffs[hospital][-1]
            if (
                source is not None
                and worst not in market.fixed
                and market.acceptable(worst, source)
            ):
                yield Block({doctor: hospital, worst: source}, [hospital])


def find_reassignment(openings: Openings, certainty: Certainty) -> Block | None:
    """A minimal block by one hospital; None if there is none."""
    wanted, notion = openings.wanted, openings.notion
    applicants: defaultdict[int, dict[int, None]] = defaultdict(dict)
    for doctor, hospital, _ in openings.listing():
        applicants[hospital][doctor] = None
    welcoming = {move.hospital for move in openings.listing() if move.welcome}
    for hospital in sorted(welcoming.union(*openings.vacant.values())):
        wanting = applicants[hospital]
        for doctor, reach in wanted.reach.items():
            if hospital < reach and wanted.market.hospital_accepts(hospital, doctor):
                wanting[doctor] = None
        if wanting and (moves := _Reassignment(wanted, notion, hospital).solve(wanting, certainty)):
            return _smallest_part(wanted, notion, certainty, Block(moves, [hospital]))
    return None


def _smallest_part(
    wanted: WantedMoves, notion: Notion, certainty: Certainty, block: Block
) -> Block:
    """Another hospital that receives one of these doctors may block with fewer of the moves."""
    market, parts = wanted.market, [block]
    gainers: defaultdict[int, dict[int, None]] = defaultdict(dict)
    for doctor, place in block.moves.items():
        if place is not None and market.prefers(doctor, place, wanted.matching[doctor]):
            gainers[place][doctor] = None
    for hospital in sorted(gainers.keys() - block.hospitals):
        search = _Reassignment(wanted, notion, hospital, only=block.moves)
        if moves := search.solve(gainers[hospital], certainty):
            parts.append(Block(moves, [hospital]))
    return min(parts, key=lambda part: len(part.moves))


class _Reassignment:
    def __init__(
        self, wanted: WantedMoves, notion: Notion, hospital: int, only: Moves | None = None
    ) -> None:
        self._wanted, self._notion, self._hospital, self._only = wanted, notion, hospital, only
        self._program = Program()
        self._changes: defaultdict[int | None, Terms] = defaultdict(list)
        self._hires: dict[int, int] = {}
        self._leaves: dict[int, list[int]] = {}

    def _move(self, source: int | None, target: int | None, most: int = 1, cost: int = 1) -> int:
        variable = self._program.variable(most, cost=cost)
        self._changes[source].append((variable, -1))
        self._changes[target].append((variable, +1))
        return variable

    def solve(self, applicants: dict[int, None], certainty: Certainty) -> Places | None:
        wanted, program, hospital = self._wanted, self._program, self._hospital
        self._hires = {d: self._move(wanted.matching[d], hospital) for d in applicants}
        program.require(ones(self._hires.values()), least=1)
        by_name = self._only or wanted.market.has_outside_options
        others = self._one_by_one() if by_name else self._by_number()
        always = program.variable(lower=1)
        require_agreement(program, wanted, hospital, self._hires, self._leaves, always, certainty)
        changes = [
            Change(h, *t) for h, terms in self._changes.items() if h is not None for t in terms
        ]
        require_feasible(program, wanted.tally, changes, len(wanted.matching))
        values = program.solve()
        if values is None:
            return None
        return {d: hospital for d, hire in self._hires.items() if values[hire]} | others(values)

    def _targets(self, doctor: int) -> list[int | None]:
        if self._only:
            return [self._only[doctor]]
        market = self._wanted.market
        unlisted = market.open_to[market.group[doctor]]
        return [*market.partners[doctor], *unlisted, *[None] * self._notion.may_fire]

    def _one_by_one(self) -> Callable[[list[int]], Places]:
        options = {}
        for doctor in self._only or sorted(self._wanted.market.entrants):
            clock.check()
            source, targets = self._wanted.matching[doctor], self._targets(doctor)
            own = {t: self._move(source, t) for t in targets if t not in (source, self._hospital)}
            options[doctor], self._leaves[doctor] = own, list(own.values())
            hire = [self._hires[doctor]] if doctor in self._hires else []
            self._program.require(ones([*own.values(), *hire]), most=1)
        return lambda values: {
            doctor: target
            for doctor, own in options.items()
            for target, variable in own.items()
            if values[variable]
        }

    def _by_number(self) -> Callable[[list[int]], Places]:
        """When anyone can go anywhere, outsiders are counted into a pool and out again."""
        wanted, program = self._wanted, self._program
        groups: dict[int | None, list[int]] = dict(enumerate(wanted.movable))
        groups[None] = [doctor for doctor, place in enumerate(wanted.matching) if place is None]
        sources = [([d], self._move(self._hospital, None)) for d in groups.pop(self._hospital)]
        self._leaves = {doctors[0]: [variable] for doctors, variable in sources}
        arrivals = {}
        for place, doctors in groups.items():
            sources.append((doctors, self._move(place, None, len(doctors))))
            hired = [self._hires[doctor] for doctor in doctors if doctor in self._hires]
            program.require(ones([sources[-1][1], *hired]), most=len(doctors))
            if place is not None:
                arrivals[place] = self._move(None, place, len(wanted.matching), cost=0)
        pool = [*ones(variable for _, variable in sources), *ones(arrivals.values(), -1)]
        program.require(pool, 0, len(wanted.matching) if self._notion.may_fire else 0)

        def read(values: list[int]) -> Places:
            hired = {doctor for doctor, hire in self._hires.items() if values[hire]}
            seats = (place for place, variable in arrivals.items() for _ in range(values[variable]))
            return {
                doctor: next(seats, None)
                for doctors, variable in sources
                for doctor in [d for d in reversed(doctors) if d not in hired][: values[variable]]
            }

        return read
