"""What is read as a preference and may be none, or is left out and may be one, gets a doubt."""

from itertools import permutations

import pytest

from tests.importing.support import PLACES, is_proposed, line, market, question, warnings
from tests.support import refusal

pytestmark = pytest.mark.usefixtures("folder")

SCORES = "--doctors-values scores"
RATINGS = ["1,2,3", "2,3,1", "3,1,2", "1,1,2", "2,2,3", "3,3,1", "1,3,3", "2,1,1"]


def table(header, rows):
    """A table with a made-up name before each of the rows."""
    return f"Name,{header}\n" + "".join(f"Pupil {n},{row}\n" for n, row in enumerate(rows, 1))


def ratings_and(header, last):
    return table(header, (f"{row},{cell}" for row, cell in zip(RATINGS, last, strict=True)))


@pytest.mark.parametrize(
    ("header", "last", "is_doubted"),
    [
        ("Kiln,Loom,Mill,Forge", "12312312", False),
        ("Kiln,Loom,Mill,Sort", "12512512", True),
        ("Mon 9,Tue 9,Wed 9,Sort", "12312312", True),
        ("Mon 9,Tue 9,Wed 9,Thu 10", "12312312", False),
    ],
)
def test_the_odd_column_of_a_matrix(header, last, is_doubted):
    doubts = warnings(ratings_and(header, last), None, SCORES)
    assert "('Sort') may hold facts" in doubts if is_doubted else doubts == ""


def test_a_hospital_whose_name_reads_as_a_fact_is_not_dropped_in_silence():
    people = ratings_and("Kiln,Loom,Mill,Email marketing", "12312312")
    assert "give --column choice=B-E." in warnings(people, None, SCORES)
    made = market(people, None, f"{SCORES} --column choice=B-E")
    assert list(made["hospitals"]) == ["Kiln", "Loom", "Mill", "Email marketing"]


def test_a_fact_on_another_scale_is_left_out_in_silence():
    people = ratings_and("Kiln,Loom,Mill,Age", [17, 18] * 4)
    assert warnings(people, None, SCORES) == ""


def test_columns_that_lack_the_question_of_the_others_can_be_added():
    people = table("Rank [Kiln],Rank [Loom],Mill", ["1,2,3", "3,1,2", "2,3,1"])
    assert "('Mill'). But its values are like those beside it" in warnings(people, None)
    flags = "--column choice=B-D --doctors-values ranks"
    assert market(people, None, flags)["doctors"]["Pupil 3"] == ["Mill", "Kiln", "Loom"]


TURNED = "Project,Sort,Ivo,Jo,Kai\nKiln,1,1,2,3\nLoom,1,2,3,4\nMill,2,3,4,1\nForge,1,4,1,2\n"


def test_a_fact_about_hospitals_that_is_read_as_a_doctor():
    doubts = warnings(TURNED, None, "--doctors-values ranks")
    assert "('Sort') may hold facts about each hospital, but is read as a doctor" in doubts


def test_a_column_that_serves_as_capacities_and_as_a_doctor():
    flags = "--hospitals doctors.csv --doctors-values ranks --column capacity=Ivo"
    assert "('Ivo') is read as the capacity, and as preferences too" in warnings(
        TURNED, None, flags
    )


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        ("Wish 1,Wish 1 terms,Wish 2", "Kiln,spring,Loom", "seems to narrow or weigh a choice"),
        ("Wish 1,Wish 1 reason,Wish 2", "Kiln,it is warm,Loom", None),
        ("Session 1,Session 2", "Kiln,Loom", "seem to be times"),
        ("Choice 1,Choice 2", "Kiln,Loom", None),
        ("Ranking", "1 2 2 3", "6 lists have repeats"),
    ],
)
def test_choices_that_may_mean_more_than_an_order(header, row, cause):
    people = table(header, [row, row.replace("1", "4").replace("Kiln", "Mill")] * 3)
    doubts = warnings(people, PLACES if "Kiln" in row else None)
    assert cause in doubts if cause else doubts == ""


def test_a_second_doctor_in_each_row():
    people = "Student 1,Student 2,Choice 1\nIvo,Jo,Kiln\nKai,Lu,Loom\n"
    assert "('Student 2'). But it seems to name a further student" in warnings(people)


def test_a_word_for_no_further_choice_in_any_language():
    rows = [
        f"{first},{second},Keine" for first, second in permutations(["Kiln", "Loom", "Mill"], 2)
    ]
    assert "give --unlisted-value Keine." in warnings(table("1st,2nd,3rd", rows), None)


