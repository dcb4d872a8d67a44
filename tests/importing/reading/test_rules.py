"""Supervisors, types, eligibility and closing; the round's words, details and priority."""

from collections import Counter

import pytest

from floormatch.market import ticket
from tests.importing.support import PEOPLE, line, market, question, read, warnings
from tests.support import SHARED, answer, needs_shared, refusal

pytestmark = pytest.mark.usefixtures("folder")

LED = 'Project,Max,Supervisor\nKiln,2,"Oak, A"\nLoom,2,"Oak, A"\nMill,2,Pike\n'
TEACHERS = (
    "Teacher,Subject,1st,2nd\nIvo,Maths,Kiln,Loom\nJo,maths; Art,Loom,Mill\nKai,Art,Mill,Kiln\n"
)


@pytest.mark.parametrize("flag", ["supervisors", "regions"])
def test_supervisors_with_caps_and_rankings(flag):
    table = 'name,capacity,ranking\n"Oak, A",1,Kai; Ivo; Jo\nPike,2,\nIdle,3,\n'
    made = market(PEOPLE, LED, **{flag: table})
    assert made["regions"] == {
        "Oak, A": {"hospitals": ["Kiln", "Loom"], "ceiling": 1, "ranking": ["Kai", "Ivo", "Jo"]},
        "Pike": {"hospitals": ["Mill"], "ceiling": 2},
    }
    assert made["words"] == {"hospital": "project", "region": "supervisor"}


def test_supervisors_rankings_in_a_table_of_their_own():
    made = market(
        PEOPLE,
        LED,
        supervisors='Supervisor,Max\n"Oak, A",1\nPike,1\n',
        rankings="Supervisor,1st,2nd\nPike,Jo,Ivo\n",
    )
    assert made["regions"]["Pike"]["ranking"] == ["Jo", "Ivo"]


def test_a_supervisors_cap_beside_each_project():
    table = "Project,Max,Lecturer,Lecturer max\nKiln,2,Oak,3\nLoom,2,Oak,3\nMill,2,Pike,1\n"
    assert market(PEOPLE, table)["regions"]["Oak"] == {"hospitals": ["Kiln", "Loom"], "ceiling": 3}


def test_a_supervisor_without_a_cap_is_a_warning():
    assert "'Pike' is in no table" in warnings(PEOPLE, LED, supervisors='name,max\n"Oak, A",1\n')
    made = market(PEOPLE, LED, supervisors='name,max\n"Oak, A",1\n')
    assert made["regions"]["Pike"] == {"hospitals": ["Mill"]}


def test_floors_and_ceilings_for_a_type():
    schools = "School,Max,Min,Minimum maths,Max art teachers,Region\n"
    schools += "Kiln,2,1,1,,N\nLoom,2,,,0,N\nMill,2,,,,\n"
    made = market(TEACHERS, schools, regions="Region,Min Art\nN,1\n")
    assert made["types"] == {"Maths": ["Ivo", "Jo"], "Art": ["Jo", "Kai"]}
    assert made["hospitals"]["Kiln"] == {
        "capacity": 2,
        "floor": 1,
        "types": {"Maths": {"floor": 1}},
    }
    assert made["hospitals"]["Loom"]["types"] == {"Art": {"ceiling": 0}}
    assert made["regions"]["N"] == {"hospitals": ["Kiln", "Loom"], "types": {"Art": {"floor": 1}}}


def test_a_type_as_a_column_of_yes_and_no():
    made = market("Name,Driver,1st\nIvo,yes,Kiln\nJo,no,Kiln\n", "Site,Max,Min drivers\nKiln,2,1\n")
    assert made["types"] == {"Driver": ["Ivo"]}


def test_a_minimum_for_a_type_that_nobody_has_is_not_the_floor():
    words = line(TEACHERS, "School,Max,Minimum music\nKiln,2,1\nLoom,2,1\nMill,2,1\n")
    assert "'music'" in question(words)
    without = read([*words, "--ignore-column", "Minimum music"])[0]
    assert without["hospitals"]["Kiln"] == {"capacity": 2}


def test_eligible_types():
    made = market(TEACHERS, "School,Max,Open to\nKiln,2,maths\nLoom,2,all\nMill,2,Art; Maths\n")
    eligible = [spec.get("eligible") for spec in made["hospitals"].values()]
    assert eligible == [["Maths"], None, ["Art", "Maths"]]


@pytest.mark.parametrize(
    "tables",
    [
        {"hospitals": "Project,Max,Eligible\nKiln,2,Jo; Kai\nLoom,2,\nMill,2,\n"},
        {"eligibility": "Student,Kiln,Loom,Mill\nIvo,0,1,1\nJo,1,1,1\nKai,1,1,1\n"},
        {"eligibility": ",Kiln,Loom,Mill\nIvo,no,yes,yes\nJo,yes,yes,yes\n"},
        {"doctors": "Name,1st,Eligible for\nIvo,Kiln,Loom; Mill\nJo,Kiln,\n"},
        {"doctors": "Name,1st,Home\nIvo,Kiln,Kiln\nJo,Kiln,\n", "flags": "--column veto=Home"},
    ],
)
def test_forbidden_pairs(tables):
    assert market(**tables)["forbidden"] == {"Ivo": ["Kiln"]}


