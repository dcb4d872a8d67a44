"""A matrix's headers may hold a question beside each name, or name a fact and no hospital."""

import shlex

import pytest

from tests.importing.support import market, warnings

pytestmark = pytest.mark.usefixtures("folder")

RANKS = "Ivo,2,3,1\nJo,1,3,2\nKai,3,1,2\n"
RATINGS = "Ivo,2,5,3,1\nJo,4,1,3,3\nKai,3,4,4,5\nLu,5,2,1,2\nMo,1,3,5,4\n"
SCORES = "--doctors-values scores"


def ranked(start, names):
    return ",".join(["Name", *(start + name for name in names)]) + "\n" + RANKS


@pytest.mark.parametrize("has_places", [False, True])
@pytest.mark.parametrize(
    "start",
    [
        "Rank-",
        "Preference->",
        "Q4-",
        "Where next?-",
        "Put these in the order you like-",
        "Rank the two-day workshops-",
    ],
)
def test_a_question_before_a_bare_hyphen_is_no_part_of_a_name(start, has_places):
    table = ranked(start, ["Kiln", "Tie-dye", "Mill"])
    places = "project,capacity\nKiln,2\nTie-dye,2\nMill,2\n" if has_places else None
    read = market(table, places, "--doctors-values ranks")
    assert read["doctors"]["Ivo"] == ["Mill", "Kiln", "Tie-dye"]


@pytest.mark.parametrize("start", ["", "Rank-"])
@pytest.mark.parametrize("town", ["Frankfurt", "Border", "Lab"])
def test_a_hyphen_within_names_stays(start, town):
    names = [f"{town}-{part}" for part in ("North", "South", "West")]
    assert list(market(ranked(start, names), None, "--doctors-values ranks")["hospitals"]) == names


@pytest.mark.parametrize(
    "header",
    [
        "Years,Early,Late,Night",
        "Skill level,Early,Late,Night",
        "Welding experience,Early,Late,Night",
        "Do you like teamwork?,Early,Late,Night",
        "Welding,Project 1A,Project 2A,Project 3A",
    ],
)
def test_a_fact_on_the_scale_of_the_ratings_is_doubted(header):
    table = f"Name,{header}\n{RATINGS}"
    fact, *hospitals = header.split(",")
    cause, _, mend = warnings(table, None, SCORES).partition(" If so, give ")
    assert f"column B ('{fact}') may hold facts about each" in cause
    flags = shlex.join(shlex.split(mend.splitlines()[0].removesuffix(".")))
    assert list(market(table, None, f"{SCORES} {flags}")["hospitals"]) == hospitals


@pytest.mark.parametrize(
    "header", ["Field day,Study skills,Kiln,Loom", "Year 1,Year 2,Year 3,Year 4"]
)
def test_names_that_only_hold_a_facts_word_get_no_doubt(header):
    assert "may hold facts" not in warnings(f"Name,{header}\n{RATINGS}", None, SCORES)


def test_naming_the_columns_ends_the_doubt():
    table = f"Name,Work experience,Kiln,Loom,Mill\n{RATINGS}"
    assert warnings(table, None, f"{SCORES} --column choice=B-E") == ""
