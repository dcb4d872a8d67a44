"""Posts, slots, teams and points."""

import pytest

import floormatch
from tests.importing.support import PEOPLE, after_copying, line, market, read, warnings
from tests.support import answer, refusal, write

pytestmark = pytest.mark.usefixtures("folder")

SCORES = "Name,Score [Kiln],Score [Loom],Score [Mill]\nIvo,5,9.5,5\nJo,3,0,8\n"


def people(header, *cells):
    """A doctor for each cell, with that cell under the header."""
    names = ["Ivo", "Jo", "Kai", "Lu", "Mo", "Ned"]
    rows = (f"{name},Kiln,Loom,{cell}\n" for name, cell in zip(names, cells, strict=False))
    return f"Name,Choice 1,Choice 2,{header}\n{''.join(rows)}"


def places(header, kiln, loom, mill):
    return f"Project,Seats,{header}\nKiln,3,{kiln}\nLoom,3,{loom}\nMill,3,{mill}\n"


def told(*given, **tables):
    return "\n".join(read(line(*given, **tables))[1]["understood"])


def test_posts_for_all_and_from_a_column():
    assert market(flags="--posts 2")["posts"] == 2
    table = people("Posts", "2", "1-3", "", "0", "all", "1")
    expected = {"Ivo": 2, "Jo": {"floor": 1, "ceiling": 3}, "Lu": 0, "Mo": 3}
    assert market(table)["posts"] == expected
    assert market(table, flags="--posts 2")["posts"] == expected | {"Kai": 2}


def test_several_posts_keep_the_default_mechanism():
    assert "mechanism" not in market(flags="--posts 2")
    assert len(answer("solve", "market.json")["posts"]["Ivo"]) == 2


def test_how_many_is_a_doubt_that_names_the_role():
    table = people("How many workshops?", "2", "1")
    data, account = read(line(table))
    assert "posts" not in data
    assert "--column 'posts=How many workshops?'" in account["warnings"][0]
    assert market(table, flags="--column posts=D")["posts"] == {"Ivo": 2}


def test_seats_are_weighed_against_posts():
    names = [f"P{number}" for number in range(8)]
    doctors = "Name,Choice 1\n" + "".join(f"d{n},{name}\n" for n, name in enumerate(names))
    hospitals = "Project,Seats\n" + "".join(f"{name},10\n" for name in names)
    assert "80 seats" in warnings(doctors, hospitals)
    assert not warnings(doctors, hospitals, "--posts 4")


def test_slots_clash_and_a_cell_may_name_several():
    table = places("Time slot", "Mon AM", "mon am; Mon PM", "Mon PM")
    data, account = read(line(PEOPLE, table, "--posts 2"))
    assert data["regions"] == {
        "Mon AM": {"hospitals": ["Kiln", "Loom"], "per_doctor": 1},
        "Mon PM": {"hospitals": ["Loom", "Mill"], "per_doctor": 1},
    }
    assert not account.get("doubts")


def test_a_slot_is_not_taken_unasked_with_one_post():
    assert "regions" not in market(PEOPLE, places("Slot", "a", "a", "b"))


def test_a_slot_keeps_clear_of_a_region_with_its_name():
    table = places("Region,Slot", "A,A", "B,A", "B,B")
    regions = market(PEOPLE, table, "--posts 2")["regions"]
    assert "per_doctor" not in regions["A"]
    assert regions["A (one each)"]["hospitals"] == ["Kiln", "Loom"]


@pytest.mark.parametrize(
    ("table", "flags", "said"),
    [
        (places("Day", "Mon", "Mon", "Tue"), "--posts 2", "--column slot=Day"),
        (places("Day", "Mon", "Mon", "Tue"), "--column slot=Day", "the slots change nothing"),
        (places("Slot", "Mon 9-11", "Mon 10:30-12", "Tue 9-11"), "--posts 2", "overlap"),
        (places("Slot", '"Mon, 9:00"', "Tue", "Tue"), "--posts 2", "remove the comma"),
    ],
)
def test_doubts_about_slots(table, flags, said):
    assert said in warnings(PEOPLE, table, flags)


def test_chains_of_friends_become_teams():
    table = people("Friend", "Jo", "kai", "", "Mo and Lu", "Lu", "nobody")
    assert "--column together=Friend" in warnings(table)
    data, account = read(line(table, places("Min", 0, 0, 0), "--column together=Friend"))
    assert data["together"] == [["Ivo", "Jo", "Kai"], ["Lu", "Mo"]]
    said = "1 team of 2 and 1 team of 3. The largest is a chain of wishes: Ivo, Jo and Kai."
    assert said in "\n".join(account["understood"])


def test_a_team_that_fits_nowhere_is_doubted():
    assert "no project has more than 2 seats" in warnings(people("Together", "Jo", "Kai", ""))


def test_labels_make_groups():
    table = people("Together,Apart", "red,2", "Red,", "blue,2", ",2")
    data, account = read(line(table))
    assert (data["together"], data["apart"]) == ([["Ivo", "Jo"]], [["Ivo", "Kai", "Lu"]])
    assert "nobody shares 'blue'" in account["warnings"][0]


def test_a_teams_number_is_no_doctors_id():
    table = (
        "ID,Choice 1,Choice 2,Team\n1,Kiln,Loom,2\n2,Kiln,Loom,1\n3,Loom,Kiln,2\n4,Loom,Kiln,1\n"
    )
    assert market(table, flags="--column together=Team")["together"] == [["1", "3"], ["2", "4"]]


def test_those_named_apart_form_no_chain():
    apart = market(people("Apart from", "Jo; Kai", "Ivo", ""))["apart"]
    assert list(map(sorted, apart)) == [["Ivo", "Jo"], ["Ivo", "Kai"]]


def test_a_misspelt_friend_is_asked_about():
    words = line(people("Together with", "Kaii", "", "Ivo"))
    assert after_copying(words)["together"] == [["Ivo", "Kai"]]


def test_listed_points():
    assert market(flags="--points 10,6.5,2")["points"] == [10, 6.5, 2]
    assert "doesn't act on points" in warnings(flags="--points 10,6 --mechanism da")


def test_scores_as_points():
    assert "Only the order of the scores is kept" in told(SCORES)
    data = market(SCORES, flags="--points scores")
    assert data["doctors"]["Ivo"] == ["Loom", ["Kiln", "Mill"]]
    assert data["points"] == {"Ivo": [9.5, 5], "Jo": [8, 3]}
    assert answer("solve", "market.json")["total_points"] == 17.5


def test_the_library_takes_posts_and_points():
    imported = floormatch.import_tables(write("d.csv", PEOPLE), capacity=3, posts=2, points=[3, 1])
    assert floormatch.solve(imported).total_points == 12


@pytest.mark.parametrize(
    ("table", "flags", "said"),
    [
        (PEOPLE, "--points 1,2", "rises"),
        (PEOPLE, "--points many", "won't do as points"),
        (PEOPLE, "--points scores", "hold no scores"),
        (SCORES.replace("3,0", "-3,1"), "--points scores", "row 3"),
        (PEOPLE, "--posts 0", "from 1 to"),
        (people("Posts", "2", "1.5"), "", "row 3, column D ('Posts'): '1.5' is no number of posts"),
        (people("Together,Apart", "Jo,Jo", ","), "", "are also `together`"),
        (people("Together,Posts", "Jo,2", ",1"), "", "different `posts`"),
    ],
)
def test_bad_input(table, flags, said):
    assert said in refusal(*line(table, flags=flags))
