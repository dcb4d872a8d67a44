"""Each kind of table that can be misread, in other forms than those of `inputs/`."""
# ruff: noqa: E501  (a line for each case)

import pytest

from tests.importing.support import (
    PLACES,
    after_choosing,
    after_copying,
    line,
    market,
    question,
    read,
    warnings,
)
from tests.support import refusal

pytestmark = pytest.mark.usefixtures("folder")
with_and_without_hospitals = pytest.mark.parametrize(
    "hospitals", [PLACES, None], ids=["two", "one"]
)

LISTS = {"Ivo": ["Loom", "Kiln", "Mill"], "Jo": ["Kiln", "Mill", "Loom"]}
MS = "ID,Start time,Completion time,Email,Name,{}\n" + "".join(
    f"{n},1/5/27 9:0{n}:00,1/5/27 9:1{n}:00,{name}@example.org,{name},{{}}\n"
    for n, name in enumerate(LISTS, 1)
)


def grid(wording, ivo="2,1,3", jo="1,3,2"):
    header = ",".join(f'"{wording} [{name}]"' for name in ("Kiln", "Loom", "Mill"))
    return f"Name,{header}\nIvo,{ivo}\nJo,{jo}\n"


READ = {
    "Google Forms, a grid of choices": "Timestamp,Name,Pick [First],Pick [Second],Pick [Third]\n"
    "2027/01/05 9:12:00 AM EST,Ivo,Loom,Kiln,Mill\n2027/01/05 9:13:00 AM EST,Jo,Kiln,Mill,Loom\n",
    "Google Forms, a grid of ordinals": grid("Posts", "2nd,1st,3rd", "1st,3rd,2nd"),
    "Google Forms, labelled figures": grid("Posts", "2,1 (best),3", "1 (best),3,2"),
    "Google Forms, two sections": "Name,Choice 1,Choice 2,Choice 3,Choice 1,Choice 2,Choice 3\n"
    "Ivo,Loom,Kiln,Mill,,,\nJo,,,,Kiln,Mill,Loom\n",
    "Microsoft Forms, a ranking": MS.format("Your projects", "Loom;Kiln;Mill;", "Kiln;Mill;Loom;"),
    "Qualtrics, from a workbook": "Status,ResponseId,Q1,Q2_1,Q2_2,Q2_3,Q2_DO_1\n"
    "Response Type,Response ID,Your name,Drag - Kiln,Drag - Loom,Drag - Mill,Drag - Display Order - Kiln\n"
    "Survey Preview,R_0,Test,1,2,3,1\nIP Address,R_1,Ivo,2,1,3,3\nIP Address,R_2,Jo,1,3,2,2\n",
    "Moodle, under a title": "Spring\nName,Kiln,Kiln - Text,Kiln - Zuteilung,Loom,Loom - Text,Loom - Zuteilung,Mill,Mill - Text,Mill - Zuteilung\n"
    "Ivo,2,2. Wahl,Nein,3,1. Wahl,Nein,1,3. Wahl,Nein\nJo,3,1. Wahl,Nein,1,3. Wahl,Nein,2,2. Wahl,Nein\n",
    "pasted with its fences": f"```csv\n{grid('Rank')}```\n",
    "a header of two lines": "Name,Rank the posts,,\n,Kiln,Loom,Mill\nIvo,2,1,3\nJo,1,3,2\n",
    "a question before each name": "Name,Rank: Kiln,Rank: Loom,Rank: Mill\nIvo,2,1,3\nJo,1,3,2\n",
    "a word after each name": "Name,Kiln rank,Loom rank,Mill rank\nIvo,2,1,3\nJo,1,3,2\n",
    "a key after each name": "Name,Kiln (1=best),Loom (1=best),Mill (1=best)\nIvo,2,1,3\nJo,1,3,2\n",
    "a key under the table": "Name,Kiln,Loom,Mill\nIvo,2,3,1\nJo,3,1,2\nNote: 3 = favourite\n",
    "totals on both edges": "Rank,,,\nName,Kiln,Loom,Mill,Total\nIvo,2,1,3,6\nJo,1,3,2,6\nSum,3,4,5,12\n",
    "distances": grid("Distance", "2.5,0.4,30", "0.1,9,2"),
    "points in the headers": "Name,1 point,2 points,3 points\nIvo,Mill,Kiln,Loom\nJo,Loom,Mill,Kiln\n",
    "a last choice": "Name,1st choice,2nd choice,Last choice\nIvo,Loom,Kiln,Mill\nJo,Kiln,Mill,Loom\n",
    "French": "Nom;Voeu 1;Voeu 2;Voeu 3\nIvo;Loom;Kiln;Mill\nJo;Kiln;Mill;Loom\n",
    "Japanese": "氏名,第二希望,第一希望,第三希望\nIvo,Kiln,Loom,Mill\nJo,Mill,Kiln,Loom\n",
    "lists after a colon": "Ivo: Loom, Kiln, Mill\nJo: Kiln, Mill, Loom\n",
    "lists without a header": "Ivo,Loom;Kiln;Mill\nJo,Kiln;Mill;Loom\n",
    "lists as a program prints them": "name,prefs\n"
    + "".join(f'{name},"{own}"\n' for name, own in LISTS.items()),
    "numbered by their place": "Name,1st,2nd,3rd\nIvo,1. Loom,2. Kiln,3. Mill\nJo,1. Kiln,2. Mill,3. Loom\n",
    "pairs": "Student,Project,Rank\nIvo,Kiln,2\nIvo,Loom,1\nIvo,Mill,3\nJo,Kiln,1\nJo,Mill,2\nJo,Loom,3\n",
    "a column each": "Ivo,Jo\nLoom,Kiln\nKiln,Mill\nMill,Loom\n",
    "a column each, of ranks": "Rank of each,,\nProject,Ivo,Jo\nKiln,2,1\nLoom,1,3\nMill,3,2\n",
}  # fmt: skip


