"""Tables in which something passes for what it isn't: a column, a number, a row or a key."""
# ruff: noqa: E501  (a line for each case)

from pathlib import Path

import pytest

from tests.importing.recognising.test_evidence import grid, with_and_without_hospitals
from tests.importing.support import after_choosing, after_copying, line, market, question, warnings
from tests.support import refusal

pytestmark = pytest.mark.usefixtures("folder")

IVO = ["Loom", "Kiln", "Mill"]
NAMES = "\nIvo,Loom,Kiln,Mill\nJo,Kiln,Mill,Loom\nKai,Mill,Kiln,Loom\n"
RANKS = "\nIvo,2,1,3\nJo,1,3,2\n"
TWO = "Name,Choice 1,Choice 2\nIvo,Loom,Kiln\nJo,Kiln,Mill\n"


def each(wording):
    return ",".join(wording.format(name) for name in ("Kiln", "Loom", "Mill"))


READ = {
    "a condition is no refusal": "Name,1st choice,2nd choice if it is not free,3rd choice" + NAMES,
    "a backup": "Name,Choice 1,Choice 2,Backup" + NAMES,
    "numbered reserves": "Name,Choice 1,Reserve 1,Reserve 2" + NAMES,
    "a wish and its backups": "Name,Preferred,Backup 1,Backup 2" + NAMES,
    "Portuguese": "Nome,Primeira opção,Segunda opção,Terceira opção" + NAMES,
    "a scale numbers no choice": "Name," + each("Rank 1-3: {}") + RANKS,
    "nor does a top three": "Name," + each("Rank your top 3 - {}") + RANKS,
    "nor a number in Qualtrics": "ResponseId,Q1,Q2_1,Q2_2,Q2_3\nResponse ID,Name," + each("Rank for term 2 - {}") + "\nR_1,Ivo,2,1,3\nR_2,Jo,1,3,2\n",
    "skills beside ranks": "Name,Python,Java," + each("Rank {}") + "\nIvo,4,4,2,1,3\nJo,5,2,1,3,2\n",
    "a key in prose": grid("Rank them, and give your favourite a 3", "2,3,1", "3,1,2"),
    "a key beside the table": "Name," + each("{} score") + ",Key\nIvo,2,1,3,1 = best\nJo,1,3,3,3 = worst\n",
    "codes above the names": "Respondent ID,Collector ID,Name,p1,p2,p3,lead\nRespondent ID,Collector ID,Name," + each("{}") + ",Pick me\n7,5,Ivo,0.2,0.3,0.1,\n8,5,Jo,0.3,0.1,0.2,Pick me\n",
    "friends": "Name,Preferred friend 1,Preferred friend 2,Project 1,Project 2,Project 3\nIvo,Jo,Kai,Loom,Kiln,Mill\nJo,Ivo,Kai,Kiln,Mill,Loom\nKai,Ivo,Jo,Kiln,Mill,Loom\n",
    "a list of skills": "Name,Skills,Projects\nIvo,c;go,Loom;Kiln;Mill\nJo,go;c,Kiln;Mill;Loom\n",
    "a numbered list": "Name,Choices\nIvo,1. Loom 2. Kiln 3. Mill\nJo,1. Kiln 2. Mill 3. Loom\n",
    "First and Last": "First,Last,1st,2nd,3rd\nIvo,Marsh,Loom,Kiln,Mill\nJo,Marsh,Kiln,Mill,Loom\n",
}  # fmt: skip


@with_and_without_hospitals
@pytest.mark.parametrize("kind", READ)
def test_it_is_read_without_a_question(kind, hospitals):
    assert market(READ[kind], hospitals)["doctors"]["Ivo"] == IVO


