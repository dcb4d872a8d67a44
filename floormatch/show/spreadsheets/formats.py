"""Sheets as CSV and as workbooks, in which every name stays text."""

import csv
import io
from datetime import datetime
from typing import Any

from floormatch.errors import InputError
from floormatch.files.tables.guarding import guarded
from floormatch.show.spreadsheets.rows import CSV_ONLY, ROSTER, Rows, Sheets

_MOST_ROWS = 1_048_576
_LONGEST_CELL = 32_767
_WIDEST_COLUMN = 100
"""Longer text is wrapped."""

_PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 82, 116
"""How many characters of column width surely fit between the margins of A4 and of Letter."""


def as_csv(sheets: Sheets) -> str:
    """The first sheet as CSV, with a byte-order mark, without which Excel misreads UTF-8."""
    text = io.StringIO()
    rows = next(iter(sheets.values()))
    csv.writer(text).writerows(
        [guarded(c) if isinstance(c, str) else c for c in row] for row in rows
    )
    return "\ufeff" + text.getvalue()


def as_workbook(sheets: Sheets) -> bytes:
    """The bytes of an .xlsx file with all the sheets but the one that is only for CSV."""
    import xlsxwriter

    file = io.BytesIO()
    # Constant memory writes inline strings, which other programs read back without alteration.
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same bytes on every run
        styles = {
            "header": book.add_format({"bold": True}),
            "text": book.add_format({"num_format": "@"}),
            "figure": book.add_format({"align": "left"}),  # under its header, clear of the filter
            "prose": book.add_format({"text_wrap": True, "valign": "top"}),
        }
        for title, rows in sheets.items():
            if title != CSV_ONLY:
                _write_cells(_add_sheet(book, title, rows), rows, styles)
    return file.getvalue()


def _add_sheet(book: Any, title: str, rows: Rows) -> Any:
    """A new, empty worksheet, laid out for these rows."""
    lengths = [max(len(str(cell or "")) for cell in column) for column in zip(*rows, strict=True)]
    if len(rows) > _MOST_ROWS or max(lengths) > _LONGEST_CELL:
        raise InputError("The result is too large for a workbook. Write it as .csv or .json.")
    sheet = book.add_worksheet(title)
    sheet.freeze_panes(1, 0)
    if title != "about":
        sheet.autofilter(0, 0, len(rows) - 1, len(lengths) - 1)
    sheet.repeat_rows(0)
    widths = [_column_width(header, width) for header, width in zip(rows[0], lengths, strict=True)]
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    if title == ROSTER:
        _print_a_page_for_each_group(sheet, rows, sum(widths))
    else:
        sheet.fit_to_pages(1, 0)
    return sheet


def _column_width(header: object, longest_text: int) -> int:
    """A width that shows the longest text, and the header beside its filter's button."""
    return min(_WIDEST_COLUMN, max(longest_text + 2, len(str(header)) + 5))


def _print_a_page_for_each_group(sheet: Any, rows: Rows, width: int) -> None:
    """Start a printed page wherever the first column changes, and scale the sheet to the paper.

    The scale is worked out here, because "fit to page" may override the page breaks.
    """
    starts = [number for number in range(2, len(rows)) if rows[number][0] != rows[number - 1][0]]
    sheet.set_h_pagebreaks(starts)  # XlsxWriter keeps the first 1,023, which is Excel's limit
    paper_width = _PORTRAIT_WIDTH
    if width > _LANDSCAPE_WIDTH:
        sheet.set_landscape()
        paper_width = _LANDSCAPE_WIDTH
    percent = 100 * paper_width // width
    sheet.set_print_scale(min(100, max(10, percent)))  # Excel goes no lower than 10


def _write_cells(sheet: Any, rows: Rows, styles: dict[str, object]) -> None:
    """Fill the sheet. Text is written as text, so that it is never read as a number or formula."""
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell is None:
                continue
            if not isinstance(cell, str):
                sheet.write(number, column, cell, styles["figure"])
            elif number == 0:
                _write_text(sheet, number, column, cell, styles["header"])
            elif len(cell) > _WIDEST_COLUMN or "\n" in cell:
                _write_text(sheet, number, column, cell, styles["prose"])
            else:
                _write_text(sheet, number, column, cell, styles["text"])


def _write_text(sheet: Any, row: int, column: int, text: str, style: object) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would pass this on as XML
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)
