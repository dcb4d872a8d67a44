"""The roster, as class lists to print."""

import re
from pathlib import Path

import openpyxl
import pytest

from tests.support import answer, write

pytestmark = pytest.mark.usefixtures("folder")

AT_THE_KILN = ["Zoe", "p10", "émile", "7", "Øyvind", "p2"]
CLUBS = {
    "words": {"doctor": "pupil", "hospital": "club"},
    "doctors": {"Lu": ["loom"], **{name: ["kiln"] for name in AT_THE_KILN}, "Al": []},
    "hospitals": {
        "kiln": {"capacity": 9, "details": {"teacher": "=Ms <Oak>", "room": "007"}},
        "mill": {"capacity": 1},
        "loom": {"capacity": 1, "details": {"name": "Weaving"}},
    },
    "details": {"7": {"name": "Farid"}},
    "unlisted": "unacceptable",
}
IN_ORDER = ["émile", "7", "Øyvind", "p2", "p10", "Zoe", "Lu", "Al"]


@pytest.fixture
def book():
    answer("solve", write("m.json", CLUBS), "-o", "r.xlsx")
    return openpyxl.load_workbook("r.xlsx")


def test_each_list_is_sorted_by_full_name_and_carries_the_hospitals_details(book):
    header, *rows = book["roster"].values
    assert header == ("club", "pupil", "result", "name", "teacher", "room", "name (club)")
    assert [row[1] for row in rows] == IN_ORDER
    assert rows[1] == ("kiln", "7", "1st choice", "Farid", "=Ms <Oak>", "007", None)
    assert [row[4:] for row in rows[-2:]] == [(None, None, "Weaving"), (None, None, None)]
    assert book["roster"]["E2"].data_type == "s"
    assert list(book["clubs"].values)[1] == ("kiln", 9, 6, 3, "=Ms <Oak>", "007", None)


def test_each_list_starts_a_page_under_the_header(book):
    sheet = book["roster"]
    first_on_page = [sheet.cell(one.id + 1, 2).value for one in sheet.row_breaks.brk]
    assert first_on_page == ["Lu", "Al"]
    assert sheet.print_title_rows == "$1:$1"
    assert not sheet.sheet_properties.pageSetUpPr.fitToPage, "that may override the breaks"


def test_the_reports_lists_are_the_same():
    answer("report", write("m.json", CLUBS), "-o", "r.html")
    roster = Path("r.html").read_text(encoding="utf-8").partition('id="roster"')[2]
    texts = re.findall(r"<bdi>(.*?)</bdi>", roster)
    assert texts[:3] == ["kiln", "=Ms &lt;Oak&gt;", "007"]
    assert [text for text in texts if text in IN_ORDER] == IN_ORDER
