"""Ruling out moves that no block needs. If no hospital can still hire, the matching is stable.

That verdict has no witness, so it is only as good as the arguments here. `candidates.py` states
what must stay true, and each step says why it does. A step may be repeated, or its rounds stopped
early, but `bottlenecks.py` needs `seats.py` to have come first.

| File | Drops | Used |
| --- | --- | --- |
| `circulation.py` | Moves on no cycle through the tree of rules | Always |
| `seats.py` | Hires for whom no free seat or worse leaver is on a cycle | On many moves |
| `bottlenecks.py` | Unwelcome hires by a hospital that need hire only once | On many moves |
| `head_counts.py` | Hospitals that the rules outside the tree keep from hiring | Before a program |
"""
