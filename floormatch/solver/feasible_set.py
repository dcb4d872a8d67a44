"""The feasible set as rows of an integer program."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from floormatch.market.tally import Tally
from floormatch.solver.program import Program, Terms, ones


class Change(NamedTuple):
    """A variable that counts doctors who join (+1) or leave (-1) a hospital."""

    hospital: int
    variable: int
    sign: int = 1
    doctor: int | None = None
    """Any one doctor of their types; None if they have none."""


def require_feasible(
    program: Program, tally: Tally, changes: Iterable[Change], doctors: int
) -> dict[int, int]:
    """Require that the tally, after the changes, is in the feasible set.

    No more than `doctors` are placed in all, and no larger figure reaches the solver, whose
    tolerance would fail against it. Returns, for each hospital that may close, a variable that is
    1 if it is open.
    """
    constraints, counts = tally.constraints, tally.counts
    moved: defaultdict[int, list[Change]] = defaultdict(list)
    for change in changes:
        moved[change.hospital].append(change)
    net: dict[int, int] = {}
    for hospital, own in moved.items():
        room = min(constraints.capacities[hospital], doctors) - counts[hospital]
        net[hospital] = program.variable(room, lower=-counts[hospital])
        program.require([*((c.variable, c.sign) for c in own), (net[hospital], -1)], 0, 0)
    chosen = [program.variable() for _ in range(constraints.entries)]
    if chosen:
        program.require(ones(chosen), 1, 1)
    is_open = {hospital: program.variable() for hospital in sorted(constraints.may_close)}
    for hospital, variable in is_open.items():
        seats = min(constraints.capacities[hospital], doctors)
        terms = ones([net[hospital]] if hospital in net else [])
        program.require([*terms, (variable, -seats)], most=-counts[hospital])

    for rule, present in zip(constraints.rules, tally.totals, strict=True):
        if rule.idle:
            continue
        touched = [h for h in rule.hospitals if h in moved]
        terms = ones(map(net.__getitem__, touched))
        if rule.type:
            terms = _summed(c for h in touched for c in moved[h] if rule.counts(c.doctor))
        floor = min(rule.floor, doctors + 1)
        switch = is_open.get(rule.hospitals[0]) if rule.origin == "hospital" else None
        if (switch := chosen[rule.entry - 1] if rule.entry else switch) is not None:
            program.require([*terms, (switch, -floor)], least=-present)
        elif floor:
            program.require(terms, least=floor - present)
        if rule.ceiling is not None and rule.ceiling < doctors:
            program.require(terms, most=rule.ceiling - present)
    return is_open


def _summed(changes: Iterable[Change]) -> Terms:
    """A move within a rule's hospitals is a change twice, and a row takes a variable once."""
    weights: defaultdict[int, int] = defaultdict(int)
    for change in changes:
        weights[change.variable] += change.sign
    return [(variable, weight) for variable, weight in weights.items() if weight]
