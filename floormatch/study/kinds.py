"""The kinds of amendment and of difference. An answer's records name them without the studies."""

from typing import Literal

OwnKey = Literal["posts", "per_doctor", "together", "apart"]
"""The keys of the rules on particular doctors."""

Key = Literal[
    "floor", "ceiling", "capacity", "reserve", "soft", "may_close", "fixed", "unlisted", OwnKey
]


Direction = Literal["better", "worse", "same", "joined", "left"]

Fate = Direction | Literal["mixed"]
"""How a doctor fares over all her posts. `mixed` is better in one of them and worse in another."""
