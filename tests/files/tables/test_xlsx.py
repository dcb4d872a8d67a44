"""What the specification of .xlsx allows, and what programs are known to write."""

import io
import re
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from floormatch.errors import InputError
from floormatch.files.tables.values import moment_value, number_value
from tests.files.tables.made_up import (
    STRICT,
    TRANSITIONAL,
    style_for,
    table_in,
    texts,
    typed,
    xlsx,
    xlsx_of,
    xlsx_parts,
    zipped,
)

FROM_1904 = '<workbookPr date1904="1"/>'
AWAITING = '<calcPr fullCalcOnLoad="1"/>'
TWO_CELLS = '<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1"><v>46447</v></c></row>'
IVO = "<si><t>Ivo</t></si>"


def row_of(cells, **parts):
    """The table of a workbook with one row."""
    return table_in(xlsx_of(f"<row>{cells}</row>", **parts))


@pytest.mark.parametrize("namespace", [TRANSITIONAL, STRICT])
@pytest.mark.parametrize("form", ["default", "prefixed", "none", "utf-16"])
def test_any_way_of_writing_the_namespace(namespace, form):
    parts = xlsx_parts(TWO_CELLS, strings=IVO, styles=style_for(14), namespace=namespace)
    for name, xml in parts.items():
        if form == "prefixed":
            parts[name] = re.sub(r"<(/?)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")
            parts[name] = parts[name].replace("xmlns:r=", "xmlns:d=").replace(" r:id", " d:id")
        elif form == "none":
            parts[name] = re.sub(r' xmlns="[^"]*"', "", xml)
        elif form == "utf-16":
            parts[name] = xml.encode("utf-16")
    assert texts(table_in(zipped(parts))) == [["Ivo", "2027-03-01"]]


@pytest.mark.parametrize(
    "extension",
    [
        "<new:workbookPr/>",
        "<new:settings><workbookPr/></new:settings>",
        "<extLst><ext><workbookPr/></ext></extLst>",
        '<workbookPr xmlns="urn:new"/>',
        '<mc:AlternateContent><mc:Choice Requires="new"><workbookPr/></mc:Choice>'
        "</mc:AlternateContent>",
    ],
)
def test_an_extension_changes_no_setting(extension):
    table = row_of("<c><v>44985</v></c>", styles=style_for(14), settings=FROM_1904 + extension)
    assert texts(table) == [["2027-03-01"]]


def test_an_extension_adds_no_rows_text_or_merged_cells():
    cells = "<c><v>1<new:v>9</new:v></v><new:f/></c><new:c><v>8</v></new:c><c><v>2</v></c>"
    after = '<new:row>7</new:row><extLst><ext><mergeCell ref="B1:D1"/></ext></extLst>'
    assert texts(row_of(cells, after=after)) == [["1", "2"]]


@pytest.mark.parametrize(("requires", "read"), [("new", "2"), ("own", "1"), ("own new", "2")])
def test_one_branch_of_alternate_content_is_read(requires, read):
    cells = (
        f'<mc:AlternateContent xmlns:own="{TRANSITIONAL}">'
        f'<mc:Choice Requires="{requires}"><c><v>1</v></c></mc:Choice>'
        "<mc:Fallback><c><v>2</v></c></mc:Fallback></mc:AlternateContent>"
    )
    assert texts(row_of(cells * 2)) == [[read, read]]


def test_a_style_with_alternatives_counts_once():
    styles = (
        '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><mc:AlternateContent>'
        '<mc:Choice Requires="new"><xf/></mc:Choice><mc:Fallback><xf/></mc:Fallback>'
        '</mc:AlternateContent><xf numFmtId="14"/></cellXfs>'
        '<dxfs><dxf><numFmt numFmtId="14" formatCode="0"/></dxf></dxfs>'
    )
    table = row_of('<c><v>46447</v></c><c s="1"><v>46447</v></c>', styles=styles)
    assert texts(table) == [["46447", "2027-03-01"]]


