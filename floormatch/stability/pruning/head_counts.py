"""Rule out hires by all the rules at once: an integer program over the flows between cells.

A *rearrangement* says how many doctors take each arc of `Candidates.arcs`. It must keep every rule
and make at least one welcome hire, but it asks no hospital's consent. Counting a minimal block's
moves gives a rearrangement, in which each hospital that hires makes a welcome hire. So this is a
relaxation: what no rearrangement does, no minimal block does.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Mapping

from floormatch.solver.feasible_set import Change
from floormatch.solver.program import Program, Terms, ones
from floormatch.stability.allowed import require_allowed
from floormatch.stability.pruning.candidates import Arc, Candidates
from floormatch.stability.pruning.circulation import prune_by_cycles

Event = int | None
"""A hospital, for its making a welcome hire; or None, for anyone's being fired."""


def prune_by_all_rules(candidates: Candidates) -> None:
    """Keep a hospital as hiring, and allow firing, only if some rearrangement shows it.

    Each program asks for an event that is not yet shown, so the last proves that there is no other.
    Where the tree holds all the rules, the cycles have done this work already.
    """
    if not candidates.hiring or candidates.openings.tree_holds_all_rules:
        return
    arcs = candidates.arcs()
    shown: set[Event] = set()
    while events := _events_of_a_rearrangement(candidates, arcs, shown):
        shown |= events
    candidates.hiring = candidates.hiring & shown
    if None not in shown:
        candidates.may_fire = False
    prune_by_cycles(candidates)


def _events_of_a_rearrangement(
    candidates: Candidates, arcs: Mapping[Arc, int], shown: Container[Event]
) -> set[Event]:
    """The events of one rearrangement that has an event not yet `shown`; empty if none has."""
    program = Program()
    flows = {arc: program.variable(most) for arc, most in arcs.items()}
    flows_of = _flows_by_event(candidates, flows)
    welcome_hires = []
    not_shown = []
    for event, own in flows_of.items():
        if event is not None:
            welcome_hires += own
        if event not in shown:
            not_shown += own
    program.require(ones(welcome_hires), least=1)
    program.require(ones(not_shown), least=1)
    _require_feasible_flow(program, candidates, flows)
    values = program.solve()
    if values is None:
        return set()
    return {event for event, own in flows_of.items() if any(values[flow] for flow in own)}


def _flows_by_event(candidates: Candidates, flows: Mapping[Arc, int]) -> dict[Event, list[int]]:
    """For each event, the variables of the arcs that make it happen."""
    flows_of: defaultdict[Event, list[int]] = defaultdict(list)
    for (_, target, welcome), flow in flows.items():
        if welcome:
            flows_of[candidates.wanted.hospital_of(target)].append(flow)
        elif target == candidates.unassigned:
            flows_of[None].append(flow)
    return flows_of


def _require_feasible_flow(
    program: Program, candidates: Candidates, flows: Mapping[Arc, int]
) -> None:
    """Add the rows by which only doctors who are there leave a node, and the rules are kept."""
    wanted = candidates.wanted
    net_inflow: defaultdict[int, Terms] = defaultdict(list)
    outflow: defaultdict[int, Terms] = defaultdict(list)
    for (source, target, _), flow in flows.items():
        net_inflow[source].append((flow, -1))
        net_inflow[target].append((flow, +1))
        outflow[source].append((flow, 1))

    present = Counter(map(candidates.source, wanted.market.entrants))
    changes = []
    for node, terms in net_inflow.items():
        if node > candidates.unassigned:  # a chain only passes doctors on
            program.require(terms, least=0, most=0)
            continue
        program.require(outflow[node], most=present[node])
        if node < candidates.unassigned:
            profile, hospital = divmod(node, wanted.hospital_count)
            delegate = wanted.delegates[profile]
            changes += [Change(hospital, flow, sign, delegate) for flow, sign in terms]
    require_allowed(program, wanted, candidates.notion, changes)
