"""`min-rank` by OR-Tools' min-cost flow, as a process of its own: or_tools.py MARKET RESULT.

The market is JSON with `unlisted: last`, and floors on hospitals and on disjoint regions. The
result is the choice numbers of those who are placed within their lists, in any one of the optima.
"""

import json
import sys
from itertools import chain
from pathlib import Path

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow


def choice_numbers(market):
    """The nodes are the doctors, the hospitals, the regions, a pool and a sink.

    A doctor reaches her unlisted hospitals through the pool. Weights put the three aims in order.
    """
    lists, regions = list(market["doctors"].values()), market["regions"].values()
    doctors, lengths = len(lists), np.array([len(listed) for listed in lists])
    node_of = {name: node for node, name in enumerate(market["hospitals"], doctors)}
    pool = doctors + len(node_of) + len(regions)
    sink = pool + 1
    supply = [1] * doctors + [0] * (sink - doctors) + [-doctors]
    flow = SimpleMinCostFlow()

    def add_doctors_arcs(tails, heads, costs):
        arrays = np.broadcast_arrays(tails, heads, 1, costs)
        return flow.add_arcs_with_capacity_and_unit_cost(*arrays)

    def add_bounded_arc(tail, head, floor, ceiling):
        flow.add_arc_with_capacity_and_unit_cost(tail, head, ceiling - floor, 0)
        supply[tail] -= floor
        supply[head] += floor

    everyone = np.arange(doctors)
    tails = np.repeat(everyone, lengths)
    heads = np.fromiter(map(node_of.__getitem__, chain.from_iterable(lists)), np.int32)
    choices = np.arange(len(tails)) - np.repeat(lengths.cumsum() - lengths, lengths) + 1
    listed_arcs = add_doctors_arcs(tails, heads, choices)
    off_the_list = len(tails) + 1  # more than any sum of choice numbers
    add_doctors_arcs(everyone[lengths < len(node_of)], pool, off_the_list)
    add_doctors_arcs(everyone, sink, off_the_list * (doctors + 1))

    parent = dict.fromkeys(node_of, sink)
    for node, region in enumerate(regions, doctors + len(node_of)):
        parent |= dict.fromkeys(region["hospitals"], node)
        add_bounded_arc(node, sink, region["floor"], doctors)
    for name, spec in market["hospitals"].items():
        add_bounded_arc(pool, node_of[name], 0, doctors)
        add_bounded_arc(node_of[name], parent[name], spec["floor"], spec["capacity"])

    flow.set_nodes_supplies(np.arange(sink + 1), np.array(supply))
    if flow.solve() != flow.OPTIMAL:
        raise SystemExit("OR-Tools found no optimum.")
    return choices[flow.flows(listed_arcs) > 0].tolist()


if __name__ == "__main__":
    source, result = map(Path, sys.argv[1:])
    result.write_text(json.dumps(choice_numbers(json.loads(source.read_text()))))