ASKED = {
    "a year": ("Name,Choice 1,Choice 2,Project 2023" + NAMES, "doesn't belong", IVO[:2]),
    "other wording": ("Name,Like 1,Like 2,Dread 3" + NAMES, "doesn't belong", IVO[:2]),
    "last year's": ("Name,Choice 1,Choice 2,Last year's choice" + NAMES, "doesn't belong", IVO[:2]),
    "the present post": ("Name,Dream,Decent,Current post" + NAMES, "doesn't belong", IVO[:2]),
    "an odd ending": ("Nimi,Ykköstoive,Kakkostoive,Kielto" + NAMES, "doesn't belong", IVO[:2]),
    "a column apart": ("Ivo,Mill,8.5,Loom,Kiln\nJo,Loom,7.5,Kiln,Mill\nKai,Kiln,9.5,Mill,Loom\n", "doesn't belong", IVO[:2]),
    "an order upwards": (grid("Rank from least to most wanted"), "ranks or scores", IVO),
    "a column for each box": ("Name,Q_1,Q_2,Q_3\nIvo,Kiln,,Mill\nJo,Kiln,Loom,\n", "ticked boxes", [["Kiln", "Mill"]]),
    "pairs in words": ("student,project,interest\nIvo,Kiln,low\nIvo,Loom,high\nJo,Mill,high\nJo,Loom,low\n", "Check their order", IVO[:2]),
    "a large priority": ("student,project,priority\nIvo,Kiln,50\nIvo,Loom,100\nJo,Mill,100\nJo,Loom,10\n", "ranks or scores", IVO[:2]),
    "pairs with ids": ("row_id,user,topic,rank\n1,Ivo,Kiln,2\n2,Ivo,Loom,1\n3,Jo,Mill,1\n4,Jo,Loom,2\n", "a row for each pair", IVO[:2]),
    "two questions in Qualtrics": ("ResponseId,Q1,A_1,A_2,B_1,B_2\nResponse ID,Name,Kiln,Loom,Rank - Kiln,Rank - Loom\nR_1,Ivo,2,1,1,2\nR_2,Jo,1,2,2,1\n", "each fill a matrix", IVO[:2]),
}  # fmt: skip
TOSS_UPS = (
    "a year",
    "other wording",
    "an odd ending",
    "a column apart",
    "a large priority",
    "pairs with ids",
    "two questions in Qualtrics",
)


@with_and_without_hospitals
@pytest.mark.parametrize("kind", ASKED)
def test_it_is_asked_about(kind, hospitals):
    table, cause, first = ASKED[kind]
    assert cause in question(line(table, hospitals))
    after_replying = after_choosing if kind in TOSS_UPS else after_copying
    assert after_replying(line(table, hospitals))["doctors"]["Ivo"] == first


@pytest.mark.parametrize("last", [("15", "18"), ("5", "6")], ids=["sum", "mean"])
def test_a_column_that_sums_up_its_row_is_no_hospital(last):
    table = "Name,Kiln,Loom,Mill,Yht\nIvo,5,8,2,{}\nJo,4,9,5,{}\n".format(*last)
    assert after_copying(line(table, None))["doctors"]["Ivo"] == IVO


def test_a_row_that_adds_up_is_no_doctor():
    table = "Name,Kiln,Loom,Mill\nIvo,50,80,10\nJo,10,30,20\nKai,30,90,20\nYht,90,200,50\n"
    assert list(market(table)["doctors"]) == ["Ivo", "Jo", "Kai"]


@with_and_without_hospitals
def test_the_names_of_a_turned_matrix_may_stand_last(hospitals):
    words = line("Kai,Jo,Ivo,Project\n3,1,2,Kiln\n2,3,1,Loom\n1,2,3,Mill\n", hospitals)
    assert after_choosing(words)["doctors"]["Ivo"] == IVO


def test_remarks_are_neither_a_hospital_nor_a_doctor():
    ticks = "Name,Kiln,Loom,Remarks\nIvo,yes,no,ok\nJo,no,yes,ok\n"
    assert list(market(ticks, None)["hospitals"]) == ["Kiln", "Loom"]
    columns = "Ivo,Jo,Remarks\nLoom,Kiln,seen\nKiln,Mill,\nMill,Loom,\n"
    assert list(market(columns)["doctors"]) == ["Ivo", "Jo"]


@pytest.mark.parametrize("score", ["1,200.5", "1.200,5", "1\xa0200,5"])
def test_thousands_before_decimals_are_plain(score):
    table = f'Name,Score,1st\nIvo,88.25,Kiln\nJo,"{score}",Kiln\n'
    assert market(table)["priority"] == ["Jo", "Ivo"]


def test_large_bare_figures_may_be_distances():
    table = "Name,Kiln,Loom,Mill\nIvo,250.5,100,900\nJo,30,555,12\n"
    assert "ranks or scores" in question(line(table, None))


def test_a_japanese_code_page_is_offered():
    words = line(hospitals=None)
    text = "学籍番号,第1希望,第2希望\nたなか,陶芸,織物\nすずき,織物,陶芸\n"
    Path("doctors.csv").write_bytes(text.encode("cp932"))
    assert "--encoding cp932" in question(words)


def test_days_can_be_chosen():
    table = "Name,Choice 1,Choice 2\nIvo,1/6/2027,9/6/2027\nJo,2/6/2027,1/6/2027\n"
    assert market(table, None)["doctors"]["Ivo"] == ["1/6/2027", "9/6/2027"]


def test_numbered_doctors_are_offered_as_rows():
    table = "Nr,W1,W2,W3\n1,3,1,2\n2,2,4,1\n3,4,3,1\n4,1,2,3\n"
    assert after_choosing(line(table, None))["doctors"]["1"] == ["3", "1", "2"]


