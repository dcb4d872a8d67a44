"""The market of posts is the one that its twin writes out, and its rules are the round's."""

from functools import partial
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.errors import InfeasibleError, NotApplicableError
from floormatch.market.tally import Tally
from floormatch.mechanisms.running.registry import mechanism_named
from floormatch.preparation import held_to
from floormatch.preparation.posts import by_doctor, by_post, in_posts
from floormatch.stability.audit import audit
from floormatch.stability.notions import NOTIONS
from floormatch.stability.wanted_moves import WantedMoves
from tests.markets import varied_documents, with_posts
from tests.support import build, bundles, run, solver
from tests.twins.posts import PostsModel

SMALL = {"most_doctors": 4, "most_hospitals": 3}


@settings(max_examples=settings().max_examples * 2)
@given(varied_documents(partial(with_posts, extras=("apart", "points")), **SMALL))
def test_two_stage_runs_as_on_the_market_of_posts(document):
    market, model = build(document), PostsModel(document)
    expected = solver("two-stage")(model.of_posts())
    assert (expected is not None) == bool(model.feasible)
    if expected is None:
        with pytest.raises(InfeasibleError):
            run("two-stage", market)
        return
    matching = run("two-stage", market).matching
    assert bundles(market, matching) == model.folded(expected)
    assert model.folded(expected) in model.feasible
    assert list(matching) == by_post(market, by_doctor(market, matching))


@given(
    varied_documents(
        partial(with_posts, extras=("loads", "slots", "apart")),
        extras=("ceilings", "types", "bars", "fixed", "closing"),
        **SMALL,
    ),
    st.randoms(),
)
def test_the_rules_on_posts_are_met_exactly_by_the_feasible_matchings(document, rng):
    market, model = build(document), PostsModel(document)
    unlimited = PostsModel(document)
    unlimited.slots, unlimited.fewest = [], dict.fromkeys(model.doctors, 0)
    for matching in rng.sample(unlimited.matchings, min(12, len(unlimited.matchings))):
        posts = by_post(market, [list(map(market.hospitals.index, matching[d])) for d in matching])
        assert Tally.of(held_to(market, posts), posts).met == (matching in model.feasible)


TWO = {
    "doctors": {d: ["x", "y", "z"] for d in "abc"},
    "hospitals": {h: {"capacity": 2} for h in "xyz"},
    "posts": {"a": 3, "b": 2, "c": 2},
}


def test_the_draft_order_snakes():
    market = in_posts(build(TWO))
    assert "".join(market.doctors[post] for post in market.priority) == "abccbaa"


@pytest.mark.parametrize(
    ("name", "more", "message"),
    [
        ("plda", {}, "plda gives each doctor one post.* two-stage takes this market"),
        ("two-stage", {"together": [["b", "c"]]}, "doesn't take teams"),
        ("da", {"posts": {"a": {"floor": 1}}}, r"no floor on a doctor's posts \('a'\)"),
        ("two-stage", {"regions": {"am": {"hospitals": ["x", "y"], "per_doctor": 1}}}, "'am'"),
    ],
)
def test_a_mechanism_refuses_by_name_and_says_which_take_the_market(name, more, message):
    with pytest.raises(NotApplicableError, match=message):
        mechanism_named(name).check_applies(build(TWO | more))


def test_a_per_doctor_that_cannot_bind_is_no_reason_to_refuse():
    regions = {"all": {"hospitals": ["x", "y", "z"], "per_doctor": 3}}
    assert mechanism_named("two-stage").refusal(build(TWO | {"regions": regions})) is None


def floors_and_whole_rankings(rng, document):
    for spec in document["hospitals"].values():
        spec["ranking"] = rng.sample(list(document["doctors"]), len(document["doctors"]))
    return with_posts(rng, document, extras=())


@given(varied_documents(floors_and_whole_rankings, [False], extras=(), **SMALL))
def test_the_outcome_is_stable_among_the_posts_and_no_pair_gains_by_an_exchange(document):
    market, model = build(document), PostsModel(document)
    if not model.feasible:
        return
    matching = run("two-stage", market).matching
    assert "floor_respecting_stable" in mechanism_named("two-stage").guarantees(market)
    assert audit(WantedMoves(market, matching), NOTIONS["floor-respecting"]).verdict == "stable"

    old = bundles(market, matching)
    for d, h in product(model.doctors, model.hospitals):
        if h in old[d] or not model.acceptable(d, h):
            continue
        left = [None, *(other for other in old[d] if model.prefers(d, h, other))]
        fired = [None, *(e for e in old if h in old[e] and model.dominates(h, [d], [e]))]
        for dropped, e in product(left, fired):
            hers = tuple(x for x in model.hospitals if x == h or (x in old[d] and x != dropped))
            new = old | {d: hers} | ({e: tuple(x for x in old[e] if x != h)} if e else {})
            assert new not in model.feasible
