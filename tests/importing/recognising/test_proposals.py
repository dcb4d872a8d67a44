"""Where cells may mean something else, no command is proposed and no market passes in silence."""

from pathlib import Path

import pytest

from tests.importing.support import (
    PEOPLE,
    PLACES,
    after_copying,
    is_proposed,
    line,
    market,
    question,
    warnings,
)
from tests.support import refusal

pytestmark = pytest.mark.usefixtures("folder")

SHIFTS = ["7,2,4", "1,9,3", "6,6,0", "2,8,10", "4,1,7", "9,3,3", "5,7,2", "3,4,8"]
HOURS = [5, 12, 14, 20, 9, 16, 18, 15]
YEARS = [1, 0, 4, 2, 5, 3, 2, 1]


def staff(header, *facts):
    """Eight people's ratings of three shifts, after these columns of facts."""
    rows = zip(*facts, SHIFTS, strict=True)
    lines = (",".join(map(str, (f"Worker {n}", *row))) for n, row in enumerate(rows, 1))
    return "\n".join([f"Name,{header}Early,Late,Night", *lines, ""])


FACTS = {
    "on another scale": (staff("Years,Hours,", YEARS, HOURS), "column C ('Hours') lie above"),
    "before a known fact": (
        staff("Years,Max hours,", YEARS, HOURS),
        "column C ('Max hours') is no hospital",
    ),
}


def test_facts_beside_ratings_are_not_proposed_as_hospitals():
    message = question(line(staff("Years,Hours,", YEARS, HOURS), None))
    assert "Which columns hold the choices?" in message
    assert "floormatch import" not in message


@pytest.mark.parametrize("kind", FACTS)
def test_facts_that_are_read_as_hospitals_are_doubted(kind):
    table, cause = FACTS[kind]
    assert cause in warnings(table, None, "--doctors-values scores")


@pytest.mark.parametrize("kind", FACTS)
def test_naming_the_columns_leaves_the_facts_out(kind):
    read = market(FACTS[kind][0], None, "--column choice=D-F --doctors-values scores")
    assert read["doctors"]["Worker 1"] == ["Early", "Night", "Late"]


def test_ratings_alone_get_no_doubt():
    assert warnings(staff(""), None, "--doctors-values scores") == ""


def test_a_top_three_may_be_ranks_or_points():
    table = "Name,Kiln,Loom,Mill,Forge,Press\nIvo,3,2,1,,\nJo,,3,,1,2\nKai,2,,3,,1\n"
    message = question(line(table, None))
    assert "ranks or scores" in message
    assert "floormatch import" not in message
    assert market(table, None, "--doctors-values scores")["doctors"]["Jo"] == [
        "Loom",
        "Press",
        "Forge",
    ]


def test_orders_of_all_the_hospitals_are_proposed_as_ranks():
    table = "Name,Kiln,Loom,Mill\nIvo,3,2,1\nJo,1,3,2\nKai,2,1,3\n"
    assert after_copying(line(table, None))["doctors"]["Ivo"] == ["Mill", "Loom", "Kiln"]


def test_the_reason_for_the_last_choice_is_no_choice():
    table = (
        "Ivo,Kiln,it is warm,Loom,I can weave,Mill,it is near\n"
        "Jo,Loom,for the wool,Mill,I like flour,,\n"
        "Kai,Mill,my aunt did it,Kiln,for the pots,Loom,why not\n"
        "Lu,Kiln,I like clay,Mill,for the wheel,Loom,it is quiet\n"
    )
    read = market(table, None)
    assert list(read["hospitals"]) == ["Kiln", "Loom", "Mill"]
    assert read["doctors"]["Ivo"] == ["Kiln", "Loom", "Mill"]


def test_an_anonymous_table_is_told_how_to_keep_its_rows():
    table = "Subject,Choice 1,Choice 2\nArt,Kiln,Loom\nArt,Loom,Kiln\nArt,Kiln,Loom\nArt,Kiln,\n"
    assert "--duplicates all" in refusal(*line(table))
    assert len(market(table, flags="--duplicates all")["doctors"]) == 4


def test_orders_of_numbers_may_be_choices_or_ranks():
    table = "Ivo,2,3,1\nJo,3,1,2\nKai,1,2,3\nLu,2,3,1\n"
    message = question(line(table, None))
    assert "the layouts `choices` and `matrix` fit" in message
    assert "floormatch import" not in message


def test_a_floor_under_an_unknown_word_is_not_proposed_to_be_dropped():
    places = "project,capacity,n_b min\nKiln,2,1\nLoom,2,1\nMill,2,0\n"
    message = question(line(hospitals=places))
    assert "may not count doctors" in message
    assert "floormatch import" not in message


def test_a_title_above_figures_stays_a_title_when_there_is_no_header():
    table = "Ranks of the teams\n2,3,1\n3,1,2\n1,2,3\n"
    flags = "--header-row doctors=0 --doctors-layout matrix --doctors-values ranks"
    lists = market(table, None, flags)["doctors"]
    assert list(lists.values()) == [["3", "1", "2"], ["2", "3", "1"], ["1", "2", "3"]]


