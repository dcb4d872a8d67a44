"""The immutable market and matching of Section 3, in integers. Start with `market.py`."""

from floormatch.market.constraints import Constraints, DoctorType, Rule
from floormatch.market.lists import Bars, Lists, Preferences, Priority, Rankings
from floormatch.market.lottery import ticket
from floormatch.market.market import Market, PreparedMarket, Region
from floormatch.market.matching import Certainty, Matching, Moves, Outcome

__all__ = [
    "Bars",
    "Certainty",
    "Constraints",
    "DoctorType",
    "Lists",
    "Market",
    "Matching",
    "Moves",
    "Outcome",
    "Preferences",
    "PreparedMarket",
    "Priority",
    "Rankings",
    "Region",
    "Rule",
    "ticket",
]