def test_content_that_is_to_be_processed_is_read():
    rows = (
        '<row mc:Ignorable="new" mc:ProcessContent="new:kept">'
        "<new:kept><c><v>1</v></c></new:kept><new:other><c><v>2</v></c></new:other></row>"
    )
    assert texts(table_in(xlsx_of(rows))) == [["1"]]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('<c t="inlineStr"><v>Ivo</v><is><t>Ivo</t></is></c>', ("TEXT", "Ivo")),
        ('<c t="inlineStr"><v>1.0</v><is><t>1.</t></is></c>', ("TEXT", "1.")),
        ('<c t="inlineStr"><v>Ivo</v></c>', ("TEXT", "Ivo")),
        ('<c t="s"><v>0</v><is><t>Jo</t></is></c>', ("TEXT", "Ivo")),
        (
            "<c><is><r><t>Iv</t></r><r><t>o</t></r><rPh><t>イヴォ</t></rPh></is></c>",
            ("TEXT", "Ivo"),
        ),
        ("<c><v>Ivo</v></c>", ("TEXT", "Ivo")),
        ('<c t="str"><f>A2</f><v>a_x000A_b_x005F_x000A_</v></c>', ("TEXT", "a\nb_x000A_")),
        ('<c t="str"><v>_xD83D__xDE00_ _xD83D_</v></c>', ("TEXT", "😀 \ufffd")),
        ('<c t="str"><v>87.125</v></c>', ("TEXT", "87.125")),
        ("<c><v>87.125</v></c>", ("NUMBER", "87.125")),
        ("<c><v>1.2E+3</v></c>", ("NUMBER", "1200")),
        ("<c><v>12345678901234567891</v></c>", ("NUMBER", "12345678901234567891")),
        ("<c><f>1+1</f><v>2</v></c>", ("NUMBER", "2")),
        ('<c t="b"><v>1</v></c>', ("BOOLEAN", "True")),
        ('<c t="b"><v>0</v></c>', ("BOOLEAN", "False")),
        ('<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', ("ERROR", "#DIV/0!")),
        ("<c><f>1+1</f></c>", ("UNCOMPUTED", "=")),
        ('<c t="d"><v>2027-03-01</v></c>', ("DATE", "2027-03-01")),
        ('<c t="d"><v>2027-03-01T09:29:59.99999997Z</v></c>', ("DATE", "2027-03-01 09:30:00")),
        ('<c t="d"><v>10:59:59.99999999680</v></c>', ("TIME", "11:00:00")),
        ('<c t="d"><v>1899-12-31T09:30:00</v></c>', ("TIME", "09:30:00")),
        ('<c t="d"><v>PT36H0M0.000S</v></c>', ("DURATION", "36:00")),
    ],
)
def test_each_way_of_storing_a_value(cell, value):
    assert typed(row_of(cell, strings=IVO)) == [value]


@pytest.mark.parametrize(
    ("formats", "stored", "value"),
    [
        ([14, 22, 27, 31, 36, 50, 58, 71, 81], "46447", ("DATE", "2027-03-01")),
        (["[$-411]ge.m.d", "aaa", "YYYY", '"a;b" d', "h:mm"], "46447", ("DATE", "2027-03-01")),
        ([14, "d/m/yy"], "46447.395833333336", ("DATE", "2027-03-01 09:30:00")),
        ([14], "59", ("DATE", "1900-02-28")),
        ([14], "61", ("DATE", "1900-03-01")),
        ([14], "-1", ("NUMBER", "-1")),
        ([14], "2958466", ("NUMBER", "2958466")),
        ([18, 21, 32, 45, "h:mm AM/PM"], "0.39583333333", ("TIME", "09:30:00")),
        ([46, 79, "[h]:mm", "[HH]:MM:SS", "[Red][mm]"], "1.5", ("DURATION", "36:00")),
        (["[h]:mm"], "0.5", ("DURATION", "12:00:00")),
        (["[h]:mm"], "-0.0625", ("DURATION", "-1:30")),
        (["[h]:mm"], "1.000347222", ("DURATION", "24:00:30")),
        ([9, 10, "0.0%"], "0.15", ("PERCENTAGE", "0.15")),
        (['0"%"', r"0\%"], "15", ("NUMBER", "15")),
        ([0, 49, "General", "Standard", "0.00E+00", "[Red]0"], "3", ("NUMBER", "3")),
        (['0 "days"', r"\d0", "_m0", "*s0", "#,##0 USD", "[$SEK]0"], "3", ("NUMBER", "3")),
        (["000"], "7", ("NUMBER", "007")),
    ],
)
def test_a_format_says_what_a_number_is(formats, stored, value):
    for number_format in formats:
        table = row_of(f"<c><v>{stored}</v></c>", styles=style_for(number_format))
        assert typed(table) == [value], number_format


@pytest.mark.parametrize(("stored", "text"), [("1900-01-01T12:00", "36:00"), ("12:00", "12:00:00")])
def test_a_duration_that_is_stored_as_a_date(stored, text):
    table = row_of(f'<c t="d"><v>{stored}</v></c>', styles=style_for(46))
    assert typed(table) == [("DURATION", text)]


ZERO, THREE = "<c><f>1+1</f><v>0</v></c>", "<c><f>1+2</f><v>3</v></c>"
NO_TEXT, EMPTY_TEXT = '<c t="str"><f>B3</f></c>', '<c t="str"><f>B3</f><v/></c>'


@pytest.mark.parametrize(
    ("cells", "settings", "verdict"),
    [
        (ZERO, "", "computed"),
        (ZERO, AWAITING, "refused"),
        (ZERO + THREE, AWAITING, "doubted"),
        (THREE + ZERO, AWAITING, "computed"),
        ("<c><f>1+1</f><v/></c>" + THREE, "", "refused"),
        (NO_TEXT, "", "doubted"),
        (EMPTY_TEXT, "", "computed"),
        (EMPTY_TEXT, AWAITING, "doubted"),
    ],
)
def test_whether_the_first_formula_was_computed(cells, settings, verdict):
    table, first = row_of(cells, settings=settings), (1, 0)
    assert (first in table.flaws) == (verdict == "refused")
    assert (first in table.doubtful_formulas) == (verdict == "doubted")
    assert (table.type_of(first).name == "UNCOMPUTED") == (verdict != "computed")


