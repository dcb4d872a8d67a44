"""Section 3, on the names of a market document without ties."""

from functools import cached_property
from itertools import product


class Model:
    def __init__(self, document):
        self.document = document
        self.doctors = list(document["doctors"])
        self.hospitals = list(document["hospitals"])
        self.priority = document.get("priority", self.doctors)
        unlisted = document.get("unlisted", "last")
        if isinstance(unlisted, str):
            unlisted = {"doctors": unlisted, "hospitals": unlisted}
        self.unlisted = unlisted
        self.capacity = {h: spec["capacity"] for h, spec in document["hospitals"].items()}
        self.own_floor = {h: spec.get("floor", 0) for h, spec in document["hospitals"].items()}
        self.floors = {h: ([h], floor) for h, floor in self.own_floor.items()}
        self.floors |= self._floors(document.get("regions", {}))
        self.any_of = [self._floors(entry) for entry in document.get("any_of", [])]
        self.lists = {
            d: self._complete(listed, self.hospitals, unlisted["doctors"])
            for d, listed in document["doctors"].items()
        }
        self.rankings = {
            h: self._complete(
                spec.get("ranking", self.priority), self.priority, unlisted["hospitals"]
            )
            for h, spec in document["hospitals"].items()
        }

    @staticmethod
    def _floors(regions):
        return {name: (spec["hospitals"], spec["floor"]) for name, spec in regions.items()}

    @staticmethod
    def _complete(listed, everyone, unlisted):
        return list(listed) + [x for x in everyone if x not in listed and unlisted == "last"]

    def acceptable(self, d, h):
        return h in self.lists[d] and d in self.rankings[h]

    def prefers(self, d, this, that):
        order = [*self.lists[d], None]
        return this in order and order.index(this) < order.index(that)

    def staff(self, matching, h):
        return [d for d in self.rankings[h] if matching.get(d) == h]

    def dominates(self, h, staff, other):
        rank = self.rankings[h].index
        pairs = zip(sorted(map(rank, staff)), sorted(map(rank, other)), strict=False)
        return len(staff) >= len(other) and all(a <= b for a, b in pairs)

    def meets_floors(self, matching, only=None):
        places = list(matching.values())

        def met(floors):
            return all(
                sum(map(places.count, hospitals)) >= floor
                for name, (hospitals, floor) in floors.items()
                if only is None or name in only
            )

        return met(self.floors) and (not self.any_of or any(map(met, self.any_of)))

    @cached_property
    def matchings(self):
        """Every matching that respects the capacities and is acceptable to all."""
        options = [
            [*(h for h in self.hospitals if self.acceptable(d, h)), None] for d in self.doctors
        ]
        return [
            dict(zip(self.doctors, places, strict=True))
            for places in product(*options)
            if all(places.count(h) <= self.capacity[h] for h in self.hospitals)
        ]

    @cached_property
    def feasible(self):
        return list(filter(self.meets_floors, self.matchings))

    def extends(self, partial):
        """Whether some feasible matching agrees with this partial one."""
        return any(partial.items() <= matching.items() for matching in self.feasible)
