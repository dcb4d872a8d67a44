"""Why the rules can't be met. `conflict.py` is the way in."""
