"""After the shared aims: the most first choices, then the most second, and so on."""

from collections.abc import Callable, Iterator

from floormatch.market import Market
from floormatch.mechanisms.steps.optimising import optimising
from floormatch.optimal.aims import Aim, fewest_beyond


def _fewest_beyond_each_choice(_market: Market, worst: Callable[[], int]) -> Iterator[Aim]:
    """The aims: the fewest beyond their first choice, then beyond their second, and so on.

    They end once the best matching so far has nobody beyond the choice in question.
    """
    choice = 0
    while not choice or worst() > choice:
        choice += 1
        yield fewest_beyond(choice)


MECHANISM = optimising("greedy", _fewest_beyond_each_choice, penalising=True)
