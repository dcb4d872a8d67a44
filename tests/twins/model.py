"""Section 3 and the further rules, on the names of a market document without ties."""

from collections import namedtuple
from functools import cached_property

from tests.twins.optimal import choice

Rule = namedtuple("Rule", "name type hospitals doctors floor ceiling own")


class Model:
    def __repr__(self):
        return f"Model({self.document})"

    def __init__(self, document, written_lists=None):
        """`written_lists` are the doctors' lists before their ties were broken, if they had any."""
        self.document = document
        self.written_lists = written_lists or document["doctors"]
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
        self.written_rankings = {h: self._ranking(h) for h in self.hospitals}
        self.rankings = {
            h: self._complete(ranking, self.priority, unlisted["hospitals"])
            for h, ranking in self.written_rankings.items()
        }
        self.types = document.get("types", {})
        self.fixed = document.get("fixed", {})
        self.may_close = [h for h, spec in document["hospitals"].items() if spec.get("may_close")]
        self.rules = [
            *(r for h, spec in document["hospitals"].items() for r in self._rules(h, spec)),
            *(r for n, spec in document.get("regions", {}).items() for r in self._rules(n, spec)),
        ]
        """Every floor and ceiling but those of `any_of` and `place: most`."""

    def _ranking(self, h):
        regions = [r for r in self.document.get("regions", {}).values() if h in r["hospitals"]]
        owners = [self.document["hospitals"][h], *regions]
        return next((owner["ranking"] for owner in owners if "ranking" in owner), self.priority)

    def _rules(self, name, spec):
        for kind, bounds in [(None, spec), *spec.get("types", {}).items()]:
            if bounds.get("floor") or "ceiling" in bounds:
                doctors = self.doctors if kind is None else self.types[kind]
                limits = bounds.get("floor", 0), bounds.get("ceiling")
                hospitals = spec.get("hospitals", [name])
                yield Rule(name, kind, hospitals, doctors, *limits, "capacity" in spec)

    @staticmethod
    def _floors(regions):
        return {name: (spec["hospitals"], spec.get("floor", 0)) for name, spec in regions.items()}

    @staticmethod
    def _complete(listed, everyone, unlisted):
        return list(listed) + [x for x in everyone if x not in listed and unlisted == "last"]

    def acceptable(self, d, h):
        if self.fixed.get(d) == h:
            return True
        return h in self.lists[d] and d in self.rankings[h] and not self.barred(d, h)

    def barred(self, d, h):
        eligible = self.document["hospitals"][h].get("eligible")
        return h in self.document.get("forbidden", {}).get(d, ()) or (
            eligible is not None and not any(d in self.types[kind] for kind in eligible)
        )

    def prefers(self, d, this, that):
        if d in self.fixed:
            return False
        order = [*self.lists[d], None]
        return this in order and order.index(this) < order.index(that)

    def level(self, d, h):
        """Its place on her list as written, from 0; then any other hospital; then none."""
        listed = self.written_lists[d]
        number = choice(listed, h)
        return number - 1 if number else len(listed) + (h is None)

    def staff(self, matching, h):
        return [d for d in self.order_of(h) if matching.get(d) == h and self.acceptable(d, h)]

    def order_of(self, h):
        """The hospital's order of all doctors, since a fixed one need not be acceptable."""
        return self._complete(self.rankings[h], self.priority, "last")

    def dominates(self, h, staff, other):
        rank = self.order_of(h).index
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
        """Every matching that respects the capacities and fixed pairs, and is acceptable to all."""
        found = [()]
        for d in self.doctors:
            options = [*(h for h in self.hospitals if self.acceptable(d, h)), None]
            found = [
                (*places, h)
                for places in found
                for h in ([self.fixed[d]] if d in self.fixed else options)
                if h is None or places.count(h) < self.capacity[h]
            ]
        return [dict(zip(self.doctors, places, strict=True)) for places in found]

    @staticmethod
    def count(rule, matching):
        return sum(matching.get(d) in rule.hospitals for d in rule.doctors)

    def closed(self, matching):
        return [h for h in self.may_close if h not in matching.values()]

    def keeps(self, rule, matching):
        count = self.count(rule, matching)
        waived = rule.own and rule.name in self.closed(matching)
        return (waived or count >= rule.floor) and (rule.ceiling is None or count <= rule.ceiling)

    def meets_rules(self, matching):
        """All but `place: most`."""
        places = list(matching.values())
        return all(self.keeps(rule, matching) for rule in self.rules) and (
            not self.any_of
            or any(
                all(sum(map(places.count, hs)) >= floor for hs, floor in entry.values())
                for entry in self.any_of
            )
        )

    @cached_property
    def feasible(self):
        found = list(filter(self.meets_rules, self.matchings))
        if self.document.get("place") == "most":
            left_out = [list(matching.values()).count(None) for matching in found]
            return [m for m, n in zip(found, left_out, strict=True) if n == min(left_out)]
        return found

    @cached_property
    def nested(self):
        def laminar(sets):
            return all(a <= b or b <= a or not a & b for a in sets for b in sets)

        typed = [rule for rule in self.rules if rule.type]
        return (
            not self.any_of
            and laminar([set(rule.hospitals) for rule in self.rules if not rule.type])
            and all(len(rule.hospitals) == 1 for rule in typed)
            and all(
                laminar([set(rule.doctors) for rule in typed if h in rule.hospitals])
                for h in self.hospitals
            )
        )

    def extends(self, partial):
        """Whether some feasible matching agrees with this partial one."""
        return any(partial.items() <= matching.items() for matching in self.feasible)
