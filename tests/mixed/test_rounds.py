"""The rounds do mix every rule, and an untrue refusal is noticed."""

import json
from random import Random

import pytest

from tests.mixed.refusals import check_cause
from tests.mixed.rounds import mixed_market
from tests.twins.reading import Reading

KEYS = (
    *("floor", "ceiling", "types", "any_of", "fixed", "forbidden", "eligible", "withdrawn"),
    *("unacceptable", "lottery", "most", "may_close", "soft", "reserve", "on-top", "50%"),
    *("posts", "per_doctor", "together", "apart", "points"),
)


def test_every_two_keys_meet_in_some_market():
    files = [json.dumps(mixed_market(Random(seed), 0.5, audited=False)) for seed in range(1500)]
    having = {key: {n for n, text in enumerate(files) if f'"{key}"' in text} for key in KEYS}
    assert [(a, b) for a in KEYS for b in KEYS if having[a].isdisjoint(having[b])] == []


@pytest.mark.parametrize(
    "sentence", ["plda doesn't take `fixed`", "acda takes no ceilings ('x')", "It can't be done"]
)
def test_a_cause_that_is_false_or_names_nothing_is_noticed(sentence):
    reading = Reading({"doctors": {"a": ["x"]}, "hospitals": {"x": {"capacity": 1, "floor": 1}}})
    check_cause(reading, "fda takes no floors ('x')")
    with pytest.raises(AssertionError):
        check_cause(reading, sentence)
