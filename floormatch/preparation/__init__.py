"""From the market as written to a plainer one, and back. `stages.py` has the order."""

from floormatch.preparation.feasibility import can_meet, check_feasible
from floormatch.preparation.stages import (
    as_audited,
    held_to,
    levelled,
    most_placed,
    prepare,
    restore,
    settle,
)

__all__ = [
    "as_audited",
    "can_meet",
    "check_feasible",
    "held_to",
    "levelled",
    "most_placed",
    "prepare",
    "restore",
    "settle",
]
