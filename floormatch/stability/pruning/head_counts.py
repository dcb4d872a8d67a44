"""Which hires a feasible rearrangement of head counts can make: a program over cells' flows."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping

from floormatch.solver.feasible_set import Change, require_feasible
from floormatch.solver.program import Program, Terms
from floormatch.stability.notions import Notion
from floormatch.stability.openings import Openings
from floormatch.stability.wanted_moves import WantedMoves

Arc = tuple[int, int, bool]
"""From a node, to a node, and whether it is a welcome hire. After the cells comes the node of
the unassigned; later nodes only pass doctors on."""


def require_allowed(
    program: Program, wanted: WantedMoves, notion: Notion, changes: list[Change]
) -> None:
    """The changes keep every rule, and under full ceilings do only what the notion allows."""
    tally = wanted.tally
    require_feasible(program, tally, changes, len(wanted.matching))
    if notion.keeps_shares and tally.constraints.has_ceilings:
        shares: defaultdict[tuple[int, int], Terms] = defaultdict(list)
        for hospital, variable, sign, doctor in changes:
            for rule in filter(tally.full, tally.constraints.counting(hospital, doctor)):
                shares[rule, hospital].append((variable, sign))
        for terms in shares.values():
            program.require(terms, most=0)


def rearrangement(
    openings: Openings, arcs: Mapping[Arc, int], shown: Container[int | None]
) -> set[int | None]:
    """The hospitals that make a welcome hire, and None if anyone is fired, in one rearrangement.

    It must show at least one that isn't `shown` already; if none can, the set is empty.
    """
    program, wanted, unassigned = Program(), openings.wanted, len(openings.room)
    net: defaultdict[int, Terms] = defaultdict(list)
    leaving: defaultdict[int, Terms] = defaultdict(list)
    events: defaultdict[int | None, Terms] = defaultdict(list)
    for (source, target, welcome), most in arcs.items():
        flow = program.variable(most)
        net[source].append((flow, -1))
        net[target].append((flow, +1))
        leaving[source].append((flow, 1))
        if welcome or target == unassigned:
            events[target % wanted.size if welcome else None].append((flow, 1))
    program.require(_joined(terms for h, terms in events.items() if h is not None), least=1)
    program.require(_joined(terms for h, terms in events.items() if h not in shown), least=1)
    present = Counter(map(wanted.home, wanted.market.entrants))
    delegates = {kind: doctor for doctor, kind in enumerate(wanted.kind)}
    changes = []
    for node, terms in net.items():
        if node < unassigned:
            kind, hospital = divmod(node, wanted.size)
            changes += [Change(hospital, *term, delegates[kind]) for term in terms]
            program.require(leaving[node], most=present[node])
        elif node == unassigned:
            program.require(leaving[node], most=present[None])
        else:
            program.require(terms, 0, 0)
    require_allowed(program, wanted, openings.notion, changes)
    values = program.solve()
    return {h for h, terms in events.items() if values and any(values[v] for v, _ in terms)}


def _joined(rows: Iterable[Terms]) -> Terms:
    return [term for terms in rows for term in terms]