@with_and_without_hospitals
@pytest.mark.parametrize("kind", READ)
def test_tables_that_need_no_flag(kind, hospitals):
    made = market(READ[kind], hospitals)
    assert made["doctors"] == LISTS
    assert list(made["hospitals"]) == ["Kiln", "Loom", "Mill"]


@pytest.mark.parametrize(
    ("wording", "one_is_best"),
    [
        ("Rate each, 1 being your favourite", True),
        ("Score from 1 (most preferred) to 3 (least preferred)", True),
        ("Give points (lower is better)", True),
        ("Rating, where 3 is the least wanted", True),
        ("Bewertung (1 = am liebsten)", True),
        ("Rank your top 3 (most preferred first)", True),
        ("Rank 1-3, from best to worst", True),
        ("Rank them, 1 = least preferred", False),
        ("Rank (1 = lowest, 3 = highest)", False),
        ("Order: best = 3", False),
        ("Priority (the higher the better)", False),
    ],
)
def test_a_stated_direction_outweighs_one_word(wording, one_is_best):
    assert market(grid(wording))["doctors"]["Ivo"] == LISTS["Ivo"][:: 1 if one_is_best else -1]


ASKED = {
    "99 among ranks": (grid("Rank", "2,1,99", "1,99,2"), "--unlisted-value 99", ["Loom", "Kiln"]),
    "-1 among ranks": (grid("Posts", "2,1,-1", "1,-1,2"), "--unlisted-value -1", ["Loom", "Kiln"]),
    "99 among ratings": (grid("Rate", "4,5,99", "5,99,4"), "--unlisted-value 99", ["Loom", "Kiln"]),
    "yes for a clash": (grid("Cannot attend", "No,No,Yes", "Yes,No,No"), "--scale No", [["Kiln", "Loom"]]),
    "1 for a clash": (grid("Cannot attend", "0,0,1", "1,0,0"), "--unlisted-value 1", [["Kiln", "Loom"]]),
    "a word among ranks": (grid("Rank", "2,1,never", "1,3,2"), "--unlisted-value never", ["Loom", "Kiln"]),
    "words of liking": (grid("Posts", "Fine,Love it,Can't", "Love it,Fine,Fine"), "--scale 'Love it > Fine'", ["Loom", "Kiln"]),
    "a key that contradicts itself": (grid("1 = best, 3 = best"), "--doctors-values", LISTS["Ivo"]),
    "a key that isn't understood": (grid("Rate (1 = paras)"), "--doctors-values", LISTS["Ivo"]),
    "zeros, and no direction": (grid("Posts", "2,1,0", "0,0,1"), "ranks --zero unlisted", ["Loom", "Kiln"]),
    "a least favourite": ("Name,1st choice,2nd choice,Least preferred\nIvo,Loom,Kiln,Mill\nJo,Kiln,Mill,Loom\n", "veto=", ["Loom", "Kiln"]),
    "a series of refusals": ("Name,Want 1,Want 2,Avoid 1\nIvo,Loom,Kiln,Mill\nJo,Kiln,Mill,Loom\n", "veto=", ["Loom", "Kiln"]),
    "an unknown kind of choice": ("Name,Keuze 1,Keuze 2,Vorige keuze\nIvo,Loom,Kiln,Mill\nJo,Kiln,Mill,Loom\n", "--ignore-column", ["Loom", "Kiln"]),
    "two grids": ("Name,Rank am [Kiln],Rank am [Loom],Rank pm [Kiln],Rank pm [Loom]\nIvo,2,1,1,2\n", "'Rank am' and 'Rank pm'", ["Loom", "Kiln"]),
    "two lists": ('Name,Spring choices,Autumn choices\nIvo,"Loom, Kiln","Kiln, Mill"\nJo,"Kiln, Loom","Mill, Kiln"\n', "Which is meant?", ["Loom", "Kiln"]),
    "ticks in Microsoft Forms": (MS.format("Your projects", "Loom;Kiln;", "Kiln;Mill;"), "ticks", [["Loom", "Kiln"]]),
    "a slip of the hand": ("Name,1st,2nd\nJo,Kiln,Mill\nIvo,Loom,Klin\n", "--rename Klin=Kiln", ["Loom", "Kiln"]),
    "no preference": ("Name,1st,2nd\nIvo,Loom,No preference\nJo,Kiln,Loom\n", "--unlisted-value 'No preference'", ["Loom"]),
    "sent twice": ("Name,Email,1st\nIvo,a@example.org,Kiln\nIvo,a@example.org,Loom\n", "--duplicates first", ["Loom"]),
}  # fmt: skip
TOSS_UPS = ("-1 among ranks", "an unknown kind of choice", "two grids", "two lists")


