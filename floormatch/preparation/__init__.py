"""From the market as written to a plainer one, and back. `stages.py` has the order."""

from floormatch.preparation.feasibility import can_meet, check_feasible
from floormatch.preparation.most import most_placed
from floormatch.preparation.stages import held_to, prepare, restore, settle

__all__ = ["can_meet", "check_feasible", "held_to", "most_placed", "prepare", "restore", "settle"]
