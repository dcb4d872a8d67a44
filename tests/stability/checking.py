"""Holding one audit against its twin."""

from functools import partial
from itertools import combinations
from random import Random

from hypothesis import settings
from hypothesis import strategies as st

from floormatch.market.as_written import AsWritten
from floormatch.stability.audit import audit
from floormatch.stability.notions import NOTIONS, PARETO
from floormatch.stability.wanted_moves import WantedMoves
from tests.markets import EXTRAS
from tests.support import build, named, numbered
from tests.twins import stability as twin

ALL = NOTIONS | {"pareto": PARETO}
ON_FLOORS = [name for name in ALL if name != "strong"]  # which differs only under ceilings
UNDER_RULES = ["floor-respecting", "strong", "pairwise", "pareto"]
ALL_EXTRAS = (*EXTRAS, "closing")

a_third = settings(max_examples=settings.default.max_examples // 3)
seeded = st.builds(Random, st.integers(0, 2**32))


def check(model, old, notion, market=None):
    against = partial(twin.verdict_against, model, old, notion=notion)
    return _check(model, market or build(model.document), old, ALL[notion], against)


def check_as_written(model, document, old):
    against = partial(twin.AsWritten(model, document).verdict_against, old)
    return _check(model, AsWritten.of(build(document)), old, PARETO, against)


def _check(model, market, old, notion, against):
    """The verdict is the twin's; the witness blocks, and no part of it does."""
    finding, rivals = (
        audit(WantedMoves(market, numbered(market, old)), notion),
        twin.rivals(model, old),
    )
    assert finding.verdict == twin.worst(map(against, rivals))
    if finding.block:
        new = named(market, finding.block.applied_to(numbered(market, old)))
        assert new in rivals
        assert against(new) == finding.verdict
        movers = [d for d in model.doctors if new[d] != old[d]]
        assert len(movers) == len(finding.block.moves)
        for part in (p for size in range(len(movers)) for p in combinations(movers, size)):
            if (less := old | {d: new[d] for d in part}) in rivals:
                assert against(less) != finding.verdict
    return finding


def some(data, matchings, most=6):
    return data.draw(st.randoms()).sample(matchings, min(most, len(matchings)))


def hard_and_easy(data, model):
    return some(data, twin.unblocked_by_pairs(model), 3) + some(data, model.feasible, 1)


def feasible_or_not(data, model):
    """A few matchings. Under `place: most` only feasible ones, which the twins need there."""
    matchings = some(data, model.feasible, 2)
    if model.document.get("place") != "most":
        matchings += some(data, model.matchings, 1)
    return matchings


def moves_between(market, old, new):
    """The moves from one matching of a twin to another, in the product's numbers."""
    before, after = numbered(market, old), numbered(market, new)
    return {doctor: place for doctor, place in enumerate(after) if place != before[doctor]}


def with_ties(rng, document):
    """The document with neighbours in its lists tied at random, and any kind of priority."""

    def tied(entries):
        ties = []
        for entry in entries:
            if ties and rng.random() < 0.4:
                ties[-1].append(entry)
            else:
                ties.append([entry])
        return [tie if len(tie) > 1 else tie[0] for tie in ties]

    def ranked(owners):
        return {
            name: spec | {"ranking": tied(spec["ranking"])} if "ranking" in spec else spec
            for name, spec in owners.items()
        }

    changed = document | {
        "doctors": {d: tied(entries) for d, entries in document["doctors"].items()},
        "hospitals": ranked(document["hospitals"]),
        "regions": ranked(document.get("regions", {})),
        "priority": rng.choice([tied(document["priority"])] * 3 + ["lottery", None]),
    }
    return {key: value for key, value in changed.items() if value is not None}


def tight_market(rng, extras=("ceilings", "types"), doctors=6, places=3):
    """Rules drawn around one matching, which they hold tight: coalitions often decide."""
    return tight_market_and_matching(rng, extras, doctors, places)[0]


def tight_market_and_matching(rng, extras, doctors, places):
    names, hospitals = [f"d{i}" for i in range(doctors)], [f"h{i}" for i in range(places)]
    staff = doctors // places
    around = dict(zip(rng.sample(names, doctors), hospitals * staff, strict=False))
    types = {name: rng.sample(names, rng.randint(2, doctors - 2)) for name in "ab"}

    def bounds(group, members, ceiling, chance=0.6):
        count = sum(around.get(d) in group for d in members)
        keys = ["floor", "ceiling"] if ceiling and "ceilings" in extras else ["floor"]
        return {key: count for key in keys if rng.random() < chance}

    def rules(group):
        typed = {name: bounds(group, types[name], True, 0.2) for name in types if "types" in extras}
        return bounds(group, names, len(group) > 1) | ({"types": typed} if typed else {})

    def some_of(everyone):
        return rng.sample(everyone, len(everyone) if rng.random() < 0.8 else rng.randint(0, 2))

    groups = rng.sample([hospitals[:2], hospitals[1:], hospitals], rng.randint(0, 2))
    document = {
        "doctors": {d: some_of(hospitals) for d in names},
        "hospitals": {
            h: {"capacity": staff + rng.choice([0, 0, 1]), "ranking": some_of(names)} | rules([h])
            for h in hospitals
        },
        "regions": {f"r{i}": {"hospitals": group} | rules(group) for i, group in enumerate(groups)},
        "priority": rng.sample(names, doctors),
        "unlisted": "last",
    } | ({"types": types} if "types" in extras else {})
    if "bars" in extras:
        pairs = ((d, rng.choice(hospitals)) for d in names[::3])
        document["forbidden"] = {d: [h] for d, h in pairs if h != around.get(d)}
    return document, {d: around.get(d) for d in names}
