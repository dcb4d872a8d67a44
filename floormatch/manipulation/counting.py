"""Enumerating and counting lists. The counts are logarithms, since they overflow a float."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import TypeVar

T = TypeVar("T")


def subsets(true_list: Sequence[int], others: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Every set of names that a list can hold, in the true order, with the true set first."""
    for added in range(len(others) + 1):
        for extra in combinations(others, added):
            for kept in range(len(true_list), -1, -1):
                for part in combinations(true_list, kept):
                    yield (*part, *extra)


def lazy_product(factories: Sequence[Callable[[], Iterator[T]]]) -> Iterator[tuple[T, ...]]:
    """The Cartesian product of factors too long to store, as `itertools.product` would."""
    if not factories:
        yield ()
        return
    for first in factories[0]():
        for rest in lazy_product(factories[1:]):
            yield (first, *rest)


def log_orders(names: int) -> float:
    """The logarithm of the number of orders of so many names."""
    return math.lgamma(names + 1)


def log_lists(names: int, any_subset: bool) -> float:
    """The logarithm of the number of lists of all the names or, with `any_subset`, of some."""
    if not any_subset:
        return log_orders(names)
    # Of n names, n! / k! lists leave k out. Terms past k = 20 are below a float's precision.
    per_order = sum(1 / math.factorial(left_out) for left_out in range(min(names, 20) + 1))
    return log_orders(names) + math.log(per_order)
