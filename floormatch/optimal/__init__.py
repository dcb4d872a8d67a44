"""The best matching by a list of aims. `optimum.py` and `fewest_moves.py` are the ways in.

Both take three steps:

1. `network.py` states the feasible matchings as flows. Aims are costs on its `columns.py`.
2. `lexicographic.py` narrows the arcs' bounds, aim by aim, until only the best flows are left.
3. `ties.py` lets the doctors choose among those in turn, by cycles of `residual_graph.py`.

Step 2 takes any `flow_problem.py`, and `head_start.py` speeds it where there are no side rows.
`head_counts.py` is a smaller program, on which `fewest_moves.py` falls back if step 2 is too large.

The aims are in `aims.py`. `pursuit.py` takes an engine through them, and raises the error of
`best_found.py` if the time runs out. Markets with posts or teams have an engine in `posts/`.
"""
