"""What an audit, an explanation or a report is about."""

from collections.abc import Callable

from floormatch.errors import InputError
from floormatch.market import Matching
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.mechanisms.running.registry import DEFAULT, mechanism_named
from floormatch.messages import Message, Setting

Subject = Matching | Mechanism
"""A matching that was given, or the mechanism whose outcome is meant."""


def subject_of(read_matching: Callable[[], Matching] | None, mechanism: str | None) -> Subject:
    """The given matching, or else the named mechanism, or else the default mechanism.

    To give both is refused, before the matching is read.
    """
    if read_matching is None:
        return mechanism_named(mechanism or DEFAULT)
    if mechanism:
        both = Message("A matching and ", Setting("mechanism"))
        raise InputError(both + " name two different results. Give one.")
    return read_matching()
