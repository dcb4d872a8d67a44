"""Reach where the rules form a laminar family, and so a tree (`market/tree.py`).

Where only the number of doctors matters, `need.py` answers by counting. Otherwise the reserved
doctors are kept in a flow that meets the floors. In reading order:

- `residual.py`: the flow and its residual graph. `greedy_start.py` gives its first state.
- `flow.py`: each question about reach, as one augmenting path.
- `paths.py`: the search for such a path.
- `bottlenecks.py`: the cuts that failed searches have proved.
- `flow_reserve.py`: the count and the flow together, as mechanisms see them.
"""
