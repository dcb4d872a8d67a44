"""Feasibility (Section 3) and blocking (Definition 1), spelt out. Every witness passes here."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from floormatch.market import Certainty, Market, Matching, Moves, Rule
from floormatch.market.constraints import Team
from floormatch.market.tally import Tally
from floormatch.preparation import held_to
from floormatch.stability.notions import Notion


@dataclass(frozen=True)
class Block:
    """A change to a matching that a coalition proposes."""

    moves: Moves
    hospitals: Sequence[int]
    """Those that must agree."""

    def applied_to(self, old: Matching) -> Matching:
        """The matching after the moves."""
        return [self.moves.get(doctor, hospital) for doctor, hospital in enumerate(old)]


@dataclass(frozen=True)
class Breaches:
    """The ways in which a matching is infeasible. It is false if there are none."""

    unacceptable: list[tuple[int, int]]
    """Doctors and their hospitals, where one doesn't list the other or the pair is barred."""
    over_capacity: list[tuple[int, int]]
    """Hospitals and their counts."""
    under_floor: list[tuple[Rule, int]]
    """Rules and their counts."""
    over_ceiling: list[tuple[Rule, int]]
    unfixed: list[tuple[int, int | None]]
    """The fixed doctors who are not at their hospitals, and where they are."""
    split: Sequence[Team] = ()
    """The teams whose members don't all have the same hospitals."""

    def __bool__(self) -> bool:
        return bool(
            self.unacceptable
            or self.over_capacity
            or self.under_floor
            or self.over_ceiling
            or self.unfixed
            or self.split
        )


def breaches(market: Market, matching: Matching) -> Breaches:
    """Everything that keeps the matching from being feasible."""
    market = held_to(market, matching)
    tally = Tally.of(market, matching)
    rules = market.constraints.rules
    return Breaches(
        unacceptable=[
            (d, h) for d, h in enumerate(matching) if h is not None and not market.acceptable(d, h)
        ],
        over_capacity=[(h, n) for h, n in enumerate(tally.counts) if n > market.capacities[h]],
        under_floor=[(rules[index], tally.totals[index]) for index in tally.unmet()],
        over_ceiling=[(rules[index], tally.totals[index]) for index in sorted(tally.exceeded)],
        unfixed=[(d, matching[d]) for d, h in sorted(market.fixed.items()) if matching[d] != h],
        split=[team for team in market.constraints.teams if _is_split(team, matching)],
    )


def _is_split(team: Team, matching: Matching) -> bool:
    """Whether two members of the team have different hospitals."""
    first, *others = ({matching[post] for post in member.doctors} for member in team.members)
    return any(own - {None} != first - {None} for own in others)


def consenting(old: Matching, moves: Moves, notion: Notion) -> Block:
    """The block in which every move is a hire or a firing, as condition (iv) requires."""
    hospitals = set(moves.values())
    if notion.consults_all:
        hospitals |= {old[doctor] for doctor in moves}
    return Block(moves, sorted(h for h in hospitals if h is not None))


def raises_a_share(before: Tally, old: Matching, moves: Moves) -> bool:
    """Whether, under a full ceiling, some hospital raises its count of those whom it counts."""
    change: Counter[tuple[int, int]] = Counter()
    for doctor, place in moves.items():
        for hospital, by in ((old[doctor], -1), (place, +1)):
            if hospital is not None:
                for rule in filter(before.full, before.constraints.counting(hospital, doctor)):
                    change[rule, hospital] += by
    return any(by > 0 for by in change.values())


def blocks(market: Market, old: Matching, block: Block, notion: Notion) -> Certainty | None:
    """Whether the block holds against the old matching `surely` or `perhaps`; None if it doesn't.

    The numerals are the conditions of Definition 1.
    """
    market = held_to(market, old)
    change = _change_made_by(block, old)
    new = change.new
    hired = change.hired

    if not hired or any(market.prefers(doctor, old[doctor], new[doctor]) for doctor in hired):
        return None  # (i)
    if not _notion_allows(notion, change, block):
        return None  # (iv), or what the notion puts in its place
    if market.constraints.has_ceilings and not _ceilings_allow(market, notion, change, block):
        return None
    views = _hospitals_views(market, change, block)
    if "worse" in views:
        return None  # (ii)
    a_doctor_gains = any(market.prefers(doctor, new[doctor], old[doctor]) for doctor in hired)
    if not a_doctor_gains and views == {"equal"}:
        return None  # which can happen only where ties are kept
    if breaches(market, new):
        return None  # (iii)
    return "perhaps" if "incomparable" in views else "surely"


class _Change(NamedTuple):
    """Two matchings, and the doctors whose places differ."""

    old: Matching
    new: Matching
    movers: list[int]
    hired: list[int]
    """The movers who join a hospital of the block."""
    fired: list[int]
    """The movers who are left with no place."""


def _change_made_by(block: Block, old: Matching) -> _Change:
    new = block.applied_to(old)
    movers = [doctor for doctor in block.moves if new[doctor] != old[doctor]]
    hired = [doctor for doctor in movers if new[doctor] in block.hospitals]
    fired = [doctor for doctor in movers if new[doctor] is None]
    return _Change(old, new, movers, hired, fired)


def _notion_allows(notion: Notion, change: _Change, block: Block) -> bool:
    """Whether the notion lets a coalition move these doctors, with these hospitals' consent."""
    old, new, movers, hired, fired = change
    if fired and not notion.may_fire:
        return False
    reassigns_an_outsider = len(hired) + len(fired) < len(movers)
    if reassigns_an_outsider and not notion.may_reassign:
        return False
    if notion.pairs_only:
        if len(hired) > 1 or len(fired) > 1:
            return False
        if fired and old[fired[0]] != new[hired[0]]:
            return False
    if notion.consults_all:
        return {old[doctor] for doctor in movers} <= {None, *block.hospitals}
    return True


def _ceilings_allow(market: Market, notion: Notion, change: _Change, block: Block) -> bool:
    """Whether only hospitals that hire fire anyone, and shares are kept if the notion asks it."""
    firing = {change.old[doctor] for doctor in change.fired}
    hiring = {change.new[doctor] for doctor in change.hired}
    if not firing <= hiring:
        return False
    if notion.keeps_shares:
        return not raises_a_share(Tally.of(market, change.old), change.old, block.moves)
    return True


_View = Literal["better", "equal", "worse", "incomparable"]


def _hospitals_views(market: Market, change: _Change, block: Block) -> set[_View]:
    """How the block's hospitals find their new staffs against their old ones, by dominance."""
    asked = set(block.hospitals)
    before = market.staffs([place if place in asked else None for place in change.old])
    after = market.staffs([place if place in asked else None for place in change.new])
    views: set[_View] = set()
    for hospital in block.hospitals:
        no_worse = market.dominates(hospital, after[hospital], before[hospital])
        no_better = market.dominates(hospital, before[hospital], after[hospital])
        if no_worse:
            views.add("equal" if no_better else "better")
        else:
            views.add("worse" if no_better else "incomparable")
    return views
