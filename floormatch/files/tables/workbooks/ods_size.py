"""How many cells an OpenDocument spreadsheet spans, found without building any of them.

python-calamine builds every sheet as a full rectangle as soon as it opens the file, and ends the
whole process if memory runs out. One stray cell far down and to the right can be enough for that.
"""

from typing import IO
from xml.parsers import expat

from floormatch.files.tables.workbooks.xlsx.markup import refuse_document_type

_TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0 "
_CELLS = (_TABLE + "table-cell", _TABLE + "covered-table-cell")
_ROW, _SHEET = _TABLE + "table-row", _TABLE + "table"
_ROWS_REPEATED = _TABLE + "number-rows-repeated"
_COLUMNS_REPEATED = _TABLE + "number-columns-repeated"
_FORMULA = _TABLE + "formula"
_VALUE_TYPE = "urn:oasis:names:tc:opendocument:xmlns:office:1.0 value-type"


def cells_spanned(content: IO[bytes]) -> int:
    """The sum, over the sheets in `content.xml`, of the rectangles from A1 to the last value."""
    extent = _Extent()
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartDoctypeDeclHandler = refuse_document_type
    parser.StartElementHandler = extent.start
    parser.ParseFile(content)
    return extent.cells


class _Extent:
    """The rectangle that the values span. Equal rows and cells are stored once, with a count."""

    def __init__(self) -> None:
        self._in_earlier_sheets = 0
        self._row = self._column = 0
        self._height = self._width = 0

    @property
    def cells(self) -> int:
        return self._in_earlier_sheets + self._height * self._width

    def start(self, name: str, attributes: dict[str, str]) -> None:
        """Take an element as it opens."""
        if name in _CELLS:
            self._column += int(attributes.get(_COLUMNS_REPEATED, 1))
            if _VALUE_TYPE in attributes or _FORMULA in attributes:
                self._height = self._row
                self._width = max(self._width, self._column)
        elif name == _ROW:
            self._row += int(attributes.get(_ROWS_REPEATED, 1))
            self._column = 0
        elif name == _SHEET:
            self._in_earlier_sheets = self.cells
            self._row = self._height = self._width = 0