def test_fixed_pairs():
    table = "Name,Choice 1,Agreed\nIvo,Kiln,Mill\nJo,Kiln,\n"
    made = market(table, flags="--column fixed=Agreed")
    assert (made["fixed"], made["doctors"]["Ivo"]) == ({"Ivo": "Mill"}, ["Kiln"])


def test_closing_by_a_column_or_for_all():
    table = "Project,Max,Min,May close?\nKiln,2,2,yes\nLoom,2,2,no\nMill,2,2,\n"
    for flags, expected in (("", [True, None, None]), ("--may-close", [True, None, True])):
        specs = market(PEOPLE, table, flags)["hospitals"].values()
        assert [spec.get("may_close") for spec in specs] == expected
    assert "'soon' is not `yes` or `no`" in refusal(*line(PEOPLE, table.replace("no", "soon")))


def test_words_and_details():
    table = (
        "Pupil ID,Vorname,Nachname,E-mail,Form,1st workshop\n7,Ivo,Marsh,ivo@example.org,7a,Kiln\n"
    )
    made = market(table, None, "--keep-column Form")
    assert made["words"] == {"doctor": "pupil", "hospital": "workshop"}
    assert made["details"] == {"7": {"name": "Ivo Marsh", "email": "ivo@example.org", "Form": "7a"}}
    assert market("Child,1st\nIvo,Kiln\n", None)["words"] == {"doctor": ["child", "children"]}


@pytest.mark.parametrize("seed", [0, 1, 2, 3])
def test_ties_in_the_priority_are_kept_and_drawn_by_the_seed(seed):
    table = "Name,Score,1st\nIvo,5,Kiln\nJo,7,Kiln\nKai,5,Kiln\n"
    made = market(table, "name,max\nKiln,2\n", f"--seed {seed}")
    assert (made["priority"], made["priority_from"]) == (["Jo", ["Ivo", "Kai"]], "Score")
    assert made["seed"] == seed
    loser = max(["Ivo", "Kai"], key=lambda name: ticket(seed, name))
    assert answer("solve", "market.json")["assignment"][loser] is None


@needs_shared
def test_the_public_tutorial_keeps_every_cap():
    tables = {"doctors": "students", "hospitals": "projects", "supervisors": "supervisors"}
    flags = [w for k, n in tables.items() for w in (f"--{k}", SHARED / f"data/tutorial/{n}.csv")]
    made, told = read(["import", *flags, "--unlisted", "unacceptable"])
    assert all(c["role"] != "unused" for table in told["readings"] for c in table["columns"])
    counts = Counter(answer("solve", "market.json")["assignment"].values())
    assert len(made["regions"]) == 26
    assert all(
        sum(map(counts.__getitem__, r["hospitals"])) <= r["ceiling"]
        for r in made["regions"].values()
    )


def test_a_header_that_two_tables_have_keeps_its_own_role_in_each():
    hospitals = LED.replace("Project", "Name")
    supervisors = 'Name,Max\n"Oak, A",1\nPike,1\n'
    for flag in ("doctor=Name", "hospital=Name", "ceiling=Max", "supervisor=Supervisor"):
        made = market(PEOPLE, hospitals, f"--column {flag}", supervisors=supervisors)
        assert made == market(PEOPLE, hospitals, supervisors=supervisors)


@pytest.mark.parametrize(
    ("header", "cells", "flags"),
    [
        ("Email", ("a@example.org", "b@example.org"), ""),
        ("Type", ("art", "maths"), "--column type=Type"),
    ],
)
def test_a_later_pair_that_differs_from_the_first_is_doubted(header, cells, flags):
    first, other = cells
    rows = f"Student,Project,Rank,{header}\nIvo,Mill,1,{first}\nMax,Kiln,1,{first}\nMax,Loom,2,"
    told = warnings(rows + other, flags=flags)
    assert f"row 4, column D ('{header}'): '{other}' is not read" in told
    assert f"the first row of 'Max' has '{first}'" in told
    assert warnings(rows + first, flags=flags) == warnings(rows, flags=flags) == ""


def test_an_id_of_each_pair_is_not_doubted():
    rows = "ID,Student,Project,Rank\n7,Ivo,Mill,1\n8,Ivo,Kiln,2\n9,Max,Kiln,1\n10,Max,Loom,2\n"
    assert warnings(rows, flags="--column doctor=Student") == ""
    assert "'10' is not read" in warnings(rows.replace("8,", "7,"), flags="--column doctor=Student")
