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


EXTRAS = ("ceilings", "types", "bars", "fixed", "most")
"""What `ruled_market` adds unless told otherwise. It also knows `closing`."""


def ruled_market(rng, crossing, unlisted, extras=EXTRAS, most_doctors=5, most_hospitals=4):
    """Some of the `extras`, with all rules drawn around one matching, so that they often bind."""
    shape = rng.choice(["nested", "nested", "overlapping", "any_of"]) if crossing else "nested"
    market = random_market(rng, shape, unlisted, most_doctors, most_hospitals)
    doctors, hospitals = list(market["doctors"]), market["hospitals"]
    regions = market.setdefault("regions", {})
    seats = [h for h, spec in hospitals.items() for _ in range(spec["capacity"])]
    rng.shuffle(seats)
    some = rng.sample(doctors, rng.choice([len(doctors), rng.randint(0, len(doctors))]))
    around = dict(zip(some, seats, strict=False))

    def wanted(extra, chance):
        return extra in extras and rng.random() < max(chance, len(extras) == 1)

    def bound(spec, group, members, ceiling):
        count = sum(around.get(d) in group for d in members)
        spec.pop("floor", None)
        if rng.random() < 0.5:
            spec["floor"] = max(0, count + rng.choice([0] * 10 + [-1] * 4 + [1]))
        if ceiling and rng.random() < 0.6:
            spec["ceiling"] = max(0, count + rng.choice([0] * 10 + [1] * 4 + [-1]))
        return spec

    ceilings = wanted("ceilings", 0.75)
    for h, spec in hospitals.items():
        bound(spec, [h], doctors, False)
        if wanted("closing", 0.6) and rng.random() < 0.8:
            spec |= {"may_close": True, "floor": rng.randint(0, spec["capacity"])}
    for spec in regions.values():
        bound(spec, spec["hospitals"], doctors, ceilings)
    if regions and rng.random() < 0.2:
        spec = rng.choice(list(regions.values()))
        spec["ranking"] = rng.sample(doctors, len(doctors))
        for h in spec["hospitals"]:
            hospitals[h].pop("ranking", None)

    order, cut = rng.sample(doctors, len(doctors)), rng.randint(1, len(doctors))
    types = {"a": order[:cut], "b": order[cut:][:2], "c": order[: rng.randint(0, cut)]}
    market["types"] = types | {"x": rng.sample(doctors, rng.randint(1, len(doctors)))}
    if wanted("types", 0.7):
        owners = [(spec, [h]) for h, spec in hospitals.items()]
        owners += [(spec, spec["hospitals"]) for spec in regions.values() if crossing]
        for spec, group in owners:
            names = list(market["types"]) if crossing else rng.choice(["abc", "abc", "x"])
            spec["types"] = {
                name: bound({}, group, market["types"][name], True)
                for name in names
                if rng.random() < 0.35
            }
    if wanted("bars", 0.25):
        market["forbidden"] = {d: [rng.choice(list(hospitals))] for d in doctors[::2]}
        hospitals[rng.choice(list(hospitals))]["eligible"] = rng.sample("abcx", rng.randint(1, 2))
    if wanted("fixed", 0.25):
        model = Model(market)
        pairs = [(d, around.get(d) or rng.choice(list(hospitals))) for d in order[-2:]]
        market["fixed"] = {d: h for d, h in pairs[: rng.randint(1, 2)] if not model.barred(d, h)}
    if wanted("most", 0.2):
        market["place"] = "most"
    return market


@st.composite
def ruled_models(draw, crossing=(False, True), unlisted=UNLISTED, feasible=True, **more):
    """Markets with ceilings, types and the rest. `crossing` False gives nested ones."""
    cross, meaning = draw(st.sampled_from(crossing)), draw(st.sampled_from(unlisted))
    rng = Random(draw(st.integers(0, 2**32)))
    while True:
        model = Model(ruled_market(rng, cross, meaning, **more))
        if model.nested != cross and (feasible is None or bool(model.feasible) == feasible):
            return model


def with_soft_floors(rng, document):
    """The document with some floors soft, and most of those raised beyond what can be met."""
    owners = [*document["hospitals"].values(), *document.get("regions", {}).values()]
    for owner in (spec for spec in owners if not spec.get("may_close")):
        for spec in [owner, *owner.get("types", {}).values()]:
            if rng.random() < 0.6:
                spec |= {"floor": spec.get("floor", 0) + rng.choice([0, 1, 1, 2, 5]), "soft": True}
    return document


def with_reserves(rng, document):
    """The document, which must have types, with one or two reserves at most of its hospitals."""
    for spec in document["hospitals"].values():
        left = spec["capacity"]
        for name in rng.sample(list(document["types"]), rng.choice([0, 1, 1, 2])):
            seats = rng.randint(min(1, left), min(2, left))
            spec.setdefault("types", {}).setdefault(name, {})["reserve"] = seats
            left -= seats
    return document | {"reserves": rng.choice(["minimum", "on-top"])}


@st.composite
def varied_documents(draw, vary, crossing=(False, True), unlisted=UNLISTED, **more):
    """A `ruled_market`, perhaps infeasible, as `vary(rng, document)` changes it."""
    cross, meaning = draw(st.sampled_from(crossing)), draw(st.sampled_from(unlisted))
    rng = Random(draw(st.integers(0, 2**32)))
    return vary(rng, ruled_market(rng, cross, meaning, **more))


def with_posts(rng, document, extras=("loads", "slots", "teams", "apart", "points")):
    """The document with up to three posts each, more seats, and some of the `extras`."""
    doctors, hospitals = list(document["doctors"]), list(document["hospitals"])
    posts = {d: rng.choice([0, 1, 1, 2, 2, 2, 3]) for d in doctors}
    posts |= {d: max(1, posts[d]) for d in document.get("fixed", {})}
    for spec in document["hospitals"].values():
        spec["capacity"] += rng.choice([0, 1])
    more = {"posts": posts}

    def wanted(extra):
        return extra in extras and rng.random() < max(0.5, len(extras) == 1)

    if wanted("loads"):
        for d in rng.sample(doctors, min(2, len(doctors))):
            posts[d] = {"floor": rng.randint(0, posts[d]), "ceiling": posts[d]}
    if wanted("slots"):
        for i in range(rng.randint(1, 3)):
            group = rng.sample(hospitals, rng.randint(2, len(hospitals)))
            slot = {"hospitals": group, "per_doctor": rng.choice([1, 1, 1, 2])}
            document.setdefault("regions", {})[f"slot{i}"] = slot
    order = rng.sample(doctors, len(doctors))
    if wanted("teams") and len(order) > 1:
        more["together"] = [order[: rng.choice([2, 2, 3])]]
        fixed_first = sorted(more["together"][0], key=lambda d: d not in document.get("fixed", {}))
        posts |= dict.fromkeys(fixed_first, posts[fixed_first[0]])
    if wanted("apart") and len(order) > 3:
        more["apart"] = [order[2:]]
    if wanted("points"):

        def points():
            return sorted(rng.choices([0, 1, 2, 2.5, 7, 10], k=rng.randint(1, 3)), reverse=True)

        more["points"] = rng.choice([points(), {d: points() for d in doctors}])
    return document | more
