"""Where the simplex method starts on a pure flow problem, and which arcs it is shown first.

Neither affects which flows are optimal. They do affect which of those the solver comes to. In a
pure flow problem `ties.py` makes that irrelevant, but under side rows it would change matchings.
"""

import numpy as np

from floormatch.market.tree import nest
from floormatch.optimal.columns import Columns
from floormatch.optimal.network import Network
from floormatch.solver.matrix import Integers, Mask

_FIRST_CHOICES = 2
"""How far down each doctor's list the shortlist goes."""
_APPLICANTS_PER_SHARE = 1.5
"""How many applicants it seeks for each cell, as a multiple of an even share of the doctors."""


def first_arcs(network: Network) -> Integers:
    """An arc out of each node, or -1: a spanning tree in which everyone has her first choice.

    That is the optimum if no bound binds, so the dual simplex method has only bounds to repair.
    """
    arcs = np.full(network.nodes, -1)
    tails, first = np.unique(network.tails, return_index=True)
    arcs[tails] = first
    return arcs


def shortlist(network: Network, columns: Columns) -> Mask:
    """The columns that an optimum is likely to use."""
    wanted = _without_late_choices(network, columns)
    tree = nest(network.market.constraints)
    everyone_fits = tree and tree.most[tree.root] >= len(network.options)
    if everyone_fits and not network.market.has_outside_options:
        wanted[columns.unplaced == 1] = False
    return wanted


def _without_late_choices(network: Network, columns: Columns) -> Mask:
    """Every column but the arcs far down the doctors' lists.

    An unpopular hospital's floor may need such arcs, so each cell keeps those of the applicants
    who rank it highest.
    """
    enough = _APPLICANTS_PER_SHARE * len(network.options) / max(1, len(network.hospital_at))
    wanted = columns.choices <= _FIRST_CHOICES
    heads = network.heads
    applicants = np.bincount(heads[wanted & (columns.choices > 0)], minlength=network.nodes)
    waiting = np.flatnonzero(~wanted)
    last_choice = _FIRST_CHOICES
    # Each round goes half as far again down the lists, for the cells that still have too few.
    while (waiting := waiting[applicants[heads[waiting]] < enough]).size:
        last_choice += last_choice // 2
        is_near = columns.choices[waiting] <= last_choice
        wanted[waiting[is_near]] = True
        applicants += np.bincount(heads[waiting[is_near]], minlength=network.nodes)
        waiting = waiting[~is_near]
    return wanted
