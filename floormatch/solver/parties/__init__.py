"""Markets with posts or teams, as one integer program that is asked many questions.

- `program.py` states the feasible matchings, and `clashes.py` tightens each doctor's time slots.
- `solutions.py` keeps one solution while the bounds change. It tries the cheapest means first:
  `repair.py`, a local search; then `relaxation.py`, the linear program; then branch and bound.
"""
