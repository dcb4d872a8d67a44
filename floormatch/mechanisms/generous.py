"""After min-rank's first two aims: the fewest at the last choice number, and so on upward."""

from collections.abc import Callable, Iterator

from floormatch.mechanisms.steps.optimising import optimising
from floormatch.optimal.optimum import optimum
from floormatch.solver.matrix import Integers, integers


def _fewest_from_the_last(choices: Integers, worst: Callable[[], int]) -> Iterator[Integers]:
    """The aims: the fewest at a choice number or worse, from the last number to the second.

    Numbers that the best matching so far already avoids are taken together, as one aim.
    """
    choice = worst() + 1
    while choice > 1:
        yield integers(choices >= choice)
        choice = min(choice - 1, worst() + 1)


MECHANISM = optimising("generous", lambda market: optimum(market, _fewest_from_the_last))
