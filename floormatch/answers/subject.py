"""What an audit is about. `origin.py` has the same for an explanation or a report."""

from floormatch.errors import InputError
from floormatch.market import Matching
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.messages import Message, Setting

Subject = Matching | Mechanism
"""A matching that was given, or the mechanism whose outcome is meant."""


def refuse_mechanism_beside_matching(mechanism: str | None) -> None:
    """Raise an InputError if a mechanism is named. Call it where a matching was given."""
    if mechanism:
        both = Message("A matching and ", Setting("mechanism"))
        raise InputError(both + " name two different results. Give one.")
