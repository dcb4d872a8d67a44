"""A block, with everything needed to tell it as a story."""

from collections.abc import Mapping, Sequence
from typing import Literal

from floormatch.answers.base.record import NO_ITEMS, Record
from floormatch.answers.parts.names import doctor_names, hospital_names, place_name
from floormatch.answers.parts.rules import Ceiling, Floor, is_floor, naming
from floormatch.market import Market
from floormatch.market.tally import Tally
from floormatch.stability.definition import Block
from floormatch.stability.wanted_moves import WantedMoves

Kind = Literal["moves up", "moves level", "fired", "reassigned"]


class Agents(Record):
    doctors: Sequence[str]
    hospitals: Sequence[str]


class Step(Record):
    doctor: str
    kind: Kind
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


def witness_of(wanted: WantedMoves, block: Block, minimal: bool) -> Witness:
    market, old = wanted.market, wanted.matching
    new, moves = block.applied_to(old), dict(sorted(block.moves.items()))
    hired = [doctor for doctor, hospital in moves.items() if hospital in block.hospitals]
    staffs, after = market.staffs(new), Tally.of(market, new)
    touched = {h for doctor in moves for h in (old[doctor], new[doctor]) if h is not None}
    over = sorted({index for h in touched for index in market.constraints.containing[h]})
    consents = [_consent(market, h, wanted.staffs[h], staffs[h]) for h in block.hospitals]
    steps = [
        Step(
            doctor=market.doctors[doctor],
            kind=_kind(market, doctor, old[doctor], place, doctor in hired),
            from_=place_name(market, old[doctor]),
            from_rank=market.choice(doctor, old[doctor]),
            to=place_name(market, place),
            to_rank=market.choice(doctor, place),
        )
        for doctor, place in moves.items()
    ]
    level = [
        s
        for s in steps
        if s.kind == "moves up" and s.from_ is not None and s.to_rank == s.from_rank
    ]
    tied_hospitals = [
        h for h in block.hospitals if _rests_on_tie(market, h, wanted.staffs[h], staffs[h])
    ]
    changes = [(market.constraints.rules[i], wanted.tally.totals[i], after.totals[i]) for i in over]
    ceilings = [
        CeilingChange(**naming(rule), ceiling=rule.ceiling, before=before, after=now)
        for rule, before, now in changes
        if rule.ceiling is not None
    ]
    return Witness(
        moves={step.doctor: step.to for step in steps},
        coalition=Agents(
            doctors=doctor_names(market, hired),
            hospitals=hospital_names(market, (h for h in block.hospitals if h in moves.values())),
        ),
        steps=steps,
        hospitals=consents,
        comparisons=[
            Staffs(
                hospital=consent.hospital,
                new_staff=doctor_names(market, staffs[h]),
                old_staff=doctor_names(market, wanted.staffs[h]),
            )
            for h, consent in zip(block.hospitals, consents, strict=True)
            if not consent.dominates
        ],
        floors=[
            FloorChange(**naming(rule), floor=rule.floor, before=before, after=now)
            for rule, before, now in changes
            if is_floor(rule) and after.entry_met(rule.entry)
        ],
        ceilings=ceilings if market.constraints.has_ceilings else NO_ITEMS,
        rests_on_ties=Agents(
            doctors=[step.doctor for step in level if step.to_rank],
            hospitals=hospital_names(market, tied_hospitals),
        ),
        rests_on_file_order=[step.doctor for step in level if not step.to_rank] or (),
        minimal=minimal,
    )


def _kind(market: Market, doctor: int, old: int | None, new: int | None, hired: bool) -> Kind:
    if hired:
        return "moves up" if market.prefers(doctor, new, old) else "moves level"
    return "fired" if new is None else "reassigned"


def _only_in(staff: Sequence[int], other: Sequence[int]) -> list[int]:
    others = set(other)
    return [doctor for doctor in staff if doctor not in others]


def _consent(market: Market, hospital: int, old: Sequence[int], new: Sequence[int]) -> Consent:
    def ranked(doctors: list[int]) -> dict[str, int]:
        return {
            market.doctors[doctor]: market.hospital_rank(hospital, doctor) for doctor in doctors
        }

    return Consent(
        hospital=market.hospitals[hospital],
        hires=ranked(_only_in(new, old)),
        loses=ranked(_only_in(old, new)),
        dominates=market.dominates(hospital, new, old),
        indifferent=market.dominates(hospital, old, new),
    )


def _rests_on_tie(market: Market, hospital: int, old: Sequence[int], new: Sequence[int]) -> bool:
    """Whether a hire beats the leaver whom she replaces only because their tie was broken so."""
    listed = market.listed_rank[hospital]

    def tier(doctor: int) -> tuple[bool, int]:
        own = doctor in listed
        tiers = market.lists.rankings.tiers.get(hospital) if own else market.lists.priority.tiers
        place = listed[doctor] if own else market.position[doctor]
        return own, tiers[place] if tiers else place

    return any(
        tier(hire) == tier(leaver)
        for hire, leaver in zip(_only_in(new, old), _only_in(old, new), strict=False)
        if market.hospital_key(hospital, hire) < market.hospital_key(hospital, leaver)
    )
