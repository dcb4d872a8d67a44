"""The head counts after the fewest moves, by a program that counts interchangeable doctors."""

from collections import Counter
from collections.abc import Container, Mapping

from floormatch.errors import InfeasibleError
from floormatch.market import PreparedMarket
from floormatch.market.alike import interchangeable
from floormatch.market.tally import Tally
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.program import Program, Terms, ones


def counts_after_fewest_moves(
    market: PreparedMarket, published: Container[int], standing: Mapping[int, int]
) -> Counter[tuple[int, int]]:
    """Feasible head counts, by group and hospital. Raises InfeasibleError if there are none.

    They are those of a matching in which the fewest doctors leave their `standing` places, and then
    the fewest of the `published` doctors are unplaced.
    """
    program, entrants = Program(), len(market.entrants)
    cost_of_leaving = entrants + 1  # more than leaving everyone unplaced, so this aim comes first
    changes: list[Change] = []
    # As in `Network`, a group reaches the hospitals that are open to all of it through a pool.
    into_pool: list[Terms] = [[] for _ in market.delegates]

    def situation(doctor: int) -> tuple[int | None, bool]:
        return standing.get(doctor), doctor in published

    for doctors in interchangeable(market, market.entrants, apart_by=situation):
        delegate, size = doctors[0], len(doctors)
        joining = _joining(program, delegate, market.partners[delegate], size)
        pooled = program.variable(size)
        unplaced = program.variable(size, cost=1 if delegate in published else 0)
        into_pool[market.group[delegate]].append((pooled, 1))
        changes += joining
        going = ones([pooled, unplaced, *(change.variable for change in joining)])
        if delegate in standing:
            leaving = program.variable(size, cost=cost_of_leaving)
            changes.append(Change(standing[delegate], leaving, -1, delegate))
            program.require([*going, (leaving, -1)], 0, 0)
        else:
            program.require(going, size, size)
    for group, delegate in enumerate(market.delegates):
        joining = _joining(program, delegate, market.open_to[group], entrants)
        out_of_pool = ones((change.variable for change in joining), -1)
        program.require([*into_pool[group], *out_of_pool], 0, 0)
        changes += joining

    tally = Tally.of(market, [standing.get(doctor) for doctor in range(len(market.doctors))])
    require_feasible(program, tally, changes, entrants)
    values = program.solve()
    if values is None:
        raise InfeasibleError
    counts = Counter((market.group[doctor], hospital) for doctor, hospital in standing.items())
    for change in changes:
        assert change.doctor is not None
        group = market.group[change.doctor]
        counts[group, change.hospital] += change.sign * values[change.variable]
    return counts


def _joining(program: Program, delegate: int, hospitals: list[int], most: int) -> list[Change]:
    """For each hospital, a variable that counts doctors like the delegate who join it."""
    return [Change(hospital, program.variable(most), +1, delegate) for hospital in hospitals]
