"""Keeping published places and moving up, with several posts and teams."""

from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.files.results.placements import Placements
from floormatch.market import Outcome
from floormatch.mechanisms.running.moving_up import moved_up
from floormatch.mechanisms.running.registry import mechanism_named
from floormatch.optimal import sizes
from floormatch.preparation.posts import by_doctor, by_post
from floormatch.study.procedure import Procedure
from tests.optimal.markets import outcome_of, rounds
from tests.support import build, bundles
from tests.twins import free_seats
from tests.twins.drafts import is_no_worse
from tests.twins.keeping import harms_to_posts

more = settings(max_examples=settings().max_examples * 2)
feasible_rounds = rounds(ties=False, feasible=True)


def revised(document, published, name="min-rank", move_up=False):
    market, earlier = build(document), Placements("", published)
    procedure = Procedure(
        mechanism_named(name), earlier.of_the_placed(market), move_up, earlier.surplus(market)
    )
    matching = procedure.run(market).matching
    assert list(matching) == by_post(market, by_doctor(market, matching))
    return bundles(market, matching)


def anything_published(model, rng):
    """Any hospitals at all: perhaps more than a doctor has posts, and one that has since gone."""
    hospitals = [*model.hospitals, "gone"]
    return {d: tuple(rng.sample(hospitals, rng.choice([0, 1, 1, 2, 3]))) for d in model.doctors}


@more
@given(feasible_rounds, st.randoms(), st.sampled_from([0, 100]))
def test_the_harms_are_the_least_in_turn(drawn, rng, most_asked):
    document, model = drawn
    published = rng.choice([rng.choice(model.matchings), anything_published(model, rng)])
    name = rng.choice(["min-rank", "serial-dictatorship"])
    with patch.object(sizes, "MOST_DOCTORS_ASKED", most_asked):
        matching = revised(document, published, name)
    assert matching in model.feasible
    least = min(harms_to_posts(model, published, other) for other in model.feasible)
    assert harms_to_posts(model, published, matching) == least


@given(feasible_rounds, st.randoms())
def test_a_feasible_matching_stands_and_with_none_the_mechanism_runs(drawn, rng):
    document, model = drawn
    published = rng.choice(model.feasible)
    matching = revised(document, published)
    assert all({*published[d]} <= {*matching[d]} for d in model.doctors)
    assert revised(document, {}) == outcome_of("min-rank", document)


def test_a_doctor_with_a_post_less_gives_up_the_one_that_no_floor_needs():
    document = {
        "doctors": {"a": ["x", "y", "z"]},
        "hospitals": {"x": {"capacity": 1}, "y": {"capacity": 1}, "z": {"capacity": 1, "floor": 1}},
        "posts": 2,
    }
    assert revised(document, {"a": ("x", "y", "z")}) == {"a": ("x", "z")}


def test_of_an_overfull_hospital_those_whom_it_ranks_highest_stay():
    document = {
        "doctors": {d: ["x", "y", "z"] for d in "ab"},
        "hospitals": {"x": {"capacity": 1, "ranking": ["b", "a"]}}
        | {h: {"capacity": 2} for h in "yz"},
        "posts": 2,
    }
    published = dict.fromkeys("ab", ("x", "y"))
    assert revised(document, published, "two-stage") == {"a": ("y", "z"), "b": ("x", "y")}


def test_the_earlier_in_the_draft_chooses_first_among_movers():
    document = {
        "doctors": {d: ["w", "x", "y", "z"] for d in "ab"},
        "hospitals": {"w": {"capacity": 0}}
        | {h: {"capacity": 1} for h in "xy"}
        | {"z": {"capacity": 2}},
        "posts": 2,
        "priority": ["b", "a"],
    }
    assert revised(document, dict.fromkeys("ab", ("w", "z"))) == {"a": ("y", "z"), "b": ("x", "z")}


def nobody_can_move(model, matching):
    moves = free_seats.moves_of_posts(model, matching)
    return not any([*moves, *free_seats.openings_for_posts(model, matching)])


@more
@given(feasible_rounds, st.randoms())
def test_moving_up_costs_nobody_and_leaves_no_move(drawn, rng):
    document, model = drawn
    market = build(document)
    for before in rng.sample(model.feasible, min(3, len(model.feasible))):
        posts = by_post(market, [list(map(market.hospitals.index, before[d])) for d in before])
        after = bundles(market, moved_up(market, Outcome(posts)).matching)
        assert after in model.feasible
        assert all(is_no_worse(model, d, after[d], before[d]) for d in model.doctors)
        assert nobody_can_move(model, after)
        assert (after == before) == nobody_can_move(model, before)


@given(feasible_rounds, st.randoms())
def test_after_keeping_and_moving_up_no_move_is_left(drawn, rng):
    document, model = drawn
    published = rng.choice([rng.choice(model.feasible), anything_published(model, rng)])
    after = revised(document, published, move_up=True)
    assert after in model.feasible
    assert nobody_can_move(model, after)
    if published in model.feasible:
        assert all(is_no_worse(model, d, after[d], published[d]) for d in model.doctors)


def test_a_team_moves_up_together_unless_a_member_would_lose():
    document = {
        "doctors": {"a": ["x", "y"], "b": ["x", "y"]},
        "hospitals": {h: {"capacity": 2} for h in "xy"},
        "together": [["a", "b"]],
    }
    assert moved_up(build(document), Outcome([1, 1])).matching == [0, 0]
    document["doctors"]["b"] = ["y", "x"]
    assert moved_up(build(document), Outcome([1, 1])).matching == [1, 1]
