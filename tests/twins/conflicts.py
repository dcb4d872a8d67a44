"""Whether the rules that a conflict names can hold together, by looking at every matching.

A demand is a tuple that begins with its kind, such as `("floor", "rural", None)` for a floor on
all doctors, `("fixed", "ada", "city")` or `("slot", "monday")`.
"""

from copy import deepcopy

from tests.twins.posts import PostsModel


def can_hold(document, demands, cuts=()):
    """Whether some matching meets just these demands, with 1 taken off for each of the `cuts`."""
    model = PostsModel(deepcopy(document))
    was_fixed = [(d, h) for d, own in model.fixed_at.items() for h in own]
    acceptable = model.acceptable
    model.acceptable = lambda d, h: acceptable(d, h) or (d, h) in was_fixed

    def asked(demand, figure):
        return max(0, figure - cuts.count(demand)) if demand in demands else 0

    model.fixed_at = {
        d: [h for h in own if asked(("fixed", d, h), 1)] for d, own in model.fixed_at.items()
    }
    model.rules = [
        rule._replace(
            floor=asked(("floor", rule.name, rule.type), rule.floor),
            ceiling=rule.ceiling if ("ceiling", rule.name, rule.type) in demands else None,
        )
        for rule in model.rules
    ]
    model.any_of = [
        {name: (hs, asked(("floor", name, None), n)) for name, (hs, n) in entry.items()}
        for entry in model.any_of
    ]
    model.fewest = {d: asked(("load", d), n) for d, n in model.fewest.items()}
    regions = document.get("regions", {})
    model.slots = [region for name, region in regions.items() if ("slot", name) in demands]
    model.apart = [group for group in model.apart if ("apart", *sorted(group)) in demands]
    model.teams = [team for team in model.teams if ("team", *team) in demands]
    return any(map(model.meets_rules, model.matchings))
