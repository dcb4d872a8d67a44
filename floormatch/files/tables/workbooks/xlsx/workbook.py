"""The workbook part (ECMA-376 Part 1, 18.2): the list of sheets, and the settings they share."""

from itertools import islice
from zipfile import ZipFile

from floormatch.files.tables.grid import Table, require_few_cells, require_few_rows
from floormatch.files.tables.workbooks.book import ROWS_THAT_TELL, UnreadableError, sheet_name
from floormatch.files.tables.workbooks.xlsx.cells import CellDecoder, shared_strings
from floormatch.files.tables.workbooks.xlsx.formats import formats_by_style
from floormatch.files.tables.workbooks.xlsx.markup import TRUE, unescaped
from floormatch.files.tables.workbooks.xlsx.package import Link, Package
from floormatch.files.tables.workbooks.xlsx.worksheet import SheetReader

_USUAL_WORKBOOK_PART = "xl/workbook.xml"


class XlsxBook:
    """An open .xlsx workbook. See `Book` for what it offers."""

    def __init__(self, name: str, archive: ZipFile) -> None:
        self.titles: list[str] = []
        self.hidden: set[str] = set()
        self._name = name
        self._package = package = Package(archive)
        self._sheet_parts: dict[str, str] = {}
        self._awaits_computing = False
        self._decoder = CellDecoder()

        workbook_part = _workbook_part(package)
        links = package.links(workbook_part)
        parts = {link.kind: link.part for link in links.values() if link.part in package}
        if "sharedStrings" in parts:
            self._decoder.strings = shared_strings(name, package.elements(parts["sharedStrings"]))
        if "styles" in parts:
            self._decoder.formats = formats_by_style(package.elements(parts["styles"]))
        for tag, attributes, _ in package.elements(workbook_part):
            if tag == "workbookPr":
                self._decoder.from_1904 = attributes.get("date1904") in TRUE
            elif tag == "calcPr":
                self._awaits_computing = attributes.get("fullCalcOnLoad") in TRUE
            elif tag == "sheet":
                self._add_sheet(attributes, links)

    def _add_sheet(self, attributes: dict[str, str], links: dict[str, Link]) -> None:
        """Note a sheet, unless it is a chart, a dialog or a module of macros."""
        # The attribute is `r:id`, whose namespace differs between strict and transitional.
        link_id = next((value for key, value in attributes.items() if key.endswith(" id")), "")
        if not link_id or links[link_id].kind != "worksheet":
            return
        title = unescaped(attributes["name"])
        self.titles.append(title)
        self._sheet_parts[title] = links[link_id].part
        if attributes.get("state", "visible") != "visible":
            self.hidden.add(title)

    def holds_a_table(self, title: str) -> bool:
        rows = self._reader(title).rows(self._package.elements(self._sheet_parts[title]))
        return any(len(values) > 1 for _, values in islice(rows, ROWS_THAT_TELL))

    def table(self, title: str) -> Table:
        self._require_small(title)
        return self._reader(title).table(self._package.elements(self._sheet_parts[title]))

    def _reader(self, title: str) -> SheetReader:
        return SheetReader(sheet_name(self._name, title), self._decoder, self._awaits_computing)

    def _require_small(self, title: str) -> None:
        """Refuse at once a sheet that is too large, since counting tags is quicker than parsing.

        Tags with a prefix are missed here. The table holds the same limits as it grows.
        """
        cells = rows = 0
        with self._package.open(self._sheet_parts[title]) as file:
            while chunk := file.read(1 << 22):
                cells += chunk.count(b"</v>") + chunk.count(b"</is>")
                rows += chunk.count(b"</row>")
        require_few_cells(sheet_name(self._name, title), cells)
        require_few_rows(sheet_name(self._name, title), rows)


def _workbook_part(package: Package) -> str:
    """The name of the part that lists the sheets."""
    linked = (link.part for link in package.links("").values() if link.kind == "officeDocument")
    part = next(linked, _USUAL_WORKBOOK_PART)
    if part not in package:
        raise UnreadableError("it is a zip archive of something else")
    if part.endswith(".bin"):
        raise UnreadableError("it is a binary .xlsb workbook")
    return part
