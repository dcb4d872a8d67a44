"""What `Optima` and `ResidualGraph` ask of a network, whatever its nodes stand for."""

from typing import Protocol

from floormatch.solver.matrix import Integers
from floormatch.solver.program import Terms

SideRow = tuple[Terms, int, int]
"""A linear expression in the network's columns, then the least and the most that it may be."""


class FlowProblem(Protocol):
    """Flows within bounds, and perhaps under further linear constraints.

    The *columns* are the arcs, and then any *switches*: whole numbers that occur in side rows only.
    No two arcs join the same two nodes, and an arc's weight in a side row is 1.
    """

    supply: Integers
    """For each node, its outflow less its inflow."""
    tails: Integers
    heads: Integers
    """For each arc, the node that it leaves and the node that it enters."""
    lower: Integers
    upper: Integers
    """For each column, its bounds."""
    side_rows: list[SideRow]
