"""The mechanisms that read no ranking, with several posts, time slots, teams and points."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from floormatch.errors import NotApplicableError
from floormatch.mechanisms.running.registry import mechanism_named
from floormatch.preparation import can_meet, most_placed
from floormatch.preparation.posts import by_post
from floormatch.stability.definition import breaches
from tests.markets import EXTRAS
from tests.optimal.markets import outcome_of, rounds
from tests.support import build
from tests.twins import drafts as twin
from tests.twins.posts import PostsModel


@pytest.mark.parametrize("name", twin.NAMES)
@given(rounds())
def test_each_gives_the_optimum_that_the_draft_order_prefers(name, drawn):
    document, model = drawn
    if name == "max-points":
        document.setdefault("points", [5, 1.5])
        model.document["points"] = document["points"]
    assert outcome_of(name, document) == twin.optimum(name, model, document["doctors"])


@given(rounds(ties=False))
def test_serial_dictatorship_is_a_draft(drawn):
    document, model = drawn
    assert outcome_of("serial-dictatorship", document) == twin.serial_dictatorship(model)


@given(rounds(ties=False))
def test_feasibility_and_the_most_placed_are_exact(drawn):
    document, model = drawn
    market = build(document)
    assert can_meet(market) == bool(model.feasible)
    if model.feasible:
        assert most_placed(market) == max(sum(map(len, m.values())) for m in model.feasible)


@given(rounds(posts=["teams"], ties=False, feasible=True), st.randoms())
def test_a_split_team_is_a_breach(drawn, rng):
    document, model = drawn
    market = build(document)
    for matching in rng.sample(model.matchings, min(8, len(model.matchings))):
        posts = by_post(market, [list(map(market.hospitals.index, matching[d])) for d in matching])
        found = breaches(market, posts)
        split = [team for team in model.teams if len({matching[d] for d in team}) > 1]
        assert [[member.name for member in team.members] for team in found.split] == split
        assert bool(found) == (matching not in model.feasible)


@given(
    st.sampled_from([*twin.NAMES, "serial-dictatorship"]),
    rounds(extras=EXTRAS, ties=False, feasible=True),
)
def test_a_promise_of_efficiency_is_kept_post_by_post(name, drawn):
    document, model = drawn
    document.setdefault("points", [1])
    promised = mechanism_named(name).guarantees(build(document))
    assert not (promised and model.teams)
    if promised:
        ours = outcome_of(name, document)
        # A guarantee speaks of the lists after ties are broken, with their tails in file order.
        strict = type(model)(document | {"doctors": model.lists})
        for other in model.feasible:
            if all(twin.is_no_worse(strict, d, other[d], ours[d]) for d in model.doctors):
                assert other == ours


def test_equal_lists_are_shared_out_as_in_a_draft():
    document = {
        "doctors": {d: list("wxyz") for d in "ab"},
        "hospitals": {h: {"capacity": 1} for h in "wxyz"},
        "posts": 2,
        "points": [4, 3, 2, 1],
    }
    for name in (*twin.NAMES, "serial-dictatorship"):
        assert outcome_of(name, document) == {"a": ("w", "z"), "b": ("x", "y")}


def test_place_most_comes_before_an_even_share():
    """The team fills two seats, where the aims alone would seat one more doctor."""
    document = {
        "doctors": {"a": ["x", "y"], "b": ["x", "y"], "c": ["x"], "d": ["y"], "e": ["z"]},
        "hospitals": {"x": {"capacity": 2}, "y": {"capacity": 2}, "z": {"capacity": 1}},
        "unlisted": "unacceptable",
        "posts": {"a": 2, "b": 2},
        "together": [["a", "b"]],
    }
    assert sum(map(len, outcome_of("min-rank", document).values())) == 4
    document["place"] = "most"
    assert outcome_of("min-rank", document) in PostsModel(document).feasible
    assert sum(map(len, outcome_of("min-rank", document).values())) == 5


def test_max_points_refuses_a_market_without_points():
    market = build({"doctors": {"a": ["x"]}, "hospitals": {"x": {"capacity": 1}}})
    with pytest.raises(NotApplicableError, match="max-points needs `points`"):
        mechanism_named("max-points").check_applies(market)
