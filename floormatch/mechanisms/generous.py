"""After the shared aims: the fewest at the last choice number, and so on upward."""

from collections.abc import Callable, Iterator

from floormatch.market import Market
from floormatch.mechanisms.steps.optimising import optimising
from floormatch.optimal.aims import Aim, fewest_beyond


def _fewest_from_the_last(_market: Market, worst: Callable[[], int]) -> Iterator[Aim]:
    """The aims: the fewest at a choice number or worse, from the last number to the second.

    Numbers that the best matching so far already avoids are taken together, as one aim.
    """
    choice = worst() + 1
    while choice > 1:
        yield fewest_beyond(choice - 1)
        choice = min(choice - 1, worst() + 1)


MECHANISM = optimising("generous", _fewest_from_the_last)
