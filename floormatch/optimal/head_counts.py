"""The head counts after the fewest moves, from a program that only counts those who are alike."""

from collections import Counter, defaultdict
from collections.abc import Container, Mapping

from floormatch.errors import InfeasibleError
from floormatch.market import PreparedMarket
from floormatch.market.tally import Tally
from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.program import Program, Terms, ones


def counts_after_fewest_moves(
    market: PreparedMarket, published: Container[int], staying: Mapping[int, int]
) -> Counter[tuple[int, int]]:
    """By group and hospital. The fewest leave `staying`; then the fewest `published` get none."""
    alike: defaultdict[tuple[object, ...], list[int]] = defaultdict(list)
    for d in market.entrants:
        alike[staying.get(d), d in published, market.group[d], *market.partners[d]].append(d)
    program, changes = Program(), list[Change]()
    pools: list[Terms] = [[] for _ in market.delegates]
    for doctors in alike.values():
        doctor, size = doctors[0], len(doctors)
        own = [Change(h, program.variable(size), 1, doctor) for h in market.partners[doctor]]
        pooled, unplaced = program.variable(size), program.variable(size, cost=doctor in published)
        pools[market.group[doctor]].append((pooled, 1))
        going = ones([pooled, unplaced, *(change.variable for change in own)])
        if doctor in staying:
            leaving = program.variable(size, cost=len(market.entrants) + 1)
            own.append(Change(staying[doctor], leaving, -1, doctor))
            program.require([*going, (leaving, -1)], 0, 0)
        else:
            program.require(going, size, size)
        changes += own
    for doctor, hospitals, pool in zip(market.delegates, market.open_to, pools, strict=True):
        own = [Change(h, program.variable(len(market.entrants)), 1, doctor) for h in hospitals]
        program.require([*pool, *ones((change.variable for change in own), -1)], 0, 0)
        changes += own
    tally = Tally.of(market, [staying.get(doctor) for doctor in range(len(market.doctors))])
    require_feasible(program, tally, changes, len(market.entrants))
    if (values := program.solve()) is None:
        raise InfeasibleError
    counts = Counter((market.group[doctor], hospital) for doctor, hospital in staying.items())
    for hospital, variable, sign, one in changes:
        assert one is not None
        counts[market.group[one], hospital] += sign * values[variable]
    return counts
