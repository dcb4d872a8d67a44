"""The kinds of workbook that python-calamine reads, held to what an .xlsx file gives."""

import subprocess
import sys
from datetime import date, datetime, time, timedelta
from pathlib import Path

import pytest

from floormatch.errors import AmbiguousError, InputError
from tests.files.tables.made_up import (
    ods,
    ods_parts,
    ods_rows,
    table_in,
    texts,
    typed,
    xls,
    xlsx,
    xlsx_of,
    zipped,
)
from tests.importing.support import market, read
from tests.support import command, write

PEOPLE = [
    ["Name", "Choice 1", "Choice 2", "Choice 3"],
    ["Ivo", "Kiln", "Loom", "Mill"],
    ["Jo", "Loom", "Mill", "Kiln"],
    ["Kai", "Kiln", "Mill", "Loom"],
]
PLACES = [["project", "capacity"], ["Kiln", 2], ["Loom", 2], ["Mill", 2]]
EITHER = pytest.mark.parametrize("make", [xls, ods])
ANY = pytest.mark.parametrize("make", [xlsx, xls, ods])


def quietly(data, **settings):
    return table_in(data, "book", warn=lambda _: None, **settings)


@ANY
def test_each_type_of_cell_reads_alike(make):
    values = {
        "Şule & 李": ("TEXT", "Şule & 李"),
        "PT1H": ("TEXT", "PT1H"),
        7: ("NUMBER", "7"),
        0: ("NUMBER", "0"),
        87.125: ("NUMBER", "87.125"),
        True: ("BOOLEAN", "True"),
        date(2027, 3, 1): ("DATE", "2027-03-01"),
        datetime(2027, 3, 1, 9, 30): ("DATE", "2027-03-01 09:30:00"),
        time(9, 30): ("TIME", "09:30:00"),
        timedelta(hours=36): ("DURATION", "36:00"),
    }
    assert typed(quietly(make(Sheet1=[list(values)]))) == list(values.values())


@ANY
def test_cells_keep_their_places(make):
    table = quietly(make(Sheet1=[[None], [None, None, "a"], [None], [None, "b", None, "c"]]))
    assert [(row.number, row.cells) for row in table.rows] == [
        (2, ["", "", "a"]),
        (4, ["", "b", "", "c"]),
    ]


@ANY
def test_sheets_are_chosen_alike(make):
    data = make(Empty=[], Notes=[["Read me"]], Kids=PEOPLE, Clubs=[["Kiln", 2]])
    table = quietly(data, likely_sheets=("doctors", "kids"))
    assert (table.name, texts(table), table.other_sheets) == ("book [Kids]", PEOPLE, ["Clubs"])
    assert texts(quietly(data, sheet="clubs")) == [["Kiln", "2"]]
    assert texts(quietly(data, sheet="Empty")) == []
    with pytest.raises(AmbiguousError) as raised:
        quietly(data)
    assert list(raised.value.readings) == ["Kids", "Clubs"]


def test_merged_cells_and_hidden_sheets_are_seen_in_xls():
    rows = [["Ivo", "Kiln"], [None, "Loom"]]
    table = quietly(xls(merged=[(0, 1, 0, 0)], hidden=["Old"], Old=PEOPLE, New=rows))
    assert (texts(table), table.merged) == ([["Ivo", "Kiln"], ["Ivo", "Loom"]], {(2, 0)})


def test_an_ods_file_may_lack_its_media_type():
    parts = ods_parts(Sheet1=ods_rows(PEOPLE))
    del parts["mimetype"]
    assert texts(quietly(zipped(parts))) == PEOPLE


def test_only_values_count_towards_the_size_of_an_ods_file():
    gap = (
        '<table:table-row table:number-rows-repeated="130000">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    )
    assert texts(quietly(zipped(ods_parts(Sheet1=ods_rows(PEOPLE) + gap)))) == PEOPLE
    stray = ods_rows([[None] * 99 + ["stray"]])
    with pytest.raises(InputError, match="more than the limit of 12,000,000 cells"):
        quietly(zipped(ods_parts(Sheet1=ods_rows(PEOPLE), Other=gap + stray)))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xd0\xcf\x11\xe0", "it has a password, or is damaged"),
        (ods(Sheet1=PEOPLE)[:300], "cut short"),
        (zipped(ods_parts() | {"META-INF/manifest.xml": "<encryption-data/>"}), "has a password"),
        (zipped(ods_parts() | {"mimetype": "text/plain"}), "but no spreadsheet"),
        (b"\x09\x08\x08\x00\x00\x00\x10\x00", "older than Excel 95"),
        (b"\n<HTML><table><tr><td>Ivo</td></tr></table>", "a web page or XML"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(data, cause):
    with pytest.raises(InputError, match=cause):
        table_in(data, "book.xls")


def test_text_that_is_named_xls_is_read_as_text():
    assert texts(table_in(b"Ivo\tKiln\n", "export.xls")) == [["Ivo", "Kiln"]]


@EITHER
def test_an_import_gives_the_same_market_with_one_warning(make, folder):
    path = write(f"book.{make.__name__}", make(Doctors=PEOPLE, Hospitals=PLACES))
    made, told = read(
        ["import", "--doctors", path, "--hospitals", path, "--unlisted", "unacceptable"]
    )
    assert made == market()
    (warning,) = told["warnings"]
    assert f"only the values in an .{make.__name__} file can be seen" in warning
    assert ("merged" in warning) == (make is ods)


@pytest.fixture
def small_market(folder):
    hospitals = {"Kiln": {"capacity": 1}, "Loom": {"capacity": 1}}
    return write("m.json", {"doctors": {"7": ["Kiln", "Loom"]}, "hospitals": hospitals})


@EITHER
def test_a_matching_may_be_in_either(make, small_market):
    for hospital, exit_code in (("Kiln", 0), ("Loom", 1)):
        rows = [["doctor", "hospital"], [7, hospital]]
        path = write(f"result.{make.__name__}", make(doctors=rows, about=[["seed", 0]]))
        result = command("check-stability", small_market, path)
        assert result.exit_code == exit_code, result.output
        assert result.stderr.count("only the values") == 1


def test_a_place_that_may_never_have_been_computed_is_doubted(small_market):
    rows = (
        "<row><c><is><t>doctor</t></is></c><c><is><t>hospital</t></is></c></row>"
        '<row><c><v>7</v></c><c t="str"><f>D2</f></c></row>'
    )
    result = command("check-stability", small_market, write("result.xlsx", xlsx_of(rows)))
    assert "the formula in B2 may never have been computed" in " ".join(result.stderr.split())


def test_calamine_is_imported_only_for_a_file_that_needs_it(tmp_path):
    script = (
        "import sys\n"
        "from floormatch.files.source import read_source\n"
        "from floormatch.files.tables.reader import read_table\n"
        "for path in sys.argv[1:]:\n"
        "    read_table(read_source(path, warn=len))\n"
        "    print('python_calamine' in sys.modules)\n"
    )
    paths = write(tmp_path / "a.xlsx", xlsx(A=PEOPLE)), Path(__file__).parent / "inputs/people.xls"
    run = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True)
    assert run.stdout.split() == ["False", "True"], run.stderr
