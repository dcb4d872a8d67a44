"""Blocks under `no-consent` and `no-firing`, where outsiders can be sent anywhere (Section 4.2).

Without condition (iv), any one hospital that hires in a block also blocks by itself with its new
staff: all other doctors only have to be arranged so that the floors hold. So one integer program
for each hospital finds a block if there is any.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from floormatch import clock
from floormatch.market import Certainty, Moves
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.program import Program, Terms, ones
from floormatch.stability.definition import Block
from floormatch.stability.notions import Notion
from floormatch.stability.openings import Openings
from floormatch.stability.search.agreement import require_agreement
from floormatch.stability.wanted_moves import WantedMoves

_Places = dict[int, int | None]
_Reader = Callable[[list[int]], _Places]
"""A function from a program's solution to the outsiders' new places."""


def forced_swaps(wanted: WantedMoves) -> Iterator[Block]:
    """Blocks in which a doctor takes a worse one's seat, who is sent to the seat that she leaves.

    No count changes, so the floors hold.
    """
    market = wanted.market
    for doctor, source in enumerate(wanted.matching):
        clock.check()
        if source is None:
            continue
        for hospital in wanted.envy(doctor):
            worst = wanted.staffs[hospital][-1]
            if worst not in market.fixed and market.acceptable(worst, source):
                yield Block({doctor: hospital, worst: source}, [hospital])


def find_reassignment(openings: Openings, certainty: Certainty) -> Block | None:
    """A minimal block by one hospital; None if there is none.

    Only hospitals with a welcome hire are tried, since no other would agree (see `openings.py`).
    """
    wanted = openings.wanted
    listed: defaultdict[int, list[int]] = defaultdict(list)
    welcoming: set[int] = set().union(*openings.vacant.values())
    for doctor, hospital, welcome in openings.listing():
        listed[hospital].append(doctor)
        if welcome:
            welcoming.add(hospital)
    for hospital in sorted(welcoming):
        by_tail = [
            doctor
            for doctor, end in wanted.tail_end.items()
            if hospital < end and wanted.market.hospital_accepts(hospital, doctor)
        ]
        applicants = dict.fromkeys(listed[hospital] + by_tail)
        if not applicants:
            continue
        if moves := _Reassignment(wanted, openings.notion, hospital).solve(applicants, certainty):
            return _smallest_part(wanted, openings.notion, certainty, Block(moves, [hospital]))
    return None


def _smallest_part(
    wanted: WantedMoves, notion: Notion, certainty: Certainty, block: Block
) -> Block:
    """The block, or a smaller part of it with which another hospital blocks."""
    gainers: defaultdict[int, list[int]] = defaultdict(list)
    for doctor, place in block.moves.items():
        if place is not None and wanted.market.prefers(doctor, place, wanted.matching[doctor]):
            gainers[place].append(doctor)
    parts = [block]
    for hospital in sorted(gainers.keys() - block.hospitals):
        search = _Reassignment(wanted, notion, hospital, only=block.moves)
        if moves := search.solve(gainers[hospital], certainty):
            parts.append(Block(moves, [hospital]))
    return min(parts, key=lambda part: len(part.moves))


class _Reassignment:
    """The integer program for one hospital's block, made of any moves or `only` of some."""

    def __init__(
        self, wanted: WantedMoves, notion: Notion, hospital: int, only: Moves | None = None
    ) -> None:
        self._wanted = wanted
        self._notion = notion
        self._hospital = hospital
        self._only = only
        self._program = Program()
        self._net_inflow: defaultdict[int | None, Terms] = defaultdict(list)
        self._hires: dict[int, int] = {}
        """For each applicant, the variable of her joining the hospital."""
        self._departures: dict[int, list[int]] = {}
        """For a doctor, the variables of her being sent away."""

    def solve(self, applicants: Iterable[int], certainty: Certainty) -> _Places | None:
        """The fewest moves by which the hospital blocks with some applicants; None if it can't."""
        wanted = self._wanted
        program = self._program
        hospital = self._hospital
        self._hires = {d: self._flow(wanted.matching[d], hospital) for d in applicants}
        program.require(ones(self._hires.values()), least=1)
        if self._only or wanted.market.has_outside_options:
            read_outsiders = self._send_by_name()
        else:
            read_outsiders = self._send_by_number()
        always = program.variable(lower=1)
        require_agreement(
            program, wanted, hospital, self._hires, self._departures, always, certainty
        )
        changes = [
            Change(place, variable, sign)
            for place, terms in self._net_inflow.items()
            if place is not None
            for variable, sign in terms
        ]
        require_feasible(program, wanted.tally, changes, len(wanted.matching))
        values = program.solve()
        if values is None:
            return None
        return dict.fromkeys(self._hired(values), hospital) | read_outsiders(values)

    def _flow(self, source: int | None, target: int | None, most: int = 1, cost: int = 1) -> int:
        """A new variable for the number of doctors who go from one place to another."""
        variable = self._program.variable(most, cost=cost)
        self._net_inflow[source].append((variable, -1))
        self._net_inflow[target].append((variable, +1))
        return variable

    def _hired(self, values: list[int]) -> list[int]:
        return [doctor for doctor, hire in self._hires.items() if values[hire]]

    def _targets(self, doctor: int) -> list[int | None]:
        """The places to which the doctor could be sent."""
        if self._only:
            return [self._only[doctor]]
        market = self._wanted.market
        targets: list[int | None] = [*market.partners[doctor]]
        targets += market.open_to[market.group[doctor]]
        if self._notion.may_fire:
            targets.append(None)
        return targets

    def _send_by_name(self) -> _Reader:
        """Add a variable for each doctor and each place to which she could be sent."""
        options = {}
        for doctor in self._only or sorted(self._wanted.market.entrants):
            clock.check()
            source = self._wanted.matching[doctor]
            options[doctor] = {
                target: self._flow(source, target)
                for target in self._targets(doctor)
                if target not in (source, self._hospital)
            }
            self._departures[doctor] = list(options[doctor].values())
            hire = [self._hires[doctor]] if doctor in self._hires else []
            self._program.require(ones(self._departures[doctor] + hire), most=1)

        def read(values: list[int]) -> _Places:
            return {
                doctor: target
                for doctor, own in options.items()
                for target, variable in own.items()
                if values[variable]
            }

        return read

    def _send_by_number(self) -> _Reader:
        """Add variables that count outsiders into a pool and out again, as all can go anywhere.

        The hospital's own doctors keep a variable each, since it cares who leaves. Whoever stays
        in the pool is fired.
        """
        wanted = self._wanted
        program = self._program
        doctors_at: dict[int | None, list[int]] = dict(enumerate(wanted.movable))
        doctors_at[None] = [doctor for doctor, place in enumerate(wanted.matching) if place is None]

        into_pool: dict[int, list[int]] = {}  # for each variable, the doctors whom it draws from
        for doctor in doctors_at.pop(self._hospital):
            leaving = self._flow(self._hospital, None)
            into_pool[leaving] = [doctor]
            self._departures[doctor] = [leaving]
        out_of_pool: dict[int, int] = {}  # for each variable, the hospital that it fills
        for place, doctors in doctors_at.items():
            leaving = self._flow(place, None, len(doctors))
            into_pool[leaving] = doctors
            hires = [self._hires[doctor] for doctor in doctors if doctor in self._hires]
            program.require(ones([leaving, *hires]), most=len(doctors))
            if place is not None:
                out_of_pool[self._flow(None, place, len(wanted.matching), cost=0)] = place
        most_fired = len(wanted.matching) if self._notion.may_fire else 0
        program.require([*ones(into_pool), *ones(out_of_pool, -1)], least=0, most=most_fired)

        def read(values: list[int]) -> _Places:
            hired = set(self._hired(values))
            seats = (place for flow, place in out_of_pool.items() for _ in range(values[flow]))
            places = {}
            for flow, doctors in into_pool.items():
                worst_first = [doctor for doctor in reversed(doctors) if doctor not in hired]
                for doctor in worst_first[: values[flow]]:
                    places[doctor] = next(seats, None)
            return places

        return read
