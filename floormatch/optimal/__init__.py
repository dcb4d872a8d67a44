"""The best matching by a list of aims. `optimum.py` and `fewest_moves.py` are the ways in."""
