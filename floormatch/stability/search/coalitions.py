"""Definition 1 and Pareto dominance as an exact integer program."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from itertools import groupby

from floormatch import clock
from floormatch.market import Certainty, Moves
from floormatch.solver.feasible_set import Change
from floormatch.solver.program import Program, Terms, ones
from floormatch.stability.notions import Notion
from floormatch.stability.pruning.head_counts import require_allowed
from floormatch.stability.wanted_moves import WantedMoves


def require_agreement(
    program: Program,
    wanted: WantedMoves,
    hospital: int,
    hires: dict[int, int],
    leaves: dict[int, list[int]],
    consulted: int,
    certainty: Certainty,
) -> list[int]:
    """If the variable `consulted` is 1, the hospital must like its new staff.

    Walk down its old staff, keeping the balance of hires over leavers so far. The new staff
    dominates the old if the balance is never negative, and isn't dominated if it is ever positive.
    Returns the peaks: variables that are 1 only where it is positive.
    """
    key = partial(wanted.market.hospital_key, hospital)
    ranks = {rank: list(equals) for rank, equals in groupby(wanted.staffs[hospital], key)}
    keys = list(ranks)
    # The steps are those ahead of the best rank, those level with it, those ahead of the next...
    arrivals: list[list[int]] = [[] for _ in range(2 * len(keys) + 1)]
    for doctor, hire in hires.items():
        arrivals[2 * bisect_left(keys, key(doctor)) + (key(doctor) in ranks)].append(hire)
    sure = certainty == "surely"
    dominant = consulted if sure else program.variable() if wanted.keeps_ties else None
    balance: Terms = []
    peaks, leavers = [], 0
    for step, arriving in enumerate(arrivals):
        if arriving:
            so_far = program.variable(len(hires), lower=-leavers)
            program.require([*balance, *ones(arriving), (so_far, -1)], 0, 0)
            balance = [(so_far, 1)]
        for member in ranks[keys[step // 2]] if step % 2 else ():
            if departures := leaves.get(member):
                balance, leavers = [*balance, *ones(departures, -1)], leavers + 1
                if dominant is not None:
                    program.require([*balance, (dominant, -leavers)], least=-leavers)
        if arriving and (wanted.keeps_ties or not sure):
            peaks.append(program.variable())
            program.require([*balance, (peaks[-1], -leavers - 1)], least=-leavers)
    if not sure:
        reasons = peaks if dominant is None else [*peaks, dominant]
        program.require([*ones(reasons), (consulted, -1)], least=0)
    return peaks


def find_coalition(
    wanted: WantedMoves,
    options: Iterable[tuple[int, int | None]],
    notion: Notion,
    certainty: Certainty,
    *,
    fewest: bool = False,
) -> Moves | None:
    """A block made of some of the `options`, each a wanted move or a firing; None if none is."""
    program, market, matching = Program(), wanted.market, wanted.matching
    chosen: dict[tuple[int, int | None], int] = {}
    hires: defaultdict[int, dict[int, int]] = defaultdict(dict)
    leaves: defaultdict[int, list[int]] = defaultdict(list)
    changes: defaultdict[int, list[Change]] = defaultdict(list)
    gains, asking = [], defaultdict(list)
    for doctor, target in options:
        clock.check()
        variable = chosen[doctor, target] = program.variable(cost=1)
        leaves[doctor].append(variable)
        if (source := matching[doctor]) is not None:
            changes[source].append(Change(source, variable, -1, doctor))
            # Without ceilings, a firing by a hospital that hires nobody is merely needless.
            if notion.consults_all or (target is None and market.constraints.has_ceilings):
                asking[source].append(variable)
        if target is not None:
            hires[target][doctor] = variable
            changes[target].append(Change(target, variable, +1, doctor))
            asking[target].append(variable)
            if not wanted.keeps_ties or market.prefers(doctor, target, source):
                gains.append(variable)
    for departures in leaves.values():
        program.require(ones(departures), most=1)
    if not wanted.keeps_ties:
        program.require(ones(gains), least=1)
    require_allowed(program, wanted, notion, [one for own in changes.values() for one in own])
    for hospital in changes:
        clock.check()
        consulted = program.variable()
        for variable in asking[hospital]:
            program.require([(consulted, 1), (variable, -1)], least=0)
        own = hires[hospital]
        gains += require_agreement(program, wanted, hospital, own, leaves, consulted, certainty)
    if wanted.keeps_ties:  # the one who gains may be a hospital
        program.require(ones(gains), least=1)
    values = program.solve(optimal=fewest)
    if values is None:
        return None
    return {doctor: target for (doctor, target), variable in chosen.items() if values[variable]}
