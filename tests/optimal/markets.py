"""Random markets for the optimal mechanisms."""

from random import Random

from hypothesis import strategies as st

from tests.markets import EXTRAS, ruled_models
from tests.support import build
from tests.twins.model import Model

CLOSING = (*EXTRAS, "closing")


@st.composite
def with_ties(draw, **options):
    """A document with ties in the doctors' lists, and its model with those ties broken."""
    document = draw(
        ruled_models(feasible=draw(st.sampled_from([True, True, None])), **options)
    ).document
    rng, written = Random(draw(st.integers(0, 2**32))), {}
    for doctor, listed in document["doctors"].items():
        tiers = written[doctor] = []
        for hospital in listed:
            if tiers and rng.random() < 0.3:
                tiers[-1].append(hospital)
            else:
                tiers.append([hospital])
    market = build(document := document | {"doctors": written})
    broken = [[market.hospitals[h] for h in listed] for listed in market.preferences]
    return document, Model(document | {"doctors": dict(zip(written, broken, strict=True))})
