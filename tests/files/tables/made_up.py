"""Small workbooks of each kind, built in memory, and the shortest way to read one."""

import io
import zipfile
from datetime import date, datetime, time, timedelta
from xml.sax.saxutils import escape, quoteattr

import xlsxwriter
import xlwt

from floormatch.files.source import Source
from floormatch.files.tables.reader import read_table
from tests.support import no_warning

TRANSITIONAL = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main"
_LINKS = {
    TRANSITIONAL: "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    STRICT: "http://purl.oclc.org/ooxml/officeDocument/relationships",
}
_OTHER_NAMESPACES = (
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" xmlns:new="urn:new"'
)
_FORMATS = {
    datetime: "yyyy-mm-dd hh:mm:ss",
    date: "d/m/yy",
    time: "h:mm",
    timedelta: "[h]:mm",
}


def table_in(data, name="book.xlsx", warn=no_warning, **settings):
    return read_table(Source(name, data, warn=warn), **settings)


def texts(table):
    return [row.cells for row in table.rows]


def typed(table):
    """The name of each filled cell's type, with its text."""
    return [
        (table.type_of((row.number, column)).name, text)
        for row in table.rows
        for column, text in enumerate(row.cells)
        if text
    ]


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def xlsx_parts(rows, after="", strings="", styles="", settings="", namespace=TRANSITIONAL):
    """The parts of a workbook with one sheet. The prefixes `mc` and `new` are declared."""
    links = _LINKS[namespace]

    def part(root, content):
        declared = f'xmlns="{namespace}" xmlns:r="{links}" {_OTHER_NAMESPACES}'
        return f"<{root} {declared}>{content}</{root}>"

    def linking(**targets):
        listed = "".join(
            f'<Relationship Id="{kind}" Type="{links}/{kind}" Target="{target}"/>'
            for kind, target in targets.items()
        )
        package = "http://schemas.openxmlformats.org/package/2006/relationships"
        return f'<Relationships xmlns="{package}">{listed}</Relationships>'

    sheets = '<sheets><sheet name="Sheet1" sheetId="1" r:id="worksheet"/></sheets>'
    return {
        "_rels/.rels": linking(officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": linking(
            worksheet="sheet.xml", sharedStrings="strings.xml", styles="styles.xml"
        ),
        "xl/workbook.xml": part("workbook", sheets + settings),
        "xl/sheet.xml": part("worksheet", f"<sheetData>{rows}</sheetData>{after}"),
        "xl/strings.xml": part("sst", strings),
        "xl/styles.xml": part("styleSheet", styles),
    }


def xlsx_of(rows, **parts):
    """A workbook whose sheet has this XML for its rows."""
    return zipped(xlsx_parts(rows, **parts))


def style_for(number_format):
    """The styles in which style 0 has a built-in format's number, or a format's code."""
    if isinstance(number_format, int):
        return f'<cellXfs><xf numFmtId="{number_format}"/></cellXfs>'
    defined = f'<numFmts><numFmt numFmtId="164" formatCode={quoteattr(number_format)}/></numFmts>'
    return defined + style_for(164)


def _filled(rows):
    for row_index, row in enumerate(rows):
        for column, value in enumerate(row):
            if value is not None:
                yield row_index, column, value


def xlsx(**sheets):
    """An .xlsx file with these rows of Python values in each sheet."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        formats = {kind: book.add_format({"num_format": code}) for kind, code in _FORMATS.items()}
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for row, column, value in _filled(rows):
                sheet.write(row, column, value, formats.get(type(value)))
    return file.getvalue()


def xls(merged=(), hidden=(), **sheets):
    """The same as an .xls file. Each of `merged` has its first and last row, and then column."""
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        sheet.visibility = int(title in hidden)
        for row, column, value in _filled(rows):
            style = xlwt.easyxf(num_format_str=_FORMATS.get(type(value), "General"))
            stored = value / timedelta(days=1) if isinstance(value, timedelta) else value
            sheet.write(row, column, stored, style)
        for corners in merged:
            sheet.merged_ranges.append(corners)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _ods_cell(value):
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, str):
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
    if isinstance(value, bool):
        stored = f'"boolean" office:boolean-value="{str(value).lower()}"'
    elif isinstance(value, date):
        stored = f'"date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, time):
        stored = f'"time" office:time-value="{value:PT%HH%MM%SS}"'
    elif isinstance(value, timedelta):
        hours, minutes = divmod(value // timedelta(minutes=1), 60)
        stored = f'"time" office:time-value="PT{hours}H{minutes:02}M00S"'
    else:
        stored = f'"float" office:value="{value}"'
    return f"<table:table-cell office:value-type={stored}/>"


def ods_rows(rows):
    return "".join(
        f"<table:table-row>{''.join(map(_ods_cell, row))}</table:table-row>" for row in rows
    )


def ods_parts(**sheets):
    """The members of an .ods file with this XML for the rows of each sheet."""
    declared = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{prefix}:1.0"'
        for prefix in ("office", "table", "text", "manifest")
    )
    tables = "".join(
        f'<table:table table:name="{title}">{rows}</table:table>' for title, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": f"<manifest:manifest {declared}/>",
        "content.xml": f"<office:document-content {declared}>{body}</office:document-content>",
    }


def ods(**sheets):
    """An .ods file with these rows of Python values in each sheet."""
    return zipped(ods_parts(**{title: ods_rows(rows) for title, rows in sheets.items()}))
