"""The hospitals' columns that are kept."""

import pytest

from tests.importing.support import line, market, read
from tests.support import answer, refusal, write

pytestmark = pytest.mark.usefixtures("folder")

PUPILS = "Name,Choice 1,Choice 2,Notes\nIvo,Kiln,Loom,new\nJo,Loom,Kiln,\n"
COURSES = "Course,Max,Teacher,Room,Notes\nKiln,2,Ms Oak,007,hot\nLoom,2,Mr Elm,,\nTotal,4,,,\n"


def details(data):
    return {name: spec.get("details") for name, spec in data["hospitals"].items()}


def test_kept_columns_become_details_and_are_accounted_for():
    data, told = read(line(PUPILS, COURSES, "--keep-column Teacher --keep-column room"))
    assert details(data) == {
        "Kiln": {"Teacher": "Ms Oak", "Room": "007"},
        "Loom": {"Teacher": "Mr Elm"},
    }
    (table,) = (reading for reading in told["readings"] if reading["table"] == "hospitals")
    roles = [column["role"] for column in table["columns"]]
    assert roles[2:] == ["details: Teacher", "details: Room", "unused"]


def test_a_header_that_both_tables_have_is_the_doctors():
    data = market(PUPILS, COURSES, "--keep-column Notes")
    assert data["details"] == {"Ivo": {"Notes": "new"}}
    assert details(data) == {"Kiln": None, "Loom": None}
    data = market(PUPILS, COURSES, "--keep-column hospitals:E")
    assert "details" not in data
    assert details(data) == {"Kiln": {"Notes": "hot"}, "Loom": None}


def test_a_kept_column_still_gives_its_rule():
    courses = "Course,Max,Region,Region max\nKiln,2,North,3\nLoom,2,North,3\n"
    data = market(PUPILS, courses, "--keep-column Region")
    assert data["regions"]["North"]["ceiling"] == 3
    assert details(data)["Loom"] == {"Region": "North"}


def test_details_beside_a_preflib_file():
    names = "# ALTERNATIVE NAME 1: Kiln\n# ALTERNATIVE NAME 2: Loom\n"
    votes = write("v.soc", f"# DATA TYPE: soc\n# NUMBER ALTERNATIVES: 2\n{names}2: 1,2\n")
    flags = ["--hospitals", write("h.csv", COURSES), "--keep-column", "Room"]
    assert details(answer("import", "--from", "preflib", votes, *flags))["Kiln"] == {"Room": "007"}


def test_a_misspelt_header_is_refused():
    assert "Did you mean 'Teacher'" in refusal(*line(PUPILS, COURSES, "--keep-column Taecher"))