def test_minus_one_is_no_slip_for_one():
    people = table("Choice 1,Choice 2", ["1,2", "2,-1", "3,1", "1,3"])
    assert "is '-1' a hospital?" in question(line(people, None))


def test_lists_that_may_count_from_0_get_no_proposal():
    people = table("Choice 1,Choice 2", ["1,2", "0,1", "2,1"])
    assert not is_proposed(line(people, "id,max\n1,1\n2,1\n3,1\n"))


@pytest.mark.parametrize(
    "asking", ["Start with your favourite", "You score each", "Pick at least 2"]
)
def test_a_word_of_the_question_does_not_turn_the_choices_round(asking):
    people = table(f"{asking} - 1st choice,{asking} - 2nd choice", ["Kiln,Loom", "Mill,Kiln"])
    assert market(people)["doctors"]["Pupil 1"] == ["Kiln", "Loom"]
    assert warnings(people) == ""


def test_an_empty_response_does_not_replace_a_list_in_silence():
    people = "Email,1st,2nd\na@example.org,Kiln,Loom\nb@example.org,Mill,\na@example.org,,\n"
    assert not is_proposed(line(people))
    assert "keeps an empty response" in warnings(people, flags="--duplicates last")
    assert warnings(people, flags="--duplicates first") == ""


def test_no_command_is_proposed_that_would_meet_the_same_fault():
    people = "Name,Score,1st\nIvo,,Klin\nJo,7,Kiln\nKai,8,Loom\n"
    message = refusal(*line(people))
    assert "has no priority" in message
    assert "floormatch import" not in message


def test_a_second_series_with_names_of_its_own():
    rows = ["Kiln,Loom,Oil,Ink", "Loom,Mill,Ink,Wax", "Mill,Kiln,Wax,Oil"]
    doubts = warnings(table("Craft 1,Craft 2,Art 1,Art 2", rows))
    assert "('Art 2'). But it looks like another series of choices" in doubts


@pytest.mark.parametrize(
    ("kinds", "is_doubted"), [("BAAB", True), ("AABB", False), ("ABAB", False)]
)
def test_pairs_whose_order_may_lie_in_an_unused_column(kinds, is_doubted):
    rows = zip(["Ivo,Kiln", "Ivo,Loom", "Jo,Kiln", "Jo,Loom"], kinds, strict=True)
    pairs = "student,project,sort\n" + "".join(f"{pair},{kind}\n" for pair, kind in rows)
    assert ("give --column figure=sort." in warnings(pairs)) == is_doubted


@pytest.mark.parametrize(("last", "is_doubted"), [("4,4,5", True), ("3,3,3", False)])
def test_a_row_of_seats_under_an_unknown_label(last, is_doubted):
    doubts = warnings(table("Kiln,Loom,Mill", [*RATINGS, last]), None, SCORES)
    assert "row 10 is read as a doctor" in doubts if is_doubted else doubts == ""


def test_a_scale_that_runs_through_0_gets_no_proposal():
    people = table("Kiln,Loom,Mill", ["1,0,2", "-1,1,0", "2,1,-1"])
    assert not is_proposed(line(people))


@pytest.mark.parametrize(
    ("header", "cells", "cause"),
    [
        ("Team size", "3 4 3", "it seems to count people"),
        ("Active", "yes no yes", "it may say which run"),
        ("1st activity", "yes no yes", "it may say when each runs"),
        ("Stations", "3 4 3", "its figures may count seats"),
        ("Credits", "3 4 3", None),
        ("Active", "yes yes yes", None),
        ("Room", "14 15 12", None),
    ],
)
def test_an_unused_column_that_may_bear_on_seats(header, cells, cause):
    places = "Name,Max teams,{}\nKiln,2,{}\nLoom,2,{}\nMill,2,{}\n".format(header, *cells.split())
    doubts = warnings(hospitals=places)
    assert cause in doubts if cause else doubts == ""


@pytest.mark.parametrize(
    ("names", "is_doubted"),
    [
        ("Kiln:4,Loom:2,Mill:4", True),
        ("Kiln (max 12),Loom (8 seats),Mill (9)", True),
        ("Kiln (1),Loom (2),Mill (3)", False),
        ("Mon 9:30,Mon 10:45,Tue 9:15", False),
    ],
)
def test_seats_that_are_written_in_the_names(names, is_doubted):
    doubts = warnings(table(names, RATINGS), None, SCORES)
    assert "each end in a figure" in doubts if is_doubted else doubts == ""


