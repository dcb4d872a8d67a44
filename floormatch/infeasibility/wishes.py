"""What a market asks of particular doctors, grouped as it was written.

One `per_doctor` is a rule for each doctor, and one group `apart` is a rule for each hospital.
Whoever wrote them can drop each only as a whole, so a clash should need each wish that it names.
"""

from dataclasses import dataclass

from floormatch.market import Constraints, Rule


@dataclass(frozen=True, eq=False)
class Wish:
    """The ceilings that one `per_doctor`, or one group `apart`, stands for."""

    rules: tuple[Rule, ...]


def wishes_of(constraints: Constraints) -> list[Wish]:
    """The groups `apart` and then the `per_doctor` regions, each in the order of its first rule."""
    grouped: dict[object, list[Rule]] = {}
    for rule in constraints.rules:
        if rule.origin == "apart":
            grouped.setdefault(rule.type, []).append(rule)
        elif rule.origin == "per_doctor":
            grouped.setdefault(rule.name, []).append(rule)
    return [Wish(tuple(rules)) for rules in grouped.values()]
