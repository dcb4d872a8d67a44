"""Posts, teams, points and regions in lists, in a market file."""

import re

import jsonschema
import pytest
from hypothesis import given

from floormatch.errors import InputError
from floormatch.files.markets.schema import json_schema
from floormatch.files.markets.writer import market_data
from floormatch.market.posts import Load
from tests.markets import varied_documents, with_posts
from tests.support import build

BASE = {
    "doctors": {d: ["x"] for d in ("ada", "ben", "cem")},
    "hospitals": {h: {"capacity": 2} for h in "xyzw"},
    "regions": {"am": {"hospitals": ["x", "y", "z"]}, "pm": {"hospitals": ["z", "w"]}},
    "unlisted": "unacceptable",
}


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (["am"], [["x", "y", "z"]]),
        (["am", "y"], [["x", "z"], "y"]),
        (["pm", "am"], [["z", "w"], ["x", "y"]]),
        ([["x", "pm"], "am"], [["x", "z", "w"], "y"]),
        (["z", "w", "pm", "x"], ["z", "w", "x"]),
    ],
)
def test_a_region_in_a_list_is_a_tie_of_its_hospitals_that_are_not_named_otherwise(written, read):
    market = build(BASE | {"doctors": {"ada": written}})
    assert market_data(market)["doctors"]["ada"] == read


def test_a_hospital_wins_over_a_region_of_its_name():
    market = build(BASE | {"regions": {"x": {"hospitals": ["y", "z"]}}})
    assert market_data(market)["doctors"]["ada"] == ["x"]


def test_loads_points_and_fixed_lists():
    market = build(
        BASE
        | {"posts": {"ada": 3, "ben": {"floor": 2}}, "points": {"ada": [9.125, 3]}}
        | {"fixed": {"ada": ["y", "x"]}}
    )
    assert market.loads == [Load(0, 3), Load(2, 2), Load(0, 1)]
    assert [market.points.worth(0, choice) for choice in (1, 2, 3, None)] == [9125, 3000, 0, 0]
    assert market.points.worth(1, 1) == 0
    assert market.fixed_places(0) == (1, 0)


def test_a_team_goes_on_without_a_member_who_has_withdrawn():
    market = build(BASE | {"together": [["ada", "ben", "cem"]], "withdrawn": ["ada"]})
    assert market_data(market)["together"] == [["ben", "cem"]]


@given(varied_documents(with_posts))
def test_a_written_market_reads_back_the_same_and_fits_the_schema(document):
    def said(market):
        points = market.points and (market.points.shared, market.points.own)
        return (
            market.loads,
            points,
            [[member.name for member in team.members] for team in market.constraints.teams],
            [group.doctors for group in market.apart],
            [region.per_doctor for region in market.regions],
        )

    data = market_data(build(document))
    assert said(build(data)) == said(build(document))
    assert jsonschema.Draft202012Validator(json_schema()).is_valid(data)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"together": [["ada", "ben"], ["ben", "cem"]]}, "'ben' is in two teams"),
        (
            {"together": [["ada", "ben"]], "apart": [["cem", "ben", "ada"]]},
            "'ben' and 'ada' are also `together`",
        ),
        ({"together": [["ada", "ben"]], "posts": {"ada": 2}}, "have different `posts`"),
        ({"together": ["ada", "ben"]}, "a group is a list of two doctors or more"),
        ({"apart": [["ada", "benn"]]}, "there is no doctor 'benn'. Did you mean 'ben'?"),
        ({"apart": {"ada": "ben"}}, "apart: a mapping is no list of groups"),
        ({"points": [6, 10]}, "points: choice 2 is worth more than the one before it"),
        ({"points": {"ada": [1.2345]}}, "points.ada: '1.2345' won't do as points"),
        ({"points": [1, -1]}, "'-1' won't do as points"),
        ({"points": "10,6"}, "'10,6' is not a list"),
        ({"posts": "two"}, "posts: 'two' is not a whole number"),
        ({"posts": {"ada": {"floor": 3, "ceiling": 2}}}, "posts.ada: the floor of 3 is above"),
        ({"posts": {"ada": {"most": 3}}}, "'most' is unknown. Write `floor` or `ceiling`"),
        ({"fixed": {"ada": ["x", "y"]}}, "fixed.ada: this doctor is fixed at 2 hospitals"),
        ({"fixed": {"ada": ["x", "x"]}, "posts": 2}, "'x' is listed twice"),
        ({"regions": {"am": {"hospitals": ["x"], "per_doctor": 0}}}, "0 would shut the region"),
    ],
)
def test_bad_input_is_told_its_place_cause_and_mend(more, message):
    with pytest.raises(InputError, match=re.escape(message)):
        build(BASE | more)
