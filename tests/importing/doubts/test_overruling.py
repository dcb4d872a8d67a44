"""Each guess about a table can be overruled, and what only looks like a fault is left alone."""

import pytest

from tests.importing.support import (
    PEOPLE,
    PLACES,
    after_choosing,
    line,
    market,
    question,
    read,
    warnings,
)
from tests.support import refusal

pytestmark = pytest.mark.usefixtures("folder")


@pytest.mark.parametrize("flag", ["'~'", "doctors=~ --separator hospitals=comma"])
def test_a_separator_that_would_never_be_guessed(flag):
    places = "project,capacity\nKiln,2\nLoom,2\nMill,2\n" if "=" in flag else None
    read = market(PEOPLE.replace(",", "~"), places, f"--separator {flag}")
    assert read["doctors"]["Jo"] == ["Loom", "Mill", "Kiln"]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--separator ab", "can't stand between cells"),
        ("--separator people=,", "There is no --separator for 'people'"),
        ("--last-row doctors=0", "takes a row's number"),
        ("--last-row 1 --header-row doctors=2", "the table begins below row 1"),
    ],
)
def test_bad_settings(flags, expected):
    assert expected in refusal(*line(flags=flags))


@pytest.mark.parametrize("flag", ["4", "doctors=4"])
def test_the_rows_below_the_last_are_listed(flag):
    data, told = read(line(PEOPLE + "Kiln,2,0,1\nLoom,1,1,1\n", flags=f"--last-row {flag}"))
    assert list(data["doctors"]) == ["Ivo", "Jo", "Kai"]
    assert [repair["detail"] for repair in told["repairs"]] == ["'Kiln 2 0 1'", "'Loom 1 1 1'"]


def test_the_stated_last_row_is_data_whatever_it_looks_like():
    table = "Name,Rank [Kiln],Rank [Loom]\nIvo,1,2\nSum,2,1\n"
    assert list(market(table)["doctors"]) == ["Ivo"]
    assert list(market(table, flags="--last-row 3")["doctors"]) == ["Ivo", "Sum"]


def test_a_response_without_a_name_is_no_tally():
    assert "name is missing" in refusal(*line(PEOPLE + "\n,Loom,Mill,Kiln\n"))


def test_namesakes_with_nothing_to_tell_them_apart():
    table = PEOPLE + "Jo,Mill,,\n"
    first_reply, *_, ending = question(line(table)).splitlines()[1:]
    assert (first_reply, ending) == ("  --duplicates all", "Choose, and run it again.")
    doctors = market(table, flags="--duplicates all")["doctors"]
    assert (doctors["Jo"][0], doctors["Jo (2)"]) == ("Loom", ["Mill"])


@pytest.mark.parametrize(
    "names",
    [
        ["Mon, 9am", "Mon, 11am", "Tue, 9am", "Tue, 11am"],
        ["Art", "Dance", "Art, advanced", "Dance, advanced"],
    ],
)
def test_a_comma_within_names_makes_no_tie(names):
    rows = [f'P{n},"{name}","{names[n - 1]}"\n' for n, name in enumerate(names)]
    assert set(market("Name,1st,2nd\n" + "".join(rows), None)["hospitals"]) == set(names)


@pytest.mark.parametrize(
    ("open_to", "eligible"),
    [
        ("7-8", ["7", "8"]),
        ("Grades 8 and up", ["8", "10"]),
        ('"up to 7, 10"', ["7", "10"]),
        ("11+", []),
    ],
)
def test_ranges(open_to, eligible):
    people = "Name,Grade,1st\nIvo,10,Kiln\nJo,7,Kiln\nKai,8,Loom\n"
    places = f"Project,Max,Open to\nKiln,2,{open_to}\nLoom,2,\n"
    assert market(people, places)["hospitals"]["Kiln"]["eligible"] == eligible


def test_a_range_that_two_columns_fit_is_asked_about():
    people = "Name,Year,Age,1st\nIvo,5,10,Kiln\nJo,7,12,Kiln\n"
    places = "Project,Max,Open to\nKiln,2,7+\n"
    assert "--column type=Age" in question(line(people, places))
    assert market(people, places, "--column type=Year")["hospitals"]["Kiln"]["eligible"] == ["7"]


def test_two_ticked_columns_both_give_types():
    people = "Name,Maths,Art,1st\nIvo,1,0,Kiln\nJo,1,1,Kiln\n"
    places = "Project,Max,Min maths,Min art\nKiln,2,1,1\n"
    assert market(people, places)["types"] == {"Maths": ["Ivo", "Jo"], "Art": ["Jo"]}


@pytest.mark.parametrize(
    ("places", "expected"),
    [
        ("Project,Max,For\nKiln,2,girl\nLoom,2,boy\n", "--column eligible=For"),
        ("Project,Max,Girl,Boy\nKiln,2,1,1\nLoom,2,1,1\n", "a value of the doctors' column B"),
    ],
)
def test_an_unused_column_that_speaks_of_a_type(places, expected):
    assert expected in warnings("Name,Who,1st\nIvo,boy,Kiln\nJo,girl,Loom\n", places)


