"""Excel's older .xls files and OpenDocument's .ods, read through python-calamine.

That library gives values alone, so each table comes with a warning of what may have been missed.
"""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time
from itertools import islice
from zipfile import ZipFile

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from floormatch.files.source import Source
from floormatch.files.tables.grid import Table, require_few_cells
from floormatch.files.tables.values import CellType, Moment, Value, moment_value, number_value
from floormatch.files.tables.workbooks.book import ROWS_THAT_TELL, UnreadableError, sheet_name
from floormatch.files.tables.workbooks.iso_8601 import moment_in, rounded
from floormatch.files.tables.workbooks.merging import spread_merged_cell
from floormatch.files.tables.workbooks.ods_size import cells_spanned

_ODS_MEDIA_TYPE = "application/vnd.oasis.opendocument.spreadsheet"
_ODS_DURATION = re.compile(r"-?PT[0-9]{1,9}H[0-9]{1,2}M[0-9]{1,2}(\.[0-9]+)?S")
"""A duration that is negative, or a day or more, which the library hands on as it is stored."""
_UNSEEN_IN_XLS = (
    "Hidden rows and columns are read, and an error or an uncomputed formula may pass for a blank "
    "or 0."
)
_UNSEEN_IN_ODS = f"{_UNSEEN_IN_XLS} A merged cell counts only in its first row."


def open_xls(source: Source) -> "CalamineBook":
    """The workbook in an .xls file, whose sheets are too small by nature to need a limit."""
    # The library doesn't tell the one from the other in a file that is in memory.
    with _failing_as("it has a password, or is damaged"):
        return CalamineBook(source, source.data, is_ods=False)


def open_ods(source: Source, archive: ZipFile) -> "CalamineBook":
    """The workbook in an .ods file, if it is within the limit on cells."""
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise UnreadableError("it has a password")
    with archive.open("content.xml") as content:
        require_few_cells(source.name, cells_spanned(content))
    data = source.data if "mimetype" in archive.namelist() else _with_media_type(source.data)
    with _failing_as("it is damaged, or is an OpenDocument file but no spreadsheet"):
        return CalamineBook(source, data, is_ods=True)


def _with_media_type(data: bytes) -> bytes:
    """The archive with the member `mimetype`, which the library needs and some programs omit."""
    file = io.BytesIO(data)
    with ZipFile(file, "a") as archive:
        archive.writestr("mimetype", _ODS_MEDIA_TYPE)
    return file.getvalue()


class CalamineBook:
    """An open .xls or .ods workbook. See `Book` for what it offers."""

    def __init__(self, source: Source, data: bytes, is_ods: bool) -> None:
        self._source, self._is_ods = source, is_ods
        self._workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = self._workbook.sheets_metadata
        self.titles = [sheet.name for sheet in sheets if sheet.typ == SheetTypeEnum.WorkSheet]
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}

    def holds_a_table(self, title: str) -> bool:
        rows = islice(self._rows(self._sheet(title)), ROWS_THAT_TELL)
        return any(len(values) > 1 for _, values in rows)

    def table(self, title: str) -> Table:
        sheet = self._sheet(title)
        table = Table(sheet_name(self._source.name, title))
        for number, values in self._rows(sheet):
            table.put(number, values)
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            spread_merged_cell(table, (top + 1, left), (bottom + 1, right))
        ending, unseen = (".ods", _UNSEEN_IN_ODS) if self._is_ods else (".xls", _UNSEEN_IN_XLS)
        self._source.warn(
            f"{self._source.name}: only the values in an {ending} file can be seen. {unseen} "
            "If it has any of those, save it as .xlsx."
        )
        return table

    def _sheet(self, title: str) -> CalamineSheet:
        with _failing_as("it is damaged"):
            return self._workbook.get_sheet_by_name(title)

    def _rows(self, sheet: CalamineSheet) -> Iterator[tuple[int, dict[int, Value]]]:
        """The number of each row that holds anything, and its values by column."""
        if sheet.start is None:
            return
        # The iterator starts at the sheet's first row, but at the first column that is filled.
        _, first_column = sheet.start
        for number, row in enumerate(sheet.iter_rows(), 1):
            cells = enumerate(row, first_column)
            if values := {column: self._value(cell) for column, cell in cells if cell != ""}:
                yield number, values

    def _value(self, cell: str | float | Moment) -> Value:
        if isinstance(cell, str):
            if self._is_ods and _ODS_DURATION.fullmatch(cell):
                return moment_value(moment_in(cell))
            return CellType.TEXT, cell
        if isinstance(cell, bool):
            return CellType.BOOLEAN, str(cell)
        if isinstance(cell, int | float):
            return number_value(cell)
        if isinstance(cell, datetime):
            return moment_value(rounded(cell))
        if isinstance(cell, time):
            return moment_value(rounded(datetime.combine(datetime.min, cell)).time())
        return moment_value(cell)


@contextmanager
def _failing_as(why: str) -> Iterator[None]:
    """Turn the library's errors, and a panic of its Rust code, into an `UnreadableError`."""
    try:
        yield
    except BaseException as error:
        # A panic is no `Exception`, and its class can't be imported.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise UnreadableError(why) from None
        raise
