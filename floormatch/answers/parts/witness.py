"""A block, with everything needed to tell it as a story."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from floormatch.answers.base.record import NO_ITEMS, Record
from floormatch.answers.parts.names import doctor_names, hospital_names, place_name
from floormatch.answers.parts.rules import Ceiling, Floor, is_floor, naming
from floormatch.market import Market, Matching
from floormatch.market.tally import Tally
from floormatch.stability.definition import Block
from floormatch.stability.wanted_moves import WantedMoves

Movement = Literal["moves up", "moves level", "fired", "reassigned"]


class Agents(Record):
    doctors: Sequence[str]
    hospitals: Sequence[str]


class Step(Record):
    doctor: str
    kind: Movement
    """Only where ties are kept does anyone move level, to a place that is as good."""
    from_: str | None
    from_rank: int | None
    to: str | None
    to_rank: int | None


class Consent(Record):
    """Whom a hospital hires and loses, each with its rank of that doctor."""

    hospital: str
    hires: Mapping[str, int]
    loses: Mapping[str, int]
    dominates: bool
    indifferent: bool = False
    """Whether, with ties kept, the new staff is just as good as the old."""


class Staffs(Record):
    """Two staffs that a hospital's ranking can't compare."""

    hospital: str
    new_staff: Sequence[str]
    old_staff: Sequence[str]


class FloorChange(Floor):
    before: int
    after: int


class CeilingChange(Ceiling):
    before: int
    after: int


class Witness(Record):
    moves: Mapping[str, str | None]
    """The new places of the doctors whose place changes."""
    coalition: Agents
    """Those who move up or level, and the hospitals that hire them."""
    steps: Sequence[Step]
    hospitals: Sequence[Consent]
    comparisons: Sequence[Staffs]
    """What a verdict of `depends` rests on."""
    floors: Sequence[FloorChange]
    ceilings: Sequence[CeilingChange] = NO_ITEMS
    rests_on_ties: Agents
    rests_on_file_order: Sequence[str] = ()
    """Doctors who move between two hospitals that they leave out, which follow in file order."""
    minimal: bool
    """False only if the time ran out while shrinking it."""


class _StaffChange(NamedTuple):
    """A hospital's doctors before and after a block, best first."""

    hospital: int
    old: Sequence[int]
    new: Sequence[int]

    @property
    def hires(self) -> list[int]:
        old = set(self.old)
        return [doctor for doctor in self.new if doctor not in old]

    @property
    def leavers(self) -> list[int]:
        new = set(self.new)
        return [doctor for doctor in self.old if doctor not in new]


def witness_of(wanted: WantedMoves, block: Block, minimal: bool) -> Witness:
    """The block by name: who moves, why each hospital agrees, and what becomes of the rules."""
    market = wanted.market
    new = block.applied_to(wanted.matching)
    moves = dict(sorted(block.moves.items()))
    hired = [doctor for doctor, hospital in moves.items() if hospital in block.hospitals]
    steps = [
        _step(market, doctor, wanted.matching[doctor], place, doctor in hired)
        for doctor, place in moves.items()
    ]
    staffs = market.staffs(new)
    changes = [_StaffChange(h, wanted.staffs[h], staffs[h]) for h in block.hospitals]
    tied_hospitals = [change.hospital for change in changes if _rests_on_tie(market, change)]
    within_ties, among_unlisted = _level_movers(steps)
    floors, ceilings = _rule_changes(wanted, new, moves)
    return Witness(
        moves={step.doctor: step.to for step in steps},
        coalition=Agents(
            doctors=doctor_names(market, hired),
            hospitals=hospital_names(market, (h for h in block.hospitals if h in moves.values())),
        ),
        steps=steps,
        hospitals=[_consent(market, change) for change in changes],
        comparisons=_comparisons(market, changes),
        floors=floors,
        ceilings=ceilings if market.constraints.has_ceilings else NO_ITEMS,
        rests_on_ties=Agents(doctors=within_ties, hospitals=hospital_names(market, tied_hospitals)),
        rests_on_file_order=among_unlisted or (),
        minimal=minimal,
    )


