"""Random small markets that have soft floors, reserves and shares together."""

from random import Random

from hypothesis import strategies as st

from floormatch.errors import InputError
from floormatch.preparation import can_meet
from tests.markets import EXTRAS, UNLISTED, ruled_market, with_reserves, with_soft_floors
from tests.support import build


def with_shares(rng, document):
    """The document with some of its hospitals' figures replaced by shares."""
    for hospital in document["hospitals"].values():
        for spec in [hospital, *hospital.get("types", {}).values()]:
            for key in ("floor", "ceiling", "reserve"):
                if key in spec and rng.random() < 0.5:
                    spec[key] = rng.choice(["20%", "34%", "50%", "67%"])
    return document


def bending_market(rng, varieties, feasible=True, unlisted=UNLISTED, **sizes):
    """A sound document that has been through some of the `varieties`, and at least one."""
    while True:
        extras = rng.choice([(), ("types",), ("ceilings",), EXTRAS, (*EXTRAS, "closing")])
        document = ruled_market(rng, rng.random() < 0.2, rng.choice(unlisted), extras, **sizes)
        surely = rng.choice(varieties)
        for vary in varieties:
            if vary is surely or rng.random() < 0.6:
                document = vary(rng, document)
        try:
            if can_meet(build(document)) == feasible:
                return document
        except InputError:  # reserves that no longer fit, once they are shares
            continue


def bending_documents(*varieties, **options):
    varieties = varieties or (with_soft_floors, with_reserves, with_shares)
    seeds = st.integers(0, 2**32)
    return seeds.map(lambda seed: bending_market(Random(seed), varieties, **options))