def test_an_unused_column_that_holds_more_types():
    people = "Name,Type,Also,1st\nIvo,maths,art,Kiln\nJo,art,,Loom\n"
    assert "--column type=Type --column type=Also" in warnings(people)


def test_lists_in_several_columns_can_be_ties():
    people = 'Name,Morning,Evening\nIvo,"Kiln, Loom",Mill\nJo,Kiln,"Mill, Loom"\n'
    assert "each is one tie" in question(line(people))
    flags = "--doctors-layout choices --column choice=B --column choice=C"
    assert market(people, flags=flags)["doctors"]["Ivo"] == [["Kiln", "Loom"], "Mill"]
    assert after_choosing(line(people))["doctors"]["Ivo"] == ["Kiln", "Loom"]


def test_a_column_of_one_figure_may_be_no_hospital():
    rows = [f"P{n},{n % 3 + 1},{n % 2 + 1},{n % 5},1\n" for n in range(8)]
    table = "Name,Kiln,Loom,Mill,Shifts\n" + "".join(rows)
    assert "--ignore-column Shifts" in warnings(table, None, "--doctors-values scores")
    assert warnings(table, None, "--doctors-values scores --ignore-column Shifts") == ""


@pytest.mark.parametrize(
    ("figures", "is_proposed"),
    [
        ("1,2,3 3,1,2", True),
        ("0,1,2 2,0,1", True),
        ("2,2,1 1,1,1", False),
        ("3,0,2 ,3,", False),
        ("3,3,1 2,3,3", False),
    ],
)
def test_a_direction_is_proposed_only_if_the_figures_lean_to_it(figures, is_proposed):
    table = "Name,Kiln,Loom,Mill\nIvo,{}\nJo,{}\n".format(*figures.split())
    assert ("floormatch import" in question(line(table))) == is_proposed


def test_renaming_a_hospital_leaves_a_type_of_that_name_alone():
    read = market("Name,Type,1st\nIvo,K,K\nJo,L,Loom\n", flags="--rename K=Kiln")
    assert (read["doctors"]["Ivo"], list(read["types"])) == (["Kiln"], ["K", "L"])


def test_a_column_stated_for_another_table_is_not_joined_to_the_hospitals_names():
    pairs = "Student,Title,Rank\nIvo,K,1\nIvo,L,2\n"
    places = "Code,Title,Max\nK,Kiln,1\nL,Loom,1\n"
    flags = "--column hospital=Code --column hospital=Title"
    assert list(market(pairs, places, flags)["hospitals"]) == ["K", "L"]


def test_a_header_alone_is_no_market():
    assert "no row is under this header" in refusal(*line("Name,Choice 1,Choice 2\n", None))


def test_a_tally_below_names_that_stand_last():
    table = "1st,2nd,Name\nKiln,Loom,Ivo\nLoom,Kiln,Jo\n\nKiln: 1,Loom: 1,\n"
    assert list(market(table)["doctors"]) == ["Ivo", "Jo"]


TOWNS = (
    "Name,Town 1,Craft 1,Town 2,Craft 2\n"
    "Ivo,Ash,Kiln,Elm,Kiln\nJo,Elm,Loom,,\nKai,Ash,Loom,Ash,Kiln\n"
)


@pytest.mark.parametrize("second", ["D+E", "'Town 2 + Craft 2'"])
def test_two_columns_can_be_joined_as_one_choice(second):
    made, told = read(line(TOWNS, None, f"--column choice=B+C --column choice={second}"))
    assert made["doctors"]["Ivo"] == ["Ash Kiln", "Elm Kiln"]
    assert made["doctors"]["Jo"] == ["Elm Loom"]
    assert told["warnings"] == []


def test_choices_can_share_a_column_that_they_are_joined_to():
    table = "Name,Town,1st,2nd\nIvo,Ash,Kiln,Loom\nJo,Elm,Loom,\n"
    made = market(table, None, "--column choice=B+C --column choice=B+D")
    assert made["doctors"] == {"Ivo": ["Ash Kiln", "Ash Loom"], "Jo": ["Elm Loom"]}


def test_a_header_with_a_plus_is_not_taken_for_two_columns():
    assert market("Name,B+C,Note\nIvo,Kiln,Loom\n", flags="--column choice=B+C")["doctors"] == {
        "Ivo": ["Kiln"]
    }


@pytest.mark.parametrize(
    ("table", "hospitals", "first"),
    [
        ("Kiln,2,1\nLoom,1,3\nMill,3,2\n", None, ["Loom", "Kiln", "Mill"]),
        ("2,1\n1,3\n3,2\n", PLACES, ["Loom", "Kiln", "Mill"]),
        ("2,1\n1,3\n3,2\n", None, ["2", "1", "3"]),
    ],
)
def test_a_matrix_with_no_header_can_be_read_by_columns(table, hospitals, first):
    flags = "--header-row doctors=0 --doctors-layout transposed --doctors-values ranks"
    lists = list(market(table, hospitals, flags)["doctors"].values())
    assert (len(lists), lists[0]) == (2, first)