@with_and_without_hospitals
@pytest.mark.parametrize("kind", ASKED)
def test_conflicting_evidence_is_asked_about(kind, hospitals):
    table, expected, first = ASKED[kind]
    assert expected in question(line(table, hospitals))
    after_replying = after_choosing if kind in TOSS_UPS else after_copying
    assert after_replying(line(table, hospitals))["doctors"]["Ivo"] == first


def test_all_questions_come_at_once():
    words = line(
        grid("Posts") + "Ida,1,2,3\n", "Project,Min age,Beds\nKiln,9,2\nLoom,9,2\nMill,9,2\n"
    )
    message = question(words)
    for flag in ("--doctors-values", "--ignore-column", "capacity=Beds"):
        assert f"{flag}" in message.splitlines()[-1]
    assert "Ivo: 1st Loom, 2nd Kiln, 3rd Mill" in message
    assert "Ivo: 1st Mill, 2nd Kiln, 3rd Loom" in message
    assert after_copying(words)["doctors"] == LISTS | {"Ida": ["Kiln", "Loom", "Mill"]}


@with_and_without_hospitals
@pytest.mark.parametrize("marks", ["x,x,", "1,1,0", "TRUE,TRUE,FALSE", "Yes,Yes,No"])
def test_ticks_in_a_matrix(marks, hospitals):
    table = f"Name,Kiln,Loom,Mill\nIvo,{marks}\nJo,{','.join(marks.split(',')[::-1])}\n"
    assert market(table, hospitals)["doctors"] == {
        "Ivo": [["Kiln", "Loom"]],
        "Jo": [["Loom", "Mill"]],
    }


