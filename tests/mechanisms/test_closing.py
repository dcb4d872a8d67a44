import pytest
from hypothesis import given
from hypothesis import strategies as st

from floormatch.errors import NotApplicableError
from floormatch.mechanisms.running.registry import NAMES
from tests.markets import EXTRAS, ruled_models
from tests.support import answer, build, mechanism_for, named, run, solver
from tests.twins import optimal as twin

IGNORING = ("da", "hospital-da")
OPTIMISING = tuple(twin.AIMS)


def without(document, closed):
    """The market in which these have no seats and no floors, and the others can't close."""
    hospitals = {
        h: {"capacity": 0} if h in closed else spec | {"may_close": False}
        for h, spec in document["hospitals"].items()
    }
    return document | {"hospitals": hospitals}


@given(st.sampled_from([("closing",), (*EXTRAS, "closing")]), st.data())
def test_what_min_rank_leaves_empty_closes_and_the_mechanism_runs_on_the_rest(extras, data):
    model = data.draw(ruled_models(extras=extras))
    market = build(model.document)
    closed = model.closed(twin.optimum("min-rank", model, model.document["doctors"]))
    for name in sorted({*NAMES} - {*IGNORING, *OPTIMISING}):
        try:
            outcome = run(name, market)
        except NotApplicableError:
            continue
        assert [market.hospitals[h] for h in outcome.closed] == closed
        assert named(market, outcome.matching) in model.feasible
        assert named(market, outcome.matching) == solver(name)(without(model.document, closed))
        promised = mechanism_for(name, market).guarantees(market)
        assert not (model.may_close and "strategy_proof" in promised)


CLOSING = """
doctors: {d1: [h1, h2, h3], d2: [h1, h2, h3], d3: [h2, h1, h3], d4: [h3, h2, h1]}
hospitals:
  h1: &one {capacity: 3, floor: 2, may_close: true}
  h2: *one
  h3: *one
"""


@pytest.mark.parametrize("name", ["two-stage", "min-rank"])
def test_three_floors_of_two_and_four_doctors(name):
    result = answer("solve", "-", "--mechanism", name, stdin=CLOSING)
    assert list(result["assignment"].values()) == ["h1", "h1", "h2", "h2"]
    assert (result["closed"], sum(result["rank"].values())) == (["h3"], 5)


@pytest.mark.parametrize("name", IGNORING)
def test_plain_deferred_acceptance_closes_nothing(name):
    result = answer("solve", "-", "--mechanism", name, stdin=CLOSING, exit_code=1)
    assert (result["closed"], result["assignment"]["d4"]) == ([], "h3")


@pytest.mark.parametrize("name", [*OPTIMISING, "two-stage"])
def test_out_of_time_is_never_an_outcome(name):
    result = answer(
        "solve", "-", "--mechanism", name, "--time-limit", 0, stdin=CLOSING, exit_code=3
    )
    assert (result["verdict"], result["assignment"]) == ("unknown", None)
