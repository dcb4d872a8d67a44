"""Tell a workbook's kind from its content, open it, and read one of its sheets."""

import io
from zipfile import BadZipFile, ZipFile

from floormatch.errors import InputError
from floormatch.files import limits
from floormatch.files.source import Source
from floormatch.files.tables.grid import Table
from floormatch.files.tables.workbooks.book import Book, UnreadableError
from floormatch.files.tables.workbooks.choice import evident_sheet, named_sheet
from floormatch.files.tables.workbooks.xlsx.workbook import XlsxBook

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
"""The start of an .xls file, and of an .xlsx file that has a password."""


def read_sheet(source: Source, wanted: str | None, likely: tuple[str, ...]) -> Table:
    """The table in the `wanted` sheet; or else in the only filled one, or the only likely one."""
    try:
        return _chosen_table(source.name, _opened(source), wanted, likely)
    except (InputError, MemoryError, ImportError):
        raise
    except UnreadableError as error:
        why = str(error)
    except BadZipFile:
        why = "it is cut short, damaged, or another kind of file"
    except Exception:  # damage can raise anything, from the archive, the XML or the values
        why = "it is damaged, or another kind of file"
    raise InputError(
        f"{source.name}: not a readable workbook ({why}). "
        "Save it again as .xlsx, without a password, or as CSV."
    )


def _chosen_table(name: str, book: Book, wanted: str | None, likely: tuple[str, ...]) -> Table:
    if not book.titles:
        raise UnreadableError("it has no sheet of cells")
    visible = [title for title in book.titles if title not in book.hidden]
    filled = [title for title in visible if book.holds_a_table(title)]
    if wanted:
        title = named_sheet(name, book.titles, wanted)
    else:
        title = evident_sheet(name, book.titles, filled, likely)
    table = book.table(title)
    table.other_sheets = [other for other in filled if other != title]
    return table


def _opened(source: Source) -> Book:
    """The workbook in the source. python-calamine is imported only for a file that needs it."""
    if source.data.startswith(_COMPOUND_FILE):
        from floormatch.files.tables.workbooks.calamine import open_xls

        return open_xls(source)
    archive = ZipFile(io.BytesIO(source.data))  # in memory, so there is nothing to close
    # zipfile never reads past a member's stated size, so the stated sizes can be trusted.
    if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_BYTES:
        raise InputError(
            f"{source.name}: unpacks to more than the limit of {limits.WORKBOOK_BYTES >> 20} MB. "
            "Save the sheet as CSV."
        )
    if "content.xml" in archive.namelist():
        from floormatch.files.tables.workbooks.calamine import open_ods

        return open_ods(source, archive)
    return XlsxBook(source.name, archive)
