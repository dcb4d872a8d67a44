"""Does anything block a matching? Start with `definition.py`, and then `audit.py`.

| File | Holds |
| --- | --- |
| `definition.py`, `notions.py` | What a block is. Every witness is checked against these |
| `audit.py` | The steps to a verdict, cheapest first |
| `wanted_moves.py` | The doctors' side: which moves they want |
| `openings.py` | The hospitals' side: which of those moves they welcome |
| `rule_tree.py`, `allowed.py` | The rules' side: how the counts may change |
| `pruning/` | Proofs that a move is in no block |
| `search/` | Searches for a block |
| `enumeration.py` | All the stable matchings of a small market |
| `held_back.py`, `closed.py` | Notes that go with a verdict |
| `graphs.py`, `bitsets.py` | Tools that know nothing of stability |

In a block, a doctor who joins a hospital is a *hire*, and one who goes from it, by moving or by
being fired, is a *leaver*. A block is *sure* if each hospital that must agree gets a staff that
dominates its old one. It is *possible* if none gets a staff that is worse by dominance. So every
sure block is a possible one. The code calls these two certainties `surely` and `perhaps`.

Nothing here uses the reasoning of `mechanisms/` or `reach/`, so that an audit checks them. It
does take the market from `preparation.held_to`, which works out the floor of `place: most`, and
the rows of the feasible set from `solver/`.
"""
