"""Random markets for the optimal mechanisms, and their outcomes in the twins' terms."""

from random import Random

from hypothesis import strategies as st

from floormatch.errors import InfeasibleError
from floormatch.preparation.posts import by_doctor, by_post
from tests.markets import EXTRAS, UNLISTED, ruled_market, ruled_models, with_posts
from tests.support import build, bundles, run
from tests.twins.model import Model
from tests.twins.posts import PostsModel

CLOSING = (*EXTRAS, "closing")


@st.composite
def with_ties(draw, **options):
    """A document with ties in the doctors' lists, and its model with those ties broken."""
    document = draw(
        ruled_models(feasible=draw(st.sampled_from([True, True, None])), **options)
    ).document
    document, broken = _tied(Random(draw(st.integers(0, 2**32))), document)
    return document, Model(document | {"doctors": broken})


def _tied(rng, document):
    """The document with ties in the doctors' lists, and those lists once the ties are broken."""
    written = {}
    for doctor, listed in document["doctors"].items():
        tiers = written[doctor] = []
        for hospital in listed:
            if tiers and rng.random() < 0.3:
                tiers[-1].append(hospital)
            else:
                tiers.append([hospital])
    market = build(document := document | {"doctors": written})
    broken = [[market.hospitals[h] for h in listed] for listed in market.preferences]
    return document, dict(zip(written, broken, strict=True))


SMALL = {"most_doctors": 4, "most_hospitals": 3}
POSTS = ("loads", "slots", "teams", "apart", "points")


@st.composite
def rounds(draw, posts=POSTS, extras=CLOSING, ties=True, feasible=None, **options):
    """A document with posts or teams, and its `PostsModel` with the doctors' ties broken."""
    crossing, meaning = draw(st.booleans()), draw(st.sampled_from(UNLISTED))
    crossing &= options.pop("crossing", True)
    if feasible is None:  # few of those that are drawn can be met
        feasible = draw(st.sampled_from([True] * 5 + [False]))
    rng = Random(draw(st.integers(0, 2**32)))
    while True:
        plain = ruled_market(rng, crossing, meaning, extras, **SMALL | options)
        document = _with_more_shapes(rng, with_posts(rng, plain, posts))
        if bool(PostsModel(document).feasible) == feasible:
            break
    if not ties:
        return document, PostsModel(document)
    document, broken = _tied(rng, document)
    return document, PostsModel(document | {"doctors": broken})


def _with_more_shapes(rng, document):
    """The document, sometimes with one post each, and sometimes with a doctor fixed twice."""
    if rng.random() < 0.2:
        del document["posts"]
        return document
    model = PostsModel(document)
    for d, h in document.get("fixed", {}).items():
        other = rng.choice(model.hospitals)
        if model.most[d] > 1 and other != h and not model.barred(d, other) and rng.random() < 0.4:
            document["fixed"][d] = [h, other]
    return document


def outcome_of(name, document):
    """Each doctor's hospitals; None if the rules can't be met."""
    market = build(document)
    try:
        matching = run(name, market).matching
    except InfeasibleError:
        return None
    assert list(matching) == by_post(market, by_doctor(market, matching))
    return bundles(market, matching)
