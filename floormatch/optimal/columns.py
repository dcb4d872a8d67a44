"""What each column of a network means to its doctor, as arrays from which aims are made."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from floormatch.optimal.aims import points_of
from floormatch.optimal.network import OUTSIDE, UNPLACED, Network
from floormatch.solver.matrix import Integers, integers


class Columns:
    """Arrays with a figure for each column. It is 0 wherever the column is no doctor's arc."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self.choices = self._padded(network.choices.clip(0))
        """The choice number of an arc to a hospital on her list."""
        self.outside_level = int(self.choices.max(initial=0)) + 1

    # These two are made afresh each time, since in a large market each is megabytes.

    @property
    def outside(self) -> Integers:
        """1 for an arc to a hospital that isn't on her list."""
        return self._padded(integers(self._network.choices == OUTSIDE))

    @property
    def unplaced(self) -> Integers:
        """1 for the arc that leaves her unplaced."""
        return self._padded(integers(self._network.choices == UNPLACED))

    @property
    def turns(self) -> Integers:
        """Which of her posts the arc is for, from 0: she has only the one."""
        return np.zeros_like(self.choices)

    @cached_property
    def points(self) -> Integers:
        """What the arc is worth to her, in thousandths."""
        market = self._network.market
        return points_of(market, self.per_entrant(market.entrants).tolist(), self.choices)

    @cached_property
    def levels(self) -> Integers:
        """How bad the arc is for her: its choice number, `outside_level`, or twice that."""
        levels: Integers = self.choices + self.outside_level * (self.outside + 2 * self.unplaced)
        return levels

    def per_entrant(self, figures: Iterable[int]) -> Integers:
        """The i-th figure on each arc of entrant i. Entrants beyond the last figure get 0."""
        given = integers(list(figures))
        by_node = np.zeros(self._network.nodes, np.int64)
        by_node[1 : 1 + len(given)] = given
        return self._padded(by_node[self._network.tails])

    def _padded(self, figures: Integers) -> Integers:
        """The figures of the first columns, and 0 for the rest."""
        padded = np.zeros(len(self._network.upper), np.int64)
        padded[: len(figures)] = figures
        return padded
