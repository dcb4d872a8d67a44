"""The ways that only large rounds take, forced on small ones, and rounds too large to enumerate."""

from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.optimal import sizes
from floormatch.solver.parties.repair import Repair
from tests.markets import with_soft_floors
from tests.optimal.markets import outcome_of, rounds
from tests.twins import drafts as twin
from tests.twins.posts import PostsModel
from tests.twins.soft import hardened

BY_RANKS = st.sampled_from(["min-rank", "greedy", "generous"])


def as_if_large():
    return patch.object(sizes, "MOST_DOCTORS_ASKED", 0)


def without_local_search():
    """Every question then goes to the solver."""
    mended = Repair.mended

    def only_if_whole(self, start, lower, upper, _patience, cost):
        return mended(self, start, lower, upper, 0, cost)

    return patch.object(Repair, "mended", only_if_whole)


@given(BY_RANKS, rounds(feasible=True))
def test_the_way_of_large_rounds_reaches_the_optimum_under_any_rules(name, drawn):
    document, model = drawn
    with as_if_large():
        found = outcome_of(name, document)
    assert found in model.feasible
    scores = [twin.score(name, model, document["doctors"], m) for m in (found, *model.feasible)]
    assert scores[0] == min(scores)


@given(BY_RANKS, rounds(["loads"], ("ceilings", "types", "fixed"), crossing=False))
def test_a_large_pure_flow_settles_ties_exactly(name, drawn):
    document, model = drawn
    if model.nested:
        with as_if_large(), without_local_search():
            assert outcome_of(name, document) == twin.optimum(name, model, document["doctors"])


@given(BY_RANKS, rounds(ties=False))
def test_the_solver_alone_gives_the_same(name, drawn):
    document, model = drawn
    with without_local_search():
        assert outcome_of(name, document) == twin.optimum(name, model, document["doctors"])
        assert outcome_of("serial-dictatorship", document) == twin.serial_dictatorship(model)


@given(rounds(ties=False, feasible=True), st.integers(0, 2**32))
def test_soft_floors_get_the_levels_of_the_rule_taken_one_step_at_a_time(drawn, seed):
    document = with_soft_floors(Random(seed), drawn[0])
    model = PostsModel(hardened(document, PostsModel))
    assert outcome_of("min-rank", document) == twin.optimum("min-rank", model, document["doctors"])


def timetable(rng, overlapping):
    """Two dozen doctors with three posts each, at twelve lessons in four periods."""
    lessons = [f"h{i}" for i in range(12)]
    slots = [lessons[i::4] for i in range(4)]
    if overlapping:
        slots += [rng.sample(lessons, 2) for _ in range(8)]
    doctors = {f"d{i}": rng.sample(lessons, rng.randint(4, 9)) for i in range(24)}
    return {
        "doctors": doctors,
        "hospitals": {
            h: {"capacity": rng.randint(4, 8), "floor": rng.randint(0, 3)} for h in lessons
        },
        "regions": {f"t{i}": {"hospitals": s, "per_doctor": 1} for i, s in enumerate(slots)},
        "posts": {d: {"floor": 2, "ceiling": 3} for d in doctors},
        "unlisted": rng.choice(["last", "unacceptable"]),
    }


@pytest.mark.parametrize("seed", range(settings().max_examples // 25))
def test_disjoint_time_slots_stay_a_flow_beyond_the_reach_of_enumeration(seed):
    document = timetable(Random(seed), overlapping=False)
    exact = outcome_of("min-rank", document)
    with as_if_large(), without_local_search():
        assert outcome_of("min-rank", document) == exact is not None


@pytest.mark.parametrize("seed", range(settings().max_examples // 25))
@pytest.mark.parametrize("name", ["generous", "serial-dictatorship"])
def test_local_search_changes_no_answer_beyond_the_reach_of_enumeration(name, seed):
    document = timetable(Random(seed), overlapping=True)
    quickly = outcome_of(name, document)
    with without_local_search():
        assert outcome_of(name, document) == quickly is not None
