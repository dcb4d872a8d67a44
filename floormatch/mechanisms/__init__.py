"""The mechanisms, one to a file. `registry.py` finds them by name."""
