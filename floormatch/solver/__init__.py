"""Integer and linear programs, solved by HiGHS; and the feasible set, as programs need it.

- `feasible_set.py` describes the feasible set once, for every program that must stay in it.
- `program.py` states a small integer program in plain Python; `placements.py` puts doctors in one.
- `matrix.py` holds a large program as arrays, to be solved again and again.
- `duals.py` turns a linear program's duals into exact bounds.
- `parties/` is the program for markets with posts or teams.
- `highs.py` runs them all, so that Ctrl-C and the time limit hold.
"""
