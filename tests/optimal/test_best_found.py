"""Whenever the time runs out, what is handed over is feasible, and what is said of it is true."""

from fractions import Fraction
from itertools import count
from random import Random
from types import SimpleNamespace
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch import clock
from floormatch.errors import OutOfTimeError
from floormatch.optimal import sizes
from floormatch.optimal.best_found import BestFoundError
from floormatch.solver import branch_and_bound, simplex
from floormatch.solver.parties import relaxation
from floormatch.stability.definition import breaches
from tests.optimal.markets import CLOSING, rounds, with_ties
from tests.support import build, bundles, run
from tests.twins import drafts as twin
from tests.twins.posts import PostsModel

LONG = 10**6


def cut_short(name, market, looks):
    """The error if the clock jumps past the limit after so many looks at it; None if none."""
    seen = count()
    time = SimpleNamespace(monotonic=lambda: 0 if next(seen) < looks else 2 * LONG)
    with patch.object(clock, "time", time), clock.limited_to(LONG):
        try:
            run(name, market)
        except OutOfTimeError as error:
            return error
    return None


def check(error, market, model, written):
    """The matching is feasible, is best by the proved aims, and is within the next's bound."""
    found = bundles(market, error.outcome.matching)
    assert found in model.feasible
    assert [market.hospitals[h] for h in error.outcome.closed] == model.closed(found)
    own = twin.figures(model, written, found)
    rivals = [twin.figures(model, written, matching) for matching in model.feasible]
    for aim in [*error.proved, *filter(None, [error.unproved])]:
        assert Fraction(str(aim.value)) == own[aim.name]
        best = (max if aim.maximised else min)(rival[aim.name] for rival in rivals)
        assert abs(best - own[aim.name]) <= Fraction(str(aim.could_improve_by))
        rivals = [rival for rival in rivals if rival[aim.name] == best]
    assert not any(aim.could_improve_by for aim in error.proved)


def one_post_each(drawn):
    document, model = drawn
    return document, PostsModel(model.document)


@settings(max_examples=settings().max_examples // 2)
@given(
    st.sampled_from(twin.NAMES),
    rounds(feasible=True) | with_ties(extras=CLOSING).map(one_post_each),
    st.booleans(),
)
def test_at_every_look_at_the_clock(name, drawn, as_if_large):
    document, model = drawn
    if not model.feasible or "place" in document:
        return
    model.document["points"] = document.setdefault("points", [5, 1.5])
    market, has_had_one = build(document), False
    with patch.object(sizes, "MOST_DOCTORS_ASKED", 0 if as_if_large else 100):
        for looks in range(1, 200, 2):
            if (error := cut_short(name, market, looks)) is None:
                break
            if isinstance(error, BestFoundError):
                check(error, market, model, document["doctors"])
            has_had_one |= isinstance(error, BestFoundError)
            assert isinstance(error, BestFoundError) == has_had_one


def projects(seed, **more):
    """Projects that run with four or five, or not at all, so that the relaxation is loose."""
    rng, names = Random(seed), [f"h{i}" for i in range(14)]
    return {
        "doctors": {f"d{i}": rng.sample(names, 4) for i in range(36)},
        "hospitals": {h: {"capacity": 5, "floor": 4, "may_close": True} for h in names},
        "unlisted": "unacceptable",
    } | more


TEAMS = {"together": [["d0", "d1"]]}


def sum_of_choices(market, matching):
    return sum(filter(None, map(market.choice, range(len(matching)), matching)))


def stopped_after_each_search(market):
    """The errors when HiGHS is stopped after its first search, its second, and so on."""
    real_run = branch_and_bound.run
    for searches in count():
        done = count()

        def stopping(highs, done=done, searches=searches):
            status = real_run(highs)
            if next(done) == searches:  # the result is never read
                raise OutOfTimeError
            return status

        try:
            with patch.object(branch_and_bound, "run", stopping):
                run("min-rank", market)
            return
        except BestFoundError as error:
            assert not breaches(market, error.outcome.matching)
            if error.unproved is None:
                return
            yield error


@patch.object(sizes, "MOST_DOCTORS_ASKED", 0)
@pytest.mark.parametrize("more", [{}, TEAMS], ids=["one by one", "teams"])
def test_a_search_that_is_stopped_leaves_its_incumbent_and_its_bound(more):
    for seed in range(4, 20):  # until the sum of choices needs a search
        market = build(projects(seed, **more))
        aims = [error.unproved for error in stopped_after_each_search(market)]
        if sums := [aim for aim in aims if aim.name == "sum_of_choices"]:
            break
    least = sum_of_choices(market, run("min-rank", market).matching)
    assert all(aim.value - aim.could_improve_by <= least <= aim.value for aim in sums)
    assert sums[-1].value == least


@pytest.mark.parametrize("more", [{}, TEAMS, {"posts": 2}], ids=["closing", "teams", "posts"])
@pytest.mark.parametrize("may_close", [True, False])
def test_there_is_a_matching_even_if_no_linear_program_is_solved_in_time(more, may_close):
    document = projects(2, **more)
    if not may_close:
        document["hospitals"] = {h: {"capacity": 5, "floor": 1} for h in document["hospitals"]}
    market = build(document)
    with (
        patch.object(simplex, "run", side_effect=OutOfTimeError),
        patch.object(relaxation, "run", side_effect=OutOfTimeError),
        pytest.raises(BestFoundError) as raised,
    ):
        run("min-rank", market)
    assert not breaches(market, raised.value.outcome.matching)
    assert sum(hospital is not None for hospital in raised.value.outcome.matching) >= 30


def test_what_min_rank_had_is_not_passed_off_as_the_outcome_of_another_mechanism():
    market = build(projects(3))
    with patch.object(branch_and_bound, "run", side_effect=OutOfTimeError):
        with pytest.raises(BestFoundError):
            run("min-rank", market)
        with pytest.raises(OutOfTimeError) as raised:
            run("two-stage", market)
    assert not isinstance(raised.value, BestFoundError)
