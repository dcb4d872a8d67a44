"""Memoisation on the immutable object that a result derives from.

This is `cached_property` for functions that are defined outside the class, or that take arguments.
The result lives and dies with its object, and a changed copy starts with none, so no result can be
stale. To share results between two markets, share the part that they derive from.
"""

from collections.abc import Callable, Hashable
from functools import cached_property, wraps
from typing import Any, TypeVar, TypeVarTuple


class Immutable:
    """An object that never changes, and so can keep what is `derived` from it."""

    @cached_property
    def _derived(self) -> dict[Hashable, Any]:
        return {}


Owner = TypeVar("Owner", bound=Immutable)
Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")


def derived(
    function: Callable[[Owner, *Arguments], Result],
) -> Callable[[Owner, *Arguments], Result]:
    """The function, with each result kept on its first argument. Callers mustn't change one."""

    @wraps(function)
    def remembered(owner: Owner, /, *arguments: *Arguments) -> Result:
        results, key = owner._derived, (remembered, *arguments)
        if key not in results:
            results[key] = function(owner, *arguments)
        result: Result = results[key]
        return result

    return remembered
