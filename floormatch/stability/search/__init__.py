"""Looking for a block, from the cheapest search to the exact one.

| File | Finds | If it finds none |
| --- | --- | --- |
| `pairs.py` | Blocking pairs | There is none |
| `seat_cycles.py` | Likely blocks, as cycles in a graph | There may still be a block |
| `coalitions.py` | Any block among some moves, by an integer program | There is none among them |
| `reassignment.py` | Any block under `no-consent` or `no-firing` | There is none |
"""
