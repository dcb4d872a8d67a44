"""A block as a `Witness`.

The audit finds it among posts and the parts of hospitals. It is told of doctors and whole ones.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, TypedDict

from floormatch.answers.base.record import NO_ENTRIES, NO_ITEMS
from floormatch.answers.parts.names import doctor_names, hospital_names, place_name, posts_of
from floormatch.answers.parts.rules import floor_figures, is_floor, naming
from floormatch.answers.parts.witness import (
    Agents,
    CeilingChange,
    Consent,
    FloorChange,
    Movement,
    Staffs,
    Step,
    Witness,
)
from floormatch.market import Market, Matching
from floormatch.market.tally import Tally
from floormatch.stability.definition import Block
from floormatch.stability.wanted_moves import WantedMoves
from floormatch.study.written_ranks import written_rank


class _Seats(TypedDict):
    hospital: str
    reserve: str | None
    open_seats: bool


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


@dataclass(frozen=True)
class _Markets:
    """One market in three forms."""

    written: Market
    whole: Market
    """Its entrants are posts, and its hospitals are whole."""
    audited: Market
    """Its entrants are posts, and its hospitals are parts."""

    def whole_hospital(self, part: int) -> int:
        parts = self.audited.lists.parts
        return parts.whole[part] if parts else part

    def folded(self, matching: Matching) -> Matching:
        """A matching of parts as one of whole hospitals."""
        return [None if part is None else self.whole_hospital(part) for part in matching]

    def seats(self, part: int) -> _Seats:
        """The fields that name a part."""
        parts = self.audited.lists.parts
        favoured = parts.reserved_for[part] if parts else None
        return _Seats(
            hospital=self.audited.hospitals[part],
            reserve=favoured.name if favoured else None,
            open_seats=not favoured and len(self.audited.siblings(part)) > 1,
        )


def witness_of(market: Market, wanted: WantedMoves, block: Block, minimal: bool) -> Witness:
    """The block by name: who moves, why each hospital agrees, and what becomes of the rules.

    `market` is as written, and `block` is of the market of `wanted`.
    """
    audited = wanted.market
    markets = _Markets(market, wanted.whole_market, audited)
    after_block = block.applied_to(wanted.matching)
    old, new = markets.folded(wanted.matching), markets.folded(after_block)
    movers = [doctor for doctor in sorted(block.moves) if old[doctor] != new[doctor]]
    hired = [doctor for doctor in movers if after_block[doctor] in block.hospitals]
    steps = [_step(markets.whole, d, old[d], new[d], d in hired) for d in movers]
    staffs = audited.staffs(after_block)
    changes = [_StaffChange(h, wanted.staffs[h], staffs[h]) for h in block.hospitals]
    within_ties, among_unlisted = _level_movers(steps)
    floors, ceilings = _rule_changes(wanted, after_block, movers)
    places = posts_of(market, new)
    moved = {step.doctor: places[step.doctor] for step in steps}
    return Witness(
        moves={doctor: own[0] if own else None for doctor, own in moved.items()},
        posts=moved if market.loads else NO_ENTRIES,
        reseated=_reseated(audited, block, movers) or NO_ENTRIES,
        coalition=Agents(
            doctors=_once_each(doctor_names(audited, hired)),
            hospitals=_hiring(audited, block),
        ),
        steps=steps,
        hospitals=[_consent(markets, change) for change in changes],
        comparisons=_comparisons(markets, changes),
        floors=floors,
        ceilings=ceilings if market.constraints.has_ceilings else NO_ITEMS,
        rests_on_ties=Agents(doctors=_once_each(within_ties), hospitals=_tied(audited, changes)),
        rests_on_file_order=_once_each(among_unlisted),
        minimal=minimal,
    )


def _once_each(names: Iterable[str]) -> Sequence[str]:
    """The names without repeats. A post has its doctor's name, and a part its hospital's."""
    return tuple(dict.fromkeys(names))


def _hiring(audited: Market, block: Block) -> Sequence[str]:
    """The names of the block's hospitals to which someone moves."""
    return _once_each(audited.hospitals[h] for h in block.hospitals if h in block.moves.values())


def _tied(audited: Market, changes: Sequence[_StaffChange]) -> Sequence[str]:
    """The names of the hospitals whose consent rests on a tie."""
    tied = (change.hospital for change in changes if _rests_on_tie(audited, change))
    return _once_each(hospital_names(audited, tied))


def _reseated(audited: Market, block: Block, movers: Sequence[int]) -> dict[str, str]:
    """The hospital of each doctor who goes only from one of its parts to another."""
    return {
        audited.doctors[doctor]: audited.hospitals[part]
        for doctor, part in sorted(block.moves.items())
        if part is not None and doctor not in movers
    }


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
        if rule.is_personal:
            continue
        before, after = wanted.tally.totals[index], tally.totals[index]
        if is_floor(rule) and tally.entry_met(rule.entry):
            floors.append(FloorChange(**floor_figures(rule), before=before, after=after))
        if rule.ceiling is not None:
            ceilings.append(
                CeilingChange(**naming(rule), ceiling=rule.ceiling, before=before, after=after)
            )
    return floors, ceilings


def _consent(markets: _Markets, change: _StaffChange) -> Consent:
    """Whom the hospital gains and loses, and how its two staffs compare."""
    market, hospital = markets.audited, change.hospital
    rank_of = partial(
        written_rank, markets.written, markets.whole, markets.whole_hospital(hospital)
    )

    def ranked(doctors: list[int]) -> dict[str, int]:
        return {market.doctors[doctor]: rank_of(doctor) for doctor in doctors}

    return Consent(
        **markets.seats(hospital),
        hires=ranked(change.hires),
        loses=ranked(change.leavers),
        dominates=market.dominates(hospital, change.new, change.old),
        indifferent=market.dominates(hospital, change.old, change.new),
    )


def _comparisons(markets: _Markets, changes: Sequence[_StaffChange]) -> list[Staffs]:
    """The staffs of each hospital whose ranking doesn't show the new one to be as good."""
    market = markets.audited
    return [
        Staffs(
            **markets.seats(hospital),
            new_staff=doctor_names(market, new),
            old_staff=doctor_names(market, old),
        )
        for hospital, old, new in changes
        if not market.dominates(hospital, new, old)
    ]


def _rests_on_tie(market: Market, change: _StaffChange) -> bool:
    """Whether a hire beats the leaver in the same place only by the way their tie was broken."""
    hospital, parts = change.hospital, market.lists.parts
    lists, whole = market.lists.of_whole_hospitals, parts.whole[hospital] if parts else hospital
    listed = lists.rankings.listed_rank[whole]
    favoured = parts.reserved_for[hospital] if parts else None

    def tier(doctor: int) -> tuple[bool, bool, int]:
        """Whether the seats are reserved for her, whether she is listed, and her number there."""
        own = doctor in listed
        tiers = lists.rankings.tiers.get(whole) if own else lists.priority.tiers
        place = listed[doctor] if own else market.position[doctor]
        return bool(favoured and doctor in favoured.doctors), own, tiers[place] if tiers else place

    return any(
        tier(hire) == tier(leaver)
        for hire, leaver in zip(change.hires, change.leavers, strict=False)
        if market.hospital_key(hospital, hire) < market.hospital_key(hospital, leaver)
    )
