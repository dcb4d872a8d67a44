"""Why the rules can't be met. `conflict.py` is the way in, and gathers what the others find.

- `clash.py`: a minimal set of floors, ceilings and fixed pairs that can't all hold.
  `demands.py` says what it can drop, and `party_filter.py` does so for posts and teams.
- `shortage.py`: for floors alone, the seats and the doctors that they lack.
- `give_way.py`: for any rules, the least that must be taken from them.
- `causes.py`: what there is too little of, and where.
"""
