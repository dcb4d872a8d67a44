"""What the rules say of one doctor's move, while everyone else stays."""

from collections.abc import Sequence

from floormatch.market import Rule
from floormatch.market.tally import Tally

Change = tuple[int | None, int, int]
"""A hospital, +1 or -1, and the doctor who joins or leaves it."""


def full_ceilings(tally: Tally, doctor: int, hospital: int) -> list[Rule]:
    """The full ceilings that would count the doctor at the hospital."""
    constraints = tally.constraints
    if not constraints.has_ceilings:
        return []
    return [constraints.rules[i] for i in constraints.counting(hospital, doctor) if tally.full(i)]


def floors_broken_by(tally: Tally, changes: Sequence[Change]) -> dict[Rule, int]:
    """The floors that the changes would leave short, or shorter, and what each would then lack.

    The tally is left as it was.
    """
    constraints, rules = tally.constraints, tally.constraints.rules
    before = {
        index: tally.totals[index]
        for hospital, by, doctor in changes
        if by < 0 and hospital is not None
        for index in constraints.counting(hospital, doctor)
    }
    relied_on = _entries_met(tally)
    for hospital, by, doctor in changes:
        tally.change(hospital, by, doctor)
    # One entry of `any_of` is enough. So its floors are broken only if it was met, and now none is.
    entries = (0,) if _entries_met(tally) else (0, *relied_on)
    broken = {
        rules[index]: tally.lack(index)
        for index, total in before.items()
        if tally.totals[index] < total and tally.lack(index) and rules[index].entry in entries
    }
    for hospital, by, doctor in changes:
        tally.change(hospital, -by, doctor)
    return broken


def _entries_met(tally: Tally) -> list[int]:
    """The entries of `any_of` whose floors are all met."""
    return list(filter(tally.entry_met, range(1, tally.constraints.entries + 1)))
