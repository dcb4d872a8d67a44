"""The way in: the table in a file, whether the file is text or a workbook."""

import re

from floormatch.errors import InputError
from floormatch.files.source import Source
from floormatch.files.tables.delimited import read_delimited
from floormatch.files.tables.grid import Table
from floormatch.files.tables.separators import separator_named
from floormatch.messages import technical

TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
"""The endings that mark a file as a table. Its content, not its ending, decides how it is read."""

_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|head|meta|body|style|div|table)\b", re.I)
"""The start of a web page or of XML, which some sites export under the ending `.xls`."""
_EARLY_XLS = re.compile(rb"\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00")
"""The first record of a bare BIFF stream, which python-calamine doesn't read."""


def read_table(
    source: Source,
    sheet: str | None = None,
    likely_sheets: tuple[str, ...] = (),
    separator: str | None = None,
) -> Table:
    """The table in a text file, or in a sheet of an .xlsx, .xls or .ods workbook.

    A named `sheet` must exist. Without one, the only sheet is taken, or else the one that has a
    title in `likely_sheets`. The `separator` is a character, or a word such as `tab`, and settles
    how a text file is cut. A workbook needs none, and passes it over.
    """
    if separator is not None:
        separator = separator_named(separator)
    if source.is_workbook or source.ending == ".xlsx":
        from floormatch.files.tables.workbooks.reader import read_sheet

        return read_sheet(source, sheet, likely_sheets)
    if _EARLY_XLS.match(source.data):
        raise _to_be_saved_again(source, "an .xls file of a kind older than Excel 95")
    text = source.text()
    if _MARKUP.match(text):
        raise _to_be_saved_again(source, "a web page or XML")
    if sheet:
        raise InputError(
            f"{source.name}: this is no workbook, so it has no sheets. "
            + technical("Drop the sheet flag.", "Leave the name of its sheet empty.")
        )
    return read_delimited(source.name, text, separator)


def _to_be_saved_again(source: Source, what_it_is: str) -> InputError:
    return InputError(
        f"{source.name}: this is {what_it_is}, which can't be read as a table. "
        "Open it in a spreadsheet program, and save it as .xlsx or as CSV."
    )
