import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.markets import ruled_models
from tests.stability.checking import a_third, check, hard_and_easy
from tests.twins.model import Model


@a_third
@given(ruled_models([False], extras=("bars", "fixed", "most", "closing")), st.data())
def test_the_notions_that_reassign(model, data):
    for old in hard_and_easy(data, model):
        check(model, old, "no-consent")
        check(model, old, "no-firing")


@pytest.mark.parametrize("notion", ["no-consent", "no-firing"])
def test_no_other_hospital_blocks_with_a_part_of_the_witness(notion):
    lists = {"d0": "102", "d1": "012", "d2": "3120", "d3": "3120", "d4": "0132"}
    rankings = {"h0": "2", "h1": "12304", "h2": "32140", "h3": "314"}
    document = {
        "doctors": {d: [f"h{h}" for h in listed] for d, listed in lists.items()},
        "hospitals": {
            h: {"capacity": 2, "ranking": [f"d{d}" for d in r]} for h, r in rankings.items()
        },
        "regions": {
            "rest": {"hospitals": ["h0", "h1", "h3"], "floor": 4},
            "one": {"hospitals": ["h2"], "floor": 1},
        },
        "unlisted": "unacceptable",
    }
    check(Model(document), {"d0": "h1", "d1": "h1", "d2": "h0", "d3": "h3", "d4": "h2"}, notion)
