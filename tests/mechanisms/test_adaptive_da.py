import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.errors import NotApplicableError
from tests.markets import varied_documents
from tests.support import build, mechanism_for, solver
from tests.twins import free_seats, promises
from tests.twins.model import Model


def as_it_is(rng, document):
    return document


def without_floors(rng, document):
    for spec in [*document["hospitals"].values(), *document["regions"].values()]:
        spec.pop("floor", None)
    return {key: value for key, value in document.items() if key != "any_of"}


def documents(**sizes):
    """With floors and everyone acceptable, or with outside options and no floors."""
    return st.one_of(
        varied_documents(as_it_is, unlisted=["last"], extras=("ceilings",), **sizes),
        varied_documents(
            as_it_is, unlisted=["last"], extras=("ceilings", "fixed", "most"), **sizes
        ),
        varied_documents(without_floors, extras=("ceilings", "bars"), **sizes),
    )


@settings(max_examples=settings().max_examples * 3)
@given(documents())
def test_it_follows_its_definition(document):
    model = Model(document)
    expected = free_seats.adaptive_da(model) if model.feasible else None
    assert solver("adaptive-da")(document) == expected
    assert expected is None or expected in model.feasible


@given(documents(most_doctors=4, most_hospitals=3))
def test_it_leaves_no_wanted_seat_and_nobody_gains_by_lying(document):
    market, solve = build(document), solver("adaptive-da")
    assert mechanism_for("adaptive-da", market).guarantees(market) == (
        "non_wasteful",
        "strategy_proof",
    )
    if matching := solve(document):
        holds = promises.checks(Model(document), matching, solve)
        assert holds["non_wasteful"]()
        assert holds["strategy_proof"]()


def test_with_floors_it_needs_everyone_to_be_acceptable():
    document = {
        "doctors": {"a": ["x"]},
        "hospitals": {"x": {"capacity": 1, "floor": 1}},
        "unlisted": "unacceptable",
    }
    with pytest.raises(NotApplicableError, match=r"^adaptive-da with floors needs everyone"):
        mechanism_for("adaptive-da", build(document))
