"""Open an .xlsx workbook, and choose one of its sheets."""

import io
import posixpath
import re
import zipfile
from itertools import islice

from floormatch.errors import AmbiguousError, InputError, listing, quote, suggest
from floormatch.files import limits
from floormatch.files.source import Source
from floormatch.files.tables.grid import Table
from floormatch.files.tables.worksheet import TRUE, Book, Worksheet, elements, shared_text
from floormatch.messages import Message, Setting


def read_sheet(source: Source, wanted: str | None, likely: tuple[str, ...]) -> Table:
    """The table in the `wanted` sheet; or else in the only filled one, or the only likely one."""
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise _unreadable(source, "an .xls workbook, or one with a password")
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            # zipfile never reads past a member's stated size.
            if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_BYTES:
                raise InputError(
                    f"{source.name}: "
                    f"unpacks to more than the limit of {limits.WORKBOOK_BYTES >> 20} MB. "
                    "Save the sheet as CSV."
                )
            if "content.xml" in archive.namelist():
                raise _unreadable(source, "an OpenDocument file")
            sheets, visible = _sheets(source.name, archive)
            filled = [title for title in visible if _holds_a_table(sheets[title])]
            title = _choose(source.name, list(sheets), filled, wanted, likely)
            table = sheets[title].table()
            table.other_sheets = [other for other in filled if other != title]
            return table
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook can raise anything from zip or XML
        raise _unreadable(source, type(error).__name__) from None


def _unreadable(source: Source, why: str) -> InputError:
    return InputError(
        f"{source.name}: not a readable .xlsx workbook ({why}). "
        "Save it again as .xlsx, without a password, or as CSV."
    )


def _links(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to, by the reference's id."""
    folder, name = posixpath.split(part)
    return {
        link["Id"]: (
            link["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join("/", folder, link["Target"])).lstrip("/"),
        )
        for tag, link, _ in elements(archive, posixpath.join(folder, "_rels", f"{name}.rels"))
        if tag == "Relationship"
    }


def _sheets(name: str, archive: zipfile.ZipFile) -> tuple[dict[str, Worksheet], list[str]]:
    """Every worksheet by its title, and the titles of those that aren't hidden."""
    main = dict(_links(archive, "").values())["officeDocument"]
    links = _links(archive, main)
    book = Book(archive)
    parts = {kind: path for kind, path in links.values() if path in archive.NameToInfo}
    if "sharedStrings" in parts:
        book.strings = list(shared_text(name, archive, parts["sharedStrings"]))
    if "styles" in parts:
        book.read_formats(parts["styles"])
    sheets, visible = {}, []
    for tag, attributes, _ in elements(archive, main):
        if tag == "workbookPr":
            book.from_1904 = attributes.get("date1904") in TRUE
        elif tag == "calcPr":
            book.awaits_computing = attributes.get("fullCalcOnLoad") in TRUE
        elif tag == "sheet":
            kind, path = links[next(v for key, v in attributes.items() if key.endswith(":id"))]
            if kind == "worksheet":
                title = attributes["name"]
                sheets[title] = Worksheet(book, f"{name} [{title}]", path)
                if attributes.get("state", "visible") == "visible":
                    visible.append(title)
    return sheets, visible


def _holds_a_table(sheet: Worksheet) -> bool:
    """Whether the sheet is neither empty nor only notes in a single column."""
    return any(len(cells) > 1 for _, cells in islice(sheet.rows(Table(sheet.name)), 1000))


def _choose(
    name: str, titles: list[str], filled: list[str], wanted: str | None, likely: tuple[str, ...]
) -> str:
    """The title of the sheet to read. Raises `AmbiguousError` rather than guess among several."""
    shown = listing([quote(title) for title in titles])
    if wanted:
        for title in titles:
            if title.casefold() == wanted.casefold():
                return title
        mend = suggest(wanted, titles, f"Its sheets are {shown}.")
        raise InputError(f"{name}: there is no sheet {quote(wanted)}. {mend}")
    if len(filled) < 2:
        return (filled or titles)[0]
    named = [title for title in filled if title.strip().casefold() in likely]
    if len(named) == 1:
        return named[0]

    def likeness(title: str) -> int:
        words = re.findall(r"[^\W\d_]+", title.casefold())
        return sum(word in likely or f"{word}s" in likely for word in words)

    setting = Setting(f"{likely[0]}_sheet")
    raise AmbiguousError(
        name,
        f"it has the sheets {shown}.",
        Message("Choose one with ", setting, f", or name it {quote(likely[0])}."),
        dict.fromkeys(sorted(filled, key=likeness, reverse=True), ""),
    )
