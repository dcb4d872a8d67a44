"""Can the rules still be met? `reserve.py` has the interface, and chooses who answers."""
