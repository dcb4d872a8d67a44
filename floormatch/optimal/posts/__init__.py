"""The optimal mechanisms where doctors have several posts or are in teams.

The program is that of `solver/parties/`. `engine.py` turns aims into its costs, `lexicographic.py`
minimises those in turn, and `ties.py` lets the posts choose among the optima in draft order.
`fewest_moves.py` does the same for the aims of keeping published places.
"""