def test_a_first_doctor_with_no_list_is_no_title():
    table = "Ivo\nJo,Kiln,Loom\nKai,Loom,Kiln\n"
    assert list(market(table, flags="--header-row doctors=0")["doctors"]) == ["Ivo", "Jo", "Kai"]


@pytest.mark.parametrize("mark", [":Yes", " #2", "_B"])
def test_a_known_name_with_a_mark_is_not_proposed_to_be_dropped(mark):
    table = f"Name,Choice 1,Choice 2\nIvo,Kiln{mark},Loom\nJo,Loom,Mill\nKai,Mill,Kiln\n"
    message = question(line(table))
    assert f"Kiln{mark}=Kiln" in message
    assert "floormatch import" not in message


def test_a_code_page_that_garbles_a_word_is_not_proposed():
    table = "Name,Choice 1,Choice 2\nIvo,Résumé,Loom\xa0\xa0\xa0\nJo,Loom,Résumé\n"
    words = line(table, None)
    Path("doctors.csv").write_bytes(table.replace("Loom\xa0", "Loom \xa0").encode("cp850"))
    message = question(words)
    assert "--encoding cp850" in message
    assert "floormatch import" not in message


def test_columns_that_share_a_questions_number_are_offered_as_a_matrix():
    table = "Name,Q7_Pref->Kiln,Q7_Pref->Loom,Q7_Pref->Mill\nIvo,2,3,1\nJo,1,3,2\nKai,3,1,2\n"
    message = question(line(table, None))
    assert "floormatch import" not in message
    first_reply = message.splitlines()[1]
    read = market(table, None, f"{first_reply} --doctors-values ranks")
    assert read["doctors"]["Ivo"] == ["Mill", "Kiln", "Loom"]


def test_figures_that_are_read_as_names_are_doubted():
    table = "0,4,4,0\n0,-5,0,0\n4,0,0,0\n0,4,0,4\n4,-5,-5,-5\n0,0,4,0\n"
    flags = "--header-row doctors=0 --doctors-values scores"
    doubts = warnings(table, None, f"{flags} --duplicates all")
    assert "column A is read as names" in doubts
    assert "--column choice=A-D" in doubts
    assert len(market(table, None, f"{flags} --column choice=A-D")["hospitals"]) == 4


def test_a_matrix_of_unknown_words_can_be_stated():
    table = "Name,Kiln,Loom,Mill\nIvo,TB,P,B\nJo,B,TB,P\n"
    flags = "--doctors-layout matrix --column choice=B-D --scale 'TB > B > P'"
    assert market(table, None, flags)["doctors"]["Ivo"] == ["Kiln", "Mill", "Loom"]


@pytest.mark.parametrize(("second_town", "is_doubted"), [("West", True), ("East", False)])
def test_choices_that_take_two_columns_each_are_doubted(second_town, is_doubted):
    table = (
        "Name,Town 1,Craft 1,Town 2,Craft 2\n"
        f"Ivo,East,Kiln,West,Loom\nJo,West,Loom,{second_town},Kiln\nKai,East,Kiln,East,Mill\n"
    )
    doubts = warnings(table, None, "--column choice=C --column choice=E")
    assert ("If it takes both columns to name a hospital" in doubts) == is_doubted


LOSING = {
    "an unknown hospital": ("Name,1st,2nd\nIvo,Kiln,Forge\nJo,Loom,Kiln\n", PLACES),
    "a longer name": ("Name,1st\nIvo,Pottery Lab\nJo,Loom\n", "Name,Max\nPottery,1\nLoom,1\n"),
    "a slip for either": ("Name,1st\nIvo,Bolton\nJo,Boston\n", "Name,Max\nBoston,1\nColton,1\n"),
    "a word among ranks": ("Name,Rank [Kiln],Rank [Loom]\nIvo,please,2\nJo,1,2\n", PLACES),
    "a blank capacity": (PEOPLE, "Name,Max\nKiln,2\nLoom,\nMill,2\n"),
    "two columns of figures": (PEOPLE, "Name,Sal,Tal\nKiln,4,2\nLoom,7,2\nMill,9,2\n"),
    "too few seats": (PEOPLE, "Name,Tal\nKiln,1\nLoom,1\nMill,0\n"),
    "far off": ("Name,Rank [Kiln],Rank [Loom],Rank [Mill]\nIvo,1,2,75\nJo,2,1,3\n", PLACES),
}  # fmt: skip


@pytest.mark.parametrize("kind", LOSING)
def test_no_reply_is_proposed_that_may_lose_a_choice_or_a_seat(kind):
    assert not is_proposed(line(*LOSING[kind]))


def test_bytes_that_no_code_page_reads():
    Path("form.csv").write_bytes(b"A\xc0Name;00\x90Rank [City];Rank [Coast]\nAda;1;2\n")
    assert "form.csv:1: this is not UTF-8, and no common code page" in refusal(
        "import", "--doctors", "form.csv"
    )
