"""Random markets that a given mechanism takes, with every kind of rule that it allows."""

from random import Random

from hypothesis import strategies as st

from floormatch.errors import InfeasibleError, NotApplicableError
from floormatch.mechanisms.running.registry import FOR_CEILINGS
from tests.markets import EXTRAS, SHAPES, UNLISTED, random_market, ruled_market, with_reserves
from tests.support import build, run
from tests.twins.model import Model


def market_for(name, rng, closing=False, **sizes):
    while True:
        unlisted = rng.choice(["last", *UNLISTED])
        if rng.random() < 0.3:
            document = random_market(rng, rng.choice(SHAPES), unlisted, **sizes)
        else:
            extras = (*EXTRAS, "closing") if closing and rng.random() < 0.3 else EXTRAS
            document = ruled_market(rng, rng.random() < 0.25, unlisted, extras, **sizes)
        if "types" in document and rng.random() < 0.3:
            document = with_reserves(rng, document)
        if name in FOR_CEILINGS and (name != "adaptive-da" or unlisted != "last"):
            for spec in (*document["hospitals"].values(), *document.get("regions", {}).values()):
                spec.pop("floor", None)
        if name == "max-points":
            document["points"] = [5, 2, 2]
        try:
            run(name, build(document))
        except (NotApplicableError, InfeasibleError):
            continue
        return Model(document)


def markets_for(name, **options):
    return st.integers(0, 2**32).map(lambda seed: market_for(name, Random(seed), **options))
