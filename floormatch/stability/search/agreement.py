"""A hospital's consent to its new staff, as rows of an integer program.

Walk down the hospital's ranking, and keep the *balance*: the hires so far, less the leavers so far.
The new staff dominates the old exactly when the balance is never negative. The old dominates the
new exactly when it is never positive. (This is first-order stochastic dominance, by prefix sums.)

A row that holds only when a 0-1 variable is 1 is written with a big M. The balance is never below
minus the number of doctors so far who might leave, so that number serves.
"""

from bisect import bisect_left
from collections.abc import Mapping
from functools import partial
from itertools import groupby
from typing import NamedTuple

from floormatch.market import Certainty
from floormatch.solver.program import Program, Terms, ones
from floormatch.stability.wanted_moves import WantedMoves


class _Step(NamedTuple):
    """A stretch of the ranking: one rank of the old staff, or all that lies between two."""

    members: list[int]
    """The doctors of the old staff in it."""
    hires: list[int]
    """The variables of the hires in it."""


def require_agreement(
    program: Program,
    wanted: WantedMoves,
    hospital: int,
    hires: Mapping[int, int],
    departures: Mapping[int, list[int]],
    consulted: int,
    certainty: Certainty,
) -> list[int]:
    """Add the rows by which, if the variable `consulted` is 1, the hospital agrees.

    `hires` gives the variable of each doctor whom it might hire, and `departures` those of each
    doctor's ways to leave her place. To agree surely, the hospital needs a staff that dominates.
    To agree perhaps, it needs a positive balance somewhere or, with ties, a staff just as good.

    Returns the *peaks*: variables that are 1 only where the balance is positive. There are none
    where nothing needs them, which is for a sure block without ties.
    """
    sure = certainty == "surely"
    needs_peaks = wanted.keeps_ties or not sure
    dominates = None  # the variable that is 1 only if the balance is never negative
    if sure:
        dominates = consulted
    elif wanted.keeps_ties:
        dominates = program.variable()

    balance: Terms = []
    most_leavers = 0
    peaks = []
    for step in _steps(wanted, hospital, hires):
        if step.hires:  # one variable takes over the sum, which keeps the rows short
            so_far = program.variable(len(hires), lower=-most_leavers)
            program.require([*balance, *ones(step.hires), (so_far, -1)], least=0, most=0)
            balance = [(so_far, 1)]
        for member in step.members:
            if ways_to_leave := departures.get(member):
                balance = [*balance, *ones(ways_to_leave, -1)]
                most_leavers += 1
                if dominates is not None:
                    program.require([*balance, (dominates, -most_leavers)], least=-most_leavers)
        if step.hires and needs_peaks:
            peak = program.variable()
            program.require([*balance, (peak, -most_leavers - 1)], least=-most_leavers)
            peaks.append(peak)
    if not sure:
        reasons = peaks if dominates is None else [*peaks, dominates]
        program.require([*ones(reasons), (consulted, -1)], least=0)
    return peaks


def _steps(wanted: WantedMoves, hospital: int, hires: Mapping[int, int]) -> list[_Step]:
    """The ranking in steps: above the old staff's best rank, level with it, above the next..."""
    key = partial(wanted.market.hospital_key, hospital)
    ranks = {rank: list(equals) for rank, equals in groupby(wanted.staffs[hospital], key)}
    steps = [_Step([], [])]
    for equals in ranks.values():
        steps += [_Step(equals, []), _Step([], [])]
    keys = list(ranks)
    for doctor, hire in hires.items():
        rank = key(doctor)
        step = 2 * bisect_left(keys, rank)
        if rank in ranks:
            step += 1
        steps[step].hires.append(hire)
    return steps
