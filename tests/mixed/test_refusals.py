"""An untrue refusal is noticed."""

import pytest

from tests.mixed.refusals import check_cause
from tests.twins.reading import Reading


@pytest.mark.parametrize(
    "sentence", ["plda doesn't take `fixed`", "acda takes no ceilings ('x')", "It can't be done"]
)
def test_a_cause_that_is_false_or_names_nothing_is_noticed(sentence):
    reading = Reading({"doctors": {"a": ["x"]}, "hospitals": {"x": {"capacity": 1, "floor": 1}}})
    check_cause(reading, "fda takes no floors ('x')")
    with pytest.raises(AssertionError):
        check_cause(reading, sentence)
