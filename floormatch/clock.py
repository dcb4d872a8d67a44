"""The time limit of the present question, which every search and solver call consults."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from floormatch.errors import InputError, OutOfTimeError

DEFAULT_TIME_LIMIT = 60.0

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


@contextmanager
def limited_to(seconds: float) -> Iterator[None]:
    if not seconds >= 0:
        raise InputError(f"The time limit is {seconds}. Give a number of seconds, 0 or more.")
    token = _deadline.set(time.monotonic() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


def remaining() -> float:
    return max(0.0, _deadline.get() - time.monotonic())


def check() -> None:
    if time.monotonic() >= _deadline.get():
        raise OutOfTimeError("The time limit ran out.")


T = TypeVar("T")

_SLICE = 50_000
"""How many items `paced` gives between two checks."""


def paced(items: Sequence[T]) -> Iterator[Sequence[T]]:
    """The items in slices, with a `check` before each."""
    for start in range(0, len(items), _SLICE):
        check()
        yield items[start : start + _SLICE]
