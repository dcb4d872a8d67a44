"""Each refusal names what is refused, and the market really has it."""

import re

from floormatch.mechanisms.running.registry import NAMES
from tests.study.rounds import mechanisms_taking
from tests.twins.model import Model
from tests.twins.soft import bounds_of


def specs_named(reading, names):
    """The hospitals, regions and regions of `any_of` that a refusal names. Each must exist."""
    written = reading.written
    owners = written["hospitals"] | written.get("regions", {})
    for entry in written.get("any_of", []):
        owners |= entry
    assert names
    return [owners[name] for name in names]


def each_named_has(*keys, of_a_type=(False, True)):
    """A test that each rule which is named has one of these keys, for all doctors or for a type."""

    def has(spec):
        own = [spec] * (False in of_a_type) + [*spec.get("types", {}).values()]
        return any(one.get(key) or (key == "ceiling" and key in one) for one in own for key in keys)

    return lambda reading, names: all(map(has, specs_named(reading, names)))


def has_shared_floors(reading, names):
    alternatives = {name for entry in reading.written.get("any_of", []) for name in entry}
    shared = (
        name in alternatives or len(spec["hospitals"]) > 1
        for name, spec in zip(names, specs_named(reading, names), strict=True)
    )
    return all(shared) and each_named_has("floor")(reading, names)


def is_under_two_ceilings(reading, names):
    h, *owners = names
    capped = {
        rule.name
        for rule in reading.model.rules
        if rule.ceiling is not None and h in rule.hospitals
    }
    return len(set(owners) & capped) == 2


def has_bars(reading, _):
    written = reading.written
    return written.get("forbidden") or any("eligible" in h for h in written["hospitals"].values())


def is_not_nested(reading, _):
    """By its rules as written, since a soft floor's level may be 0."""
    document = reading.written | {"priority": reading.model.priority}
    return bool(reading.model.apart) or not Model(document).nested


def has_reserve_beside_a_rule(reading, _):
    """A rule of a region of one hospital counts as that hospital's own, and so does `apart`."""
    written = reading.written

    def has_a_rule(h):
        regions = {name: r for name, r in written["regions"].items() if r["hospitals"] == [h]}
        own = bounds_of({"hospitals": {h: written["hospitals"][h]}, "regions": regions})
        return reading.model.apart or any(spec.get("floor") or "ceiling" in spec for spec in own)

    return any(
        has_a_rule(h)
        for h, spec in written["hospitals"].items()
        if any(own.get("reserve") for own in spec.get("types", {}).values())
    )


def has_uneven_posts(reading, _):
    model = reading.model
    return any((model.fewest[d], model.most[d]) != (0, 1) for d in model.doctors)


CAUSES = {
    "teams (`together`)": lambda reading, _: reading.model.teams,
    "doesn't take `per_doctor`": lambda reading, names: (
        names and set(names) <= set(reading.binding_slots)
    ),
    "takes no floor on a doctor's posts": lambda reading, names: (
        names and all(map(reading.model.fewest.get, names))
    ),
    "this market has `posts`": has_uneven_posts,
    "doesn't take `posts`": has_uneven_posts,
    "this market has `forbidden` or `eligible`": has_bars,
    "this market has `unlisted: unacceptable`": lambda reading, _: (
        "unacceptable" in reading.model.unlisted.values()
    ),
    "doesn't take `fixed`": lambda reading, _: reading.model.fixed_at,
    "doesn't take `apart`": lambda reading, _: any(len(group) > 1 for group in reading.model.apart),
    "takes no ceilings": each_named_has("ceiling"),
    "takes only disjoint ceilings": is_under_two_ceilings,
    "takes no rules on types": each_named_has("floor", "ceiling", of_a_type=[True]),
    "takes no floors": each_named_has("floor"),
    "doesn't take the floors of regions or `any_of`": has_shared_floors,
    "doesn't take `place: most`": lambda reading, _: reading.written.get("place") == "most",
    "this market has `any_of`": lambda reading, _: reading.model.any_of,
    "this market has overlapping regions": is_not_nested,
    "this market has rules that cross": is_not_nested,
    "takes no `reserve`": lambda reading, _: reading.has_reserves,
    "only at a hospital that has no other rule": has_reserve_beside_a_rule,
    "needs `points`": lambda reading, _: not reading.written.get("points"),
}
"""By the words that name a cause: whether the market has it, given any names that are quoted."""


def check_cause(reading, sentence):
    """Hold the sentence that gives the cause of a refusal to the market."""
    tests = [test for words, test in CAUSES.items() if words in sentence]
    assert tests, sentence
    assert all(test(reading, re.findall(r"'(\w+)'", sentence)) for test in tests), sentence


def check_refusal(round_, message):
    """The cause is true, and each mechanism that is offered instead does take the market."""
    cause, _, mend = " ".join(message.split()).partition(". ")
    check_cause(round_.reading, cause)
    offered = set(re.findall(r"[\w-]+", mend)).intersection(NAMES)
    assert offered <= set(mechanisms_taking(round_.document)), message
