"""Each layout gives the same lists, and none is guessed."""

import pytest

from tests.importing.posts import CHOICES, LISTS, POSTS, arguments, imported
from tests.support import refusal

pytestmark = pytest.mark.usefixtures("folder")


LAYOUTS = {
    "choices": CHOICES,
    "choices out of order": (
        "Choice 2,Student,Choice 10,Choice 1\nCity,Ada,Hills,Coast\nCity,Ben,,Hills\n"
    ),
    "choices in words": "Name,First,Second,Third\nAda,Coast,City,Hills\nBen,Hills,City,n/a\n",
    "choices partly numbered": (
        "Name,Top choice,2nd choice,3rd choice\nAda,Coast,City,Hills\nBen,Hills,City,\n"
    ),
    "scores out of 100": "Name,City,Coast,Hills\nAda,70,90,55\nBen,10,,60\n",
    "choices in German": (
        "Person;Wunsch 1;Wunsch 2;Wunsch 3\nAda;Coast;City;Hills\nBen;Hills;City;\n"
    ),
    "choices from a form": (
        "Timestamp,Email Address,Your name,Posts [1st choice],Reason for 1st choice,"
        "Posts [2nd choice],Posts [3rd choice],Current post\n"
        "1/5/2027 9:12,a@example.org,Ada,Coast,sea,City,Hills,City\n"
        "1/5/2027 9:13,b@example.org,Ben,Hills,,City,,Coast\n"
    ),
    "choices without a header": "Ada,Coast,City,Hills\nBen,Hills,City\n",
    "choices past the header": "name,choices\nAda,Coast,City,Hills\nBen,Hills,City\n",
    "a title and empty rows": "Spring round\nExported,2027-01-05\n\n"
    + CHOICES.replace("\nBen", "\n,,,\nBen"),
    "ranks": "Name,City,Coast,Hills\nAda,2,1,3\nBen,2,,1\n",
    "ranks from a form": (
        "Name,Rank the posts [City],Rank the posts [Coast],Rank the posts "
        "[Hills],Age\nAda,2,1,3,30\nBen,2,,1,31\n"
    ),
    "ranks as ordinals": (
        "Name,Posts [City],Posts [Coast],Posts [Hills]\nAda,2nd choice,1st choice,3rd "
        "choice\nBen,2nd choice,,1st choice\n"
    ),
    "ranks, a column each": ",Ada,Ben\nCity,2,2\nCoast,1,\nHills,3,1\n",
    "scores": "Name;City;Coast;Hills\nAda;0,5;0,9;0,1\nBen;0,2;0;0,75\n",
    "scores, said so": "Name,Rate [City],Rate [Coast],Rate [Hills]\nAda,2,3,1\nBen,1,,2\n",
    "pairs with ranks": (
        "doctor,hospital,rank\nAda,City,2\nBen,City,2\nAda,Coast,1\nAda,Hills,3\nBen,Hills,1\n"
    ),
    "pairs with scores": (
        "Score,Project,Student\n5,City,Ada\n5,City,Ben\n9,Coast,Ada\n1,Hills,Ada\n7,Hills,Ben\n"
    ),
    "pairs in order": "doctor,hospital\nAda,Coast\nAda,City\nAda,Hills\nBen,Hills\nBen,City\n",
    "a list with commas": 'Name,Preferences\nAda,"Coast, City, Hills"\nBen,"Hills, City"\n',
    "a list with semicolons": "Name,Preferences\nAda,Coast;City;Hills;\nBen,Hills;City;\n",
    "a list beside semicolons": "Name;Preferences\nAda;Coast, City, Hills\nBen;Hills, City\n",
    "a list with spaces": "Name\tPreferences\nAda\tCoast City Hills\nBen\tHills City\n",
    "a column each": "Ada,Ben\nCoast,Hills\nCity,City\nHills,\n",
    "a column each, numbered": "Rank,Ada,Ben\n1,Coast,Hills\n2,City,City\n3,Hills,\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_of_the_doctors(layout):
    market = imported(LAYOUTS[layout])
    assert market["doctors"] == LISTS
    assert "priority" not in market


@pytest.mark.parametrize(
    "table",
    [
        "Hospital,1st,2nd\nCity,Ben,Ada\nHills,Ada,\n",
        "Hospital,Ada,Ben\nCity,2,1\nHills,1,\n",
        "Doctor,City,Hills\nAda,0.2,0.9\nBen,0.7,\n",
        "hospital,doctor,rank\nCity,Ada,2\nCity,Ben,1\nHills,Ada,1\n",
        "doctor,hospital,points\nAda,City,2\nBen,City,8\nAda,Hills,1\n",
        "Hospital,Ranking\nCity,Ben > Ada\nHills,Ada\n",
        "City,Hills,Remarks\nBen,Ada,checked\nAda,,\n",
    ],
)
def test_each_layout_of_the_rankings(table):
    rankings = {h: spec.get("ranking") for h, spec in imported(rankings=table)["hospitals"].items()}
    assert rankings == {"City": ["Ben", "Ada"], "Coast": None, "Hills": ["Ada"]}


def test_rankings_in_the_hospitals_table():
    market = imported(CHOICES, "name,max,ranking\nCity,2,Ben; Ada\nCoast,1,\nHills,1,Ada\n")
    assert [spec.get("ranking") for spec in market["hospitals"].values()] == [
        ["Ben", "Ada"],
        None,
        ["Ada"],
    ]


@pytest.mark.parametrize(
    "table", ["Name;City;Coast;Hills\nAda;2,5;1;2,5\n", "Name,List\nAda,Coast > City = Hills\n"]
)
def test_ties(table):
    assert imported(table)["doctors"] == {"Ada": ["Coast", ["City", "Hills"]]}


def test_a_name_that_holds_the_separator():
    market = imported(
        'Name,List\nAda,"City, St Mary, North"\n', 'name,max\nCity,1\n"St Mary, North",1\n'
    )
    assert market["doctors"] == {"Ada": ["City", "St Mary, North"]}


@pytest.mark.parametrize(
    ("table", "hospitals", "flag", "readings"),
    [
        (
            "Name,City,Coast,Hills\nAda,1,3,2\n",
            POSTS,
            "--doctors-values",
            {"ranks": "City Hills Coast", "scores": "Coast Hills City"},
        ),
        (
            "Name,Rank [City],Rank [Coast]\nAda,1,0\n",
            POSTS,
            "--zero",
            {"value": "Coast City", "unlisted": "City"},
        ),
        (
            "Name,Rank,1,2,3\nAda,1,2,3,1\n",
            "id,max\n1,1\n2,1\n3,1\n",
            "--doctors-layout",
            {"choices": "2 3 1"},
        ),
    ],
)
def test_two_plausible_readings_are_never_guessed(table, hospitals, flag, readings):
    assert flag in refusal(*arguments(table, hospitals))
    for value, expected in readings.items():
        assert imported(table, hospitals, flag, value)["doctors"] == {"Ada": expected.split()}


def test_numeric_ids_under_choice_headers():
    market = imported(
        "id,Choice 1,Choice 2\n1.0,2.0,1.0\n2.0,1.0,\n007,1,2\n", "id,max\n1,1\n2,1\n"
    )
    assert market["doctors"] == {"1": ["2", "1"], "2": ["1"], "007": ["1", "2"]}