def _step(market: Market, doctor: int, old: int | None, new: int | None, hired: bool) -> Step:
    """One doctor's move. She is `hired` if her new hospital is in the coalition."""
    if hired:
        movement: Movement = "moves up" if market.prefers(doctor, new, old) else "moves level"
    else:
        movement = "fired" if new is None else "reassigned"
    return Step(
        doctor=market.doctors[doctor],
        kind=movement,
        from_=place_name(market, old),
        from_rank=market.choice(doctor, old),
        to=place_name(market, new),
        to_rank=market.choice(doctor, new),
    )


def _level_movers(steps: Sequence[Step]) -> tuple[list[str], list[str]]:
    """The doctors who move up only within a tie, and those who do only among unlisted hospitals."""
    level = [
        step
        for step in steps
        if step.kind == "moves up" and step.from_ is not None and step.to_rank == step.from_rank
    ]
    within_ties = [step.doctor for step in level if step.to_rank is not None]
    return within_ties, [step.doctor for step in level if step.to_rank is None]


def _rule_changes(
    wanted: WantedMoves, new: Matching, movers: Iterable[int]
) -> tuple[list[FloorChange], list[CeilingChange]]:
    """The floors and the ceilings over a hospital that a mover leaves or joins, with counts."""
    constraints = wanted.market.constraints
    tally = Tally.of(wanted.market, new)
    touched = {h for d in movers for h in (wanted.matching[d], new[d]) if h is not None}
    floors, ceilings = [], []
    for index in sorted({index for h in touched for index in constraints.containing[h]}):
        rule = constraints.rules[index]
        before, after = wanted.tally.totals[index], tally.totals[index]
        if is_floor(rule) and tally.entry_met(rule.entry):
            floors.append(FloorChange(**naming(rule), floor=rule.floor, before=before, after=after))
        if rule.ceiling is not None:
            ceilings.append(
                CeilingChange(**naming(rule), ceiling=rule.ceiling, before=before, after=after)
            )
    return floors, ceilings


def _consent(market: Market, change: _StaffChange) -> Consent:
    """Whom the hospital gains and loses, and how its two staffs compare."""
    hospital = change.hospital

    def ranked(doctors: list[int]) -> dict[str, int]:
        return {market.doctors[d]: market.hospital_rank(hospital, d) for d in doctors}

    return Consent(
        hospital=market.hospitals[hospital],
        hires=ranked(change.hires),
        loses=ranked(change.leavers),
        dominates=market.dominates(hospital, change.new, change.old),
        indifferent=market.dominates(hospital, change.old, change.new),
    )


def _comparisons(market: Market, changes: Sequence[_StaffChange]) -> list[Staffs]:
    """The staffs of each hospital whose ranking doesn't show the new one to be as good."""
    return [
        Staffs(
            hospital=market.hospitals[hospital],
            new_staff=doctor_names(market, new),
            old_staff=doctor_names(market, old),
        )
        for hospital, old, new in changes
        if not market.dominates(hospital, new, old)
    ]


def _rests_on_tie(market: Market, change: _StaffChange) -> bool:
    """Whether a hire beats the leaver in the same place only by the way their tie was broken."""
    hospital = change.hospital
    listed = market.listed_rank[hospital]

    def tier(doctor: int) -> tuple[bool, int]:
        """Whether the hospital lists the doctor, and her number there or else in the priority."""
        own = doctor in listed
        tiers = market.lists.rankings.tiers.get(hospital) if own else market.lists.priority.tiers
        place = listed[doctor] if own else market.position[doctor]
        return own, tiers[place] if tiers else place

    return any(
        tier(hire) == tier(leaver)
        for hire, leaver in zip(change.hires, change.leavers, strict=False)
        if market.hospital_key(hospital, hire) < market.hospital_key(hospital, leaver)
    )
