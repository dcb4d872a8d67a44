"""After min-rank's first two aims: the most first choices, then the most second, and so on."""

from collections.abc import Callable, Iterator

from floormatch.mechanisms.min_rank import optimising
from floormatch.optimal.optimum import optimum
from floormatch.solver.matrix import Integers, integers


def _fewest_beyond_each_choice(choices: Integers, worst: Callable[[], int]) -> Iterator[Integers]:
    choice = 0
    while not choice or worst() > choice:
        choice += 1
        yield integers(choices > choice)


MECHANISM = optimising("greedy", lambda market: optimum(market, _fewest_beyond_each_choice))
