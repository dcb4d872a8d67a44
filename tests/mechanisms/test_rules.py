"""The mechanisms under ceilings, types, bars, fixed pairs and `place: most`."""

from itertools import product
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matching.games import StudentAllocation

from floormatch.errors import InfeasibleError
from floormatch.market.features import crosses
from floormatch.reach.reserve import only_numbers_matter
from tests.markets import EXTRAS, UNLISTED, ruled_market, ruled_models
from tests.support import build, mechanism_for, named, run, solver
from tests.twins import mechanisms as twin
from tests.twins import promises, stability
from tests.twins.model import Model

more = settings(max_examples=settings().max_examples * 2)


def outcome(name, model):
    market = build(model.document)
    result = run(name, market)
    return named(market, result.matching), [market.doctors[d] for d in result.second_stage]


@more
@pytest.mark.parametrize("crossing", [False, True])
@given(data=st.data())
def test_two_stage_takes_the_step_as_it_is_defined(crossing, data):
    model = data.draw(ruled_models([crossing]))
    with patch(
        "floormatch.mechanisms.steps.blocking_pairs.let_pairs_move", lambda _, matching: matching
    ):
        assert outcome("two-stage", model) == twin.two_stage_with_rules(model)
    assert outcome("two-stage", model)[0] in model.feasible
    entrants = [d for d in model.priority if d not in model.fixed]
    chosen = twin.second_stage(model, model.fixed, entrants)
    assert outcome("serial-dictatorship", model) == (chosen, entrants)


def test_a_proof_about_one_alternative_hides_no_exchange_under_another():
    document = {
        "doctors": {"w": ["a"], "x": ["b", "a"], "y": ["b"], "z": ["b", "a"], "v": ["b", "a"]},
        "hospitals": {
            "a": {"capacity": 2, "ranking": list("xwvyz")},
            "b": {"capacity": 3, "ranking": list("zwxyv"), "types": {"t": {"ceiling": 1}}},
        },
        "types": {"t": list("xzv")},
        "any_of": [
            {"p": {"hospitals": ["b"], "floor": 3}},
            {"q": {"hospitals": ["a"], "floor": 2}},
        ],
        "unlisted": "last",
    }
    with patch(
        "floormatch.mechanisms.steps.blocking_pairs.let_pairs_move", lambda _, matching: matching
    ):
        assert outcome("two-stage", Model(document)) == twin.two_stage_with_rules(Model(document))


@more
@given(ruled_models(feasible=False))
def test_rules_that_cannot_be_met_are_refused(model):
    for name in ("two-stage", "serial-dictatorship"):
        with pytest.raises(InfeasibleError):
            run(name, build(model.document))


@more
@given(st.one_of(ruled_models([False]), ruled_models([True], extras=("bars", "fixed", "most"))))
def test_max_cutoff_undoes_a_step_that_loses_the_rules(model):
    if only_numbers_matter(build(model.document)):
        assert outcome("max-cutoff", model)[0] in model.feasible
    else:
        assert outcome("max-cutoff", model) == twin.max_cutoff_by_sweeps(model)


@given(ruled_models([False], ["last"], extras=("ceilings",)))
def test_plda_takes_nested_ceilings(model):
    assert solver("plda")(model.document) == twin.plda(model)


@pytest.mark.parametrize("name", ["two-stage", "max-cutoff", "serial-dictatorship", "plda", "da"])
@given(data=st.data())
def test_each_guarantee_holds_under_further_rules(name, data):
    shapes = {
        "max-cutoff": {"crossing": [False]},
        "plda": {"crossing": [False], "unlisted": ["last"], "extras": ("ceilings", "most")},
    }
    options = {"extras": (*EXTRAS, "closing"), "most_doctors": 4, "most_hospitals": 3}
    model = data.draw(ruled_models(**options | shapes.get(name, {})))
    market, matching = build(model.document), solver(name)(model.document)
    holds = promises.checks(model, matching, solver(name))
    claimed = mechanism_for(name, market).guarantees(market)
    if matching in model.feasible:
        assert [promise for promise in claimed if not holds[promise]()] == []
    else:
        assert name == "da"


def test_few_crossing_markets_are_left_blocked():
    """And none by a free seat. The profile `thorough` tries forty times as many."""
    rng, blocked, tried = Random(0), 0, 0
    while tried < 3 * settings().max_examples:
        model = Model(ruled_market(rng, True, rng.choice(UNLISTED)))
        if model.feasible and crosses(build(model.document)):
            matching, tried = solver("two-stage")(model.document), tried + 1
            blocked += stability.verdict(model, matching) != "stable"
            for d, h in product(model.doctors, model.hospitals):
                if (new := matching | {d: h}) in model.feasible and model.prefers(
                    d, h, matching[d]
                ):
                    assert not stability.shares_are_kept(model, matching, new)
    print(f"{blocked} of {tried} blocked")
    assert blocked <= tried / 100


@pytest.mark.parametrize("seed", range(12))
def test_without_floors_it_is_student_allocation(seed):
    """Against PyPI's `matching`, which implements Abraham, Irving and Manlove."""
    rng = Random(seed)
    projects = {f"p{i}": f"s{i % 4}" for i in range(10)}
    lists = {f"d{i}": rng.sample(list(projects), 4) for i in range(30)}
    seats = {project: rng.randint(2, 4) for project in projects}
    offered = {s: [p for p in projects if projects[p] == s] for s in projects.values()}
    caps = {s: rng.randint(4, sum(map(seats.get, own))) for s, own in offered.items()}
    rankings = {
        s: [d for d in rng.sample(list(lists), 30) if set(own) & set(lists[d])]
        for s, own in offered.items()
    }
    game = StudentAllocation.create_from_dictionaries(lists, rankings, projects, seats, caps)
    theirs = {d.name: p.name for p, staff in game.solve(optimal="student").items() for d in staff}
    document = {
        "doctors": lists,
        "hospitals": {project: {"capacity": seats[project]} for project in projects},
        "regions": {
            s: {"hospitals": own, "ceiling": caps[s], "ranking": rankings[s]}
            for s, own in offered.items()
        },
        "unlisted": "unacceptable",
    }
    assert solver("two-stage")(document) == dict.fromkeys(lists) | theirs
