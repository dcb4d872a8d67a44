"""Workbooks as people keep them, and the limits on every table."""

from datetime import datetime

import openpyxl
import pytest
import xlsxwriter

from floormatch.files import limits
from floormatch.files.source import read_source
from floormatch.files.tables.reader import read_table
from tests.files.tables.made_up import ods, xls
from tests.importing.support import (
    PEOPLE,
    PLACES,
    after_choosing,
    line,
    question,
    read,
)
from tests.support import refusal, write

pytestmark = pytest.mark.usefixtures("folder")


def book(rows, merged=(), hidden=()):
    made = openpyxl.Workbook()
    for row in rows:
        made.active.append(row)
    for cells in merged:
        made.active.merge_cells(cells)
    for column in hidden:
        made.active.column_dimensions[column].hidden = True
    made.save("book.xlsx")
    return "book.xlsx"


def as_table(kind, path):
    return [*line(PEOPLE if kind == "hospitals" else None), f"--{kind}", path]


def test_cells_are_read_as_openpyxl_reads_them():
    values = ["a_x000D_b", " é ", 7, 2.5, 1e20, -3.0, True, datetime(2027, 1, 5, 9, 30), "=x"]
    with xlsxwriter.Workbook(
        "book.xlsx", {"strings_to_formulas": False, "default_date_format": "d/m/yy h:mm"}
    ) as made:
        sheet = made.add_worksheet()
        sheet.write_row(2, 1, values)
        sheet.write_rich_string(2, 0, "two ", made.add_format({"bold": True}), "runs")
    (row,) = read_table(read_source("book.xlsx", warn=pytest.fail)).rows
    theirs = [cell.value for cell in openpyxl.load_workbook("book.xlsx").active[3]]
    assert row.number == 3
    assert row.cells[:2] == ["two runs", values[0]]
    assert row.cells[2:] == [str(int(v) if v in (1e20, -3) else v) for v in theirs[2:]]


def test_a_merged_header_and_merged_names():
    rows = [["Name", "Wishes"], [None, "1st", "2nd"], ["Ivo", "Loom", "Kiln"]]
    made, _ = read(as_table("doctors", book(rows, ["A1:A2", "B1:C1"])))
    assert made["doctors"] == {"Ivo": ["Loom", "Kiln"]}
    rows = [["Student", "Project"], ["Ivo", "Loom"], [None, "Kiln"], ["Jo", "Mill"]]
    made, _ = read(as_table("doctors", book(rows, ["A2:A3"])))
    assert made["doctors"] == {"Ivo": ["Loom", "Kiln"], "Jo": ["Mill"]}


def test_a_merged_capacity_may_be_shared():
    words = as_table(
        "hospitals", book([["Post", "Max"], ["Kiln", 3], ["Loom"], ["Mill", 1]], ["B2:B3"])
    )
    assert "merged across several" in question(words)
    assert after_choosing(words)["hospitals"]["Loom"] == {"capacity": 3}


def test_flaws_matter_only_where_they_are_read():
    rows = [
        ["Name", "1st", "Check", "2nd"],
        ["Ivo", "Kiln", "=1/0", "Loom"],
        ["Jo", "Mill", "#REF!"],
    ]
    _, told = read(as_table("doctors", book(rows, hidden="D")))
    assert "hidden, but read: column D" in told["warnings"][0]
    rows[1][3] = "#N/A"
    assert "cell D2: this cell holds the error #N/A" in refusal(*as_table("doctors", book(rows)))
    assert "the error #REF!" in refusal(
        *line(PEOPLE, "name,max,min\nKiln,2,#REF!\nLoom,2\nMill,2\n")
    )


def test_formulas_with_their_values_are_read():
    with xlsxwriter.Workbook("book.xlsx") as made:
        sheet = made.add_worksheet()
        for number, row in enumerate([["Post", "Max"], ["Kiln", 2], ["Loom", 2], ["Mill", 2]]):
            sheet.write_row(number, 0, row)
        sheet.write_column(0, 2, ["Min", "=B2-2"])
        sheet.write_formula(2, 2, "=B3/2", value=1)
    assert read(as_table("hospitals", "book.xlsx"))[0]["hospitals"]["Loom"]["floor"] == 1


@pytest.mark.parametrize("limit", ["TABLE_BYTES", "CELLS", "ROWS"])
def test_the_limits_hold_on_every_reader(limit, monkeypatch):
    rows = [[f"d{n}", "Kiln", "Loom"] for n in range(40)]
    counted = "40 1\n" + "".join(f"{n} 1\n" for n in range(40)) + "1 1\n"
    monkeypatch.setattr(limits, limit, {"TABLE_BYTES": len(PLACES), "CELLS": 20, "ROWS": 20}[limit])
    for words in (
        as_table("doctors", write("d.csv", "".join(",".join(row) + "\n" for row in rows))),
        as_table("doctors", write("d.txt", "".join(" ".join(row) + "\n" for row in rows))),
        as_table("doctors", book(rows)),
        as_table("doctors", write("d.xls", xls(Sheet1=rows))),
        as_table("doctors", write("d.ods", ods(Sheet1=rows))),
        ["import", "--from", "algmatch", write("in.txt", counted)],
    ):
        assert "than the limit of" in refusal(*words)
