"""What the advice of `solve` asserts of a market, read literally."""

from tests.twins import stability


def better_and_worse(model, old, new):
    gains = [model.level(d, old[d]) - model.level(d, new[d]) for d in model.doctors]
    return sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains)


def ranks_above(model, h, d, other):
    return model.order_of(h).index(d) < model.order_of(h).index(other)


def passed_over(model, published, matching):
    """For each who is passed over, the best such hospital and the lowest who is new there."""
    found = {}
    for d, listed in model.document["doctors"].items():
        for h in listed[: model.level(d, matching[d])] if d not in model.fixed else ():
            lower = [
                other
                for other in model.order_of(h)
                if matching[other] == h != published.get(other)
                and other not in model.fixed
                and ranks_above(model, h, d, other)
            ]
            if lower and model.acceptable(d, h):
                found.setdefault(d, (h, lower[-1]))
    return found


def would_rather_be_at(model, matching, h):
    return [
        d
        for d in model.doctors
        if d not in model.fixed
        and model.acceptable(d, h)
        and model.level(d, h) < model.level(d, matching[d])
    ]


def is_stable(model, matching):
    return stability.verdict(model, matching) == "stable"