def test_numbered_columns_may_be_choices_or_hospitals():
    words = line("Name,Project 1,Project 2,Project 3\nIvo,2,3,1\n", "id,max\n1,1\n2,1\n3,1\n")
    assert "Ivo: 1st 3, 2nd 1, 3rd 2" in question(words)
    assert "Ivo: 1st 2, 2nd 3, 3rd 1" in question(words)


@pytest.mark.parametrize("hospitals", ["name,max\nRoom 1,1\nRoom 2,1\n", None])
def test_a_number_in_a_hospitals_name_is_not_a_choices(hospitals):
    table = "Name,Rank your choices [Room 1],Rank your choices [Room 2]\nIvo,2,1\n"
    assert market(table, hospitals)["doctors"] == {"Ivo": ["Room 2", "Room 1"]}


def test_a_fact_beside_a_matrix_is_no_hospital():
    table = "Name,Room,Kiln,Loom,Mill\nIvo,17,2,1,3\nJo,12,1,3,2\n"
    words = line(table, None, "--doctors-values ranks")
    assert "('Room') are unlike the others" in question(words)
    assert after_copying(words)["doctors"] == LISTS


def test_capacities_in_a_row_of_the_matrix():
    made = market(grid("Rank") + "Capacity,3,1,\nMinimum,1,,\n", None)
    assert made["doctors"] == LISTS
    assert [*made["hospitals"].values()] == [
        {"capacity": 3, "floor": 1},
        {"capacity": 1},
        {"capacity": 2},
    ]


def test_the_hospitals_are_named_as_the_lists_name_them():
    assert market(hospitals="Code,Title,Max\nP1,Kiln,1\nP2,Loom,1\nP3,Mill,1\n")["hospitals"][
        "Kiln"
    ]
    coded = "Name,1st,2nd\nIvo,P2 - Loom,P1: Kiln\n"
    assert market(coded, "Code,Max\nP1,1\nP2,1\n")["doctors"] == {"Ivo": ["P2", "P1"]}


def test_a_doctors_no_is_not_a_hospitals_rank():
    rankings = "Hospital,Ivo,Jo,Kai\nKiln,3,1,2\n"
    table = grid("Rank") + "Kai,1,2,3\n"
    made = market(table, PLACES, "--unlisted-value 3 --rankings-values ranks", rankings=rankings)
    assert made["doctors"]["Kai"] == ["Kiln", "Loom"]
    assert made["hospitals"]["Kiln"]["ranking"] == ["Jo", "Kai", "Ivo"]


def test_a_figure_for_no_is_not_a_name():
    pairs = "Student,Project,Rank\n9,9,1\n9,2,9\n1,2,1\n"
    flags = "--unlisted-value 9 --doctors-values ranks"
    made = market(pairs, "id,max\n2,1\n9,1\n", flags, rankings="Project,1st,2nd\n2,9,1\n")
    assert made["doctors"] == {"9": ["9"], "1": ["2"]}
    assert made["hospitals"]["2"]["ranking"] == ["9", "1"]


def test_stray_quotation_marks_that_pair_up():
    table = 'Name,1st,2nd,Note\nIvo,Kiln,Loom,"far\nJo,Loom,Kiln,\nKai,Kiln,Mill,5"\n'
    assert "row 2: a quotation mark" in refusal(*line(table))
    remark = 'Name,1st,2nd,Note\nIvo,Kiln,Loom,"far,\nbut, if I must, then, yes"\n'
    assert list(market(remark)["doctors"]) == ["Ivo"]


