"""For each mechanism, a market on which it lacks the property that it gives up."""

import pytest
import yaml

from tests.support import EXAMPLES, solver
from tests.twins import stability
from tests.twins.model import Model

EXAMPLE_1 = Model(yaml.safe_load((EXAMPLES / "example-1.yaml").read_text()))


@pytest.mark.parametrize("name", ["acda", "dqda", "esda", "plda"])
def test_the_fair_mechanisms_waste_seats(name):
    matching = solver(name)(EXAMPLE_1.document)
    assert not stability.envious(EXAMPLE_1, matching)
    assert stability.claiming_free_seat(EXAMPLE_1, matching)


@pytest.mark.parametrize("name", ["two-stage", "max-cutoff", "msda", "serial-dictatorship"])
def test_the_non_wasteful_mechanisms_leave_justified_envy(name):
    matching = solver(name)(EXAMPLE_1.document)
    assert not stability.claiming_free_seat(EXAMPLE_1, matching)
    assert stability.envious(EXAMPLE_1, matching) == {"d2"}


@pytest.mark.parametrize("name", ["msda", "serial-dictatorship"])
def test_placements_made_final_early_can_be_blocked(name):
    hospitals = {"a": {"capacity": 1, "ranking": ["z", "y", "x"]}, "b": {"capacity": 2, "floor": 1}}
    model = Model(
        {
            "doctors": {"x": ["a", "b"], "y": ["b", "a"], "z": ["a", "b"]},
            "hospitals": hospitals | {"c": {"capacity": 1}},
            "unlisted": "last",
        }
    )
    assert stability.verdict(model, solver(name)(model.document)) == "blocked"


def test_da_misses_the_floor():
    assert not EXAMPLE_1.meets_floors(solver("da")(EXAMPLE_1.document))
