"""Random small rounds with ties and every kind of rule, for holding what is said to the twins."""

from pathlib import Path
from random import Random

from hypothesis import strategies as st

from floormatch.errors import InputError, NotApplicableError
from floormatch.mechanisms.running.registry import NAMES, mechanism_named
from tests.markets import EXTRAS, UNLISTED, models, ruled_market, ruled_models, with_posts
from tests.stability.checking import with_ties
from tests.support import build
from tests.twins.model import Model
from tests.twins.posts import PostsModel

INPUTS = Path(__file__).parent / "letters"
"""Small markets about which something untrue or misleading is easily said."""

RULED = st.one_of(
    ruled_models(extras=(*EXTRAS, "closing")),
    ruled_models(extras=("types",)),
    ruled_models(extras=("ceilings",), crossing=(False,)),
)
ANY = st.one_of(RULED, models(), models(shapes=("own",), unlisted=("last",)))


@st.composite
def capped(draw):
    """A market whose only rule is a tight ceiling, so that `fda` and `jrmp` take it."""
    document = draw(models(shapes=("own",))).document
    hospitals = {h: spec | {"floor": 0} for h, spec in document["hospitals"].items()}
    region = {"hospitals": list(hospitals)[:3], "ceiling": draw(st.integers(1, 3))}
    return Model(document | {"hospitals": hospitals, "regions": {"r": region}})


@st.composite
def rounds(draw, markets=None):
    """A document that half the time has ties, and its model with those ties broken."""
    document = draw(ANY | capped() if markets is None else markets).document
    if draw(st.booleans()):
        document = with_ties(Random(draw(st.integers(0, 2**32))), document)
    return document, strict(document)


def round_with_posts(seed, extras, most_doctors):
    """The model of a feasible market with posts, and some of the `extras` of `with_posts`."""
    rng = Random(seed)
    while True:
        rules = rng.choice([(), ("ceilings",), ("types",), ("bars", "fixed"), EXTRAS])
        plain = ruled_market(rng, rng.random() < 0.2, rng.choice(UNLISTED), rules, most_doctors, 3)
        document = with_posts(rng, plain, rng.sample(extras, rng.randint(0, len(extras))))
        try:
            build(document)
        except InputError:  # as when a team's members are fixed at different hospitals
            continue
        if (model := PostsModel(document)).feasible:
            return model


def rounds_with_posts(extras=("loads", "slots", "teams", "apart", "points"), most_doctors=4):
    return st.integers(0, 2**32).map(lambda seed: round_with_posts(seed, extras, most_doctors))


def strict(document):
    """The model of a document, with its ties broken as the product breaks them."""
    market = build(document)

    def doctors(numbers):
        return [market.doctors[d] for d in numbers]

    hospitals = {
        name: spec if ranking is None else spec | {"ranking": doctors(ranking)}
        for (name, spec), ranking in zip(
            document["hospitals"].items(), market.rankings, strict=True
        )
    }
    lists = ([market.hospitals[h] for h in listed] for listed in market.preferences)
    broken = {
        "doctors": dict(zip(market.doctors, lists, strict=True)),
        "hospitals": hospitals,
        "priority": doctors(market.priority),
    }
    return Model(document | broken)


def mechanisms_taking(document):
    """The name of every mechanism that takes the market."""
    market = build(document)
    for name in NAMES:
        try:
            mechanism_named(name).check_applies(market)
        except NotApplicableError:
            continue
        yield name
