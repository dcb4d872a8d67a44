"""Encodings, sheets and formulas."""

import zipfile

import openpyxl
import pytest

from floormatch.files import limits
from tests.importing.posts import CHOICES, POSTS, imported
from tests.support import answer, refusal, write

pytestmark = pytest.mark.usefixtures("folder")


@pytest.mark.parametrize(
    ("codec", "flags"), [("utf-8-sig", []), ("utf-16", []), ("cp1254", ["--encoding", "cp1254"])]
)
def test_encodings(codec, flags):
    table = CHOICES.replace("Ada", "Ayşe").replace(",", ";").replace("\n", "\r\n").encode(codec)
    assert list(imported(table, POSTS, *flags)["doctors"]) == ["Ayşe", "Ben"]


def save_workbook(sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes about this round"])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    return book


def test_sheets_of_one_workbook():
    answers = [["id", "1st choice"], [12.0, "City"], [7, "City"]]
    book = save_workbook({"Answers": answers, "Hospitals": [["name", "max"], ["City", 2]]})
    book["Answers"]["A3"].number_format = "000"
    book.save("book.xlsx")
    both = ["import", "--doctors", "book.xlsx", "--hospitals", "book.xlsx"]
    assert "--doctors-sheet" in refusal(*both)
    assert "Did you mean 'Answers'" in refusal(*both, "--doctors-sheet", "Answer")
    assert answer(*both, "--doctors-sheet", "answers")["doctors"] == {
        "12": ["City"],
        "007": ["City"],
    }


def test_a_formula_without_a_value_is_not_a_blank():
    save_workbook({"Posts": [["name", "max", "min"], ["City", 2, "=B2/2"]]})
    assert "cell C2" in refusal(
        "import", "--doctors", write("d.csv", CHOICES), "--hospitals", "book.xlsx"
    )


def test_a_formula_that_gives_the_empty_text_is_a_blank():
    save_workbook({"Posts": [["name", "max", "min"], ["City", 2, '=""']]})
    with zipfile.ZipFile("book.xlsx") as fresh, zipfile.ZipFile("saved.xlsx", "w") as saved:
        for name in fresh.namelist():
            saved.writestr(name, fresh.read(name).replace(b'<c r="C2">', b'<c r="C2" t="str">'))
    doctors = write("d.csv", "Name,Choice 1\nAda,City\n")
    market = answer("import", "--doctors", doctors, "--hospitals", "saved.xlsx")
    assert market["hospitals"] == {"City": {"capacity": 2}}


def test_a_workbook_that_unpacks_beyond_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 1_000_000)
    with zipfile.ZipFile("bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 1_000_001)
    assert "unpacks to more" in refusal(
        "import", "--doctors", "bomb.xlsx", "--hospitals", write("h.csv", POSTS)
    )