def test_a_family_name_is_joined_where_it_repeats():
    table = "Name,Vorname,Wahl 1\nMarsh,Ivo,Kiln\nMarsh,Jo,Loom\n"
    assert list(market(table)["doctors"]) == ["Ivo Marsh", "Jo Marsh"]


def test_many_namesakes_are_told_apart_before_any_is_dropped():
    rows = [f"{name},{year},Kiln,Loom\n" for name in ("Ivo", "Jo", "Kai") for year in ("7a", "7b")]
    table = "Name,Class,1st,2nd\n" + "".join(rows) + "Lea,7a,Mill,Kiln\n"
    assert len(after_copying(line(table))["doctors"]) == 7


def test_mostly_empty_lists_get_a_warning():
    assert "2 of 3 are empty" in warnings("Name,1st\nIvo,Kiln\nJo,\nKai,\n")


def test_lists_that_name_no_hospital_at_all_are_refused():
    message = refusal(*line("Name,1st,2nd\nIvo,Forge,Quarry\n"))
    assert "The hospitals are 'Kiln', 'Loom' and 'Mill'" in message
    assert "--unlisted-value" not in message


@pytest.mark.parametrize(
    "doctors",
    [
        "ID,1st choice,2nd choice,3rd choice\n1,Loom,Kiln,Mill\n2,Kiln,Mill,Loom\n3,Mill,,\n",
        "ID," + each("Rank [{}]") + "\n1,2,1,3\n2,1,3,2\n3,1,2,3\n",
        "Student,Project,Rank\n1,Kiln,2\n1,Loom,1\n1,Mill,3\n2,Mill,1\n",
    ],
    ids=["choices", "matrix", "pairs"],
)
def test_ids_and_ranks_are_not_the_hospitals_ids(doctors):
    hospitals = "ID,Title,Capacity\n1,Kiln,2\n2,Loom,2\n3,Mill,2\n"
    assert market(doctors, hospitals)["doctors"]["1"] == IVO


def test_the_lists_may_use_an_id_in_any_column():
    hospitals = "Title,Nr,Max\nKiln,11,2\nLoom,12,2\n"
    assert list(market("Name,1st,2nd\nIvo,12,11\n", hospitals)["hospitals"]) == ["11", "12"]


@pytest.mark.parametrize("link", [("Ash", "Birch"), ("7", "8")], ids=["name", "id"])
def test_supervisors_are_found_by_the_column_that_both_tables_have(link):
    hospitals = "project,staff_id,capacity\nKiln,{0},2\nLoom,{0},2\nMill,{1},2\n".format(*link)
    table = "staff_id,name,max,0,1\n7,Ash,2,Jo,Ivo\n8,Birch,1,Jo,\n"
    assert market(TWO, hospitals, supervisors=table)["regions"][link[0]] == {
        "hospitals": ["Kiln", "Loom"],
        "ceiling": 2,
        "ranking": ["Jo", "Ivo"],
    }


def test_short_rows_without_a_header_are_no_titles():
    doctors = "Name,1st\nIvo,Mill\nJo,Mill\nMax,Mill\n"
    hospitals = "Kiln,1,Ivo\nLoom,1,Jo\nMill,2,Max,Jo,Ivo\n"
    assert list(market(doctors, hospitals)["hospitals"]) == ["Kiln", "Loom", "Mill"]


def test_a_range_is_a_floor_and_a_capacity():
    hospitals = "project,places\nKiln,1-3\nLoom,2\nMill,0 to 1\n"
    assert market(TWO, hospitals)["hospitals"]["Kiln"] == {"capacity": 3, "floor": 1}
    assert "each range" in warnings(TWO, hospitals)


def test_a_share_is_no_floor():
    assert "'%'" in question(line(TWO, "project,max,Minimum %\nKiln,4,2\nLoom,4,2\nMill,4,2\n"))


def test_a_type_may_be_shortened_or_share_a_cell():
    doctors = "Name,Subject,1st\nIvo,Mathematics,Kiln\nJo,Art,Kiln\n"
    hospitals = "School,Posts,Minimum maths,Open to\nKiln,2,1,Mathematics/Art\n"
    assert market(doctors, hospitals)["hospitals"]["Kiln"] == {
        "capacity": 2,
        "types": {"Mathematics": {"floor": 1}},
        "eligible": ["Mathematics", "Art"],
    }


@pytest.mark.parametrize(
    "table",
    [
        "Name,Project,Eligible\nIvo,Kiln,yes\nIvo,Loom,yes\nIvo,Mill,no\n",
        "Name,Kiln,Loom,Mill\nIvo,eligible,eligible,ineligible\n",
    ],
    ids=["pairs", "words"],
)
def test_a_no_in_a_table_of_eligibility_forbids(table):
    assert market(TWO, eligibility=table)["forbidden"] == {"Ivo": ["Mill"]}
