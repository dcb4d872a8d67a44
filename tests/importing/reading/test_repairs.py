"""What is repaired is reported, and what can't be names its place."""

import pytest

from tests.importing.posts import CHOICES, LISTS, POSTS, arguments, imported, repairs
from tests.support import refusal

pytestmark = pytest.mark.usefixtures("folder")


def test_every_repair_is_reported_with_its_place():
    table = "Round 1\nName,Choice 1,Choice 2,Choice 3\n1.0, City,COAST,City\nBen,,,\nCem,,Hills,-\n"
    assert imported(table)["doctors"] == {"1": ["City", "Coast"], "Ben": [], "Cem": ["Hills"]}
    assert repairs(table) == {
        ("row skipped", "doctors.csv, row 1"),
        ("id written as a decimal", "doctors.csv, row 3, column A ('Name')"),
        ("stray spaces", "doctors.csv, row 3, column B"),
        ("letter case or spacing", "doctors.csv, row 3, column C ('Choice 2')"),
        ("repeated choice", "doctors.csv, row 3, column D ('Choice 3')"),
        ("empty response", "doctors.csv, row 4, column A ('Name')"),
        ("blank choice", "doctors.csv, row 5, column A ('Name')"),
        ("placeholder", "doctors.csv, row 5, column D ('Choice 3')"),
    }


def test_a_form_sent_twice():
    table = CHOICES + "ada ,City,,\n"
    assert "--duplicates" in refusal(*arguments(table))
    assert imported(table, POSTS, "--duplicates", "first")["doctors"] == LISTS
    assert imported(table, POSTS, "--duplicates", "last")["doctors"] == {
        "ada": ["City"],
        "Ben": LISTS["Ben"],
    }
    assert ("row skipped", "doctors.csv, row 2, column A ('Name')") in repairs(
        table, POSTS, "--duplicates", "last"
    )


@pytest.mark.parametrize(
    ("doctors", "hospitals", "expected"),
    [
        (
            CHOICES.replace("Hills\nBen", "Hils\nBen"),
            POSTS,
            "row 2, column D ('3rd choice'): there is no hospital 'Hils'. Did you mean 'Hills'?",
        ),
        (
            "Name,City,Coast,Hils\nAda,1,2,3\nBen,1,,\n",
            POSTS,
            "row 1, column D ('Hils'): there is no hospital",
        ),
        ("Name,a,b\nAda,City,Cost\nBen,Hills,\n", POSTS, "column C ('b'): there is no hospital"),
        (CHOICES + ",City,,\n", POSTS, "row 4, column A ('Name'): the doctor's name is missing"),
        (CHOICES + 'Cem,"City,,\nDia,City,,\n', POSTS, "row 4: a quotation mark is never closed"),
        (CHOICES, POSTS.replace("2", "1.000"), "no separator for thousands"),
        (CHOICES, POSTS.replace("2", "two"), "row 2, column B ('capacity'): 'two' is no number"),
        (CHOICES, POSTS.replace("2", ""), "'City' has no capacity"),
        (CHOICES, POSTS + "city,4\n", "is also at"),
        (CHOICES, POSTS.replace("capacity", "beds"), "--column capacity=HEADER"),
    ],
)
def test_faults_name_their_place(doctors, hospitals, expected, folder):
    assert expected in refusal(*arguments(doctors, hospitals), "-o", "m.yaml")
    assert not (folder / "m.yaml").exists()


def test_a_regions_name_is_repaired_once_where_it_stands():
    posts = "Post,Max,Region\nCity,2,\nCoast,1,Rural\nHills,1,Rural\n"
    assert repairs(CHOICES, posts, regions="Region,Min\nrural,1\n") == {
        ("letter case or spacing", "regions.csv, row 2, column A ('Region')")
    }
