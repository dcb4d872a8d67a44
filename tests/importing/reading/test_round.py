"""Partial lists, floors, regions and the priority."""

import pytest

from tests.importing.posts import CHOICES, POSTS, arguments, imported
from tests.support import refusal

pytestmark = pytest.mark.usefixtures("folder")


def test_partial_lists_need_unlisted():
    assert "--unlisted" in refusal(*arguments()[:-2])


def test_floors_and_regions():
    posts = "Post,Beds,Min,Region\nCity,2,,\nCoast,1,1,Rural; Sea\nHills,1,0,rural\nTotal,4,,\n"
    regions = "Region,Minimum,Hospitals\nRural,2,\nSea,1,City\n"
    market = imported(CHOICES, posts, "--column", "capacity=Beds", regions=regions)
    assert market["hospitals"] == {
        "City": {"capacity": 2},
        "Coast": {"capacity": 1, "floor": 1},
        "Hills": {"capacity": 1},
    }
    assert market["regions"] == {
        "Rural": {"hospitals": ["Coast", "Hills"], "floor": 2},
        "Sea": {"hospitals": ["Coast", "City"], "floor": 1},
    }


@pytest.mark.parametrize(
    ("header", "flags", "expected"),
    [
        ("Exam score", [], ["Ben", "Ada"]),
        ("Rank", [], ["Ada", "Ben"]),
        ("Rank", ["--priority", "file"], None),
        ("Rank", ["--priority", "lottery"], "lottery"),
        ("Years", ["--priority", "Years", "--priority-values", "scores"], ["Ben", "Ada"]),
    ],
)
def test_priority(header, flags, expected):
    assert (
        imported(f"Name,{header},Choice 1\nAda,7,City\nBen,10,City\n", POSTS, *flags).get(
            "priority"
        )
        == expected
    )
