"""A workbook's parts, and the links between them (Open Packaging Conventions, ECMA-376 Part 2)."""

import posixpath
from collections.abc import Iterator
from typing import IO, NamedTuple
from urllib.parse import unquote
from zipfile import ZipFile

from floormatch.files.tables.workbooks.book import UnreadableError
from floormatch.files.tables.workbooks.xlsx.markup import Element, elements


class Link(NamedTuple):
    """A relationship from one part to another."""

    kind: str
    """The last word of its type, such as `worksheet`, in which strict and transitional agree."""
    part: str


class Package:
    """The zip archive of a workbook, whose members are found by their part names."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {_comparable(member.filename): member for member in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return _comparable(part) in self._members

    def open(self, part: str) -> IO[bytes]:
        """The part's bytes, as a file."""
        if part not in self:
            raise UnreadableError("a part of it is missing")
        return self._archive.open(self._members[_comparable(part)])

    def elements(self, part: str) -> Iterator[Element]:
        """Each standard element of the part, as it closes."""
        with self.open(part) as file:
            yield from elements(file)

    def links(self, part: str) -> dict[str, Link]:
        """The links from a part, by their ids. The part `""` is the package itself."""
        folder, name = posixpath.split(part)
        list_of_links = posixpath.join(folder, "_rels", f"{name}.rels")
        if list_of_links not in self:
            return {}
        links = {}
        for tag, attributes, _ in self.elements(list_of_links):
            if tag == "Relationship":
                target = posixpath.join("/", folder, attributes["Target"].replace("\\", "/"))
                kind = attributes["Type"].rpartition("/")[2]
                links[attributes["Id"]] = Link(kind, posixpath.normpath(target).lstrip("/"))
        return links


def _comparable(part: str) -> str:
    """The part's name without what makes no difference: letter case, escapes, and which slash."""
    return unquote(part).replace("\\", "/").lstrip("/").lower()