@pytest.mark.parametrize(
    ("doctors", "hospitals", "expected"),
    [
        ("Name,1st,Cannot do\nIvo,Kiln,Mill\n", PLACES, "--column 'veto=Cannot do'"),
        ("Name,1st,Partner\nIvo,Kiln,Jo\n", PLACES, "looks like a constraint"),
        ("Name,1st,Grade\nIvo,Kiln,9\nJo,Kiln,10\n", PLACES, "sets the priority, highest first"),
        ("Name,1st\nIvo,Kiln\n", "Project,Max,Vähintään\nKiln,3,1\n", "could hold floors"),
        ("Name,1st\nIvo,Kiln\n", "Project,Max,Supervisor\nKiln,3,Oak\n", "--supervisors"),
        ('Name,List\nIvo,"Kiln, Mill"\nJo,"Kiln, Loom, Mill"\n', PLACES, "--doctors-layout ticks"),
        ("Name,Project\nLeah,Kiln\nLeah,Loom\nLaeh,Mill\n", PLACES, "nearly the same"),
        ("Name,1st\nIvo,Kiln\n", "Post,Max,Region\nKiln,1,A\nLoom,1,\nMill,1,B\n", "were merged"),
        ("Name,Posts\nIvo,Kiln;Mill\nJo,Kiln;Loom\n", PLACES, "--doctors-layout ticks"),
        ("Name,Kiln,Loom,Mill\nIvo,70,15,40\n", PLACES, "higher is read as better"),
    ],
)
def test_what_is_likely_but_not_sure_is_a_warning(doctors, hospitals, expected):
    assert expected in warnings(doctors, hospitals)


def test_a_plain_table_gets_no_warning_and_is_read_back():
    _, told = read(line(grid("Rank", "2,1,"), flags="--floor 1"))
    assert told["warnings"] == []
    assert told["lists"][0] == {
        "doctor": "Ivo",
        "choices": [["Loom"], ["Kiln"]],
        "unlisted": ["Mill"],
    }
    assert told["demand"][-1] == {"hospital": "Mill", "first": 0, "listed": 1}
    assert told["feasible"] is False


@pytest.mark.parametrize(
    ("ivo", "jo", "first"),
    [
        ("1/5/2027 9:12", "1/5/2027 10:03", "Ivo"),
        ("2027/01/05 1:00:00 PM GMT+1", "2027/01/05 11:00:00 AM GMT+1", "Jo"),
        ("01.02.2027 08:00", "31.01.2027 09:00", "Jo"),
        ("1/31/27 12:30 AM", "2/1/27 0:10", "Ivo"),
        ("2027-01-05T10:00:00+02:00", "2027-01-05T09:00:00Z", "Ivo"),
        ("5 March 2027 09:00", "Feb 7 2027 09:00", "Jo"),
        ("01/02/2027", "02/01/2027", None),
    ],
)
def test_times_as_the_priority(ivo, jo, first):
    table = f"Sent,Name,1st\n{ivo},Ivo,Kiln\n{jo},Jo,Kiln\n"
    if first is None:
        assert "--dates day-first" in question(line(table, flags="--priority Sent"))
    flags = "--priority Sent" + " --dates month-first" * (first is None)
    assert market(table, flags=flags)["priority"][0] == (first or "Ivo")


def test_the_layout_that_explains_more_comes_first():
    hospitals = "id,max\n" + "".join(f"{n},1\n" for n in range(1, 6))
    table = "Student,1,2,3,4,5\nIvo,,2,,,1\nJo,,,1,2,\n"
    assert "Ivo: 1st 5, 2nd 2" in question(line(table, hospitals))
    table = "1;2;3;4\n7;7;8;7\n8;9;7;9\n9;8;9;8\n"
    assert after_choosing(line(table, None))["doctors"]["3"] == ["8", "7", "9"]
