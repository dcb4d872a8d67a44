"""The keys beyond the paper's model, from the file to the market and back."""

import pytest
import yaml
from hypothesis import given

from floormatch.errors import InfeasibleError, InputError
from floormatch.files.markets.writer import market_data
from floormatch.market import ticket
from floormatch.market.tally import Tally
from floormatch.preparation.closing import close, left_empty
from floormatch.preparation.most import most_placed
from tests.markets import EXTRAS, ruled_models
from tests.support import build, numbered

BASE = """
doctors: {ada: [city, hills], ben: [hills, city], cem: [city, hills]}
hospitals: {city: {capacity: 2}, hills: {capacity: 2}}
types: {maths: [ada]}
"""


def market(more):
    return build(yaml.safe_load(BASE) | yaml.safe_load(more))


@given(ruled_models(feasible=None, extras=(*EXTRAS, "closing")))
def test_the_market_holds_what_the_file_states(model):
    read = build(market_data(build(model.document)))
    assert market_data(read) == market_data(build(model.document))
    for d, doctor in enumerate(model.doctors):
        for h, hospital in enumerate(model.hospitals):
            assert read.acceptable(d, h) == model.acceptable(doctor, hospital)
    for matching in model.matchings[::7]:
        places = numbered(read, matching)
        tally = Tally.of(close(read, left_empty(read, places)), places)
        assert tally.met == model.meets_rules(matching)


@given(ruled_models(feasible=None, extras=(*EXTRAS, "closing")))
def test_the_most_placed_is_that_of_the_fullest_feasible_matching(model):
    sizes = [sum(h is not None for h in matching.values()) for matching in model.feasible]
    if sizes:
        assert most_placed(build(model.document)) == max(sizes)
    else:
        with pytest.raises(InfeasibleError):
            most_placed(build(model.document))


def test_a_withdrawn_doctor_is_as_if_deleted():
    read = market("""
withdrawn: [ada]
priority: [cem, [ada], ben]
fixed: {ada: city}
details: {ada: {name: A}, ben: {name: B}}
hospitals: {city: {capacity: 2, ranking: [[ada, cem], ben]}, hills: {capacity: 1, ranking: [ben, cem]}}
""")  # noqa: E501
    assert (read.doctors, read.withdrawn, read.priority) == (("ben", "cem"), ("ada",), (1, 0))
    assert (read.rankings, read.lists.rankings.tiers, read.fixed) == (((1, 0), (0, 1)), {}, {})
    assert read.details == {"ben": {"name": "B"}}
    assert build(market_data(read)).withdrawn == ("ada",)


@pytest.mark.parametrize("seed", range(4))
def test_a_tie_in_the_priority_is_drawn_by_ticket(seed):
    read = market(f"{{priority: [ben, [ada, cem]], seed: {seed}}}")
    drawn = sorted(["ada", "cem"], key=lambda name: ticket(seed, name))
    assert [read.doctors[d] for d in read.priority] == ["ben", *drawn]
    assert market_data(read)["priority"] == ["ben", ["ada", "cem"]]


def test_words_have_plurals():
    read = market("words: {doctor: [child, children], hospital: nursery, region: parish}")
    assert [plural for _, plural in read.words.values()] == ["children", "nurseries", "parishes"]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("{fixed: {ada: city}, forbidden: {ada: [city]}}", "fixed.ada: 'city' is also `forbidden`"),
        (
            "{fixed: {ben: city}, hospitals: {city: {capacity: 1, eligible: [maths]}, hills: {}}}",
            "fixed.ben: this doctor has no type that is `eligible`",
        ),
        ("regions: {r: {hospitals: [city], types: {math: {floor: 1}}}}", "Did you mean 'maths'?"),
        ("regions: {r: {hospitals: [city], types: {maths: 1}}}", "`{floor: 1, ceiling: 2}`"),
        ("regions: {r: {hospitals: [city], types: {maths: {flor: 1}}}}", "Did you mean 'floor'?"),
        (
            "regions: {r: &r {hospitals: [city], ranking: [ada, ben, cem]}, s: *r}",
            "'city' would take a ranking from 'r' too",
        ),
        ("regions: {r: {hospitals: [city], ranking: [ada]}}", "r.ranking: this list is partial"),
        ("withdrawn: [adda]", "there is no doctor 'adda'. Did you mean 'ada'?"),
        ("fixed: {ada: [[city]]}", "a list stands where a hospital's name belongs"),
        ("place: all", "'all' is not `most`"),
        ("words: {doctor: [a, b, c]}", "[child, children]"),
        ("details: {ada: {name: [a]}}", "details.ada.name: a list is no text"),
        ("hospitals: {city: {capacity: 1, target: 2}, hills: {capacity: 1}}", "2 is above the"),
        ("hospitals: {city: {capacity: 1, may_close: 2}, hills: {}}", "not `true` or `false`"),
    ],
)
def test_faults_name_their_place_and_mend(more, message):
    with pytest.raises(InputError) as caught:
        market(more)
    assert message in str(caught.value)
