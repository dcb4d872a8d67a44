"""Steps 1 and 2: from tables to a market file."""

import io
import json
import re
from dataclasses import fields

import openpyxl
import pytest
import yaml

from floormatch.importing.dialogue.request import Request
from floormatch.importing.dialogue.settings import ROLES, TABLES
from floormatch.messages import Message, Setting
from floormatch.show.sentences.words import Noun, Words
from floormatch.web.pages.controls import for_the_page, from_the_import
from tests.web.markets import CLUBS, FORM, SEATS


@pytest.fixture
def tables(she):
    she.upload("doctors", "form.csv", FORM)
    she.upload("hospitals", "seats.csv", SEATS)
    she.post("/check/settings", {"unlisted": "unacceptable", "priority": "file"})


def accept(she):
    return she.post("/check/doubts", {"seen": she.values("/check", "seen"), "accept": "yes"})


def test_a_later_step_leads_back_to_the_last_that_is_open(she):
    assert "Start with the responses" in she.reads("/result")


def test_pasted_cells_with_questions_give_the_commands_market(she):
    she.post("/files/add", {"pasted": FORM.replace(",", "\t"), "table": "doctors"})
    assert "2 questions to answer" in she.reads("/check")
    she.post("/check/doubts", {"accept": "yes"}, status=422)
    she.post("/check/reply", {"question": "0", "number": "2"})
    page = she.post("/check/reply", {"question": "0", "reply": "1"})
    assert "Ana chose 1 Robots 2 Chess" in page
    accept(she)
    assert she.market()["unlisted"] == "last"
    assert she.market()["hospitals"]["Choir"] == {"capacity": 2}
    ((*words, _),) = she.commands("/check")
    assert she.run(*words, "again.yaml").exit_code == 0
    assert (she.folder / "again.yaml").read_bytes() == (she.folder / "market.yaml").read_bytes()


def test_each_reply_shows_what_it_makes_of_the_first_row(she):
    she.upload("doctors", "grid.csv", "Name,Kiln,Loom,Mill\nIvo,1,2,3\nJo,3,1,2\nLu,2,3,1\n")
    page = she.reads("/check")
    assert "Ivo: 1st Kiln, 2nd Loom, 3rd Mill" in page
    assert "Ivo: 1st Mill, 2nd Loom, 3rd Kiln" in page


@pytest.mark.usefixtures("tables")
def test_a_columns_menu_changes_the_read_back_and_can_be_put_back(she):
    def choose(menus):
        return she.post("/check/table", {"table": "doctors", **menus})

    assert "Ana chose 1 Robots Cy" in choose({"column-2": "ignore_column"})
    assert "Ana chose 1 Robots 2 Chess" in choose({"column-2": "choice"})
    choose({"column-3": "keep_column", "column-4": "priority"})
    choose({"column-4": "type"})
    accept(she)
    market = she.market()
    assert market["details"] == {"Bo": {"Notes": "late"}}
    assert (market["types"], "priority" in market) == ({"5": ["Ana", "Cy"], "6": ["Bo"]}, False)
    assert "column E of Responses is Type" in she.reads("/check")
    assert "column E of Responses" not in choose({"column-4": ""})


def test_a_table_that_cannot_be_read_still_has_its_grid_and_is_mended_there(she):
    she.upload("doctors", "form.csv", "Name,1st choice\nAna,Kiln\nBo,Loom\n")
    she.upload("hospitals", "seats.csv", "Place,Seats,Spare\nKiln,lots,1\nLoom,2,1\n")
    she.post("/check/settings", {"unlisted": "last"})
    page = she.reads("/check")
    assert "must be mended" in page
    assert "Kiln lots 1" in page
    she.post("/check/table", {"table": "hospitals", "column-2": "capacity"})
    accept(she)
    assert she.market()["hospitals"] == {"Kiln": {"capacity": 1}, "Loom": {"capacity": 1}}


