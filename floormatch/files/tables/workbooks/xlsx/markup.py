"""The elements of an XML part, without those that extend the standard.

Later versions of Excel, and other programs, add elements of their own, and some reuse a standard
name: `x15:workbookPr` is not `workbookPr`. So an element is known by its namespace, never by its
prefix. The rules are those of Markup Compatibility and Extensibility (ECMA-376, Part 3).
"""

import re
from collections.abc import Iterator
from typing import IO
from xml.parsers import expat

from floormatch.files.tables.workbooks.book import UnreadableError

Element = tuple[str, dict[str, str], str]
"""An element's name without its namespace, its attributes, and the text after its last child.

The name of an attribute that has a namespace is that namespace, a space, and its own name.
"""

TRUE = ("1", "true")
"""The two ways in which XML says yes."""

_SPREADSHEET_NAMESPACES = (
    "http://schemas.openxmlformats.org/spreadsheetml/2006/main",  # transitional
    "http://purl.oclc.org/ooxml/spreadsheetml/main",  # strict
    "",  # some programs leave it out
)
_COMPATIBILITY = "http://schemas.openxmlformats.org/markup-compatibility/2006"
_DEEPEST = 100
_CHUNK_BYTES = 1 << 16
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def elements(file: IO[bytes]) -> Iterator[Element]:
    """Each standard element as it closes, so children come before their parent.

    No tree is built, and no entity can be declared.
    """
    stream = _Stream()
    while chunk := file.read(_CHUNK_BYTES):
        yield from stream.closed_by(chunk)
    yield from stream.closed_by(b"")


def unescaped(text: str) -> str:
    """The text with its escapes, such as `_x000D_`, turned back into characters (`ST_Xstring`)."""
    if "_x" not in text:
        return text
    code_units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    # A character beyond 16 bits is escaped as two surrogates, which the round trip joins.
    return code_units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def refuse_document_type(*_: object) -> None:
    """Stop expat at a document type. No workbook has one, and it could declare entities."""
    raise UnreadableError("its XML declares a document type")


class _Stream:
    """Expat's handlers for one part. Expat gives a name as a namespace, a space and a tag.

    An element that isn't standard is either *skipped*, with all that it contains, or *unwrapped*,
    so that its children stand in its place.
    """

    def __init__(self) -> None:
        self._closed: list[Element] = []
        self._open: list[dict[str, str]] = []
        """The attributes of each open element, the outermost first."""
        self._text: list[str] = []
        self._understood = set(_SPREADSHEET_NAMESPACES)
        self._tags: dict[str, str] = {}
        """The tag of each standard name that has been met."""
        self._namespaces: dict[str | None, list[str]] = {}
        """For each prefix, the namespaces that open elements have bound it to."""
        self._branch_taken: dict[int, bool] = {}
        """For the `AlternateContent` at each depth, whether a branch has been read."""
        self._skipped_depth = 0

        self._parser = parser = expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse_document_type
        parser.StartNamespaceDeclHandler = self._bind
        parser.EndNamespaceDeclHandler = self._unbind
        self._resume()

    def closed_by(self, chunk: bytes) -> list[Element]:
        """The elements that close within the next chunk. An empty chunk ends the part."""
        self._closed = []
        self._parser.Parse(chunk, not chunk)
        if len(self._open) + self._skipped_depth > _DEEPEST:
            raise UnreadableError("its XML is nested too deeply")
        return self._closed

    def _bind(self, prefix: str | None, namespace: str) -> None:
        self._namespaces.setdefault(prefix, []).append(namespace)

    def _unbind(self, prefix: str | None) -> None:
        self._namespaces[prefix].pop()

    def _namespace_of(self, prefix: str) -> str | None:
        bound = self._namespaces.get(prefix)
        return bound[-1] if bound else None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if name in self._tags or self._is_entered(name, attributes):
            self._open.append(attributes)
            self._text.clear()
        else:
            self._skip()

    def _end(self, name: str) -> None:
        attributes = self._open.pop()
        if name in self._tags:
            self._closed.append((self._tags[name], attributes, "".join(self._text)))
        self._text.clear()

    def _is_entered(self, name: str, attributes: dict[str, str]) -> bool:
        """Whether an element is read or unwrapped, rather than skipped. A standard one is noted."""
        namespace, _, tag = name.rpartition(" ")
        if not self._open:  # the root's namespace is the part's own
            self._understood.add(namespace)
        if namespace == _COMPATIBILITY:
            return self._is_chosen(tag, attributes)
        if namespace not in self._understood:
            return self._has_content_to_process(namespace, tag, attributes)
        if tag == "extLst":  # an extension list may hold standard elements, with other meanings
            return False
        self._tags[name] = tag
        return True

    def _is_chosen(self, tag: str, attributes: dict[str, str]) -> bool:
        """Whether an `AlternateContent`, or one of its branches, is unwrapped.

        The branch is the first `Choice` that requires nothing unknown, or else the `Fallback`.
        """
        depth = len(self._open)
        if tag == "AlternateContent":
            self._branch_taken[depth] = False
            return True
        required = map(self._namespace_of, attributes.get("Requires", "").split())
        if self._branch_taken.get(depth - 1) or not self._understood.issuperset(required):
            return False
        self._branch_taken[depth - 1] = True
        return True

    def _has_content_to_process(self, namespace: str, tag: str, own: dict[str, str]) -> bool:
        """Whether a `ProcessContent` attribute, here or further out, names this unknown element."""
        for attributes in (*self._open, own):
            for listed in attributes.get(f"{_COMPATIBILITY} ProcessContent", "").split():
                prefix, _, listed_tag = listed.partition(":")
                if self._namespace_of(prefix) == namespace and listed_tag in (tag, "*"):
                    return True
        return False

    def _skip(self) -> None:
        """Change to handlers that only count depth, until the element just opened has closed."""
        self._skipped_depth = 1
        self._parser.StartElementHandler = self._start_skipped
        self._parser.EndElementHandler = self._end_skipped
        self._parser.CharacterDataHandler = None

    def _start_skipped(self, _name: str, _attributes: dict[str, str]) -> None:
        self._skipped_depth += 1

    def _end_skipped(self, _name: str) -> None:
        self._skipped_depth -= 1
        if not self._skipped_depth:
            self._resume()

    def _resume(self) -> None:
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text.append
