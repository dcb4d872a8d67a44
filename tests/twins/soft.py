"""The levels of soft floors, one step at a time, each step decided by enumeration."""

from copy import deepcopy
from fractions import Fraction

from tests.twins.model import Model


def bounds_of(document):
    """Each mapping that can hold a floor: hospitals before regions, each followed by its types."""
    for spec in [*document["hospitals"].values(), *document.get("regions", {}).values()]:
        yield spec
        yield from spec.get("types", {}).values()


def hardened(document, model=Model):
    """The document with each soft floor at its level, and hard; None if even 0 is too much."""
    document = deepcopy(document)
    soft = [spec for spec in bounds_of(document) if spec.pop("soft", False)]
    floors = [spec["floor"] for spec in soft]
    for spec in soft:
        spec["floor"] = 0
    if not model(document).feasible:
        return None
    rising = [index for index, floor in enumerate(floors) if floor]
    while rising:
        index = min(rising, key=lambda i: (soft[i]["floor"] + Fraction(1, 2)) / floors[i])
        soft[index]["floor"] += 1
        if not model(document).feasible:
            soft[index]["floor"] -= 1
            rising.remove(index)
        elif soft[index]["floor"] == floors[index]:
            rising.remove(index)
    return document
