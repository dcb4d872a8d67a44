"""The optimal mechanisms and serial dictatorship with posts and teams, by enumeration.

`model` is a `PostsModel` with the doctors' ties broken. `written` has their lists with ties.
"""

from fractions import Fraction

from tests.twins.optimal import choice

NAMES = ("min-rank", "greedy", "generous", "max-points")


def figures(model, written, matching):
    """The value of every aim, by its name, over all posts."""
    numbers = [(d, choice(written[d], h)) for d in model.doctors for h in matching[d]]
    listed = [(d, k) for d, k in numbers if k]
    points = model.document.get("points", [])

    def worth(d, k):
        own = points.get(d, []) if isinstance(points, dict) else points
        return Fraction(str(own[k - 1])) if k <= len(own) else 0

    def with_at_least(n):
        return sum(len(own) >= n for own in matching.values())

    numbers = range(len(model.hospitals) + 1)
    return {
        "placed": with_at_least(1),
        **{f"with_{n}_posts": with_at_least(n) for n in numbers[2:]},
        "within_lists": len(listed),
        "sum_of_choices": sum(k for _, k in listed),
        "points": sum(worth(d, k) for d, k in listed),
        **{f"beyond_choice_{n}": sum(k > n for _, k in listed) for n in numbers},
    }


def score(name, model, written, matching):
    """The mechanism's aims in order, each so that less is better."""
    value, last = figures(model, written, matching), len(model.hospitals)
    choices = [choice(written[d], h) for d in model.doctors for h in matching[d]]
    own = {
        "min-rank": value["sum_of_choices"],
        "greedy": [-choices.count(k) for k in range(1, last + 1)],
        "generous": [choices.count(k) for k in range(last, 0, -1)],
        "max-points": -value["points"],
    }
    loads = [-value["placed"], *(-value[f"with_{n}_posts"] for n in range(2, last + 1))]
    return loads, -value["within_lists"], own[name]


def free_posts(model, matching):
    """In draft order: each post that isn't fixed, as its doctor and its hospital or None."""
    for d, turn in model.draft_order:
        fixed = model.fixed_at.get(d, [])
        own = [*fixed, *(h for h in model.lists[d] if h in matching[d] and h not in fixed)]
        if turn >= len(fixed):
            yield d, own[turn] if turn < len(own) else None


def optimum(name, model, written):
    last = len(model.hospitals)

    def key(matching):
        posts = list(free_posts(model, matching))
        return (
            score(name, model, written, matching),
            [choice(written[d], h) or last + 1 + (h is None) for d, h in posts],
            [[*model.lists[d], None].index(h) for d, h in posts],
        )

    return min(model.feasible, key=key, default=None)


def serial_dictatorship(model):
    """What `min-rank` leaves empty is closed first."""
    if not model.feasible:
        return None
    closed = set(model.closed(optimum("min-rank", model, model.written_lists)))
    left = [m for m in model.feasible if set(model.closed(m)) >= closed]
    left = [
        m
        for m in left
        if all(meets_own_floors(model, m, h) for h in model.may_close if h not in closed)
    ]
    team_of = {d: [d] for d in model.doctors} | {d: team for team in model.teams for d in team}
    held = {d: {h for mate in team_of[d] for h in model.fixed_at.get(mate, ())} for d in team_of}
    fixed_posts = {d: len(own) for d, own in held.items()}
    for d, turn in model.draft_order:
        team = team_of[d]
        if d != max(team, key=model.priority.index) or turn < fixed_posts[d]:
            continue
        for h in model.lists[team[0]]:
            if h not in held[d] and any(h in m[d] for m in left):
                left = [m for m in left if h in m[d]]
                held[d].add(h)
                break
    [outcome] = left
    return outcome


def meets_own_floors(model, matching, h):
    own = (rule for rule in model.rules if rule.own and rule.name == h)
    return all(model.count(rule, matching) >= rule.floor for rule in own)


def is_no_worse(model, d, new, old):
    """Whether she has as many hospitals, and each is as good as its counterpart, best first."""
    ours, theirs = (sorted(model.level(d, h) for h in own) for own in (new, old))
    return len(ours) >= len(theirs) and all(a <= b for a, b in zip(ours, theirs, strict=False))
