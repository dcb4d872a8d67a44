"""The feasible set as linear bounds on counts of doctors, some of which hang on a switch.

`feasible_set` is the one place that says what the rules, the capacities, `any_of` and closing mean
to a program. Three encodings read it, and differ in their variables:

- `require_feasible`, below: doctors who join or leave hospitals, in a `Program`.
- `optimal.network.Network`: a flow, in which bounds that nest are the bounds of arcs.
- `reach.crossing.cell_rows.CellRows`: doctors whom a reserve adds to a partial matching.

Which of several equal optima HiGHS returns depends on the order of the rows and columns. A market
must keep its matching from one release to the next, so that order is fixed, here and in all three.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from floormatch.market import Constraints, DoctorType, Rule
from floormatch.market.constraints import Counting
from floormatch.market.derived import derived
from floormatch.market.tally import Tally
from floormatch.solver.program import Program, Terms, ones


@dataclass(frozen=True, eq=False)
class Bound(Counting):
    """A floor and a ceiling on the doctors of one type (or all) at some hospitals."""

    hospitals: tuple[int, ...]
    type: DoctorType | None
    floor: int
    ceiling: int | None
    switch: int | None
    """The switch that must be on for the floor to hold, if any. The ceiling always holds."""

    # A figure far above the number of doctors would defeat the solver's tolerance.

    def floor_among(self, doctors: int) -> int:
        """The floor, cut down to one more than these doctors, which is just as far out of reach."""
        return min(self.floor, doctors + 1)

    def ceiling_among(self, doctors: int) -> int:
        """The most of these doctors that the bound allows."""
        return doctors if self.ceiling is None else min(self.ceiling, doctors)


@dataclass(frozen=True)
class FeasibleSet:
    """The matchings that meet every bound, under some setting of the switches.

    A *switch* is a yes-or-no decision. They are numbered from 0: `entries`, then `openings`.
    """

    rules: Sequence[Bound]
    """A bound for each rule, at the rule's index."""
    seats: Sequence[Bound]
    """A bound for each hospital, whose ceiling is its capacity."""
    entries: range
    """A switch for each entry of `any_of`. If there are any, exactly one is on."""
    openings: Mapping[int, int]
    """By switch: a hospital that may close, and that holds nobody while the switch is off."""
    _rules_over: Sequence[Sequence[int]]
    """For each hospital, the indexes of the rules over it that ask for something."""

    @property
    def bounds(self) -> list[Bound]:
        """Every bound, in the order in which `counting` and `totals` number them."""
        return [*self.rules, *self.seats]

    def counting(self, hospital: int, doctor: int) -> tuple[int, ...]:
        """The indexes of the bounds that count this doctor when she is at the hospital."""
        counting = [i for i in self._rules_over[hospital] if self.rules[i].counts(doctor)]
        return *counting, len(self.rules) + hospital

    def totals(self, tally: Tally) -> list[int]:
        """For each bound, how many of the tally's doctors it counts."""
        return tally.totals + tally.counts


@derived
def feasible_set(constraints: Constraints) -> FeasibleSet:
    """The constraints as bounds and switches."""
    entries = range(constraints.entries)
    openings = dict(enumerate(sorted(constraints.may_close), start=len(entries)))
    opening_of = {hospital: switch for switch, hospital in openings.items()}

    def switch_of(rule: Rule) -> int | None:
        if rule.entry:
            return entries[rule.entry - 1]
        return opening_of[rule.hospitals[0]] if constraints.may_waive(rule) else None

    rules = [
        Bound(rule.hospitals, rule.type, rule.floor, rule.ceiling, switch_of(rule))
        for rule in constraints.rules
    ]
    seats = [
        Bound((hospital,), None, 0, capacity, None)
        for hospital, capacity in enumerate(constraints.capacities)
    ]
    return FeasibleSet(rules, seats, entries, openings, constraints.containing)


class Change(NamedTuple):
    """A variable that counts doctors who join (+1) or leave (-1) a hospital."""

    hospital: int
    variable: int
    sign: int = 1
    doctor: int | None = None
    """Any one doctor with their types; None if they have none."""


def require_feasible(
    program: Program, tally: Tally, changes: Iterable[Change], doctors: int
) -> dict[int, int]:
    """Require that the tally, after the changes, is in the feasible set.

    No more than `doctors` may be placed in all. Only a hospital that has a change is held to its
    capacity. Returns, for each hospital that may close, a variable that is 1 if it is open.
    """
    feasible, counts = feasible_set(tally.constraints), tally.counts
    changes_at: defaultdict[int, list[Change]] = defaultdict(list)
    for change in changes:
        changes_at[change.hospital].append(change)

    # A variable for each hospital's net gain keeps the rows of wide rules short.
    gain: dict[int, int] = {}
    for hospital, own in changes_at.items():
        room = feasible.seats[hospital].ceiling_among(doctors) - counts[hospital]
        gain[hospital] = program.variable(room, lower=-counts[hospital])
        program.require([*((c.variable, c.sign) for c in own), (gain[hospital], -1)], 0, 0)

    is_on = _switches(program, feasible, counts, gain, doctors)
    for bound, present in zip(feasible.rules, tally.totals, strict=True):
        if not bound.floor and bound.ceiling is None:
            continue
        added = _added_under(bound, changes_at, gain)
        floor = bound.floor_among(doctors)
        if bound.switch is not None:  # present + added >= floor * switch
            program.require([*added, (is_on[bound.switch], -floor)], least=-present)
        elif floor:
            program.require(added, least=floor - present)
        if (ceiling := bound.ceiling_among(doctors)) < doctors:
            program.require(added, most=ceiling - present)
    return {hospital: is_on[switch] for switch, hospital in feasible.openings.items()}


def _switches(
    program: Program,
    feasible: FeasibleSet,
    counts: Sequence[int],
    gain: Mapping[int, int],
    doctors: int,
) -> list[int]:
    """A 0-1 variable for each switch. One entry is chosen, and a closed hospital is empty."""
    is_on = [program.variable() for _ in (*feasible.entries, *feasible.openings)]
    if feasible.entries:
        program.require(ones(is_on[switch] for switch in feasible.entries), 1, 1)
    for switch, hospital in feasible.openings.items():  # count + gain <= seats * switch
        seats = feasible.seats[hospital].ceiling_among(doctors)
        gained = [(gain[hospital], 1)] if hospital in gain else []
        program.require([*gained, (is_on[switch], -seats)], most=-counts[hospital])
    return is_on


def _added_under(
    bound: Bound, changes_at: Mapping[int, list[Change]], gain: Mapping[int, int]
) -> Terms:
    """What the changes add to the bound's count, as a linear expression."""
    touched = [hospital for hospital in bound.hospitals if hospital in gain]
    if bound.type is None:
        return ones(map(gain.__getitem__, touched))
    # A move between two of these hospitals is two changes, and a row takes a variable once.
    weights: defaultdict[int, int] = defaultdict(int)
    for hospital in touched:
        for change in changes_at[hospital]:
            if bound.counts(change.doctor):
                weights[change.variable] += change.sign
    return [(variable, weight) for variable, weight in weights.items() if weight]