def test_a_mark_after_a_known_name_is_a_label():
    people = table("1st,2nd", ["Kiln:Y,Loom:Y", "Mill:Y,Kiln:N"])
    assert market(people)["doctors"]["Pupil 1"] == ["Kiln", "Loom"]
    assert "'kiln:y' and 'kiln:n' are both read as 'Kiln'" in warnings(people)


def test_the_scores_of_pairs_count_when_the_choice_is_named():
    pairs = "student,paper,rating\nIvo,Kiln,3\nIvo,Loom,5\nJo,Kiln,4\n"
    assert market(pairs, flags="--column choice=paper")["doctors"]["Ivo"] == ["Loom", "Kiln"]


def test_a_column_headed_no_is_no_choice():
    people = table("Most,Okay,No", ["Kiln,Loom,Mill", "Mill,Kiln,Loom"])
    assert market(people)["doctors"]["Pupil 1"] == ["Kiln", "Loom"]
    assert "('No'). But it seems to name where not to go" in warnings(people)


def test_a_series_that_leaps_to_other_headers():
    people = table("L1,L2,9am,10am", ["Kiln,Loom,Mill,Kiln", "Mill,Kiln,Loom,Mill"])
    assert "('9am') is read as the choice after column C ('L2')" in warnings(people)


def test_series_in_any_wording_can_be_stated_as_periods():
    people = table("Land 1,Land 2,Sea 1,Sea 2", ["Kiln,Loom,Raft,Sail", "Loom,Kiln,Sail,Raft"])
    made = market(people, None, "--doctors-layout periods")
    assert {name: own["hospitals"] for name, own in made["regions"].items()} == {
        "Land": ["Kiln", "Loom"],
        "Sea": ["Raft", "Sail"],
    }


def test_a_column_without_a_header_among_the_choices():
    people = table("Choice 1,,Choice 2", ["Kiln,Oil,Loom", "Mill,,Kiln", "Loom,,Mill"])
    assert "not used: column C. But it has no header" in warnings(people)


def test_sparse_facts_after_a_ranking():
    rows = ["1,2,3,4,,1", "2,1,4,3,1,", "4,3,1,2,,1", "3,4,2,1,,"]
    people = table("Kiln,Loom,Mill,Forge,pitched,late", rows)
    doubts = warnings(people, None, "--doctors-values ranks")
    assert "--ignore-column pitched --ignore-column late." in doubts


@pytest.mark.parametrize(("header", "is_doubted"), [("1st,2nd,", True), ("Choices,,", False)])
def test_choices_without_a_header(header, is_doubted):
    doubts = warnings(table(header, ["Kiln,Loom,", "Loom,Mill,Kiln", "Mill,Kiln,"]))
    assert "column D may be notes" in doubts if is_doubted else doubts == ""


def test_rows_that_are_cut_in_the_wrong_place():
    people = "1 2 AB1\tCD1\n2 2 CD1\tEF1\n3 3 EF1\tAB1\tCD1\n"
    assert "hold the name of a hospital, as '1 2 AB1' does" in warnings(people, None)


@pytest.mark.parametrize(("empty", "is_doubted"), [(4, False), (5, True)])
def test_many_empty_lists(empty, is_doubted):
    doubts = warnings(table("1st,2nd", ["Kiln,Loom"] * 20 + [","] * empty))
    assert "5 of 25 are empty" in doubts if is_doubted else doubts == ""


def test_answers_that_are_read_as_hospitals():
    people = table("Kiln,Loom", ["Available,If needed", "Not available,Available"])
    doubts = warnings(people, None, "--doctors-layout choices --column choice=B-C")
    assert "seem to be answers about them" in doubts


@pytest.mark.parametrize(
    ("names", "between"),
    [
        (["6:00 - 6:30 pm", "6:30 - 7:00 pm", "7:00 - 7:30 pm"], ", "),
        (["Kiln (hot)", "Loom (dusty)", "Mill (loud)"], ";"),
    ],
)
def test_lists_of_times_or_of_names_with_brackets(names, between):
    rows = [f'"{between.join(order)}"' for order in permutations(names)]
    assert market(table("Wanted", rows), None, "--column choice=B")["doctors"]["Pupil 1"] == names