def test_rows_in_any_order_in_parts_and_without_numbers():
    rows = (
        '<row r="3"><c r="B3"><v>4</v></c><c><v>5</v></c></row>'
        '<row r="1"><c r="a1"><v>1</v></c></row><row><c><v>2</v></c></row>'
        '<row r="3"><c r="A3" t="b"><v>1</v></c></row><row><c r="A9"><v>6</v></c></row>'
    )
    table = table_in(xlsx_of(rows))
    assert [row.number for row in table.rows] == [1, 2, 3, 9]
    assert texts(table) == [["1"], ["2"], ["True", "4", "5"], ["6"]]
    assert [kind for kind, _ in typed(table)[2:4]] == ["BOOLEAN", "NUMBER"]


def test_a_merged_cell_keeps_its_type():
    rows = '<row><c r="B1"><v>1.125</v></c></row><row><c r="A2" t="s"><v>0</v></c></row>'
    after = '<mergeCells><mergeCell ref="B1:C2"/></mergeCells>'
    table = table_in(xlsx_of(rows, strings=IVO, after=after))
    assert texts(table) == [["", "1.125", "1.125"], ["Ivo", "1.125", "1.125"]]
    assert typed(table).count(("NUMBER", "1.125")) == 4


@pytest.mark.parametrize("rename", [str.upper, lambda name: name.replace("/", "\\"), "/{}".format])
def test_parts_are_found_however_their_names_are_spelt(rename):
    parts = xlsx_parts(TWO_CELLS, strings=IVO)
    renamed = {rename(name): xml for name, xml in parts.items()}
    assert texts(table_in(zipped(renamed))) == [["Ivo", "46447"]]


def test_a_module_of_macros_and_a_missing_first_link_are_passed_over():
    parts = xlsx_parts(TWO_CELLS, strings=IVO)
    module = '<sheet name="Module1" state="veryHidden" r:id=""/></sheets>'
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace("</sheets>", module)
    del parts["_rels/.rels"]
    assert texts(table_in(zipped(parts))) == [["Ivo", "46447"]]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"xl/sheet.xml": "<!DOCTYPE a><a/>"}, "declares a document type"),
        ({"xl/sheet.xml": "<a>" * 200}, "nested too deeply"),
        ({"xl/sheet.xml": "<worksheet><sheetData>"}, "it is damaged"),
        ({"xl/strings.xml": "<sst/>"}, "it is damaged"),
        ({"xl/workbook.xml": "<workbook/>"}, "no sheet of cells"),
        ({"xl/sheet.xml": None}, "a part of it is missing"),
        ({"xl/workbook.xml": None}, "a zip archive of something else"),
    ],
)
def test_a_faulty_workbook_is_refused_with_its_cause(changes, cause):
    parts = xlsx_parts(TWO_CELLS, strings=IVO) | changes
    with pytest.raises(InputError, match=cause):
        table_in(zipped({name: xml for name, xml in parts.items() if xml}))


def _to_the_second(moment):
    return moment.replace(microsecond=0)


VALUES = st.one_of(
    st.text("ab é李<&'", min_size=1).map(lambda text: f"x{text}x"),
    st.booleans(),
    st.integers(-(10**12), 10**12),
    st.floats(-1e9, 1e9, allow_subnormal=False),
    st.dates(date(1900, 3, 1), date(9999, 1, 1)),
    st.datetimes(datetime(1900, 3, 1), datetime(2200, 1, 1)).map(_to_the_second),
    st.times().map(_to_the_second),
    st.integers(0, 10**7).map(lambda seconds: timedelta(seconds=seconds)),
)


def _as_typed(value):
    """Another library's value, as `typed` would give it."""
    if isinstance(value, str | bool):
        return "TEXT" if isinstance(value, str) else "BOOLEAN", str(value)
    is_moment = isinstance(value, date | time | timedelta)
    kind, text = moment_value(value) if is_moment else number_value(value)
    return kind.name, text


@settings(max_examples=settings().max_examples // 3)
@given(st.lists(VALUES, min_size=1, max_size=12))
def test_openpyxl_and_calamine_read_the_same_values(values):
    data = xlsx(Sheet1=[values])
    (by_openpyxl,) = openpyxl.load_workbook(io.BytesIO(data)).active.values
    calamine = CalamineWorkbook.from_filelike(io.BytesIO(data))
    (by_calamine,) = calamine.get_sheet_by_index(0).to_python()
    ours = typed(table_in(data))
    assert ours == list(map(_as_typed, by_openpyxl))
    assert ours == list(map(_as_typed, by_calamine))
