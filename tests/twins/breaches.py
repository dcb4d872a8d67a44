"""The kinds of rule that a matching breaks, where it may give a doctor any hospitals at all."""


def is_short_of_a_floor(model, matching):
    def heads(hospitals):
        return model.heads(matching, hospitals, model.doctors)

    floors = (rule._replace(ceiling=None) for rule in model.rules)
    entries = [all(heads(hs) >= n for hs, n in entry.values()) for entry in model.any_of]
    is_most_asked = model.document.get("place") == "most" and model.feasible
    most = sum(map(len, model.feasible[0].values())) if is_most_asked else 0
    return (
        not all(model.keeps(rule, matching) for rule in floors)
        or (entries and not any(entries))
        or heads(model.hospitals) < most
    )


def kinds_broken(model, matching):
    """The values of `breach` for a `PostsModel`, with `pair` for any pair that isn't allowed."""
    pairs = {(d, h) for d, own in matching.items() for h in own}
    fixed = {(d, h) for d, own in model.fixed_at.items() for h in own}
    capped = (rule for rule in model.rules if rule.ceiling is not None)
    broken = {
        "floor": is_short_of_a_floor(model, matching),
        "ceiling": any(model.count(rule, matching) > rule.ceiling for rule in capped),
        "capacity": any(
            model.heads(matching, [h], matching) > n for h, n in model.capacity.items()
        ),
        "pair": not all(model.acceptable(d, h) for d, h in pairs - fixed),
        "fixed": fixed - pairs,
        "posts": not all(model.fewest[d] <= len(matching[d]) <= model.most[d] for d in matching),
        "per_doctor": any(
            model.heads(matching, slot["hospitals"], [d]) > slot["per_doctor"]
            for slot in model.slots
            for d in matching
        ),
        "together": any(len({matching[d] for d in team}) > 1 for team in model.teams),
        "apart": any(
            model.heads(matching, [h], group) > 1 for group in model.apart for h in model.hospitals
        ),
    }
    return {kind for kind, is_broken in broken.items() if is_broken}
