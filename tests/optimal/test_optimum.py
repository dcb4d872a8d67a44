"""The ways that only large markets take, forced on small ones and held against enumeration."""

from functools import partial
from random import Random
from unittest.mock import Mock, patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.files.markets.writer import market_data
from floormatch.optimal import lexicographic as optima
from floormatch.optimal import sizes
from floormatch.study.generate import generate
from floormatch.study.settings import Settings
from tests.benchmarks import markets
from tests.optimal.markets import CLOSING, outcome_of, with_ties
from tests.support import solver
from tests.twins import drafts
from tests.twins import optimal as twin
from tests.twins.posts import PostsModel


def as_if_large():
    return patch.object(sizes, "MOST_DOCTORS_ASKED", 0), patch.object(optima, "_STALLS_FROM", 0)


@given(st.sampled_from(list(twin.AIMS)), with_ties(crossing=[False]))
def test_pooling_the_unlisted_places_changes_nothing(name, drawn):
    document, model = drawn
    pooled, guided = as_if_large()
    with pooled, guided:
        assert solver(name)(document) == twin.optimum(name, model, document["doctors"])


@given(st.sampled_from(list(twin.AIMS)), with_ties(extras=CLOSING))
def test_the_way_of_large_markets_reaches_the_optimum_under_any_rules(name, drawn):
    (document, model), (pooled, guided) = drawn, as_if_large()
    with pooled, guided:
        found = solver(name)(document)
    assert found in (model.feasible or [None])
    if found:
        scores = [twin.score(name, model, document["doctors"], m) for m in (found, *model.feasible)]
        assert scores[0] == min(scores)


@pytest.mark.parametrize("seed", range(settings().max_examples // 10))
def test_cycles_settle_ties_as_the_solver_does_beyond_the_reach_of_enumeration(seed):
    rng, unlisted = Random(seed), ["last", "unacceptable"][seed % 2]
    shape = {"doctors": 40, "hospitals": 12, "list_length": 4, "seats": rng.choice([0.9, 1.3])}
    drawn = generate(Settings(**shape, unlisted=unlisted, ceilings=0.7, types=2), seed)
    document = market_data(drawn) | {"priority": "lottery"}
    for doctor, listed in document["doctors"].items():
        document["doctors"][doctor] = [listed[: (cut := rng.randint(1, 3))], *listed[cut:]]
    solve, (pooled, _) = solver(rng.choice(list(twin.AIMS))), as_if_large()
    with patch.object(optima.Optima, "is_network", False):
        asked = solve(document)
    with pooled:
        assert solve(document) == asked


@pytest.mark.parametrize("name", twin.AIMS)
def test_figures_in_the_millions_never_reach_the_solver(name):
    hospitals = {
        "vast": {"capacity": 10**9, "floor": 10**8, "may_close": True},
        "small": {"capacity": 10**9, "floor": 2, "may_close": True},
    }
    document = {"doctors": {d: ["vast", "small"] for d in "ab"}, "hospitals": hospitals}
    assert solver(name)(document) == {"a": "small", "b": "small"}


def test_greedy_gives_the_same_matching_with_its_earlier_aims_as_penalties():
    document = markets.standard(markets.Recipe(30, 15, 4, unlisted="unacceptable"), seed=3)
    spec = {"capacity": 4, "floor": 3, "may_close": True}
    document["hospitals"] = dict.fromkeys(document["hospitals"], spec)
    with_rows = solver("greedy")(document)
    search = Mock(wraps=optima.integer_optimum_by_penalties)
    with patch.multiple(optima, _PENALTIES_FROM=0, integer_optimum_by_penalties=search):
        assert solver("greedy")(document) == with_rows
    assert any(call.kwargs["rows"] for call in search.call_args_list)


@given(with_ties(extras=CLOSING), st.booleans(), st.data())
def test_max_points_is_exact_from_a_thousandth_to_a_million(drawn, large, data):
    document, model = drawn
    figures = st.lists(st.sampled_from([0, 0.001, 1, 2.5, 40, 999999, 999998.999]), min_size=1)
    falling = figures.map(lambda points: sorted(points, reverse=True)[:4])
    own = st.fixed_dictionaries(dict.fromkeys(model.doctors, falling))
    document["points"] = data.draw(falling | own)
    model = PostsModel(model.document | {"points": document["points"]})
    with patch.object(sizes, "MOST_DOCTORS_ASKED", 0 if large else 100):
        found = outcome_of("max-points", document)
    best = drafts.optimum("max-points", model, document["doctors"])
    if large and best:
        score = partial(drafts.score, "max-points", model, document["doctors"])
        assert found in model.feasible
        assert score(found) == score(best)
    else:
        assert found == best
