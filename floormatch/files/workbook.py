"""One sheet of an .xlsx workbook, as text."""

import io
import warnings
import zipfile
from datetime import datetime, time
from itertools import chain
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from floormatch.errors import InputError, listing, quote, suggest
from floormatch.files import limits
from floormatch.files.source import Source

_MOST_ROWS = 1_048_576


def read_sheet(
    source: Source, wanted: str | None, likely: tuple[str, ...]
) -> tuple[str, list[list[str]]]:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > limits.WORKBOOK_BYTES:  # zipfile never reads past a member's stated size
            raise InputError(
                f"{source.name}: "
                f"unpacks to more than the limit of {limits.WORKBOOK_BYTES >> 30} GB. "
                "Save the sheet as CSV."
            )
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which go unread
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
            sheet = _choose(book.worksheets, source.name, wanted, likely)
            grid = _grid(sheet, source.name)
            _refuse_uncomputed(source, sheet)
            return sheet.title, grid
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can raise anything from zip, XML or openpyxl
        raise InputError(
            f"{source.name}: not a readable .xlsx workbook ({type(error).__name__}). "
            "Save it again as .xlsx, without a password, or as CSV."
        ) from None


def _choose(sheets: list[Any], name: str, wanted: str | None, likely: tuple[str, ...]) -> Any:
    titles = [sheet.title for sheet in sheets]
    shown = listing([quote(title) for title in titles])
    if wanted:
        for sheet in sheets:
            if sheet.title.casefold() == wanted.casefold():
                return sheet
        mend = suggest(wanted, titles, f"Its sheets are {shown}.")
        raise InputError(f"{name}: there is no sheet {quote(wanted)}. {mend}")
    filled = [s for s in sheets if s.sheet_state == "visible" and _holds_a_table(s)] or sheets[:1]
    named = [sheet for sheet in filled if sheet.title.strip().casefold() in likely]
    if len(filled) > 1 and len(named) != 1:
        mend = f"Choose one with --{likely[0]}-sheet, or name it {quote(likely[0])}."
        raise InputError(f"{name}: it has the sheets {shown}. {mend}")
    return (named or filled)[0]


def _holds_a_table(sheet: Any) -> bool:
    """An empty sheet, or one of notes in a single column, is none."""
    sheet.reset_dimensions()
    rows = sheet.iter_rows(max_row=1000, values_only=True)
    return any(sum(cell is not None for cell in row) > 1 for row in rows)


def _grid(sheet: Any, name: str) -> list[list[str]]:
    sheet.reset_dimensions()  # some programs state wrong ones
    grid: list[list[str]] = []
    cells = 0
    for row in sheet.iter_rows():
        cells += len(row)
        if cells > limits.CELLS or len(grid) >= _MOST_ROWS:
            raise InputError(
                f"{name}: the sheet spans more than {limits.CELLS:,} cells. "
                "Delete the unused rows and columns."
            )
        grid.append([_text(cell) for cell in row])
    return grid


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return unescape(value or "").encode("utf-16", "surrogatepass").decode("utf-16")
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if type(value) is int and set(cell.number_format or "") == {"0"}:  # an id shown as 007
        return str(value).zfill(len(cell.number_format))
    return str(value)


def _refuse_uncomputed(source: Source, sheet: Any) -> None:
    """A formula that was never computed has no stored value, and would pass for a blank."""
    formulas: Any = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True)[sheet.title]
    formulas.reset_dimensions()
    computed = {c.coordinate for row in formulas.iter_rows() for c in row if c.data_type == "f"}
    for cell in chain.from_iterable(sheet.iter_rows() if computed else ()):
        # A formula whose value is the empty text has a type other than the default, a number.
        empty = cell.value is None and cell.data_type == "n"
        if empty and getattr(cell, "coordinate", None) in computed:
            raise InputError(
                f"{source.name} [{sheet.title}], cell {cell.coordinate}: this formula has no "
                "stored value. Open the workbook in a spreadsheet program and save it."
            )