def test_a_workbooks_sheets_are_asked_for(she):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, table in {"One": FORM, "Two": SEATS}.items():
        sheet = book.create_sheet(title)
        for line in table.splitlines():
            sheet.append(line.split(","))
    book.save(file)
    for table in ("doctors", "hospitals"):
        she.upload(table, "round.xlsx", file.getvalue())
    while "to answer" in she.reads("/check"):
        she.post("/check/reply", {"question": "0", "reply": "0"})
    accept(she)
    assert she.market()["hospitals"]["Choir"] == {"capacity": 2, "floor": 1}
    assert [path.name for path in (she.folder / "uploads").iterdir()] == ["round.xlsx"]


@pytest.mark.usefixtures("tables")
def test_each_doubt_must_be_looked_at_or_mended(she):
    seats = "Club,Places,Region\nRobots,1,Capital\nChess,1,Capital\nChoir,2,Captial\n"
    she.upload("hospitals", "seats.csv", seats)
    assert "1 doubt to go" in she.post("/check/doubts", {"accept": "yes"}, status=422)
    assert not (she.folder / "market.yaml").exists()
    assert "to look at" not in she.post("/check/doubts", {"mend": "0"})
    she.post("/check/doubts", {"accept": "yes"})
    assert list(she.market()["regions"]) == ["Capital"]
    assert (she.folder / "uploads/seats.csv").read_text() == SEATS


def test_a_doubt_that_proposes_another_reading_has_a_button(she):
    she.upload("doctors", "grid.csv", "Name,Kiln,Loom\nIvo,0.8,0.3\nJo,0.2,0.9\nLu,0.5,0.4\n")
    assert "Ivo chose 1 Kiln 2 Loom" in she.post("/check/settings", {"capacity": "2"})
    assert "Ivo chose 1 Loom 2 Kiln" in she.post("/check/doubts", {"mend": "0"})


@pytest.mark.usefixtures("tables")
def test_edited_rules_outlive_a_return_to_the_tables(she):
    accept(she)
    she.post("/rules/save", {"h0-capacity": "7"})
    accept(she)
    assert she.market()["hospitals"]["Robots"]["capacity"] == 7
    she.upload("doctors", "form.csv", FORM + "Di,Choir,Chess,,6\n")
    assert "this page doesn't use that yet" in she.reads("/result")
    assert "with your edits, will be kept" in she.reads("/check")
    assert "market.old.yaml" in accept(she)
    assert "Di" in she.market()["doctors"]
    assert "this page doesn't use that yet" not in she.reads("/result")
    assert "capacity: 7" in (she.folder / "market.old.yaml").read_text()


def test_her_own_responses_end_the_example(she):
    assert "60 pupils, 7 clubs" in she.post("/files/example", {"example": "tables"})
    she.upload("doctors", "form.csv", FORM)
    settings = json.loads((she.folder / "round.json").read_text())["settings"]
    assert settings == [["doctors", "uploads/form.csv"]]


def test_a_market_file_is_opened_only_if_it_is_sound(she):
    assert "bad.yaml:1" in she.upload("market", "bad.yaml", "doctors: 3\n", status=422)
    assert list(she.folder.iterdir()) == []
    she.upload("doctors", "round.json", json.dumps(yaml.safe_load(CLUBS)))
    assert she.market() == yaml.safe_load(CLUBS)


@pytest.mark.usefixtures("tables")
def test_every_setting_and_role_of_an_import_has_a_control(she):
    markup = she.get("/check").text
    controls = set(
        re.findall(r'<(?:input|select)[^>]* name="(\w+)"|<option value="([\w ]+)"', markup)
    )
    offered = {name for pair in controls for name in pair}
    elsewhere = {"peer", "file", "column", "mechanism", *TABLES, *(f"{t}_sheet" for t in TABLES)}
    assert {one.name for one in fields(Request)} - elsewhere <= offered
    assert {role for role in ROLES if {"doctors", "hospitals"} & set(ROLES[role])} <= offered


def test_messages_name_controls_and_use_the_rounds_words():
    words = Words(doctor=Noun("intern", "interns"))
    message = Message("Give ", Setting("zero", "unlisted"), " or ", Setting("column", "floor=C"))
    assert for_the_page(message, words) == (
        "Give “Meaning of 0: not this one” or “Column menu: C is Minimum”"
    )
    told = "a doctor can't list 'Be a doctor', as 2 doctors do"
    assert from_the_import(told, words) == "an intern can't list 'Be a doctor', as 2 interns do"