FORM = "Id,Navnet ditt,1st\n1,Ivo Berg,Kiln\n2,Jo Dal,Loom\n3,{},Mill\n4,Lu Ask,Kiln\n"


def test_a_name_that_comes_twice_under_the_numbers_of_responses():
    assert "'Ivo Berg' comes twice in column B" in warnings(FORM.format("Ivo Berg"))
    assert warnings(FORM.format("Kai Berg")) == ""


def test_rankings_that_give_the_doctors_ids():
    people = "id,name,1st\n574,Ivo,Kiln\n517,Jo,Loom\n"
    places = 'name,max,rol\nKiln,1,"[517,574]"\nLoom,1,"[574,517]"\n'
    assert "give --column doctor=id and --rankings FILE." in warnings(people, places)
    made = market(people, places, "--column doctor=id --rankings hospitals.csv")
    assert made["hospitals"]["Kiln"]["ranking"] == ["517", "574"]


def test_pairs_that_a_further_column_tells_apart():
    rows = ["Mon,Kiln,Ivo,1", "Mon,Loom,Ivo,2", "Tue,Kiln,Ivo,4", "Tue,Loom,Ivo,3"]
    pairs = "\n".join(["day,course,student,rank", *rows])
    assert "give --column hospital=B+A." in warnings(pairs, None)
    made = market(pairs, None, "--column hospital=B+A")
    assert made["doctors"]["Ivo"] == ["Kiln Mon", "Loom Mon", "Loom Tue", "Kiln Tue"]


def test_a_number_with_leading_zeros_is_that_hospital():
    made = market(table("1st,2nd", ["01,12", "12,02"]), "id,max\n1,1\n2,1\n12,1\n")
    assert made["doctors"] == {"Pupil 1": ["1", "12"], "Pupil 2": ["12", "2"]}


def test_ratings_that_are_taken_for_namesakes():
    people = "c1,c2,c3,c4\n4,1,2,3\n4,2,3,1\n1,4,3,2\n2,3,4,1\n"
    doubts = warnings(people, None, f"{SCORES} --doctors-layout matrix --duplicates all")
    assert "column A ('c1') is read as names, but holds figures like the rest" in doubts


def test_a_named_choice_that_is_read_as_the_order_of_pairs():
    pairs = "id,code,branch\n1,25143,1\n1,25266,2\n2,25266,1\n"
    flags = "--doctors-layout pairs --column choice=B --doctors-values ranks"
    assert "give --column hospital=code instead." in warnings(pairs, None, flags)


def test_series_in_one_wording_can_be_stated_as_periods():
    people = table("Wunsch 1,Wunsch 2,Wunsch 1,Wunsch 2", ["Kiln,Loom,Raft,Sail"] * 2)
    made = market(people, None, "--doctors-layout periods")
    assert made["regions"]["Period 2"]["hospitals"] == ["Raft", "Sail"]


def test_to_drop_many_rows_is_not_proposed():
    rows = [f"p{number % 4}@example.org,Kiln" for number in range(7)]
    words = line("\n".join(["Email,1st", *rows]))
    assert "--duplicates all" in question(words)
    assert not is_proposed(words)


def test_partners_ids_in_a_table_with_no_header():
    people = "1001,1002,1003,Kiln,Loom\n1004,,,Loom,Mill\n1005,1006,,Mill,Kiln\n"
    assert "column B and column C. But it seems to name a further doctor" in warnings(people)


def test_numbered_hospitals_with_no_header_keep_their_first():
    people = table("1st,2nd", ["2. Loom,3. 3D Print", "3. 3D Print,2. Loom"])
    made = market(people, "1,Kiln\n2,Loom\n3,3D Print\n", "--capacity 1")
    assert len(made["hospitals"]) == 3
    assert [len(own) for own in made["doctors"].values()] == [2, 2]


def test_namesakes_whose_pairs_are_read_as_one_list():
    rows = ["Ivo,1A,1,Kiln", "Ivo,1A,2,Loom", "Ivo,2B,1,Mill", "Jo,1A,1,Loom"]
    pairs = "\n".join(["Student,Class,Rank,Workshop", *rows])
    assert "give --column doctor=Student --column doctor=Class." in warnings(pairs)
    made = market(pairs, flags="--column doctor=Student --column doctor=Class")
    assert made["doctors"] == {"Ivo 1A": ["Kiln", "Loom"], "Ivo 2B": ["Mill"], "Jo 1A": ["Loom"]}
