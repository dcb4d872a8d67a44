"""Long lists a page at a time, so that no page grows with the market."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from floormatch.web.visit import Visit

T = TypeVar("T")


@dataclass(frozen=True)
class Paged(Generic[T]):
    """One page of a list. `field` is the one that holds its number, which counts from 0."""

    items: Sequence[T]
    field: str
    number: int
    start: int
    total: int

    @property
    def stop(self) -> int:
        return self.start + len(self.items)


def paged(items: Sequence[T], size: int, visit: Visit, field: str = "page") -> Paged[T]:
    """The page of the items that the visit asks for, or the last if there is no such page."""
    number = min(visit.number(field), max(0, len(items) - 1) // size)
    start = number * size
    return Paged(items[start : start + size], field, number, start, len(items))
