"""Keeping published places, by looking at every feasible matching."""

from itertools import permutations


def harms(model, published, matching):
    """How many move, lose their place, are worse off, and move to a place off their lists."""
    moved = [d for d, h in published.items() if matching[d] != h]

    def worse(d):
        was = published[d]
        return (
            was not in model.hospitals
            or not model.acceptable(d, was)
            or (model.level(d, matching[d]) > model.level(d, was))
        )

    free = [d for d in moved if d not in model.fixed]
    return (
        len(moved),
        sum(matching[d] is None for d in moved),
        sum(map(worse, free)),
        sum(matching[d] not in (None, *model.document["doctors"][d]) for d in free),
    )


def least_harms(model, published):
    return min(harms(model, published, matching) for matching in model.feasible)


def choices_in_turn(model, published, matching):
    """In priority order: -1 for one who stays, and otherwise how far down her list she goes."""
    return [
        -1 if matching[d] == published[d] else model.level(d, matching[d])
        for d in model.priority
        if d in published
    ]


def best_choices_in_turn(model, published):
    least = least_harms(model, published)
    best = [one for one in model.feasible if harms(model, published, one) == least]
    return min(choices_in_turn(model, published, matching) for matching in best)


def harms_to_posts(model, published, matching):
    """The same four for a `PostsModel`, where each doctor has a tuple of published hospitals."""
    moved = lost = worse = off_the_list = 0
    for d, had in published.items():
        left = [h for h in had if h not in matching[d]]
        new = [h for h in matching[d] if h not in had]
        fixed, listed = model.fixed_at.get(d, ()), model.document["doctors"][d]

        def is_as_good(now, was, d=d):
            may_stay = was in model.hospitals and model.acceptable(d, was)
            return may_stay and now is not None and model.level(d, now) <= model.level(d, was)

        pairings = permutations([*new, *[None] * len(left)], len(left))
        moved += len(left)
        lost += max(0, len(left) - len(new))
        worse += min(len(left) - sum(map(is_as_good, pairing, left)) for pairing in pairings)
        welcome = sum(h in listed or h in fixed for h in new)
        off_the_list += max(0, min(len(left), len(new)) - welcome)
    return moved, lost, worse, off_the_list
