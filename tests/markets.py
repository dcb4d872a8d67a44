"""Random small markets of every shape, for Hypothesis."""

from random import Random

from hypothesis import strategies as st

from tests.twins.model import Model

SHAPES = ("own", "nested", "overlapping", "any_of")
UNLISTED = (
    "last",
    "unacceptable",
    {"doctors": "last", "hospitals": "unacceptable"},
    {"doctors": "unacceptable", "hospitals": "last"},
)


def random_market(rng, shape, unlisted, most_doctors=5, most_hospitals=4):
    """Floors are drawn around a random matching, so that they often bind and sometimes clash."""
    doctors = [f"d{i}" for i in range(rng.choice([rng.randint(1, most_doctors), most_doctors]))]
    hospitals = [f"h{i}" for i in range(rng.randint(2, most_hospitals))]
    capacity = {h: rng.choice([0, 1, 1, 1, 2, 2, 2, 3]) for h in hospitals}
    seats = [h for h in hospitals for _ in range(capacity[h])]
    complete = rng.random() < 0.3

    def some_of(names):
        size = len(names) if complete else rng.choice([len(names), rng.randint(0, len(names))])
        return rng.sample(names, size)

    def occupied():
        return rng.sample(seats, min(len(seats), len(doctors)))

    def floor(group, taken):
        return max(0, sum(map(taken.count, group)) + rng.choice([0] * 10 + [-1] * 4 + [1]))

    def regions(groups, taken, prefix):
        return {
            f"{prefix}{i}": {"hospitals": g, "floor": floor(g, taken)} for i, g in enumerate(groups)
        }

    def any_groups(number):
        return [
            rng.sample(hospitals, rng.randint(1, max(2, len(hospitals) - 1))) for _ in range(number)
        ]

    taken = occupied()
    market = {
        "doctors": {d: some_of(hospitals) for d in doctors},
        "hospitals": {h: {"capacity": capacity[h]} for h in hospitals},
        "priority": rng.sample(doctors, len(doctors)),
        "unlisted": unlisted,
    }
    for h, spec in market["hospitals"].items():
        if rng.random() < 0.85:
            spec["ranking"] = some_of(doctors)
        if rng.random() < (0.7 if shape == "own" else 0.3):
            spec["floor"] = floor([h], taken)
    if shape == "nested":
        order, cut = rng.sample(hospitals, len(hospitals)), rng.randint(1, len(hospitals) - 1)
        groups = [order[:cut], order[cut:], order[: rng.randint(1, cut)], order]
        market["regions"] = regions([g for g in groups if rng.random() < 0.6], taken, "r")
    elif shape != "own":
        market["regions"] = regions(any_groups(3 if shape == "overlapping" else 1), taken, "r")
    if shape == "any_of":
        entries = range(rng.randint(1, 3))
        market["any_of"] = [regions(any_groups(2), occupied(), f"e{k}r") for k in entries]
    return market


@st.composite
def models(draw, shapes=SHAPES, unlisted=UNLISTED, feasible=True, **sizes):
    """Hypothesis draws the shape and a seed: its own small, alike lists would test little."""
    shape, meaning = draw(st.sampled_from(shapes)), draw(st.sampled_from(unlisted))
    rng = Random(draw(st.integers(0, 2**32)))
    while True:
        model = Model(random_market(rng, shape, meaning, **sizes))
        if feasible is None or bool(model.feasible) == feasible:
            return model
