"""Feasibility (Section 3) and blocking (Definition 1), spelt out. Every witness passes here."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from floormatch.market import Certainty, Market, Matching, Moves, Rule
from floormatch.market.tally import Tally
from floormatch.preparation import held_to
from floormatch.stability.notions import Notion


@dataclass(frozen=True)
class Block:
    moves: Moves
    hospitals: Sequence[int]
    """Those that must agree."""

    def applied_to(self, old: Matching) -> Matching:
        return [self.moves.get(doctor, hospital) for doctor, hospital in enumerate(old)]


@dataclass(frozen=True)
class Breaches:
    unacceptable: list[tuple[int, int]]
    """Doctors and their hospitals, where one doesn't list the other or the pair is barred."""
    over_capacity: list[tuple[int, int]]
    """Hospitals and their counts."""
    under_floor: list[tuple[Rule, int]]
    over_ceiling: list[tuple[Rule, int]]
    unfixed: list[tuple[int, int | None]]
    """The fixed doctors who are not at their hospitals, and where they are."""

    def __bool__(self) -> bool:
        return any(vars(self).values())


def breaches(market: Market, matching: Matching) -> Breaches:
    market = held_to(market, matching)
    tally, rules = Tally.of(market, matching), market.constraints.rules
    return Breaches(
        [(d, h) for d, h in enumerate(matching) if h is not None and not market.acceptable(d, h)],
        [(h, n) for h, n in enumerate(tally.counts) if n > market.capacities[h]],
        [(rules[index], tally.totals[index]) for index in tally.unmet()],
        [(rules[index], tally.totals[index]) for index in sorted(tally.exceeded)],
        [(d, matching[d]) for d, h in sorted(market.fixed.items()) if matching[d] != h],
    )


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
    market, new = held_to(market, old), block.applied_to(old)
    movers = [doctor for doctor in block.moves if new[doctor] != old[doctor]]
    hired = [doctor for doctor in movers if new[doctor] in block.hospitals]
    fired = [doctor for doctor in movers if new[doctor] is None]
    if not hired or any(market.prefers(d, old[d], new[d]) for d in hired):  # (i)
        return None
    if fired and not notion.may_fire:
        return None
    if len(hired) + len(fired) < len(movers) and not notion.may_reassign:  # (iv)
        return None
    if notion.pairs_only and (
        len(hired) > 1 or len(fired) > 1 or any(old[d] != new[hired[0]] for d in fired)
    ):
        return None
    if notion.consults_all and any(old[d] not in (None, *block.hospitals) for d in movers):
        return None
    if market.constraints.has_ceilings:
        if not {old[d] for d in fired} <= {new[d] for d in hired}:  # only who hires may fire
            return None
        if notion.keeps_shares and raises_a_share(Tally.of(market, old), old, block.moves):
            return None
    certainty: Certainty = "surely"
    gains = any(market.prefers(doctor, new[doctor], old[doctor]) for doctor in hired)
    asked = set(block.hospitals)
    before, after = (market.staffs([h if h in asked else None for h in m]) for m in (old, new))
    for hospital in block.hospitals:  # (ii)
        no_worse = market.dominates(hospital, after[hospital], before[hospital])
        no_better = market.dominates(hospital, before[hospital], after[hospital])
        if no_better and not no_worse:
            return None
        certainty, gains = certainty if no_worse else "perhaps", gains or not no_better
    return certainty if gains and not breaches(market, new) else None  # (iii)
